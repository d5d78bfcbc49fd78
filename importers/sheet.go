package importers

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// A spreadsheet takes a cell for a formula, a number or a date unless it starts
// with a letter or an apostrophe.

func textCell(s string) string {
	if first, _ := utf8.DecodeRuneInString(s); s == "" || unicode.IsLetter(first) {
		return s
	}
	return "'" + s
}

func cellText(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && textCell(rest) == cell {
		return rest
	}
	return cell
}

// shortNumber matches what a spreadsheet shows just as it was written, if it is also
// no longer than the spreadsheetDigits that it keeps.
var shortNumber = pattern(`^(0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9])$`)

const spreadsheetDigits = 11

// dataCell returns the cell for a text of the user's, such as 007, 1/2 or =A1.
func dataCell(text string) string {
	if len(text) <= spreadsheetDigits && shortNumber().MatchString(text) {
		return text
	}
	return textCell(writeName(text))
}

// dataPrefix marks the heading of data whose key has another meaning in the table.
const dataPrefix = syntax.DataKey + "."

// A sheet writes CSV or TSV: the name, the fields, a column for each key of the
// data, and the Gram matrix.
type sheet struct {
	delimiter rune
	fields    []string
	keys      []string
	places    map[string]int // of the keys
	isBegun   bool           // the header has been written
	// held, if set, has the rows so far, each with the Gram matrix first. Their data
	// may have fewer columns than the header will.
	held *spool
}

// mostKeys is about as many columns as a spreadsheet has.
const mostKeys = 16000

func (s *sheet) appendItem(text []byte, item *Item, position int) ([]byte, error) {
	row := []string{string(item.gram().Append(nil, &form.Lists)), textCell(writeName(item.Name))}
	for _, field := range item.Fields {
		value := field.Value
		if !field.Bare && !numberLike().MatchString(value) {
			value = textCell(writeName(value))
		}
		if row = append(row, value); position == 0 {
			s.fields = append(s.fields, field.Key)
		}
	}
	first := len(row)
	for heading, cell := range s.optionalCells(item) {
		place, err := s.place(heading)
		if err != nil {
			return nil, err
		}
		row = append(row, make([]string, max(0, first+place+1-len(row)))...)
		row[first+place] = cell
	}
	if s.held != nil {
		return text, s.held.add(row)
	}
	return s.appendRow(text, row), nil
}

// optionalCells yields the headings and cells of an item's data and structure.
func (s *sheet) optionalCells(item *Item) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for key, value := range userdata.Fields(item.Data) {
			if key == "" || syntax.Interprets(key) || namesLattice(key) || slices.Contains(s.fields, key) || strings.HasPrefix(key, dataPrefix) {
				key = dataPrefix + key
			}
			if !yield(key, dataCell(userdata.Text(value))) {
				return
			}
		}
		if item.Lattice.HasStructure() {
			yield(syntax.PreserveKey, string((*form.Form)(item.Lattice).AppendPreserved(nil)))
		}
	}
}

// place returns which of the optional columns has a heading.
func (s *sheet) place(key string) (int, error) {
	place, known := s.places[key]
	switch {
	case known:
		return place, nil
	case s.isBegun:
		return 0, fmt.Errorf("the header has been written without the column %.40q; call HoldRows first", key)
	case len(s.keys) == mostKeys:
		return 0, fmt.Errorf("the data has more than %d keys, too many for a table; write JSON Lines", mostKeys)
	case s.places == nil:
		s.places = map[string]int{}
	}
	s.places[key], s.keys = len(s.keys), append(s.keys, key)
	return len(s.keys) - 1, nil
}

// appendRow moves the Gram matrix to the end, and puts the header before the first row.
func (s *sheet) appendRow(text []byte, row []string) []byte {
	if !s.isBegun {
		text, s.isBegun = appendCells(text, s.header(), s.delimiter), true
	}
	cells := make([]string, max(len(row), 2+len(s.fields)+len(s.keys)))
	copy(cells, row[1:])
	cells[len(cells)-1] = row[0]
	return appendCells(text, cells, s.delimiter)
}

func (s *sheet) header() []string {
	header := append([]string{"name"}, s.fields...)
	for _, key := range s.keys {
		header = append(header, textCell(writeName(key)))
	}
	return append(header, "gram")
}

func appendCells(text []byte, cells []string, delimiter rune) []byte {
	for i, cell := range cells {
		if i > 0 {
			text = append(text, byte(delimiter))
		}
		if strings.ContainsAny(cell, "\"\r\n") || strings.ContainsRune(cell, delimiter) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		text = append(text, cell...)
	}
	return append(text, '\n')
}

// release writes the rows that were held.
func (s *sheet) release(out io.Writer) error {
	var text []byte
	return s.held.drain(func(row []string) error {
		text = s.appendRow(text[:0], row)
		_, err := out.Write(text)
		return err
	})
}
