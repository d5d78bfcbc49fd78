package language

var magma = Language{
	Set: Magma, Name: "Magma", Formats: "magma", Endings: ".m .mag .magma .mgm",
	Comments: "//", BlockComments: [][2]string{{"/*", "*/"}}, Quotes: `"`, Continuation: `\`,
	Assign: ":=", Ends: ";", NeedsEnd: true,
	Operators: operators(map[string]Operator{"^": Power, "!": Coerce}), Updates: true,
	Lists: `[ \[ [* { {@ <`, KeySigns: ":=", Records: "rec",
	Calls: []Call{
		{"Integers IntegerRing Rationals RationalField", "", Ring, Inert},
		{"MatrixRing MatrixAlgebra", "R n", Space, Inert},
		{"RMatrixSpace KMatrixSpace", "R n n", Space, Inert},
		{"Matrix", "R? M", Matrix, Linear},
		{"Matrix", "R? n n? vM", Matrix, Linear},
		{"ChangeRing", "M R", Same, Inert},
		{"SymmetricMatrix", "R? v", Symmetric, Linear},
		{"DiagonalMatrix", "R? n? v", Diagonal, Linear},
		{"IdentityMatrix", "R n", Identity, Linear},
		{"ScalarMatrix", "R? n x", Identity, Linear},
		{"Transpose", "M", Transpose, Inert},
		{"DiagonalJoin", "Ml+", Sum, Linear},
		{"DirectSum OrthogonalSum", "LMl+", Sum, Linear},
		{"LatticeWithGram", "ML CheckPositive=b?", Gram, Inert},
		{"LatticeWithGram", "n v CheckPositive=b?", Gram, Inert},
		{"Lattice LatticeWithBasis", "M M? CheckPositive=b? CheckIndependent=b?", Basis, Inert},
		{"Lattice LatticeWithBasis", "n v M? CheckPositive=b? CheckIndependent=b?", Basis, Inert},
		{"ScaledLattice", "L x", Rescaled, Inert},
		{"GramMatrix", "L", GramOf, Linear},
	},
	Makers: "ZeroMatrix StandardLattice", Rings: "Z Q ZZ QQ",
	Printers: "print", Adders: "Append",
	Lacks: "** .* ./ .^ .' % == != ++ += *= /= -=",
	Keywords: `and assert assigned break by case cat catch cmpeq cmpne continue delete diff div do elif else end eq error eval
		exists for forall forward freeze func function ge gt if import in intrinsic is join le load local lt meet mod ne not
		notin or print printf proc procedure quit repeat require return select subset then time to try until when where while xor`,
	Opens: "for while if function procedure intrinsic case try repeat", Closes: "end until",
	Defines: "function procedure func proc intrinsic", Binds: "for delete function procedure forward where", Stops: "quit",
	Runs: "load iload restore eval import clear", Changers: "~",
}
