package language

var gp = Language{
	Set: GP, Name: "GP", Formats: "gp", Endings: ".gp",
	Comments: `\\`, BlockComments: [][2]string{{"/*", "*/"}}, Quotes: `"`, Continuation: `\`,
	Assign: "=", Ends: ";",
	Operators: operators(map[string]Operator{"^": Power}), Transposes: "~", Updates: true,
	Lists: "[", Nested: Additive, RowEnds: true,
	Calls: []Call{
		{"Mat", "xvM", Matrix, Linear},
		{"matid", "n", Identity, Linear},
		{"matdiagonal", "v", Diagonal, Linear},
		{"matdiagonal", "l", Sum, Linear},
		{"matconcat", "N", Matrix, Linear},
		{"matconcat", "gl", Blocks, Linear},
		{"mattranspose", "M", Transpose, Inert},
		{"Qfb", "x x x", Polynomial, Inert},
		{"List", "l?", Same, Inert},
	},
	Makers:     "matrix matcompanion mathilbert matpascal",
	LastResult: "%",
	Printers:   "print print1 printp printf write", Adders: "listput",
	Hallmarks: "matdet matsnf matsize qfauto qfisom qfminim qflll qflllgram qfrep forprime forvec vector",
	// The derivative is so rare beside a matrix that its mark counts as Octave's transpose.
	Lacks:    ":= ** // .* ./ .^ .' @ $ '",
	Defines:  "->",
	Stops:    "quit",
	Runs:     "read eval extern",
	Changers: "~ & kill listinsert listpop listsort listkill",

	AssignsGlobals: true,
}
