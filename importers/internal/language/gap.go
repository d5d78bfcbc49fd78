package language

var gap = Language{
	Set: GAP, Name: "GAP", Formats: "gap", Endings: ".g .gap .gi",
	Comments: "#", Quotes: `"'`, Continuation: `\`,
	Assign: ":=", Ends: ";", NeedsEnd: true,
	Operators: operators(map[string]Operator{"^": Power}),
	Lists:     "[", Nested: Linear, KeySigns: ":=", Records: "rec",
	Calls: []Call{
		{"IdentityMat", "n R?", Identity, Linear},
		{"DiagonalMat", "v", Diagonal, Linear},
		{"TransposedMat TransposedMatMutable MutableTransposedMat", "M", Transpose, Inert},
		{"Inverse", "M", Inverse, Inert},
		{"DirectSumMat", "Ml+", Sum, Linear},
		{"StructuralCopy ShallowCopy Immutable MutableCopyMat", "vMl", Same, Inert},
		{"Matrix ImmutableMatrix", "R? M", Matrix, Linear},
	},
	Makers: "NullMat RandomMat", Rings: "Integers Rationals",
	LastResult: "last",
	Printers:   "Print Display View PrintArray", Adders: "Add Append",
	Hallmarks: "DeterminantMat LoadPackage od fi List",
	Lacks:     "** // .* ./ .^ .' % == != ++ += *= /= -= | & @ $ ~",
	Keywords:  "and break continue do elif else end fi for function if in local mod not od or quit QUIT repeat return then until while",
	Opens:     "for while if function repeat", Closes: "od fi end until",
	Defines: "function ->", Binds: "for", Stops: "quit QUIT QuitGap",
	Runs: "Read Reread EvalString BindGlobal UnbindGlobal", Changers: "Unbind",
	SharesValues: true, AssignsGlobals: true,
}
