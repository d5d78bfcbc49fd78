package syntax

import (
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
)

type valueKind int

const (
	nothing    valueKind = iota
	scalar               // number
	symbol               // text: a name, or anything else that holds no matrix
	quoted               // text
	polynomial           // terms
	vector               // row
	matrix               // entry
	delivered            // a collection, whose matrices have been queued
	broken               // err
)

// A value is what an expression amounts to.
type value struct {
	kind   valueKind
	line   int
	number entry.Number
	text   string
	row    []entry.Number // of a symbol, its numeric arguments
	column bool           // of a vector: it was transposed
	round  bool           // of a vector: it was in parentheses
	entry  *entry.Entry
	err    error
	terms  terms
	// members, of a short collection, are its matrices by rows, with nil for a 0.
	members [][]entry.Rows
	// variable is set if the value is just that of a variable.
	variable *variable

	isName, isIndexed bool // of a symbol: it is one word; it is an element such as L[2]
	isEmpty           bool // of a symbol: it is [] or the like
	isSquared         bool // of a polynomial: it has the square of a variable
	isPrinted         bool // of a vector: it has no commas, like a row on a screen
	isList            bool // of a matrix: it is nested lists, as Python and GAP have them
	entrywise         bool // of a matrix: * multiplies it entry by entry
	isSpace           bool // of a matrix: it is a quadratic space
	keepsLattice      bool // of a matrix: a constructor has only said that it is a Gram matrix
	isTag             bool // of an error: a list mixes numbers with text or lists
}

// anExpression is the text of a symbol that was computed from unknowns.
const anExpression = "an expression"

func failure(line int, format string, a string) value {
	return value{kind: broken, line: line, err: fmt.Errorf(format, a)}
}

func matrixOf(line int, rows entry.Rows) value {
	return value{kind: matrix, line: line, entry: &entry.Entry{Line: line, Rows: rows}}
}

// substantial reports whether v may be a lattice, and so must not be dropped.
func (v *value) substantial() bool { return v.kind >= vector }

// hasLong reports whether v holds a number that is too long for arithmetic.
func (v *value) hasLong() bool {
	return v.number.IsLong() || entry.Rows{v.row}.HasLong() || v.entry != nil && (v.entry.Rows.HasLong() || v.entry.Ambient.HasLong())
}

// asNumber returns v as a scalar if it is one, or a string that holds one.
func (v *value) asNumber() (entry.Number, bool) {
	if v.kind == quoted {
		number, err := ParseNumber(v.text)
		return number, err == nil
	}
	return v.number, v.kind == scalar
}

// ParseNumber reads one number, which may be an expression such as 2^7*3 or -1/2.
func ParseNumber(written string) (entry.Number, error) {
	if number, err := entry.ParseDecimal([]byte(written)); !errors.Is(err, entry.ErrNotNumber) {
		return number, err
	}
	if strings.ContainsAny(written, "\"'#%\\[{") {
		return entry.Number{}, entry.ErrNotNumber
	}
	p := newParser(text.Of([]byte(written), 1), "", func(entry.Entry) {})
	p.muted++
	p.next()
	switch v := p.sum(); {
	case v.kind == broken && !errors.Is(v.err, errCutOff):
		return entry.Number{}, v.err
	case v.kind == scalar && p.kind == endToken:
		return v.number, nil
	}
	return entry.Number{}, entry.ErrNotNumber
}
