package syntax

import (
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
)

type valueKind byte

const (
	nothing    valueKind = iota
	unknown              // of a variable that a statement which was not evaluated may have set; err says which
	scalar               // number
	symbol               // text: a name without a value, or a list without numbers
	quoted               // text
	ring                 // the integers, the rationals, or a field that contains them
	space                // of matrices: dimensions
	polynomial           // terms
	vector               // row
	matrix               // entry
	lattice              // entry, whose numbers mean what the syntax has said
	collection           // items
	broken               // err
)

// A value is what an expression amounts to. Its numbers are never changed, so copies may share them.
type value struct {
	kind    valueKind
	algebra language.Algebra // of a vector or a matrix
	line    int
	size    int // of a collection, about its bytes
	number  entry.Number
	text    string
	row     []entry.Number
	entry   *entry.Entry
	items   []value
	// grid has the matrices of a short collection by rows, with nil for a 0.
	grid       [][]entry.Rows
	dimensions []int
	terms      terms
	err        error
	// variable is set if the value is just that of a variable.
	variable *variable

	isName     bool // of a symbol: it is one word
	isEmpty    bool // of a symbol: it is [] or the like
	isSquared  bool // of a polynomial: it has the square of a variable
	isColumn   bool // of a vector, or of a list of rows, that GP has transposed
	isPrinted  bool // of a vector: it has no commas, like a row on a screen
	isRound    bool // of a vector: it is in parentheses
	isNested   bool // of a matrix or a grid: it is a list of rows
	isStacked  bool // of a matrix: its rows have no commas between them
	isSpace    bool // of a lattice: it is a quadratic space
	keepsName  bool // of a lattice: a call has only said that a variable is its Gram matrix
	isGiven    bool // of a collection: some of its members are not among its items
	hasOthers  bool // of a collection: it had numbers or words beside its items
	isMember   bool // of an error or a symbol: it stands where a matrix or a record should
	isBadRow   bool // of an error: it is that of an entry in a row
	isTag      bool // of an error: a list mixes numbers with text or lists
	isComputed bool // it is the result of arithmetic, and shares nothing with a variable
	startsRow  bool // of an element: a semicolon comes before it
}

func brokenAt(line int, err error) value { return value{kind: broken, line: line, err: err} }

func brokenf(line int, format, word string) value { return brokenAt(line, fmt.Errorf(format, word)) }

func matrixOf(line int, rows entry.Rows) value {
	return value{kind: matrix, line: line, entry: &entry.Entry{Line: line, Rows: rows}}
}

func latticeOf(line int, kind entry.Kind, rows entry.Rows) value {
	return value{kind: lattice, line: line, entry: &entry.Entry{Line: line, Rows: rows, Kind: kind, InRows: kind == entry.Basis}}
}

// substantial reports whether v may be a lattice, and so must not be dropped.
func (v *value) substantial() bool { return v.kind >= vector || v.isForm() }

// rows returns the numbers of a vector, a matrix or a lattice.
func (v *value) rows() entry.Rows {
	if v.kind == vector {
		return entry.Rows{v.row}
	} else if v.entry == nil {
		return nil
	}
	return v.entry.Rows
}

// bytes returns about how much memory v takes.
func (v *value) bytes() int {
	const own = 256
	if v.entry != nil {
		return own + v.entry.Size()
	}
	return own + v.size + len(v.text) + 64*len(v.terms) + entry.Rows{v.row}.Size()
}

func looksLikeDate(text string) bool {
	return strings.Count(text, "/") > 1 && !strings.Contains(text, "//") || strings.LastIndexByte(text, '-') > 0 && strings.Trim(text, "-0123456789") == ""
}

// asNumber returns v as a scalar if it is one, or a string that holds one.
func (v *value) asNumber() (entry.Number, bool) {
	if v.kind == quoted {
		number, err := ParseNumber(v.text)
		return number, err == nil && !looksLikeDate(v.text)
	}
	return v.number, v.kind == scalar
}

// annotated returns v with a name and data, where it has none of its own.
func (v value) annotated(name string, data []byte) value {
	if v.kind == vector && name != "" {
		v = matrixOf(v.line, entry.Rows{v.row})
	}
	if v.entry == nil || name == "" && data == nil {
		return v
	}
	v.entry = new(*v.entry)
	if v.entry.Name == "" {
		v.entry.Name = name
	}
	if v.entry.Data == nil {
		v.entry.Data = data
	}
	return v
}

// each hands emit the entries that v holds, when the user has said that numbers are of the kind as.
func (v value) each(as entry.Kind, emit func(entry.Entry)) {
	switch {
	case v.kind == broken:
		emit(entry.Failed(v.line, v.err))
	case v.kind == vector:
		emit(entry.Entry{Line: v.line, Rows: entry.Rows{v.row}})
	case v.kind == matrix && v.isNested && as.OneRow():
		var lattices []entry.Entry
		rows := entry.Assembler{Kind: as, Emit: func(e entry.Entry) { lattices = append(lattices, e) }}
		for _, row := range v.entry.Rows {
			rows.Row(v.line, row)
		}
		rows.Flush()
		for _, e := range lattices {
			if e.IsLone = false; len(lattices) == 1 {
				e.Name, e.Data = v.entry.Name, v.entry.Data
			}
			emit(e)
		}
	case v.entry != nil:
		emit(*v.entry)
	case v.isForm():
		v.asForm().each(as, emit)
	}
	for i := range v.items {
		v.items[i].each(as, emit)
	}
}
