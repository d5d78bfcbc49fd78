package importers

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// A selection is a table of which the user has chosen some columns.
type selection struct {
	reader    *reader
	delimiter rune
	chosen    []int // nil until the header, or the first row, has been found
	width     int   // of the header, or of the first row
	headings  []heading
	rows      entry.Assembler
	// beside has the cells of the rows whose matrix has not yet been emitted.
	beside []besideRow
}

type besideRow struct {
	line  int
	cells []string
}

// readColumns reads the columns of Options.Columns. They are one cell with a whole
// matrix, the list of numbers of one lattice, or one row of a matrix.
func readColumns(r *reader) {
	s := &selection{reader: r}
	s.rows = entry.Assembler{Kind: r.Kind, Emit: s.emitMatrix}
	for number, raw := range r.lines() {
		line := strings.Map(plainCell, string(raw))
		switch {
		case strings.Trim(line, " ,;\t") == "":
			s.rows.Blank()
		case markdownRule().MatchString(line), s.chosen != nil && isComment(bytes.TrimSpace(raw)):
		case s.chosen == nil:
			s.begin(number, line)
		default:
			s.row(number, s.cells(line))
		}
		if r.in.Idle() {
			s.rows.Pause()
		}
	}
	s.rows.Flush()
	if s.chosen == nil && r.records == 0 {
		r.session.fail(r.name, fmt.Errorf("no line has the columns %s", strings.Join(r.columns, ", ")))
		r.mayBeEmpty = true
	}
}

// plainCell keeps typographic quotes, which would otherwise become those of CSV.
func plainCell(r rune) rune {
	if plain := text.Plain(r); plain != '"' {
		return plain
	}
	return r
}

func (s *selection) cells(line string) []string {
	if s.delimiter == '|' {
		line = strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(line), "|"), "|")
	}
	cells := cut(line, s.delimiter)
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

// begin looks for the columns in a line, and passes over it as a title if they are not there.
func (s *selection) begin(number int, line string) {
	for _, s.delimiter = range "\t|;,\x00" {
		if s.delimiter != 0 && !strings.ContainsRune(line, s.delimiter) {
			continue
		}
		cells := s.cells(strings.TrimPrefix(line, "#"))
		chosen, byHeading, err := chooseColumns(s.reader.columns, cells)
		if err != nil {
			s.reader.fail(number, err)
			s.reader.in.Stop()
			return
		}
		if chosen == nil {
			continue
		}
		if !byHeading && strings.ContainsAny(cells[chosen[0]]+" ", "0123456789") && line[0] != '#' && !isHeading(cells[chosen[0]]) {
			s.choose(chosen, len(cells))
			s.row(number, cells)
			return
		}
		s.headings = make([]heading, len(cells))
		for i, cell := range cells {
			s.headings[i] = headingOf(cell, i)
		}
		if byHeading {
			s.choose(chosen, len(cells))
		}
		return
	}
}

func isHeading(cell string) bool {
	return isLetter(rune(cell[0])) && !strings.ContainsAny(cell, "[{(^")
}

// choose fixes the columns of the lattice, and leaves the others to the data.
func (s *selection) choose(chosen []int, width int) {
	s.chosen, s.width = chosen, width
	for column := len(s.headings); column < width; column++ {
		s.headings = append(s.headings, headingOf("", column))
	}
	for _, column := range chosen {
		s.headings[column] = heading{}
	}
}

// emitMatrix describes a matrix that fills several rows by the other cells in them. Where
// the rows differ in a column, the different cells are joined.
func (s *selection) emitMatrix(e entry.Entry) {
	columns, count := make([][]string, s.width), 0
	for ; len(s.beside) > 0 && count < len(e.Rows); s.beside = s.beside[1:] {
		if s.beside[0].line < e.Line {
			continue // its matrix was spoiled
		}
		count++
		for column, cell := range s.beside[0].cells {
			if cell != "" && s.headings[column].key != "" && !slices.Contains(columns[column], cell) {
				columns[column] = append(columns[column], cell)
			}
		}
	}
	joined := make([]string, s.width)
	for column, cells := range columns {
		joined[column] = strings.Join(cells, "; ")
	}
	describe(&e, s.headings, joined)
	s.reader.emit(e)
}

// chooseColumns returns where the wanted columns are in a row, or nil if not all are there.
func chooseColumns(wanted, cells []string) (chosen []int, byHeading bool, err error) {
	for _, column := range wanted {
		at := slices.Index(cells, column)
		number, notNumber := strconv.Atoi(column)
		switch {
		case notNumber == nil && 0 < number && number <= len(cells):
			at = number - 1
		case notNumber == nil || at < 0:
			return nil, false, nil
		case slices.Contains(cells[at+1:], column):
			return nil, false, fmt.Errorf("two columns have the heading %.40q; give the number of one", column)
		default:
			byHeading = true
		}
		chosen = append(chosen, at)
	}
	return chosen, byHeading, nil
}

func (s *selection) row(number int, cells []string) {
	r := s.reader
	if len(cells) > s.width || slices.Max(s.chosen) >= len(cells) || s.delimiter == 0 && len(cells) != s.width {
		s.rows.Spoil(number, fmt.Errorf("the row has %d cells, and the table %d columns", len(cells), s.width))
		return
	}
	emit := func(e entry.Entry) {
		describe(&e, s.headings, cells)
		r.emit(e)
	}
	if first := cells[s.chosen[0]]; len(s.chosen) == 1 && (strings.ContainsAny(first, "[{(") || hasSquare().MatchString(first)) {
		syntax.ParseRecord([]byte(strings.Trim(first, "`$")), number, r.Kind, emit)
		return
	}
	row := make([]entry.Number, len(s.chosen))
	var err error
	for i, column := range s.chosen {
		var cellErr error
		row[i], cellErr = parseCell(cells[column], s.delimiter)
		err = cmp.Or(err, cellErr)
	}
	switch {
	case err != nil:
		s.rows.Spoil(number, err)
	case r.Kind.OneRow():
		emit(entry.Entry{Line: number, Rows: entry.Rows{row}})
	default:
		s.beside = append(s.beside[max(0, len(s.beside)-2*entry.MaxRows):], besideRow{number, cells})
		s.rows.Row(number, row)
	}
}
