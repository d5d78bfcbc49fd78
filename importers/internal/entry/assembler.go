package entry

// An Assembler makes entries of rows that come with no brackets around their
// matrix: lines of numbers, or matrices as GP and Magma print them.
//
// A Gram matrix ends when it is square, so blank lines are needed only between
// bases. A few rows that fit no square are one entry, and so one error, rather
// than a matrix and a remainder.
type Assembler struct {
	Kind Kind
	Emit func(Entry)

	name    string
	rows    Rows
	lines   []int
	bytes   int
	settled int  // how many of the rows came before the last blank line
	started bool // whether this run of rows has already given a matrix
	discard bool // set until a run that is too large ends
}

// Name names the next matrix, and ends the one before.
func (a *Assembler) Name(name string) {
	a.Flush()
	a.name = name
}

// IsEmpty reports whether no row is waiting.
func (a *Assembler) IsEmpty() bool { return len(a.rows) == 0 }

// Row adds a row.
func (a *Assembler) Row(line int, row []Number) {
	if len(a.rows) > 0 && !a.continues(row) {
		a.Flush()
	}
	if a.discard {
		return
	}
	if a.Kind == Basis && a.settled > 0 && len(a.rows) > a.settled && a.settled == 1 {
		a.emit(1) // a lone row, and then a block: not a double-spaced matrix
	}
	a.rows, a.lines = append(a.rows, row), append(a.lines, line)
	a.bytes += Rows{row}.Size()
	switch n := len(row); {
	case len(a.rows) > MaxRows || a.bytes > MaxBytes:
		a.Emit(Failed(a.lines[0], ErrTooLarge))
		a.rows, a.lines, a.bytes, a.settled, a.discard = nil, nil, 0, 0, true
	case a.Kind == Basis || a.Kind.OneRow() || len(a.rows[0]) != n:
	case a.settled > 0 && len(a.rows) > n && a.lines[n]-a.lines[n-1] < a.lines[1]-a.lines[0] && a.rows[:n].Symmetric():
		a.emit(n) // double-spaced matrices, with no blank line between them
	case a.settled > 0 && len(a.rows) > n:
		a.emit(a.settled) // the rows before the blank line were cut off
	case len(a.rows) == 2*n && (a.started || a.rows[:n].Symmetric()):
		a.emit(n)
		a.started = true
	}
}

// continues reports whether a row can belong to the same entry as the last.
func (a *Assembler) continues(row []Number) bool {
	first, last := len(a.rows[0]), len(a.rows[len(a.rows)-1])
	grows, shrinks := len(row) == last+1 && first == 1 && last == len(a.rows), len(row) == last-1 && first-len(a.rows) == len(row)
	switch a.Kind {
	case Lower:
		return grows
	case Upper, Polynomial:
		return shrinks
	case Flat, Ternary:
		return false
	case Basis:
		return len(row) == last || a.settled != len(a.rows)
	case Gram, Generators, Forms:
	}
	// A short last row or a triangle stays whole, to be refused whole.
	return len(row) == last && first == last || first == last && len(a.rows)%last != 0 && a.settled != len(a.rows) ||
		(grows || shrinks) && a.settled == 0 || first != last && len(a.rows) < first && a.settled == 0
}

// Blank marks a blank line.
func (a *Assembler) Blank() {
	switch {
	case len(a.rows) == 0:
		a.discard, a.started = false, false
	case a.Kind == Basis && len(a.rows)-a.settled <= 1,
		a.Kind != Basis && !a.Kind.OneRow() && len(a.rows) < len(a.rows[0]) && a.rows.Rectangular():
		a.settled = len(a.rows)
	default:
		a.Flush()
	}
}

// Pause says that no more input is at hand, so that what is complete should
// not wait for what may follow.
func (a *Assembler) Pause() {
	if len(a.rows) == 1 && a.Kind.OneRow() && (a.Kind == Flat || TriangleSide(len(a.rows[0])) > 1) ||
		a.Kind != Basis && !a.Kind.OneRow() && a.rows.Symmetric() {
		a.Flush()
	}
}

// Flush ends the run of rows.
func (a *Assembler) Flush() {
	if len(a.rows) > 0 && a.started && len(a.rows) > len(a.rows[0]) {
		a.emit(len(a.rows[0]))
	}
	if len(a.rows) > 0 {
		a.emit(len(a.rows))
	}
	a.started, a.discard = false, false
}

func (a *Assembler) emit(count int) {
	e := Entry{Line: a.lines[0], Name: a.name, Rows: a.rows[:count:count]}
	e.IsLone = count == 1 && len(a.rows[0]) == 1
	a.rows, a.lines, a.name, a.settled = a.rows[count:], a.lines[count:], "", 0
	a.bytes = a.rows.Size()
	a.Emit(e)
}

// Spoil reports a row that could not be read, and drops the matrix that it is
// part of. It returns how many rows of that matrix have now been passed.
func (a *Assembler) Spoil(line int, err error) (passed int) {
	for !a.Kind.OneRow() && a.Kind != Basis && len(a.rows) > 0 && len(a.rows) >= len(a.rows[0]) {
		a.emit(len(a.rows[0]))
	}
	if a.Kind.OneRow() {
		a.Flush()
	} else {
		passed = len(a.rows) + 1
	}
	a.rows, a.lines, a.bytes, a.settled, a.name = nil, nil, 0, 0, ""
	a.Emit(Failed(line, err))
	return passed
}
