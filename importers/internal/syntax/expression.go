package syntax

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/arith/zz"
)

// The grammar is that on which the languages agree. What they group differently, such as a
// tower of powers, is refused.
//
//	expression = product { ("+" | "-") product }
//	product    = signed { ("*" | "/" | ...) signed }
//	signed     = { "+" | "-" } power
//	power      = postfix [ "^" signed ]
//	postfix    = primary { transpose | method }

var minusOne = entry.Integer(zz.Of(-1))

// operator returns what the present mark does between two values, or 0. In data it has the
// meaning that it has in what the systems print, unless the languages that are possible differ.
func (p *parser) operator() language.Operator {
	switch {
	case p.kind != markToken || p.failure != nil:
		return 0
	case p.lang != nil:
		return p.lang.Operators[p.mark]
	case p.mark == "+", p.mark == "-", p.mark == "*", p.mark == "/":
		return language.Operator(p.mark[0])
	case p.mark == "**", p.mark == "^" && p.possible != language.Python:
		return language.Power
	case p.mark == "//" && p.possible&language.Julia != 0:
		return language.Ratio
	case p.mark == "!":
		return language.Coerce
	}
	return 0
}

// operand passes over an operator, and has read read what follows it.
func (p *parser) operand(read func() value) value {
	p.next()
	if p.depth > 0 && !p.inRow || p.lang == nil || !p.isIn(language.GP|language.Python|language.Sage|language.Octave) {
		p.skipLineEnds()
	}
	p.pinned++
	defer func() { p.pinned-- }()
	return read()
}

func (p *parser) expression() value {
	if v, isPlain := p.plainLiteral(); isPlain {
		return v
	}
	v := p.product()
	for {
		if p.kind == lineToken && p.lang == nil && p.depth == 0 && v.hasSquare() && p.polynomialGoesOn() {
			p.next()
		}
		op := p.operator()
		if op != language.Plus && op != language.Minus || p.startsEntry(&v) {
			return v
		}
		v = p.combine(v, op, p.operand(p.product))
	}
}

// polynomialGoesOn reports whether the next line has further terms, and is no bullet of a list.
func (p *parser) polynomialGoesOn() bool {
	if p.in.Idle() || p.isBulleted {
		return false
	}
	line := bytes.TrimLeft(p.ahead(promptLength), " \t")
	return bytes.HasPrefix(line, []byte("+")) || bytes.HasPrefix(line, []byte("- "))
}

// startsEntry reports whether a sign belongs to the next entry of a row: as in [2 -1], or
// as Maxima prints it, [2  - 1].
func (p *parser) startsEntry(v *value) bool {
	isWide := p.lang == nil && p.indent > 1 && v.kind == scalar && !p.inGPMatrix
	return p.inRow && p.spaced && !v.hasSquare() && (p.tight || isWide)
}

// joinOperator passes over the ends of lines if an operator follows that continues the expression.
func (p *parser) joinOperator() {
	if !p.joinsOperators || p.kind != lineToken || p.in.Idle() {
		return
	}
	at := p.snapshot()
	if p.skipLineEnds(); p.operator() == 0 {
		p.restore(at)
	}
}

func (p *parser) product() value {
	v, hasDivided := p.signed(), false
	for {
		p.joinOperator()
		switch op := p.operator(); {
		case op == language.Ratio && hasDivided:
			return p.refuse("// after /")
		case op == language.Times, op == language.Over, op == language.Ratio, op == language.Dot, op == language.Each:
			hasDivided, p.sawRatio = hasDivided || op == language.Over, p.sawRatio || op == language.Ratio
			v = p.combine(v, op, p.operand(p.signed))
		default:
			return v
		}
	}
}

func (p *parser) signed() value {
	if p.mark != "-" && p.mark != "+" {
		return p.power()
	}
	defer p.leave()
	if !p.enter() {
		return value{}
	}
	isNegative := p.mark == "-"
	v := p.operand(p.signed)
	switch {
	case v.kind == scalar && isNegative:
		v.number, v.variable = v.number.Neg(), nil
	case isNegative:
		return p.combine(value{kind: scalar, line: v.line, number: minusOne}, language.Times, v)
	case v.kind > polynomial && v.kind != broken:
		return p.refuse("+ before a matrix")
	}
	return v
}

