package importers

import (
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
	markdownRule = pattern(`^[-|: ]*--[-|: ]*$`)
	hasSquare    = pattern(`[a-z]\d* *(\^ *2|\*\* *2|²)`)
	bareNumbers  = pattern(`^[-+−(]*\.?\d[-+−\d\s.,;/eE()]*$`)
)

// mayBeLattice reports whether a cell has a matrix, a polynomial or numbers, or an error
// in their place.
func mayBeLattice(cell string) bool {
	cell = strings.TrimSpace(cell)
	return strings.ContainsAny(cell, "[{") || bareNumbers().MatchString(cell) || hasSquare().MatchString(cell) || isFailed(cell)
}

// A row that starts like a comment may have a name such as #1, or may have been struck out.
var errCommentOrRow = errors.New("this may be a comment or a row; delete it, or put its first cell in quotes")

const commentNote = "the row starts like a comment, but has a matrix and was read"

func readTable(r *reader) {
	var t *table
	delimiters := func() string {
		if t == nil {
			return csvDelimiters
		}
		return quotingDelimiters(t.delimiter)
	}
	for row := range r.tableRows(delimiters) {
		switch {
		case row.err != nil:
			r.fail(row.line, row.err)
		case t == nil, t.isFollowedBy(row.text):
			t = cmp.Or(parseTableHeader(strings.TrimSpace(row.text)), parseTableHeader(plain([]byte(row.text))), t)
		default:
			t.readRow(r, row.line, row.text)
		}
	}
}

// isFollowedBy reports whether a row is the header of another table. A row may have a word
// such as "form" among its data, so the column of the lattices must have a heading too.
func (t *table) isFollowedBy(row string) bool {
	if len(row) > detectBytes || strings.ContainsAny(row, "[{") || isComment([]byte(row)) {
		return false
	}
	next := parseTableHeader(plain([]byte(row)))
	if next == nil {
		return false
	}
	cells := cut(row, t.delimiter)
	if t.lattice >= len(cells) {
		return len(next.headings) > 1 && (next.delimiter != t.delimiter || next.headings[next.lattice].field == syntax.GramField)
	}
	if mayBeLattice(cells[t.lattice]) {
		return false
	}
	_, isKnown := syntax.FieldOf(strings.TrimSpace(cells[t.lattice]))
	return t.delimiter == '|' || next.lattice == t.lattice || isKnown
}

// isComment reports whether a row starts like a comment, and has no lattice in its place.
// Where the lattice comes first, the mark would be part of it. A single number after a
// comma and a space is prose, as in "# Nipp, 1991".
func (t *table) isComment(row string, cells []string) bool {
	switch {
	case !isComment([]byte(row)):
		return false
	case t.lattice == 0:
		return true
	case holdsMatrix().MatchString(row):
		return false
	}
	return t.lattice >= len(cells) || !mayBeLattice(cells[t.lattice]) ||
		numberLike().MatchString(strings.TrimSpace(cells[t.lattice])) && strings.Contains(row, string(t.delimiter)+" ")
}

func (t *table) readRow(r *reader, line int, row string) {
	cells := cut(row, t.delimiter)
	if strings.TrimSpace(strings.Join(cells, "")) == "" || t.isComment(row, cells) {
		return
	}
	isMarked := isComment([]byte(row)) && row[0] != '"'
	if isMarked && !strings.ContainsAny(row, "[{") {
		r.fail(line, errCommentOrRow)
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
	if written == "" {
		r.fail(line, errors.New("the row's cell in the column of the lattices is empty"))
		return
	}
	if err := checkValue(written); err != nil {
		r.fail(line, err)
		return
	}
	if !strings.ContainsAny(written, "[{(") && !hasSquare().MatchString(written) {
		written = "[" + written + "]"
	}
	syntax.ParseRecord([]byte(written), line, r.Kind, func(e entry.Entry) {
		if t.headings[t.lattice].field == syntax.BasisField {
			e.Kind = entry.Basis
		}
		if isMarked {
			e.Notes = append(e.Notes, commentNote)
		}
		describe(&e, t.headings, cells)
		r.emit(e)
	})
}
