package importers

import (
	"fmt"
	"io"
	"strings"

	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// A TableWriter writes a table with columns of the caller's choice, for a paper, a web
// page or a spreadsheet. Whatever a cell holds is shown, and never run.
type TableWriter struct {
	out    io.Writer
	format string
}

// A Cell is a text, or if IsNumber an integer or a fraction, or else a matrix.
type Cell struct {
	Text     string
	IsNumber bool
	Matrix   *lattice.Matrix
}

var (
	latexText = strings.NewReplacer(`\`, `\textbackslash{}`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`,
		">", `\textgreater{}`, "|", `\textbar{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`, "[", "{[}", "*", "{*}")
	markdownMark = pattern("[\\\\`*_\\[\\]<>|&~$!]")
)

// NewTableWriter writes the headings of a table in latex, markdown, csv or tsv.
func NewTableWriter(out io.Writer, format string, headings []string) (*TableWriter, error) {
	w := &TableWriter{out, strings.ToLower(format)}
	cells := make([]Cell, len(headings))
	for i, heading := range headings {
		cells[i].Text = heading
	}
	var before, after string
	switch w.format {
	case "latex":
		before, after = `\begin{tabular}{`+strings.Repeat("l", len(headings))+"}\n\\hline\n", "\\hline\n"
	case "markdown":
		after = strings.Repeat("|---", len(headings)) + "|\n"
	case "csv", "tsv":
	default:
		return nil, fmt.Errorf("a table cannot be written as %q; use one of csv, latex, markdown, tsv", format)
	}
	_, err := io.WriteString(out, before+w.row(cells)+after)
	return w, err
}

// Write writes one row.
func (w *TableWriter) Write(cells []Cell) error {
	_, err := io.WriteString(w.out, w.row(cells))
	return err
}

func (w *TableWriter) row(cells []Cell) string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = w.cell(cell)
	}
	switch w.format {
	case "latex":
		return strings.Join(texts, " & ") + " \\\\\n"
	case "markdown":
		return "| " + strings.Join(texts, " | ") + " |\n"
	}
	return string(appendCells(nil, texts, styles[w.format].delimiter))
}

func (w *TableWriter) cell(cell Cell) string {
	switch {
	case cell.Matrix != nil && w.format == "latex":
		_, columns := cell.Matrix.Dims()
		layout := form.Syntax{Open: `$\left(\begin{array}{` + strings.Repeat("r", columns) + "}", Close: `\end{array}\right)$`, Comma: "&", RowComma: `\\`, Slash: "/"}
		return string(form.Matrix(*cell.Matrix).Append(nil, &layout))
	case cell.Matrix != nil && w.format == "markdown":
		return "`" + cell.Matrix.String() + "`"
	case cell.Matrix != nil:
		return cell.Matrix.String()
	case cell.IsNumber && w.format == "latex":
		return "$" + latexText.Replace(cell.Text) + "$"
	case w.format == "latex":
		return latexText.Replace(quote.Visible(cell.Text))
	case w.format == "markdown":
		return markdownMark().ReplaceAllString(quote.Visible(cell.Text), `\$0`)
	}
	return dataCell(cell.Text)
}

// Close ends the table. It does not close the underlying writer.
func (w *TableWriter) Close() (err error) {
	if w.format == "latex" {
		_, err = io.WriteString(w.out, "\\hline\n\\end{tabular}\n")
	}
	return err
}
