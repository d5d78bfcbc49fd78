package syntax

import (
	"errors"

	"github.com/latcat/latcat/importers/internal/entry"
)

const errArithmetic = "%s is not evaluated; write the result out"

func brokenAt(line int, err error) value { return value{kind: broken, line: line, err: err} }

// result returns rows that were computed from v, or the error that came in their place.
func (v *value) result(rows entry.Rows, err error) value {
	if err != nil {
		return brokenAt(v.line, err)
	}
	made := matrixOf(v.line, rows)
	made.entrywise = v.entrywise
	return made
}

// isPlainMatrix reports whether v is a matrix, and not a lattice that one stands for.
func (v *value) isPlainMatrix() bool { return v.kind == matrix && v.entry.Kind == "" }

// combine returns a op b. The operator @ is the product of matrices, and so is * unless
// the language multiplies entry by entry.
func (p *parser) combine(a value, op byte, b value) value {
	switch {
	case a.kind == broken:
		return a
	case b.kind == broken:
		return b
	case a.kind == scalar && b.kind == scalar:
		number, err := a.number.Apply(op, b.number)
		if err != nil {
			return brokenAt(a.line, err)
		}
		return value{kind: scalar, line: a.line, number: number}
	case a.number.IsLong() || b.number.IsLong():
		return brokenAt(a.line, entry.ErrDigits)
	case a.isAlgebraic() && b.isAlgebraic():
		return combinePolynomials(a, op, b)
	case !a.substantial() && !b.substantial() && !a.hasSquare() && !b.hasSquare():
		return value{kind: symbol, line: a.line, text: anExpression}
	case !a.substantial() && !b.substantial():
		return value{kind: symbol, line: a.line, text: "a formula"}
	case a.kind == scalar && op == '*':
		return scale(b, op, a.number)
	case b.kind == scalar && (op == '*' || op == '/'):
		return scale(a, op, b.number)
	case a.isPlainMatrix() && op == '^':
		return p.raise(a, b)
	case a.isPlainMatrix() && b.isPlainMatrix():
		return p.combineMatrices(a, op, b)
	}
	return failure(a.line, errArithmetic, "this operation on a matrix")
}

func (p *parser) combineMatrices(a value, op byte, b value) value {
	a.entrywise = a.entrywise || b.entrywise
	switch {
	case op == '+' && a.isList && b.isList:
		return brokenAt(a.line, errors.New("+ adds lists in GAP, and joins them in Python; write the result out"))
	case op == '+' || op == '-':
		return a.result(p.work.Entrywise(a.entry.Rows, op, b.entry.Rows))
	case op == '*' && a.entrywise:
		return a.result(p.work.Entrywise(a.entry.Rows, op, b.entry.Rows))
	case op == '*' || op == '@':
		return a.result(p.work.Product(a.entry.Rows, b.entry.Rows))
	}
	return failure(a.line, errArithmetic, "this operation on a matrix")
}

// mostPower bounds the exponent of a matrix.
const mostPower = 64

// raise returns a power of a matrix, or its transpose for the exponent T.
func (p *parser) raise(a, exponent value) value {
	if exponent.kind == symbol && (exponent.text == "T" || exponent.text == "t") {
		return transpose(a)
	}
	size, negative := exponent.number, exponent.number.Sign() < 0
	if negative {
		size = size.Neg()
	}
	count, ok := size.Count(mostPower)
	if exponent.kind != scalar || !ok || count == 0 || a.entrywise {
		return failure(a.line, errArithmetic, "this power of a matrix")
	}
	if negative {
		a = a.result(p.work.Inverse(a.entry.Rows))
	}
	power := a
	for range count - 1 {
		power = p.combine(power, '@', a)
	}
	power.variable = nil
	return power
}

func scale(v value, op byte, factor entry.Number) value {
	rows := entry.Rows{v.row}
	if v.kind == matrix {
		rows = v.entry.Rows
	}
	switch {
	case v.kind == delivered || v.kind == matrix && v.entry.Kind != "":
		return failure(v.line, errArithmetic, "a multiple of a list or a lattice")
	case v.kind == vector && v.isPrinted:
		return failure(v.line, errArithmetic, "a multiple of one printed row")
	case v.isList && v.variable != nil && op == '*' && !v.variable.usesColonEquals:
		return brokenAt(v.line, errors.New("a number times a list is a multiple in GAP, and a repetition in Python; write the result out"))
	}
	if err := rows.Scale(op, factor); err != nil {
		return brokenAt(v.line, err)
	}
	v.variable = nil
	return v
}

func transpose(v value) value {
	switch {
	case v.kind == vector:
		v.column = !v.column
	case v.kind == matrix && v.entry.Kind != "" && v.entry.Kind != entry.Gram:
		return failure(v.line, errArithmetic, "the transpose of a lattice")
	case v.kind == matrix && v.entry.Rows.Rectangular():
		v.entry.Rows = v.entry.Rows.Transposed()
	}
	v.variable = nil
	return v
}
