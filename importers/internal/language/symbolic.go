package language

var mathematica = Language{
	Set: Mathematica, Name: "Mathematica", Formats: "mathematica", Endings: ".m .wl .wls",
	BlockComments: [][2]string{{"(*", "*)"}}, Quotes: `"`, Continuation: `\`,
	Assign: "=", Ends: ";",
	Operators: operators(map[string]Operator{"^": Power, ".": Dot}), Updates: true,
	Lists: "{ <|", Nested: Additive, KeySigns: "->", Records: "Association",
	Calls: []Call{
		{"IdentityMatrix", "n", Identity, Additive},
		{"DiagonalMatrix", "v", Diagonal, Additive},
		{"Transpose", "M", Transpose, Inert},
		{"Inverse", "M", Inverse, Inert},
		{"Dot", "M M", Product, Inert},
		{"ArrayFlatten", "G", Blocks, Additive},
		{"Normal MatrixForm", "M", Same, Inert},
	},
	Makers:     "ConstantArray SparseArray",
	LastResult: "%",
	Printers:   "Print MatrixForm TableForm", Adders: "AppendTo",
	Hallmarks: "Det",
	Lacks:     `.* ./ .^ .' \`,
	Defines:   "& Function", Stops: "Exit Quit",
	Runs: "Get << ToExpression ClearAll Remove", Changers: "Set SetDelayed Clear Unset PrependTo AddTo SubtractFrom TimesBy DivideBy Increment Decrement",

	AssignsGlobals: true,
}

var maxima = Language{
	Set: Maxima, Name: "Maxima", Formats: "maxima", Endings: ".mac .max .wxm",
	BlockComments: [][2]string{{"/*", "*/"}}, Quotes: `"`, Continuation: `\`,
	Assign: ":", Ends: "; $", NeedsEnd: true,
	Operators: operators(map[string]Operator{"^": Power, "**": Power, ".": Dot}),
	Lists:     "[", Nested: Additive,
	Calls: []Call{
		{"matrix", "v+", Rows, Additive},
		{"ident", "n", Identity, Additive},
		{"transpose", "M", Transpose, Inert},
		{"invert", "M", Inverse, Inert},
		{"copymatrix", "M", Same, Inert},
	},
	Makers:     "genmatrix zeromatrix",
	LastResult: "%",
	Printers:   "print display",
	Lacks:      "// .* ./ .^ .' == != ++ += *= /= -= &",
	Keywords:   "and do else elseif for from if in not or step then thru unless while",
	Defines:    "lambda", Binds: "for", Stops: "quit",
	Runs:         "batch batchload eval_string kill load",
	SharesValues: true, AssignsGlobals: true,
}
