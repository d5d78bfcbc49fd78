package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/arith/zz"
)

var (
	errCutOff = errors.New("cut off")
	errDepth  = fmt.Errorf("brackets are nested more than %d deep", MaxDepth)
	minusOne  = value{kind: scalar, number: entry.Integer(zz.Of(-1))}
)

func (p *parser) startsValue() bool {
	return strings.IndexByte("0a\"\x01([{-+", p.kind) >= 0 || p.kind == '<' && p.depth > 0 || p.kind == '&' && p.in.Peek(0) == 'c'
}

func (p *parser) skipLineEnds() {
	for p.kind == lineToken {
		p.next()
	}
}

// item reads a value, and the key or variable that it is assigned to, if any.
func (p *parser) item() (key string, v value) {
	name, data := p.name, p.data
	if p.name, p.data = "", nil; name != "" || data != nil {
		defer func() { v.adoptComments(name, data) }()
	}
	for v = p.sum(); (p.kind == '=' || p.kind == ':') && (v.kind == symbol || v.kind == quoted) && !p.unwound; {
		key = v.text
		if p.depth == 0 && p.onKey != nil {
			p.onKey(v, p.colon)
		}
		if v = p.valueOf(key); v.kind == nothing {
			return key, v
		}
	}
	if target := p.updated; target != nil && p.depth == 0 {
		used := slices.Clone(p.used)
		p.onKey(value{kind: symbol, line: v.line, text: target.name, isName: true}, false)
		key, p.used, p.updated = target.name, used, nil
	}
	return key, v
}

// adoptComments gives a matrix the name and data of the comments before it.
func (v *value) adoptComments(name string, data []byte) {
	if v.kind == matrix {
		v.entry.Name = cmp.Or(v.entry.Name, name)
		if v.entry.Data == nil {
			v.entry.Data = data
		}
	}
}

// valueOf passes over the sign after a key, and reads its value. Within brackets it
// leaves the text of the value in p.written, since the key may be one of the user's.
func (p *parser) valueOf(key string) value {
	if p.depth > 0 && fieldOf(key) != GramField {
		p.in.Mark()
		defer func() { p.written = p.in.Unmark(p.passed) }()
	}
	p.next()
	p.skipLineEnds()
	if !p.startsValue() && p.kind != '<' {
		return value{}
	}
	return p.keyed(key)
}

// keyed reads the value of a key, which may say that it is one matrix, or none.
func (p *parser) keyed(key string) value {
	switch field := fieldOf(key); {
	case p.depth == 0 || field == unknownField:
	case field == ignoredField || field >= NameField:
		p.muted++
		defer func() { p.muted-- }()
	default:
		p.intact++
		defer func() { p.intact-- }()
	}
	return p.sum()
}

// sum reads an expression. A sign with space before it and none after starts a
// new element, as in [2 -1].
func (p *parser) sum() value {
	since := p.count
	v := p.product()
	for p.joinLines(&v); (p.kind == '+' || p.kind == '-') && !p.startsElement(&v) && !p.unwound && !p.isProse(&v); p.joinLines(&v) {
		v = p.operate(v, since, p.product)
	}
	return v
}

// startsElement reports whether a sign belongs to the next number of a printed row: as in
// [2 -1], or as Maxima has it, [2  - 1].
func (p *parser) startsElement(v *value) bool {
	if v.hasSquare() || p.depth == 0 && v.kind == matrix && len(p.used) > 0 {
		return false
	}
	return p.spaced && (p.tight || p.wide && p.depth > 0 && v.kind == scalar && !p.inGPMatrix)
}

// joinLines passes over the end of a line if the statement goes on after it.
func (p *parser) joinLines(v *value) {
	if p.kind == lineToken && p.depth == 0 && p.continues != nil && p.continues(v) {
		p.next()
		p.spaced, p.wide = false, false
	}
}

// isProse reports whether the mark after v is punctuation, as in "E8 - [[2, ...".
func (p *parser) isProse(v *value) bool { return p.depth == 0 && v.kind == quoted }

func (p *parser) product() value {
	since := p.count
	v := p.signed()
	for p.joinLines(&v); (p.kind == '*' || p.kind == '/' || p.kind == '!' || p.kind == '@') && !p.unwound; p.joinLines(&v) {
		v = p.operate(v, since, p.signed)
	}
	return v
}

func (p *parser) operate(left value, since int, operand func() value) value {
	op := p.kind
	p.next()
	if p.kind == '=' && !p.spaced && p.depth == 0 && left.variable != nil { // G *= 2
		p.next()
		p.updated, operand = left.variable, p.sum
	}
	if p.depth > 0 || left.substantial() || left.hasSquare() || left.kind == scalar && op == '*' {
		p.skipLineEnds()
	}
	if op == '!' {
		return p.coerce(left, operand())
	}
	if left.kind == delivered {
		p.retract(since)
	}
	p.muted++
	right := operand()
	p.muted--
	return p.combine(left, op, right)
}

