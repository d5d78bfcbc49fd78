package importers_test

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

// tableOf returns the table that has one heading and one cell.
func tableOf(t *testing.T, format, heading string, cell importers.Cell) string {
	t.Helper()
	var out strings.Builder
	w, err := importers.NewTableWriter(&out, format, []string{heading})
	testkit.Must(t, err)
	testkit.Must(t, w.Write([]importers.Cell{cell}))
	testkit.Must(t, w.Close())
	return out.String()
}

func TestTablesShowFormulasAsText(t *testing.T) {
	for format, delimiter := range map[string]rune{"csv": ',', "tsv": '\t'} {
		for text, want := range map[string]string{
			"=1+1": "'=1+1", "+A1": "'+A1", "-1+A1": "'-1+A1", "@SUM(A1,A2)": "'@SUM(A1,A2)", `=LEN("x")`: `'=LEN("x")`,
			"E8": "E8", "a,=1": "a,=1", "-3": "-3",
		} {
			for _, isNumber := range []bool{false, true} {
				reader := csv.NewReader(strings.NewReader(tableOf(t, format, text, importers.Cell{Text: text, IsNumber: isNumber})))
				reader.Comma, reader.FieldsPerRecord = delimiter, 1
				if rows, err := reader.ReadAll(); err != nil || len(rows) != 2 || rows[0][0] != want || rows[1][0] != want {
					t.Errorf("%s: %q gives %q, %v", format, text, rows, err)
				}
			}
		}
	}
}

func TestTablesShowMarkupAsText(t *testing.T) {
	for _, c := range []struct {
		format string
		cell   importers.Cell
		want   string
	}{
		{"latex", importers.Cell{Text: `\input{a_b} & 5%`}, `\textbackslash{}input\{a\_b\} \& 5\% \\`},
		{"latex", importers.Cell{Text: `1$\x`, IsNumber: true}, `$1\$\textbackslash{}x$ \\`},
		{"markdown", importers.Cell{Text: "<b>|[a](b) *c*"}, `| \<b\>\|\[a\](b) \*c\* |`},
	} {
		if got := tableOf(t, c.format, "name", c.cell); !strings.Contains(got, "\n"+c.want+"\n") {
			t.Errorf("%q lacks the line %q", got, c.want)
		}
	}
	for _, format := range []string{"latex", "markdown", "csv", "tsv"} {
		if got := tableOf(t, format, "name", importers.Cell{Text: "a\x1b[2J"}); strings.Contains(got, "\x1b") {
			t.Errorf("%s lets a control character through: %q", format, got)
		}
	}
}
