package language

import "slices"

// Python is with NumPy and SymPy. It has Sage's calls too, which it can import.
var python = pythonLike(Language{
	Set: Python, Name: "Python", Formats: "numpy", Endings: ".py .ipynb",
	Operators: operators(map[string]Operator{"**": Power, "@": Dot}),
})

var sage = pythonLike(Language{
	Set: Sage, Name: "Sage", Formats: "sage", Endings: ".sage .ipynb",
	Operators: operators(map[string]Operator{"**": Power, "^": Power, "@": Dot}),
})

// The module numpy is spelt np here. Without its module, a function such as eye may be
// that of NumPy or of SymPy, which differ on the meaning of a product.
var numpyCalls = []Call{
	{"np.array np.asarray array asarray", "vM dtype=t?", Matrix, Entrywise},
	{"np.matrix np.asmatrix", "M dtype=t?", Matrix, Linear},
	{"np.eye np.identity", "n dtype=t?", Identity, Entrywise},
	{"eye identity sp.eye sympy.eye", "n", Identity, Additive},
	{"np.diag", "v", Diagonal, Entrywise},
	{"diag", "v", Diagonal, Additive},
	{"np.transpose transpose .transpose .T", "M", Transpose, Inert},
	{"np.linalg.inv linalg.inv inv .inverse .inv .I", "M", Inverse, Inert},
	{"np.dot np.matmul dot matmul .dot", "M M", Product, Inert},
	{"block_diag linalg.block_diag scipy.linalg.block_diag", "M+", Sum, Entrywise},
	{"np.block", "G", Blocks, Entrywise},
	{"copy deepcopy copy.copy copy.deepcopy .copy np.copy", "vML", Same, Inert},
	{"Fraction Rational sp.Rational sympy.Rational", "x x?", Quotient, Inert},
	{"sp.Matrix sympy.Matrix ImmutableMatrix", "n? n? vM", Matrix, Linear},
}

var sageCalls = []Call{
	{"matrix Matrix", "R? M sparse=b? immutable=b?", Matrix, Linear},
	{"matrix Matrix", "R? n n? vM sparse=b? immutable=b?", Matrix, Linear},
	{"matrix Matrix", "R? nrows=n ncols=n? vM", Matrix, Linear},
	{"matrix Matrix", "M R", Matrix, Linear},
	{"vector", "R? v", Same, Inert},
	{"ZZ Integer", "i", Same, Inert},
	{"QQ", "x", Same, Inert},
	{"IntegerRing RationalField Integers Rationals", "", Ring, Inert},
	{".change_ring", "M R", Same, Inert},
	{"diagonal_matrix matrix.diagonal Matrix.diagonal", "R? n? v sparse=b?", Diagonal, Linear},
	{"identity_matrix matrix.identity Matrix.identity", "R? n sparse=b?", Identity, Linear},
	{"block_diagonal_matrix matrix.block_diagonal .block_sum", "Ml+ subdivide=b?", Sum, Linear},
	{"block_matrix matrix.block", "R? G subdivide=b?", Blocks, Linear},
	{"IntegralLattice", "M", Gram, Inert},
	{"IntegralLattice", "M M", FormAndBasis, Inert},
	{"IntegralLattice", "M basis=M", FormAndBasis, Inert},
	{"IntegerLattice", "M lll_reduce=b?", Basis, Inert},
	{"QuadraticForm", "R? M", Gram, Inert},
	{"QuadraticForm", "R n v", Polynomial, Inert},
	{"QuadraticForm BinaryQF", "p", Polynomial, Inert},
	{"BinaryQF", "v", Polynomial, Inert},
	{"BinaryQF", "x x x", Polynomial, Inert},
	{"DiagonalQuadraticForm", "R v", DiagonalForm, Inert},
	{"TernaryQF", "v", Ternary, Inert},
	{".twist", "L x", Rescaled, Inert},
	{".direct_sum", "L L", Sum, Inert},
	{".gram_matrix .Hessian_matrix", "L", GramOf, Linear},
}

// Modules are those whose names the calls of Python stand for.
const Modules Words = "numpy scipy sympy sage fractions copy"

func pythonLike(l Language) Language {
	l.Comments, l.Quotes, l.Continuation = "#", `"'`, `\`
	l.Assign, l.Ends, l.Updates = "=", ";", true
	l.Lists, l.KeySigns, l.Records = "[ ( {", ": =", "dict"
	l.Calls = slices.Concat(numpyCalls, sageCalls)
	l.Makers = "np.zeros np.ones np.full np.empty np.loadtxt np.load zero_matrix random_matrix"
	l.Rings = "ZZ QQ RR RDF SR"
	l.LastResult = "_"
	l.Printers, l.Adders = "print show display pprint pretty_print", ".append .extend .insert"
	l.Hallmarks = "np numpy def None zeros ones"
	l.Lacks = `\ $ ! ' && || .* ./ .^ .'`
	l.Keywords = `and as assert async await break class continue def del elif else except finally for from global if import in
		is lambda nonlocal not or pass raise return try while with yield`
	l.Opens = "async class def elif else except finally for if match try while with"
	l.Defines, l.Binds, l.Stops = "def lambda class", "as class def del for import", "exit quit"
	l.Runs = "exec eval execfile globals locals vars setattr load attach run reset restore inject_variables __import__"
	l.SharesValues = true
	return l
}

// IsOfSage reports whether Python has a name only once it has imported Sage.
func IsOfSage(name string) bool {
	return sage.Rings.Has(name) || slices.ContainsFunc(sageCalls, func(c Call) bool { return c.Names.Has(name) })
}
