package latex

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/testkit"
)

// Whatever markup is strewn around it, a matrix with a stray number before it gives an error with a line.
func TestNoMarkupHidesAMatrix(t *testing.T) {
	pieces := strings.Split(`$ $$ \[ \] \( \) { } ( ) [ ] \{ \} & \\ ^ _ - + , . = # 2 x x^2 and \quad \frac \text{ \left( \right. \pmatrix{ \cr \over `+
		`\begin{array}{c} \end{array} \begin{tabular}{c} \end{tabular} \begin{align} \end{align} \begin{pmatrix} \end{pmatrix} \bordermatrix{ `+
		"\\caption \\overset \\ensuremath \\fi \\else \\cdot \n \n\n [[1]] ;", " ")
	testkit.Check(t, func(t *rapid.T) {
		markup := rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12)
		written := strings.Join(markup.Draw(t, "before"), " ") + ` 7 7 7 7 \begin{bmatrix}4&1\\1&6\end{bmatrix} ` + strings.Join(markup.Draw(t, "after"), " ")
		count := 0
		Read(text.Of([]byte(written), 1), "", func(e entry.Entry) {
			if count++; e.Line < 1 || e.Err == nil && len(e.Rows) == 2 {
				t.Fatalf("%q gives %+v", written, e)
			}
		})
		if count == 0 {
			t.Fatalf("%q gives nothing", written)
		}
	})
}
