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
	nothing   valueKind = iota
	scalar              // number
	symbol              // text: a name, or anything else that holds no matrix
	quoted              // text
	vector              // row
	matrix              // entry
	delivered           // a collection, whose matrices have been queued
	broken              // err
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
}

func failure(line int, format string, a string) value {
	return value{kind: broken, line: line, err: fmt.Errorf(format, a)}
}

func matrixOf(line int, rows entry.Rows) value {
	return value{kind: matrix, line: line, entry: &entry.Entry{Line: line, Rows: rows}}
}

// substantial reports whether v may be a lattice, and so must not be dropped.
func (v *value) substantial() bool { return v.kind >= vector }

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
	switch v := p.sum(); {
	case v.kind == broken && !errors.Is(v.err, errCutOff):
		return entry.Number{}, v.err
	case v.kind == scalar && p.kind == endToken:
		return v.number, nil
	}
	return entry.Number{}, entry.ErrNotNumber
}

const errArithmetic = "%s is not evaluated: only a number times a matrix is; write the result out"

// combine returns a op b.
func combine(a value, op byte, b value) value {
	switch {
	case a.kind == broken:
		return a
	case b.kind == broken:
		return b
	case a.kind == scalar && b.kind == scalar:
		number, err := a.number.Apply(op, b.number)
		if err != nil {
			return value{kind: broken, line: a.line, err: err}
		}
		return value{kind: scalar, line: a.line, number: number}
	case !a.substantial() && !b.substantial():
		return value{kind: symbol, line: a.line, text: "an expression"}
	case a.kind == scalar && op == '*':
		return scale(b, op, a.number)
	case b.kind == scalar && (op == '*' || op == '/'):
		return scale(a, op, b.number)
	}
	return failure(a.line, errArithmetic, "'"+string(rune(op))+"' on a matrix")
}

func scale(v value, op byte, factor entry.Number) value {
	rows := entry.Rows{v.row}
	if v.kind == matrix {
		rows = v.entry.Rows
	}
	if v.kind == delivered || v.kind == matrix && v.entry.Kind != "" {
		return failure(v.line, errArithmetic, "a multiple of a list or a lattice")
	}
	if err := rows.Scale(op, factor); err != nil {
		return value{kind: broken, line: v.line, err: err}
	}
	return v
}

func transpose(v value) value {
	switch {
	case v.kind == vector:
		v.column = !v.column
	case v.kind == matrix && v.entry.Rows.Rectangular():
		v.entry.Rows = v.entry.Rows.Transposed()
	}
	return v
}
