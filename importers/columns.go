package importers

import (
	"cmp"
	"errors"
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
	// beside has the other cells of the rows whose matrix has not yet been emitted, and
	// besideBytes about their size.
	beside      []besideRow
	besideBytes int
}

// A besideRow has the cells of a row that are data and not empty, by their columns.
type besideRow struct {
	line  int
	cells map[int]string
	bytes int
}

var errNoColumns = errors.New("no line has the columns")

// readColumns reads the columns of Options.Columns. They are one cell with a whole
// matrix, the list of numbers of one lattice, or one row of a matrix.
func readColumns(r *reader) {
	s := &selection{reader: r}
	s.rows = entry.Assembler{Kind: r.Kind, Emit: s.emitMatrix}
	for row := range r.tableRows(s.delimiters) {
		line := strings.Map(plainCell, row.text)
		switch {
		case row.err != nil:
			s.rows.Spoil(row.line, row.err)
		case strings.Trim(line, " ,;\t") == "":
			s.rows.Blank()
		case markdownRule().MatchString(line):
		case s.chosen == nil:
			s.begin(row.line, line)
		case isComment([]byte(strings.TrimSpace(line))):
			s.markedRow(row.line, line)
		default:
			s.row(row.line, s.cells(line))
		}
		if r.in.Idle() {
			s.rows.Pause()
		}
	}
	if r.in.Err() != nil && !s.rows.IsEmpty() {
		s.rows.Spoil(r.in.Line, errLastRows)
	}
	s.rows.Flush()
	if s.chosen == nil {
		r.missing = fmt.Errorf("%w %s", errNoColumns, strings.Join(r.columns, ", "))
	}
}

func (s *selection) delimiters() string {
	if s.chosen == nil {
		return csvDelimiters
	}
	return quotingDelimiters(s.delimiter)
}

// markedRow takes a line that starts like a comment. It is one, unless it has a lattice in
// the chosen columns all the same.
func (s *selection) markedRow(number int, line string) {
	cells := s.cells(line)
	lacksLattice := func(column int) bool { return column == 0 || column >= len(cells) || !mayBeLattice(cells[column]) }
	switch {
	case slices.ContainsFunc(s.chosen, lacksLattice), s.delimiter == 0 && len(cells) != s.width:
	case strings.HasPrefix(line, `"`):
		s.row(number, cells)
	default:
		s.rows.Spoil(number, errCommentOrRow)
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
		cells := s.cells(line)
		if !isFailed(line) {
			cells = s.cells(strings.TrimPrefix(line, "#"))
		}
		chosen, byHeading, err := chooseColumns(s.reader.columns, cells)
		if err != nil {
			s.reader.fail(number, err)
			s.reader.in.Stop()
			return
		}
		if chosen == nil {
			continue
		}
		if !byHeading && isFirstRow(line, cells[chosen[0]]) {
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

// isFirstRow reports whether a line is a row of data, and not a header, given its first
// chosen cell.
func isFirstRow(line, cell string) bool {
	if checkValue(cell) != nil || isFailed(line) {
		return true
	}
	return line[0] != '#' && strings.ContainsAny(cell, "0123456789") && (!isLetter(rune(cell[0])) || strings.ContainsAny(cell, "[{(^"))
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
	for ; len(s.beside) > 0 && count < len(e.Rows); s.dropBeside() {
		if s.beside[0].line < e.Line {
			continue // its matrix was spoiled
		}
		count++
		for column, cell := range s.beside[0].cells {
			if !slices.Contains(columns[column], cell) {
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

func (s *selection) dropBeside() {
	s.besideBytes -= s.beside[0].bytes
	s.beside[0], s.beside = besideRow{}, s.beside[1:]
}

// addRow adds a row of a matrix, and keeps its other cells until the matrix is emitted.
func (s *selection) addRow(line int, cells []string, row []entry.Number) {
	beside := besideRow{line: line, cells: map[int]string{}}
	for column, cell := range cells {
		if cell != "" && s.headings[column].key != "" {
			beside.cells[column], beside.bytes = strings.Clone(cell), beside.bytes+64+len(cell)
		}
	}
	for len(s.beside) > 0 && (s.rows.IsEmpty() || len(s.beside) > 2*entry.MaxRows) {
		s.dropBeside()
	}
	s.beside, s.besideBytes = append(s.beside, beside), s.besideBytes+beside.bytes
	if s.besideBytes > entry.MaxBytes {
		s.rows.Spoil(beside.line, fmt.Errorf("the other cells beside the matrix take more than %d MiB; the rest is not read", entry.MaxBytes>>20))
		s.reader.in.Stop()
		return
	}
	s.rows.Row(beside.line, row)
}

// findHeading returns the columns that have a heading. If none has it exactly, case and
// spacing do not count, except in a cell that another of the wanted headings names exactly.
func findHeading(heading string, wanted, cells []string) (columns []int) {
	loosely := func(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }
	isExact, loose := slices.Contains(cells, heading), loosely(heading)
	for column, cell := range cells {
		if cell == heading || !isExact && len(cell) < detectLine && loosely(cell) == loose && !slices.Contains(wanted, cell) {
			columns = append(columns, column)
		}
	}
	return columns
}

// chooseColumns returns where the wanted columns are in a row, or nil if not all are there.
func chooseColumns(wanted, cells []string) (chosen []int, byHeading bool, err error) {
	for _, column := range wanted {
		number, notNumber := strconv.Atoi(column)
		found := findHeading(column, wanted, cells)
		switch {
		case notNumber == nil && 0 < number && number <= len(cells):
			chosen = append(chosen, number-1)
		case notNumber == nil || len(found) == 0:
			return nil, false, nil
		case len(found) > 1:
			return nil, false, fmt.Errorf("two columns have the heading %.40q; give the number of one", column)
		default:
			chosen, byHeading = append(chosen, found[0]), true
		}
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
	row, written := make([]entry.Number, len(s.chosen)), make([]string, len(s.chosen))
	var err error
	for i, column := range s.chosen {
		written[i] = cells[column]
		var cellErr error
		row[i], cellErr = parseCell(cells[column], s.delimiter)
		err = cmp.Or(err, cellErr)
	}
	switch err = cmp.Or(err, checkRow(cells[0], written, s.delimiter)); {
	case err != nil:
		s.rows.Spoil(number, err)
	case r.Kind.OneRow():
		emit(entry.Entry{Line: number, Rows: entry.Rows{row}})
	default:
		s.addRow(number, cells, row)
	}
}
