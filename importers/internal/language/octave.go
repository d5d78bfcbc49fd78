package language

// Octave stands for MATLAB too.
var octave = Language{
	Set: Octave, Name: "Octave", Formats: "octave", Endings: ".m",
	Comments: "% #", BlockComments: [][2]string{{"%{", "%}"}, {"#{", "#}"}}, Quotes: `"'`, Continuation: "...",
	Assign: "=", Ends: "; ,",
	Operators:  operators(map[string]Operator{"^": Power, ".*": Each}),
	Transposes: "' .'", Updates: true,
	Lists: "[ {", RowEnds: true, RowSpaces: true,
	MachineNumbers: true,
	Calls: []Call{
		{"eye", "n", Identity, Linear},
		{"diag", "v", Diagonal, Linear},
		{"transpose", "M", Transpose, Inert},
		{"inv inverse", "M", Inverse, Inert},
		{"blkdiag", "M+", Sum, Linear},
		{"double full", "xvM", Same, Inert},
	},
	Makers:     "zeros ones toeplitz",
	LastResult: "ans",
	Printers:   "disp display fprintf printf",

	Hallmarks: "disp fprintf endif endfor endwhile endfunction clc dot",
	Lacks:     ":= // $",
	Keywords: `break case catch continue do else elseif end end_try_catch end_unwind_protect endfor endfunction endif endparfor
		endswitch endwhile for function global if otherwise parfor persistent return switch try until unwind_protect
		unwind_protect_cleanup while clear clearvars close format hold load more pkg run save source warning`,
	Opens:   "do for function if parfor switch try unwind_protect while",
	Closes:  "end end_try_catch end_unwind_protect endfor endfunction endif endparfor endswitch endwhile until",
	Defines: "function @", Binds: "function global catch", Stops: "exit quit return",
	Runs: "assignin clear clearvars eval evalc evalin load run source",
}
