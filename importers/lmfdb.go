package importers

import (
	"errors"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
)

var lmfdbRow = pattern(`^\[?\s*\[\s*\d+\s*,\s*\d+\s*,\s*\d+\s*,\s*\d+\s*,\s*\[\s*\[`)

// The places in a row of the LMFDB's raw data. Later ones hold matrices that are
// not the row's lattice.
const (
	lmfdbDet, lmfdbGram, lmfdbMinimum, lmfdbKissing, lmfdbGroup, lmfdbName = 2, 4, 7, 8, 10, 11
)

var errLMFDBRow = errors.New("cut off, or not a row of the form [dim, 0, det, level, gram, ...]")

var errLMFDBSearch = errors.New("this search result from the LMFDB has labels and invariants, but no Gram matrices; download those from the pages of the lattices")

var (
	// A search result names its columns in a comment after lmfdbLegend, except in CSV, where
	// the headings are links. In a programming language it also lists them in a variable.
	lmfdbLegend  = "Each entry in the following data list has the form"
	lmfdbColumns = pattern(`^columns *:?= *\[\*? *"label",.*"(level|class_number)"|^"?=HYPERLINK\(.*lmfdb\.`)
)

// isLMFDBSearch reports whether a line, given the one before, names the columns of a search
// result from the LMFDB, and none holds a Gram matrix.
func isLMFDBSearch(previous, line string) bool {
	namesColumns := strings.Contains(previous, lmfdbLegend) && strings.HasSuffix(line, "]") && strings.Contains(line, "[Label") || lmfdbColumns().MatchString(line)
	return namesColumns && !strings.Contains(strings.ToLower(line), "gram")
}

func readLMFDB(r *reader) {
	for number, raw := range r.lines() {
		line := plain(raw)
		if !strings.Contains(line, "[") || isComment([]byte(line)) || strings.Trim(line, "[],; ") == "" {
			continue
		}
		opening := line[:strings.IndexFunc(line+"0", func(r rune) bool { return r != '[' && r != ' ' })]
		fields := topLevel(line[max(0, strings.LastIndexByte(opening, '[')):])
		if !lmfdbRow().MatchString(line) || len(fields) <= lmfdbGram {
			r.fail(number, errLMFDBRow)
			continue
		}
		fields = append(fields, make([]string, lmfdbName)...)
		syntax.ParseRecord([]byte(fields[lmfdbGram]), number, entry.Gram, func(e entry.Entry) {
			order, _, _ := strings.Cut(strings.Trim(fields[lmfdbGroup], "[] "), ",")
			e.Kind, e.Name = entry.Gram, strings.Trim(fields[lmfdbName], `" `)
			claim(&e, syntax.DetField, fields[lmfdbDet])
			claim(&e, syntax.MinimumField, fields[lmfdbMinimum])
			claim(&e, syntax.KissingField, fields[lmfdbKissing])
			claim(&e, syntax.OrderField, order)
			r.emit(e)
		})
	}
}

// topLevel returns the elements of the list that a line starts with, or nil if
// it is not closed.
func topLevel(line string) (elements []string) {
	depth, start, quoted := 0, 1, false
	for i, c := range line {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[':
			depth++
		case depth == 1 && (c == ',' || c == ']'):
			if elements, start = append(elements, line[start:i]), i+1; c == ']' {
				if strings.Contains(line[i:], "[") {
					return nil // a second row would be passed over
				}
				return elements
			}
		case c == ']':
			depth--
		}
	}
	return nil
}
