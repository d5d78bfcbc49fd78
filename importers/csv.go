package importers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// A table is a CSV or TSV file with a header, and a lattice in one cell of each row.
type table struct {
	delimiter rune
	headings  []heading
	lattice   int // its column
}

// parseTableHeader returns nil unless a cell of the line names a column of lattices.
func parseTableHeader(line string) *table {
	for _, delimiter := range ",;\t|" {
		t := &table{delimiter: delimiter, lattice: -1}
		for column, cell := range cut(line, delimiter) {
			h := headingOf(cell, column)
			if namesLattice(strings.TrimSpace(cell)) && t.lattice < 0 {
				h.field = syntax.GramField
			}
			if t.headings = append(t.headings, h); h.field == syntax.GramField || h.field == syntax.BasisField && t.lattice < 0 {
				t.lattice = column
			}
		}
		if t.lattice >= 0 {
			t.headings[t.lattice].key = ""
			return t
		}
	}
	return nil
}

// holdsLattice reports whether a row has a whole lattice in that column.
func (t *table) holdsLattice(line string) bool {
	cells := cut(line, t.delimiter)
	return t.lattice < len(cells) && (strings.ContainsAny(cells[t.lattice], "[{(") || hasSquare().MatchString(cells[t.lattice]) ||
		len(t.headings) > 1 && len(integer().FindAllString(cells[t.lattice], 3)) > 2 && !numberLike().MatchString(cells[t.lattice]) ||
		slices.ContainsFunc(t.headings, func(h heading) bool { return h.field == syntax.NameField }))
}

var (
	errOpenQuote = errors.New("cut off: a quoted cell is not closed")
	markdownRule = pattern(`^[-|: ]*--[-|: ]*$`)
	hasSquare    = pattern(`[a-z]\d* *(\^ *2|\*\* *2|²)`)
)

func readTable(r *reader) {
	var (
		t     *table
		held  []byte // a row whose quotes are still open
		first int
	)
	for number, line := range r.lines() {
		quotes := bytes.Count(line, []byte(`"`))
		if held != nil && (len(held) > text.MaxLine || quotes > 0 && quotes%2 == 0 && t.holdsLattice(string(line))) {
			r.fail(first, errOpenQuote)
			held = nil
		}
		switch {
		case t == nil, t.delimiter == '|' && !bytes.ContainsAny(line, "[{") && parseTableHeader(plain(line)) != nil:
			t = cmp.Or(parseTableHeader(strings.TrimSpace(string(line))), parseTableHeader(plain(line)))
		case held != nil && quotes%2 == 1:
			t.readRow(r, first, string(held)+"\n"+string(line))
			held = nil
		case held != nil:
			held = append(append(held, '\n'), line...)
		case quotes%2 == 1:
			held, first = bytes.Clone(line), number
		default:
			t.readRow(r, number, string(line))
		}
	}
	if held != nil {
		r.fail(first, errOpenQuote)
	}
}

func (t *table) readRow(r *reader, line int, row string) {
	cells := cut(row, t.delimiter)
	if strings.TrimSpace(strings.Join(cells, "")) == "" || !strings.ContainsAny(row, "[{") && (isComment([]byte(row)) || parseTableHeader(row) != nil) {
		return
	}
	if t.delimiter == '|' && markdownRule().MatchString(row) {
		return
	}
	if t.delimiter == '|' && !strings.Contains(row, "|") { // the prose around a Markdown table
		syntax.Parse(text.Of([]byte(row), line), r.Kind, r.emit)
		return
	}
	if t.lattice >= len(cells) {
		r.fail(line, fmt.Errorf("the row has %d cells, and none in the column of the lattices", len(cells)))
		return
	}
	// A matrix that was not quoted has spread over several cells.
	for cell := &cells[t.lattice]; strings.Count(*cell, "[") > strings.Count(*cell, "]") && t.lattice+1 < len(cells); {
		end := t.lattice + 1
		for end+1 < len(cells) && (len(cells)-end+t.lattice > len(t.headings) && !strings.HasSuffix(cells[end], "]]") || !strings.Contains(cells[end], "]")) {
			end++
		}
		*cell = strings.Join(cells[t.lattice:end+1], string(t.delimiter))
		cells = slices.Delete(cells, t.lattice+1, end+1)
	}
	written := strings.Trim(cells[t.lattice], " \t\n`$")
	if !strings.ContainsAny(written, "[{(") && !hasSquare().MatchString(written) {
		written = "[" + written + "]"
	}
	syntax.ParseRecord([]byte(written), line, r.Kind, func(e entry.Entry) {
		if t.headings[t.lattice].field == syntax.BasisField {
			e.Kind = entry.Basis
		}
		describe(&e, t.headings, cells)
		r.emit(e)
	})
}
