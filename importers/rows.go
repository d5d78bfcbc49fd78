package importers

import (
	"bytes"
	"errors"
	"iter"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/advice"
)

// A numberLine is a line of a plain file: a row, a blank, or an error.
type numberLine struct {
	number  int
	row     []entry.Number
	label   string
	title   bool   // it has words, and so divides matrices
	caption bool   // it is a title that says that the numbers are not a Gram matrix as they stand
	nested  []byte // it has a matrix in brackets
	err     error
}

// numberLines yields the lines of a plain file, without its comments.
func (r *reader) numberLines() iter.Seq[numberLine] {
	return func(yield func(numberLine) bool) {
		frame, afterNumber := dataFrame{reader: r}, false
		for number, raw := range r.lines() {
			if isComment(bytes.TrimSpace(raw)) {
				continue
			}
			line := numberLine{number: number}
			if bytes.ContainsAny(raw, "[{(") && holdsMatrix().Match(raw) {
				line.nested = bytes.Clone(raw)
			} else if cells := splitCells(raw); cells.isData() {
				line.label, line.row, line.err = cells.numbers()
				frame.strip(&line)
				if number == 1 && r.isMatrixWithoutBrackets(raw) {
					line.err = errNoBrackets
				}
			} else {
				line.title, line.caption = len(cells.cells) > 0, syntax.AltersMeaning(plain(raw))
			}
			// Text copied from a PDF has a factor and the bracket of its matrix on lines of their own.
			if afterNumber && line.title && strings.Trim(plain(raw), "([⎛⎜⎝ ") == "" {
				r.sawLarger = true
				r.fail(number, errFactor)
				r.in.Stop()
			}
			afterNumber = len(line.row) == 1 || line.title && endsInNumber().Match(raw)
			if line.caption && r.Kind == "" {
				r.fail(number, errCaption)
				r.in.Stop()
			}
			if !yield(line) {
				return
			}
		}
		if r.in.Err() != nil && r.Kind != "" {
			yield(numberLine{number: r.in.Line, err: errLastRows})
		}
	}
}

var (
	twoByTwo      = pattern(`^-?\d+,-?\d+;-?\d+,-?\d+$`)
	endsInNumber  = pattern(`= *-?[\d/]+\s*$`)
	errFactor     = errors.New("a number stands before the bracket of a matrix, and may be a factor; write the result out")
	errNoBrackets = errors.New("this may be two numbers with decimal commas, or a matrix; put a matrix in brackets")
)

// isMatrixWithoutBrackets reports whether a line such as 2,1;1,2 stands alone.
func (r *reader) isMatrixWithoutBrackets(line []byte) bool {
	if !twoByTwo().Match(line) {
		return false
	}
	below, _ := r.in.PeekLine(detectBytes)
	return len(below) == 0
}

// errLastRows spoils the matrix that was being read when the input failed. The first rows
// of a basis or a triangle would pass for a smaller lattice.
var errLastRows = errors.New("cut off: the last matrix may lack rows")

var errCaption = advice.New("this caption changes what the numbers mean, and the file began as plain rows", "read it with {Format printed}")

// A layout takes the lines of a plain file.
type layout interface {
	add(line numberLine)
	pause()
	end()
}

// plainLayout is rows of numbers with no headers.
type plainLayout struct {
	rows entry.Assembler
	// spoiled is set from a row that cannot be read to the end of its matrix.
	spoiled int
}

func (r *reader) plainLayout() layout {
	return &plainLayout{rows: entry.Assembler{Kind: r.Kind, Emit: r.emit}}
}

