package language

// Julia is with LinearAlgebra, and with Oscar or Hecke.
var julia = Language{
	Set: Julia, Name: "Julia", Formats: "oscar hecke", Endings: ".jl .ipynb",
	Comments: "#", BlockComments: [][2]string{{"#=", "=#"}}, Quotes: `"'`,
	Assign: "=", Ends: ";",
	Operators:  operators(map[string]Operator{"^": Power, "//": Ratio, ".*": Each}),
	Transposes: "'", Updates: true,
	Lists: "[ (", Nested: Additive, RowEnds: true, RowSpaces: true, KeySigns: "= =>", Records: "Dict",
	MachineNumbers: true,
	Calls: []Call{
		{"big BigInt Int Int64 ZZ fmpz", "i", Same, Inert},
		{"QQ fmpq Rational", "x x?", Quotient, Inert},
		{"copy deepcopy", "vML", Same, Inert},
		{"change_base_ring map_entries", "R M", Same, Inert},
		{"transpose permutedims", "M", Transpose, Inert},
		{"inv", "M", Inverse, Inert},
		{"matrix Matrix Array", "R? M", Matrix, Linear},
		{"matrix", "R n n vM", Matrix, Linear},
		{"identity_matrix", "R n", Identity, Linear},
		{"diagonal_matrix diagm Diagonal", "R? v", Diagonal, Linear},
		{"diagonal_matrix block_diagonal_matrix", "Ml+", Sum, Linear},
		{"integer_lattice Zlattice", "gram=M cached=b? check=b?", Gram, Inert},
		{"integer_lattice Zlattice", "M gram=M? cached=b? check=b?", Basis, Inert},
		{"quadratic_space", "R M cached=b? check=b?", Quadratic, Inert},
		{"lattice", "V", Gram, Inert},
		{"lattice", "V M isbasis=b? check=b?", FormAndBasis, Inert},
		{"rescale", "L x", Rescaled, Inert},
		{"direct_sum orthogonal_sum", "L+", Sum, Inert},
		{"gram_matrix", "L", GramOf, Linear},
	},
	Makers:     "zeros ones zero_matrix root_lattice binary_quadratic_form",
	Rings:      "ZZ QQ FlintZZ FlintQQ",
	LastResult: "ans",
	Printers:   "print println display show", Adders: "push! append! pushfirst!",
	Hallmarks: "using println dot diag identity",
	Lacks:     ":= ** ++ .'",
	Keywords: `begin break catch const continue do else elseif end export finally for function global if import in isa let local
		macro module quote return struct try using where while`,
	Opens: "begin do for function if let macro module quote struct try while", Closes: "end",
	Defines: "function macro -> do", Binds: "for function import struct", Stops: "exit",
	Runs:         "eval include include_string",
	SharesValues: true,
}

// JuliaTypes may stand before a list, and leave its numbers as they are.
const JuliaTypes Words = `ZZ QQ FlintZZ FlintQQ Int Int64 BigInt Float64 Any Rational Vector Matrix Array fmpz fmpq fmpz_mat fmpq_mat
	ZZRingElem QQFieldElem ZZMatrix QQMatrix ZZLat`
