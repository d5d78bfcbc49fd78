package syntax

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
)

const plainNumber = `[-+]?\.?\d[\d.]*(?:[eE][-+]?\d+|/+\d+)?`

const looseRow = plainNumber + `([, ]+` + plainNumber + `)+ *`

var errLooseRows = errors.New("rows without brackets are not read here; write the matrix as [2,1;1,2]")

var (
	bareRow      = pattern(`^` + plainNumber + `( +` + plainNumber + `)*$`)
	columnsLabel = pattern(`^Columns? \d+( (through|and) \d+)?:?$`)
	arrayLabel   = pattern(`^\d+×\d+ [\w{}, .]+:$|^Diagonal Matrix$`)
	printedRow   = pattern(`\[[-+\d./* ]*\]`)
	emptyRow     = pattern(`^\[( +|[-+]*--[-+]*)\]$`)
	formList     = pattern(`^\[((Ternary q|Q)uadratic form .*:)$`)
	lastRow      = pattern(`^\[([-\d/* ]*)\](?:\]|, *(.*))$`)
	fractionBar  = pattern(`^\[.*(- -|-  |- +\]|--).*\]?$`)
	// looseRows matches rows of numbers that end a line: between bars, or with semicolons after a name.
	looseRows  = pattern(`\| *` + plainNumber + `( +` + plainNumber + `)+ *\|$|^[\pL\d_ ]+[:=] *` + looseRow + `(; *` + looseRow + `)+;?$`)
	starredRow = pattern(`^\[( +\*)+( +` + plainNumber + `)+ *\]$`)
)

// rowsSideBySide reports whether a line has nothing but printed rows.
func (*reader) rowsSideBySide(line string) bool {
	return strings.Trim(printedRow().ReplaceAllString(line, ""), " ,") == "" && strings.Contains(line, "]")
}

// isPlainRow reports whether a line is one printed row, without sums or products.
func isPlainRow(line []byte) bool {
	last := len(line) - 1
	return last > 2 && line[0] == '[' && bytes.IndexByte(line, ']') == last && isDigit(int(line[last-1])) &&
		!bytes.Contains(line, []byte("- ")) && !bytes.ContainsAny(line, "*,;")
}

// rowFollows reports whether the line has ended, and the next is a printed row.
func (p *parser) rowFollows() bool {
	return p.kind == lineToken && !p.in.Idle() && isPlainRow(bytes.TrimSpace(p.ahead(screenLine)))
}

// addPrinted adds a row of a printed matrix.
func (r *reader) addPrinted(line int, row []entry.Number) {
	if r.key.name != "" {
		r.rows.Name(nameOf(r.key.name))
		r.key = target{}
	}
	if r.rows.IsEmpty() {
		r.rows.Kind = r.printout.rowKind()
	}
	r.rows.Row(line, row)
}

// endRows ends the printed matrix that is being read.
func (r *reader) endRows() {
	r.rows.Flush()
	if r.columns.isOpen() {
		r.printout.add(r.columns.take())
	}
}

// displayLine deals with a line of a printed matrix that the grammar does not read.
func (r *reader) displayLine(line string) (done bool) {
	number := r.in.Line
	switch {
	case emptyRow().MatchString(line):
	case formList().MatchString(line):
		r.inPrintedList = true
		r.caption(line[1:])
	case r.inPrintedList && lastRow().MatchString(line):
		m := lastRow().FindStringSubmatch(line)
		r.addRow(strings.ReplaceAll(m[1], "*", "0"))
		r.caption(m[2])
	case r.isSession && fractionBar().MatchString(line) && !strings.Contains(line, ","):
		r.rows = entry.Assembler{Emit: r.rows.Emit} // its rows are numerators
		r.reject(number, errors.New("fractions on several lines are not read; in Maxima, set display2d:false"))
		r.in.Stop()
	case starredRow().MatchString(line):
		r.addRow(strings.ReplaceAll(strings.Trim(line, "[]"), "*", "0"))
	case strings.ContainsAny(line, "|;") && looseRows().MatchString(line):
		r.reject(number, errLooseRows)
	case columnsLabel().MatchString(line):
		r.columns.begin(number)
	case bareRow().MatchString(line) && (r.takesBareRows || r.columns.isOpen()):
		if strings.Contains(line, " ") || r.columns.isOpen() || r.printout.role != unsaid {
			r.addRow(line)
		} else {
			r.key = target{} // the value of a variable such as n, which is a number
		}
	case line == "[" || line == "(" || strings.HasSuffix(line, " ("):
		return r.readSideBySide(line)
	default:
		return false
	}
	return true
}