func (l *plainLayout) add(line numberLine) {
	switch {
	case line.err != nil:
		l.spoiled = l.rows.Spoil(line.number, line.err)
	case line.nested != nil:
		l.end()
		syntax.ParseRecord(line.nested, line.number, l.rows.Kind, l.rows.Emit)
	case line.title:
		l.end()
	case line.row == nil:
		l.rows.Blank()
		l.spoiled = 0
	case l.spoiled > 0 && (l.rows.Kind == entry.Basis || l.spoiled < len(line.row)):
		l.spoiled++
	default:
		if l.spoiled = 0; line.label != "" && l.rows.Kind.OneRow() {
			l.rows.Name(line.label)
		}
		l.rows.Row(line.number, line.row)
	}
}

func (l *plainLayout) pause() { l.rows.Pause() }

func (l *plainLayout) end() {
	l.rows.Flush()
	l.spoiled = 0
}

func readRows(r *reader)    { r.readLayout(r.plainLayout()) }
func readCounted(r *reader) { r.readLayout(&undecidedLayout{reader: r, counted: true}) }

func readNumbers(r *reader) {
	if r.Kind.OneRow() {
		readRows(r)
		return
	}
	r.readLayout(&undecidedLayout{reader: r})
}

func (r *reader) readLayout(l layout) {
	for line := range r.numberLines() {
		if l.add(line); r.in.Idle() {
			l.pause()
		}
	}
	l.end()
}

// undecidedLayout holds the first lines back until they show whether the
// matrices have headers.
type undecidedLayout struct {
	reader *reader
	held   []numberLine
	bytes  int
	chosen layout
	// counted is set if the user has said that they do.
	counted bool
}

var errAmbiguousHeader = advice.New("the first line may be a row or the size of a matrix", "say which with {Format rows} or {Format counted}")

func (l *undecidedLayout) add(line numberLine) {
	if l.chosen != nil {
		l.chosen.add(line)
		return
	}
	l.held = append(l.held, line)
	if l.bytes += len(line.nested) + (entry.Rows{line.row}).Size(); len(l.held) > 2*entry.MaxRows || l.bytes > entry.MaxBytes {
		l.decide()
	}
}

func (l *undecidedLayout) pause() {
	if l.chosen == nil && l.isClear() {
		l.decide()
	}
	if l.chosen != nil {
		l.chosen.pause()
	}
}

// isClear reports whether the lines so far hold a whole matrix, in a layout that
// no later line could put in doubt.
func (l *undecidedLayout) isClear() bool {
	rows, kind := rowsOf(l.held), l.reader.Kind
	switch {
	case len(rows) < 2:
		return false
	case !mayBeHeader(rows[0]):
		return rows.Symmetric() || l.held[len(l.held)-1].row == nil
	case len(rows[0]) == 1 && mayBeHeader(rows[1]):
		return hasTotal(rows, kind)
	}
	return hasHeaders(l.held, kind)
}

func (l *undecidedLayout) end() {
	if l.chosen == nil {
		l.decide()
	}
	l.chosen.end()
}

func (l *undecidedLayout) decide() {
	r, held := l.reader, l.held
	l.chosen, l.held = r.plainLayout(), nil
	if l.counted || hasHeaders(held, r.Kind) {
		if !l.counted && isBinary(rowsOf(held), r.Kind) {
			r.fail(held[0].number, errAmbiguousHeader)
			r.in.Stop()
			return
		}
		l.chosen = &countedLayout{reader: r, atTotal: hasTotal(rowsOf(held), r.Kind)}
	}
	for _, line := range held {
		l.chosen.add(line)
	}
}

func rowsOf(lines []numberLine) (rows entry.Rows) {
	for _, line := range lines {
		if line.row != nil {
			rows = append(rows, line.row)
		}
	}
	return rows
}

// isBinary reports whether the rows also make sense as matrices with two columns.
func isBinary(rows entry.Rows, kind entry.Kind) bool {
	if !rows.Rectangular() || len(rows[0]) != 2 {
		return false
	}
	for ; kind != entry.Basis && len(rows) > 0; rows = rows[2:] {
		if len(rows) == 1 || !rows[:2].Symmetric() {
			return false
		}
	}
	return true
}
