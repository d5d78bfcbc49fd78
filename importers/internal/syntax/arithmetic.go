package syntax

import (
	"fmt"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
)

// machineBits is the length up to which a double, and so also a machine word, holds every integer.
const machineBits = 53

// combine returns a op b. Data has only the arithmetic of numbers and polynomials.
func (p *parser) combine(a value, op language.Operator, b value) value {
	switch {
	case p.failure != nil:
		return value{}
	case a.kind == broken:
		return a
	case b.kind == broken:
		return b
	case op == language.Ratio:
		op = language.Over
	case op == language.Each && (a.kind == scalar || b.kind == scalar):
		op = language.Times
	}
	v := p.apply(a, op, b)
	isMachine := p.possible&^(language.Julia|language.Octave) == 0 || p.possible == language.Python && op == language.Over ||
		p.possible&^(language.Python|language.Sage) == 0 && v.kind > polynomial && v.algebra != language.Linear
	isTooLong := func(x entry.Number) bool { return x.BitLen() > machineBits }
	isFraction := p.lang == nil && op == language.Over // as data it is taken as written
	if isMachine && !isFraction && (isTooLong(v.number) || v.rows().Any(isTooLong)) {
		return p.refuse("arithmetic that may overflow or be rounded")
	}
	v.isComputed, v.variable = v.isComputed || op != language.Power || v.kind == scalar, nil
	return v
}

func (p *parser) apply(a value, op language.Operator, b value) value {
	isOfNumbers := op != language.Dot && op != language.Each
	switch {
	case a.kind == scalar && b.kind == scalar && isOfNumbers:
		number, err := a.number.Apply(byte(op), b.number)
		if err != nil {
			return brokenAt(a.line, err)
		}
		return value{kind: scalar, line: a.line, number: number}
	case a.number.IsLong() || b.number.IsLong():
		return brokenAt(a.line, entry.ErrDigits)
	case a.isAlgebraic() && b.isAlgebraic() && isOfNumbers:
		return p.combinePolynomials(a, op, b)
	case p.lang == nil:
	case a.kind == scalar && op == language.Times:
		return p.scaled(b, op, a.number)
	case b.kind == scalar && (op == language.Times || op == language.Over):
		return p.scaled(a, op, b.number)
	case a.kind == matrix && b.kind == scalar && op == language.Power:
		return p.raised(a, b.number)
	case a.kind == matrix && b.kind == matrix:
		return p.combineMatrices(a, op, b)
	}
	return p.refuse("this operation")
}

// computed returns the matrix that some rows make in the algebra of like, or the error that came in their place.
func computed(like *value, rows entry.Rows, err error) value {
	if err != nil {
		return brokenAt(like.line, err)
	}
	v := matrixOf(like.line, rows)
	v.algebra, v.isNested, v.isColumn = like.algebra, like.isNested, like.isColumn
	return v
}

// refuseList fails for arithmetic on a list that has none. If mayBeList, the language may
// give it another meaning, as Python repeats a list or joins two.
func (p *parser) refuseList(mayBeList bool) value {
	if mayBeList && p.isIn(language.Python|language.Sage) {
		return p.refuse("repeating or joining lists")
	}
	return p.fail(fmt.Errorf("arithmetic on a list: %w", errForeign))
}

func (p *parser) scaled(v value, op language.Operator, factor entry.Number) value {
	switch {
	case v.kind != vector && v.kind != matrix:
		return p.refuse("a multiple of anything but a matrix")
	case v.algebra == language.Inert:
		return p.refuseList(op == language.Times && factor.IsInteger() && factor.Sign() >= 0 || !v.isNested && v.kind == matrix)
	case v.isPrinted && v.variable == nil && p.depth == 0 && p.rowFollows():
		return p.refuse("a multiple of one printed row")
	}
	rows, err := p.work.Clone(v.rows())
	if err == nil {
		err = rows.Scale(byte(op), factor)
	}
	if v.kind == vector && err == nil {
		v.row = rows[0]
		return v
	}
	return computed(&v, rows, err)
}

func (p *parser) combineMatrices(a value, op language.Operator, b value) value {
	switch {
	case a.algebra == language.Entrywise && b.algebra == language.Inert && b.isNested: // NumPy converts a list
		b.algebra, b.isNested = a.algebra, false
	case b.algebra == language.Entrywise && a.algebra == language.Inert && a.isNested:
		a.algebra, a.isNested = b.algebra, false
	}
	if a.algebra == language.Inert || b.algebra == language.Inert {
		return p.refuseList(op == language.Plus || !a.isNested || !b.isNested)
	}
	if a.algebra != b.algebra {
		a.algebra = language.Additive
	}
	isProduct := op == language.Dot || op == language.Times && a.algebra == language.Linear
	switch {
	case op == language.Plus || op == language.Minus:
		rows, err := p.work.Entrywise(a.entry.Rows, byte(op), b.entry.Rows)
		return computed(&a, rows, err)
	case op == language.Each && !a.isNested, op == language.Times && a.algebra == language.Entrywise:
		rows, err := p.work.Entrywise(a.entry.Rows, '*', b.entry.Rows)
		return computed(&a, rows, err)
	case isProduct:
		rows, err := p.work.Product(a.entry.Rows, b.entry.Rows)
		return computed(&a, rows, err)
	}
	return p.refuse("this operation on matrices")
}

// mostPower bounds the exponent of a matrix.
const mostPower = 64

func (p *parser) raised(base value, exponent entry.Number) value {
	isNegative := exponent.Sign() < 0
	if isNegative {
		exponent = exponent.Neg()
	}
	count, ok := exponent.Count(mostPower)
	if !ok || count == 0 || base.algebra != language.Linear {
		return p.refuse("this power of a matrix")
	}
	if isNegative {
		base = p.inverted(base)
	}
	power := base
	for range count - 1 {
		power = p.combine(power, language.Dot, base)
	}
	return power
}

func (p *parser) inverted(v value) value {
	rows, err := p.work.Inverse(v.entry.Rows)
	return computed(&v, rows, err)
}

// transposed returns the transpose. In GP, that of a list only turns the list.
func (p *parser) transposed(v value) value {
	v.variable = nil
	switch {
	case v.kind == broken:
	case p.possible == language.GP && (v.kind == vector || v.kind == matrix && v.isNested):
		v.isColumn = !v.isColumn
	case v.kind == vector && v.isPrinted && p.lang != nil:
		v = matrixOf(v.line, entry.Rows{v.row}.Transposed())
		v.algebra = language.Linear
	case v.kind != matrix || !v.entry.Rows.Rectangular() || v.isNested && p.isIn(language.Julia):
		return p.refuse("the transpose of anything but a matrix")
	default:
		return computed(&v, v.entry.Rows.Transposed(), p.work.Copy(v.bytes()))
	}
	return v
}