func parseRow(line string) (row []entry.Number, err error) {
	for field := range strings.FieldsSeq(line) {
		number, err := ParseNumber(field)
		if err != nil {
			return nil, err
		}
		row = append(row, number)
	}
	return row, nil
}

func (r *reader) addRow(line string) {
	row, err := parseRow(line)
	switch {
	case err != nil:
		r.rows.Spoil(r.in.Line, err)
	case r.columns.isOpen():
		r.columns.add(row)
	default:
		r.addPrinted(r.in.Line, row)
	}
}

// columnBlocks puts together a matrix that Octave has printed a few columns at a time.
type columnBlocks struct {
	line, next int // line is 0 outside such a matrix
	size       int
	rows       entry.Rows
}

func (c *columnBlocks) isOpen() bool { return c.line > 0 }

func (c *columnBlocks) begin(line int) { c.line, c.next = cmp.Or(c.line, line), 0 }

func (c *columnBlocks) add(row []entry.Number) {
	c.size += entry.Rows{row}.Size()
	if c.size > entry.MaxBytes {
		return
	}
	if c.next == len(c.rows) {
		c.rows = append(c.rows, nil)
	}
	c.rows[c.next] = append(c.rows[c.next], row...)
	c.next++
}

// take returns the matrix, and closes it.
func (c *columnBlocks) take() entry.Entry {
	e := entry.Entry{Line: c.line, Rows: c.rows}
	if c.size > entry.MaxBytes {
		e.Err = entry.ErrTooLarge
	}
	*c = columnBlocks{}
	return e
}

var errSideBySide = errors.New("cut off: the list of matrices is not closed")

// readSideBySide reads a list that Sage has printed with several matrices on each line,
// and reports false, having read nothing, if the list is of another kind. A matrix is
// the rows that begin in one column.
func (r *reader) readSideBySide(opener string) bool {
	lines, length, found := r.peekPrintedRows()
	if !found {
		return false
	}
	if len(opener) > 1 {
		r.caption(opener)
	}
	r.endRows()
	first := r.in.Line
	for len(lines) > 0 {
		end := slices.Index(append(lines, ""), "")
		r.addBand(lines[:end], r.in.Line+1)
		passed := min(end+1, len(lines))
		r.in.Line, lines = r.in.Line+passed, lines[passed:]
	}
	r.in.Skip(length)
	r.in.Line++
	if closer := r.in.Peek(0); closer != ']' && closer != ')' {
		r.printout.add(entry.Failed(first, errSideBySide))
	}
	return true
}

// peekPrintedRows returns the lines of printed rows after this one, the length of all that
// text, and whether any has two rows.
func (r *reader) peekPrintedRows() (lines []string, length int, sideBySide bool) {
	for length < entry.MaxBytes {
		rest := r.in.Buffered()[length:]
		end := bytes.IndexByte(rest, '\n')
		if end < 0 && r.in.More() {
			continue
		}
		if end < 0 {
			break
		}
		line := strings.TrimSpace(string(rest[:end]))
		if length > 0 && line != "" && !r.rowsSideBySide(line) {
			break
		}
		if length > 0 {
			lines = append(lines, strings.TrimRight(string(rest[:end]), " "))
			sideBySide = sideBySide || strings.Count(line, "[") > 1 && strings.Contains(line, "]  [") || strings.Contains(line, "], [") && strings.Contains(line, " ")
		}
		length += end + 1
	}
	return lines, length, sideBySide
}

func (r *reader) addBand(lines []string, number int) {
	matrices := map[int]*entry.Entry{}
	for _, line := range lines {
		for _, at := range printedRow().FindAllStringIndex(line, -1) {
			if matrices[at[0]] == nil {
				matrices[at[0]] = &entry.Entry{Line: number}
			}
			e := matrices[at[0]]
			row, err := parseRow(line[at[0]+1 : at[1]-1])
			e.Rows, e.Err = append(e.Rows, row), cmp.Or(e.Err, err)
		}
	}
	for _, column := range slices.Sorted(maps.Keys(matrices)) {
		r.printout.add(*matrices[column])
	}
}