func (p *parser) power() value {
	v := p.postfix()
	switch op := p.operator(); {
	case op == language.Coerce:
		return p.coerce(v, p.operand(p.signedPrimary))
	case op == language.Power && p.inExponent:
		return p.refuse("a power of a power")
	case op == language.Power:
		p.inExponent = true
		exponent := p.operand(p.signed)
		p.inExponent = false
		v = p.combine(v, op, exponent)
	case p.mark == "²" && p.lang == nil && p.failure == nil:
		p.next()
		v = p.combine(v, language.Power, value{kind: scalar, number: entry.Integer(zz.Of(2))})
	}
	if p.isFactor(&v) {
		defer p.leave()
		if p.enter() {
			return p.combine(v, language.Times, p.power())
		}
	}
	return v
}

// signedPrimary reads what Magma's ! applies to.
func (p *parser) signedPrimary() value {
	if p.take("-") {
		return p.combine(value{kind: scalar, line: p.start.line, number: minusOne}, language.Times, p.primary())
	}
	return p.primary()
}

// isFactor reports whether the word after v multiplies it: as in Julia's 2G, or in a
// polynomial in data, 2 x y.
func (p *parser) isFactor(v *value) bool {
	switch {
	case p.kind != wordToken || p.failure != nil || p.inExponent:
		return false
	case p.lang != nil:
		return p.isIn(language.Julia) && v.kind == scalar && v.variable == nil && !v.isComputed && !p.spaced && !strings.ContainsAny(p.text[:1], "eEfxob")
	case !v.isAlgebraic() || !indeterminate().MatchString(p.text):
		return false
	}
	return !p.spaced || len(strings.TrimRight(p.text, "_0123456789")) == 1 && (v.kind != symbol || len(v.text) <= 2) && p.signAhead() == ""
}

func (p *parser) postfix() value {
	v := p.primary()
	for p.failure == nil && p.kind == markToken {
		switch {
		case p.lang != nil && p.lang.Transposes.Has(p.mark), p.lang == nil && p.mark == "~" && !p.spaced && v.substantial():
			p.possible = p.possible.Narrowed(language.Where(func(l *language.Language) bool { return l.Transposes.Has(p.mark) }))
			p.next()
			v = p.transposed(v)
		case p.mark == "." && p.isIn(language.Python|language.Sage):
			p.next()
			v = p.method(v)
		default:
			return v
		}
	}
	return v
}

func (p *parser) primary() value {
	v := value{line: p.start.line, number: p.number, text: p.text, err: p.err}
	switch {
	case p.failure != nil:
		return value{}
	case p.kind == numberToken:
		v.kind = scalar
	case p.kind == stringToken:
		v = p.unquoted(v)
	case p.kind == badToken && p.err != errBinary && p.err != errOpenString && p.err != errOpenComment: //nolint:errorlint // they are not wrapped
		v.kind = broken
	case p.kind == wordToken:
		return p.word()
	case p.mark == "&" && p.comesNext("cat") && (p.lang == nil || p.isIn(language.Magma)):
		p.next()
		return p.flatten()
	case p.mark == "(" || closerOf(p.mark) != "" && (p.lang == nil || p.lang.Lists.Has(p.mark)):
		return p.list(false)
	case p.opens():
		return p.fail(fmt.Errorf("a list in %s: %w", p.mark, errForeign))
	default:
		return p.unexpected()
	}
	p.next()
	return v
}

// unquoted returns the value of a string. In data, that is the matrix that it spells, if any.
func (p *parser) unquoted(v value) value {
	v.kind = quoted
	if p.isIn(language.Julia) && mayRunCode(v.text) {
		return p.refuse("code in a string")
	}
	if isInRecord := len(p.lists) > 0 && p.lists[len(p.lists)-1].record != nil; p.lang != nil && !isInRecord && spellsMatrix(v.text) {
		return p.refuse("a matrix in a string")
	}
	if p.lang != nil || !quotedMatrix().MatchString(v.text) {
		return v
	}
	return p.spelled(v)
}

