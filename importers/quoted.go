package importers

import (
	"fmt"
	"iter"
	"strings"

	"github.com/latcat/latcat/importers/internal/text"
)

// A quoting describes the quotes of one line of CSV.
type quoting struct {
	delimiters int  // outside quoted cells
	isOpen     bool // the line ends within a quoted cell
	hasStray   bool // a quote within a quoted cell neither ends it nor is doubled
}

// scanQuotes follows a line as package csv does with lazy quotes, where a quote opens a cell
// only at its start. isOpen says that the line starts within a quoted cell.
func scanQuotes(line string, delimiter byte, isOpen bool) quoting {
	q, atStart := quoting{isOpen: isOpen}, !isOpen
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case !q.isOpen && c == delimiter:
			q.delimiters, atStart = q.delimiters+1, true
		case !q.isOpen:
			q.isOpen = atStart && c == '"'
			atStart = atStart && delimiter != '\t' && (c == ' ' || c == '\t')
		case c != '"':
		case i+1 == len(line) || line[i+1] == delimiter:
			q.isOpen = false
		case line[i+1] == '"':
			i++
		default:
			q.hasStray = true
		}
	}
	return q
}

// A tableRow is one line of a table, or several if a quoted cell spans them.
type tableRow struct {
	line int
	text string
	err  error
}

// tableRows yields the rows of a table. Before each, delimiters returns those that the
// table may have.
func (r *reader) tableRows(delimiters func() string) iter.Seq[tableRow] {
	return func(yield func(tableRow) bool) {
		var (
			held      []byte // a row whose quotes are still open
			first     int
			delimiter byte
		)
		unclosed := func(last int) tableRow {
			return tableRow{line: first, err: fmt.Errorf("cut off: a quoted cell is not closed by line %d", last)}
		}
		for number, raw := range r.lines() {
			row := tableRow{line: number, text: string(raw)}
			if held != nil {
				switch q := scanQuotes(strings.TrimRight(row.text, " "), delimiter, true); {
				case q.hasStray || len(held) > text.MaxLine: // this line starts a row of its own
					if !yield(unclosed(number - 1)) {
						return
					}
				case q.isOpen:
					held = append(append(held, '\n'), raw...)
					continue
				default:
					row = tableRow{line: first, text: string(held) + "\n" + row.text}
				}
				held = nil
			}
			if row.line == number {
				if delimiter = openDelimiter(row.text, delimiters()); delimiter != 0 {
					held, first = []byte(row.text), number
					continue
				}
			}
			if !yield(row) {
				return
			}
		}
		if held != nil {
			yield(unclosed(r.in.Line - 1))
		}
	}
}

// openDelimiter returns the delimiter with which a line ends within a quoted cell, or 0.
func openDelimiter(line, delimiters string) (found byte) {
	if !strings.Contains(line, `"`) {
		return 0
	}
	most := -1
	for _, delimiter := range []byte(delimiters) {
		if q := scanQuotes(line, delimiter, false); q.isOpen && !q.hasStray && q.delimiters > most {
			found, most = delimiter, q.delimiters
		}
	}
	return found
}

// csvDelimiters are those of the tables whose cells may span lines.
const csvDelimiters = ",;\t"

// quotingDelimiters returns what tableRows needs for a table with a known delimiter.
func quotingDelimiters(delimiter rune) string {
	if strings.ContainsRune(csvDelimiters, delimiter) {
		return string(delimiter)
	}
	return ""
}
