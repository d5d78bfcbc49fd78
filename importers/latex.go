package importers

import (
	"strings"

	"github.com/latcat/latcat/importers/internal/latex"
	"github.com/latcat/latcat/internal/form"
)

var (
	// latexAnywhere matches what only LaTeX has, and latexStart the other lines that begin a piece of it.
	latexAnywhere = pattern(`\\begin *\{|\\documentclass|\\(p|border)?matrix ?\{|(\\left *[(\[]|\\[td]?frac *(\d\d|\{\d+\}\{\d+\})( *\\cdot)?)$`)
	latexStart    = pattern(`^\\((re)?newcommand|(re)?newenvironment|def *\\|usepackage|(sub)*section|iffalse)|^\$[^"]*\$[.,]?$|^(\\\[|\$\$)( *$|[^\]$]*[=\\][^\]$]*$)`)
)

// isLaTeX reports whether a line, which is not empty, shows that a file is LaTeX.
func isLaTeX(line string) bool {
	if line[0] == '{' && !strings.HasPrefix(line, `{\`) || !strings.ContainsAny(line, `\$`) {
		return false
	}
	return latexAnywhere().MatchString(line) || latexStart().MatchString(line) || !strings.Contains(line, `"`) && latex.HoldsForm(line)
}

func readLaTeX(r *reader) { latex.Read(r.in, r.Kind, r.emit) }

// appendLaTeX writes a displayed matrix. It is an array, which unlike pmatrix needs
// no package and takes more than ten columns.
func appendLaTeX(text []byte, item *Item, _ int) ([]byte, error) {
	open := `\[ \left(\begin{array}{` + strings.Repeat("r", item.Lattice.Rank()) + "}\n"
	layout := form.Syntax{Open: open, Close: "\n" + `\end{array}\right) \]` + "\n", Comma: " & ", RowComma: ` \\` + "\n", Slash: "/"}
	return item.gram().Append(appendComment(text, "% ", item, "\n"), &layout), nil
}