var quotedMatrix = pattern(`(?s)^[\[{][\[{( ]*[-\d].*[\]}]$`)

// spelled returns the matrix that a string must spell.
func (p *parser) spelled(v value) value {
	defer p.leave()
	if !p.enter() {
		return value{}
	}
	p.pinned++
	inner, failure := p.within([]byte(v.text), v.line, nil)
	if p.pinned--; failure != nil || !inner.substantial() {
		return brokenf(v.line, "the string %.40q is not a matrix", v.text)
	}
	return inner
}

// flatten reads the operand of Magma's &cat.
func (p *parser) flatten() value {
	defer p.leave()
	if !p.enter() {
		return value{}
	}
	v := p.operand(p.primary)
	if v.kind != matrix || !v.isNested {
		return p.refuse("&cat of anything but rows")
	}
	return value{kind: vector, line: v.line, row: slices.Concat(v.entry.Rows...)}
}

// word reads a name, and the arguments or the list that it is applied to.
func (p *parser) word() value {
	name, line := p.text, p.start.line
	if p.lang != nil && p.lang.Keywords.Has(name) && p.variables[name] == nil {
		return p.unexpected()
	}
	p.next()
	if from := p.variables[name]; from != nil {
		return p.recall(from, line)
	} else if p.onThisLine[name] {
		return p.refuse("a variable")
	}
	name = p.qualified(name)
	p.usesSage = p.usesSage || p.isIn(language.Python) && language.IsOfSage(name)
	switch {
	case (p.mark == "[" || p.mark == "{") && !p.spaced && (p.lang == nil || p.isIn(language.Julia)) && language.JuliaTypes.Has(name):
		return p.typedList()
	case p.opensCall():
		return p.call(name, line, nil)
	case p.isRing(name):
		return value{kind: ring, line: line, text: name}
	case p.lang != nil && !indeterminate().MatchString(name) && !isFlag(name) && numPyBits(name) == 0:
		return p.fail(fmt.Errorf("%.40s has no value here", name))
	}
	return value{kind: symbol, line: line, text: name, isName: true}
}

// qualified reads the rest of a name of Python with dots in it, and returns it as the tables spell it.
func (p *parser) qualified(name string) string {
	for p.mark == "." && !p.spaced && (p.lang == nil || p.isIn(language.Python|language.Sage)) && isLetter(rune(p.in.Peek(0))) {
		p.next()
		name = strings.TrimPrefix(name+"."+p.text, "sage.all.")
		p.next()
	}
	if rest, isNumPy := strings.CutPrefix(name, "numpy."); isNumPy {
		return "np." + rest
	}
	return name
}

// opensCall reports whether the bracket after a name holds arguments.
func (p *parser) opensCall() bool {
	switch {
	case p.lang == nil:
		return (p.mark == "(" || p.mark == "[" || p.mark == "<") && !p.spaced
	case p.isIn(language.Mathematica):
		return p.mark == "["
	}
	return p.mark == "(" && !p.isPartedBySpace() || p.mark == "<" && p.isIn(language.Magma)
}

// isPartedBySpace reports whether a space makes the present token the start of a row's next entry.
func (p *parser) isPartedBySpace() bool { return p.spaced && p.inRow }

func (p *parser) isRing(name string) bool {
	if p.lang != nil {
		return p.lang.Rings.Has(name)
	}
	return p.depth > 0 && language.Where(func(l *language.Language) bool { return l.Rings.Has(name) }) != 0
}

// typedList reads the rest of a list of Julia with a type before it, such as Rational{BigInt}[1, 2].
func (p *parser) typedList() value {
	p.possible = language.Julia
	if depth := p.depth; p.take("{") {
		for ; p.depth >= depth; p.next() {
			if p.mark != "{" && p.mark != "}" && p.mark != "," && !language.JuliaTypes.Has(p.text) {
				return p.refuse("this type")
			}
		}
		p.next()
	}
	if p.mark != "[" {
		return p.unexpected()
	}
	return p.list(false)
}