func (p *parser) signed() value {
	negative, signs := false, 0
	for ; p.kind == '-' || p.kind == '+'; signs++ {
		negative = negative != (p.kind == '-')
		p.next()
	}
	if !negative {
		return p.power()
	}
	p.muted++
	v := p.power()
	p.muted--
	if v.kind == scalar {
		v.number = v.number.Neg()
		return v
	}
	minusOne := minusOne
	minusOne.line = v.line
	return p.combine(minusOne, '*', v)
}

func (p *parser) power() value {
	since := p.count
	v := p.primary()
	for !p.unwound {
		switch {
		case p.kind == '~' && (v.substantial() || !p.spaced), p.kind == '\'':
			p.next()
			v = transpose(v)
		case p.kind == squareToken:
			p.next()
			v = p.combine(v, '^', value{kind: scalar, number: entry.Integer(zz.Of(2))})
		case p.kind == '^':
			if !p.enter() {
				return p.unwind(p.line, errDepth)
			}
			was := p.inExponent
			p.inExponent = true
			v = p.operate(v, since, p.signed)
			p.inExponent = was
			p.depth--
		case p.kind == '.' && !p.spaced && p.tight && v.substantial():
			v = p.method(v, since)
		case p.kind == wordToken && (!p.spaced && (v.kind == scalar && !p.inExponent || v.substantial()) || p.isFactor(&v)):
			if !p.enter() {
				return p.unwind(p.line, errDepth)
			}
			v = p.combine(v, '*', p.power()) // 2x, 3√2, 2 x y
			p.depth--
		case (p.kind == '[' || p.kind == '(') && !p.spaced && v.kind == scalar:
			p.muted++
			v = p.combine(v, '*', p.primary()) // 2[...]
			p.muted--
		default:
			return v
		}
	}
	return v
}

// isFactor reports whether the word after v multiplies it, as in 2 x y.
func (p *parser) isFactor(v *value) bool {
	return v.isAlgebraic() && (v.kind != symbol || len(v.text) == 1) && len(strings.TrimRight(p.text, "0123456789")) == 1 &&
		indeterminate().MatchString(p.text) && !p.inExponent
}

// method reads what follows a dot.
func (p *parser) method(v value, since int) value {
	p.next()
	if p.kind != wordToken || p.in.Peek(0) == '[' { // Mathematica's product
		p.muted++
		defer func() { p.muted-- }()
		return p.combine(v, '@', p.primary())
	}
	names := strings.Split(p.text, ".")
	p.next()
	if v.kind == delivered {
		p.retract(since)
	}
	for i, name := range names {
		v = p.applyMethod(v, name, i == len(names)-1, len(p.used))
	}
	return v
}

func (p *parser) enter() bool {
	if p.depth == MaxDepth {
		p.in.Stop()
		p.next()
		return false
	}
	p.depth++
	return true
}

// unwind returns an error that ends every open bracket.
func (p *parser) unwind(line int, err error) value {
	p.unwound = true
	return value{kind: broken, line: line, err: err}
}

func (p *parser) primary() value {
	v := value{line: p.line, number: p.number, text: p.text, err: p.err}
	switch p.kind {
	case numberToken:
		v.kind = scalar
	case stringToken:
		v.kind = quoted
	case badToken:
		v.kind = broken
	case wordToken:
		return p.word()
	case '&':
		p.next()
		if p.text != "cat" || !p.enter() {
			return failure(v.line, errArithmetic, "&")
		}
		defer func() { p.depth-- }()
		p.next()
		p.intact++
		defer func() { p.intact-- }()
		return flatten(p.primary())
	case '[', '{', '(', '<':
		return p.list()
	default:
		return value{kind: symbol, line: p.line, text: "a lone sign"}
	}
	p.next()
	return v
}

// word reads a name and what is applied to it: f(...), QQ[...], T{...}[...].
func (p *parser) word() value {
	v := value{kind: symbol, line: p.line, text: p.text, isName: true}
	name := strings.ToLower(p.text[strings.LastIndexByte(p.text, '.')+1:])
	p.next()
	if from, methods := p.variableAt(v.text); from != nil {
		return p.useVariable(from, methods, v.line)
	}
	if p.kind == '{' && !p.spaced && name != "return" {
		p.muted++
		parameters := p.list()
		if p.muted--; parameters.substantial() {
			return failure(v.line, errUnknownCall, v.text)
		}
	}
	_, known := constructors()[name]
	switch {
	case p.kind == '(' && (!p.spaced || known && name != "lattice" && name != "matrix" && name != "list"):
		return p.call(v, name)
	case p.kind == '<' && name == "rec":
		return p.list()
	case p.kind != '[' || p.spaced || name == "return":
		return v
	case isRing(name):
		return p.list()
	}
	return p.call(v, name)
}

func isRing(name string) bool {
	for _, prefix := range []string{"zz", "qq", "int", "bigint", "float", "any", "fmp", "vector", "matrix", "rational", "flint"} {
		if strings.HasPrefix(name, prefix) && name != "matrixform" && name != "matrixpower" {
			return true
		}
	}
	return false
}
