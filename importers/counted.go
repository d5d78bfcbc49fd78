package importers

import (
	"errors"
	"fmt"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
)

// A header is the line before a counted matrix: "n", "rows cols", or "n 0" for
// a lower triangle.
type header struct{ rows, cols int }

func parseHeader(row []entry.Number) (h header, ok bool) {
	if len(row) == 0 || len(row) > 2 {
		return h, false
	}
	rows, rowsOK := row[0].Count(entry.MaxRows)
	cols, colsOK := row[len(row)-1].Count(entry.MaxNumbers)
	return header{rows, cols}, rowsOK && colsOK && rows > 0
}

func mayBeHeader(row []entry.Number) bool {
	h, ok := parseHeader(row)
	return ok && (h.rows == h.cols || h.cols == 0)
}

// width returns the length of row i.
func (h header) width(i int) int {
	if h.cols == 0 {
		return i + 1
	}
	return h.cols
}

// opens reports whether the rows begin with a whole matrix under this header.
func (h header) opens(rows entry.Rows, kind entry.Kind) bool {
	if len(rows) < h.rows {
		return false
	}
	for i, row := range rows[:h.rows] {
		if len(row) != h.width(i) {
			return false
		}
	}
	// With two columns the header itself could be a row, so the shape proves little.
	return h.cols != 2 || kind == entry.Basis || rows[:h.rows].Symmetric()
}

// hasTotal reports whether the rows begin with a count of the matrices, and
// then a header and its matrix.
func hasTotal(rows entry.Rows, kind entry.Kind) bool {
	return len(rows) > 2 && len(rows[0]) == 1 && opensCounted(rows[1:], kind) && !opensCounted(rows, kind)
}

// hasHeaders reports whether the lines begin as a counted file does.
func hasHeaders(lines []numberLine, kind entry.Kind) bool {
	rows := rowsOf(lines)
	return hasTotal(rows, kind) || !standsAlone(lines) && opensCounted(rows, kind)
}

func opensCounted(rows entry.Rows, kind entry.Kind) bool {
	for len(rows) > 0 {
		h, ok := parseHeader(rows[0])
		if !ok || !h.opens(rows[1:], kind) {
			return false
		}
		bare, rest := len(rows[0]) == 1, rows[1+h.rows:]
		if h.rows > 1 || !bare {
			return h.cols != 2 || len(rest) == 0 || len(rest[0]) == len(rows[0]) && (mayBeHeader(rest[0]) || kind == entry.Basis)
		}
		rows = rest // "1" and a number may be two lattices of rank 1
	}
	return false
}

// standsAlone reports whether the first row is one number with a blank line
// after it, in a file that is not double-spaced: a lattice of rank 1.
func standsAlone(lines []numberLine) bool {
	var at []int
	for i, line := range lines {
		if line.row != nil && len(at) < 3 {
			at = append(at, i)
		}
	}
	return len(at) == 3 && len(lines[at[0]].row) == 1 && at[1]-at[0] > at[2]-at[1]
}

// countedLayout is matrices that each follow a header.
type countedLayout struct {
	reader  *reader
	atTotal bool // the next row is a count of the matrices
	total   int
	found   int

	header header // zero between matrices
	open   entry.Entry
	bytes  int
	lost   bool // after an error, until the next header
}

var errHeader = errors.New(`a matrix must open with its size, as "n" or "rows columns"`)

func (l *countedLayout) add(line numberLine) {
	switch {
	case line.nested != nil:
		syntax.ParseRecord(line.nested, line.number, l.reader.Kind, l.reader.emit)
	case line.err != nil:
		l.abandon(line.number, line.err)
	case line.row == nil:
	case l.header.rows == 0:
		l.begin(line)
	default:
		l.addRow(line)
	}
}

func (l *countedLayout) begin(line numberLine) {
	switch h, ok := parseHeader(line.row); {
	case l.atTotal:
		l.total, _ = line.row[0].Count(1 << 30)
		l.atTotal = false
	case ok && (!l.lost || mayBeHeader(line.row)):
		l.header, l.open, l.bytes, l.lost = h, entry.Entry{Line: line.number}, 0, false
		l.found++
	default:
		l.abandon(line.number, errHeader)
	}
}

func (l *countedLayout) addRow(line numberLine) {
	rows := append(l.open.Rows, line.row) //nolint:gocritic // kept only if the row fits
	fits := len(line.row) == l.header.width(len(rows)-1)
	switch l.bytes += (entry.Rows{line.row}).Size(); {
	case l.bytes > entry.MaxBytes:
		l.abandon(l.open.Line, entry.ErrTooLarge)
	case !fits:
		l.abandon(line.number, fmt.Errorf("cut off: row %d of %d has %d numbers, not %d", len(rows), l.header.rows, len(line.row), l.header.width(len(rows)-1)))
		l.begin(line)
	case len(rows) < l.header.rows:
		l.open.Rows = rows
	default:
		if l.open.Rows = rows; l.header.cols == 0 {
			l.open.Kind = entry.Lower
		}
		l.reader.emit(l.open)
		l.header = header{}
	}
}

func (l *countedLayout) abandon(line int, err error) {
	if !l.lost {
		l.reader.fail(line, err)
	}
	l.header, l.lost = header{}, true
}

func (l *countedLayout) pause() {}

func (l *countedLayout) end() {
	if l.header.rows > 0 {
		l.abandon(l.open.Line, fmt.Errorf("cut off: the matrix has %d of its %d rows", len(l.open.Rows), l.header.rows))
	} else if l.found < l.total {
		l.abandon(l.reader.in.Line-1, fmt.Errorf("cut off: the file has %d of its %d matrices", l.found, l.total))
	}
}
