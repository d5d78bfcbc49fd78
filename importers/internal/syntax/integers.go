package syntax

import (
	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/arith/zz"
)

// Nearly every list in a table is just small integers on one line. Reading those from
// the bytes is several times as fast as going through tokens and values.

// integerText is the text after an opening bracket.
type integerText struct {
	text    []byte
	at      int
	numbers []entry.Number
}

// take passes over a mark, and any spaces around it.
func (t *integerText) take(mark byte) bool {
	at := t.at
	for at < len(t.text) && t.text[at] == ' ' {
		at++
	}
	if at == len(t.text) || t.text[at] != mark {
		return false
	}
	t.at = at + 1
	return true
}

// number reads an integer that fits a word, and is followed by more text.
func (t *integerText) number() bool {
	for t.at < len(t.text) && t.text[t.at] == ' ' {
		t.at++
	}
	sign, at, v := int64(1), t.at, int64(0)
	if at < len(t.text) && t.text[at] == '-' {
		sign, at = -1, at+1
	}
	start := at
	for ; at < len(t.text) && isDigit(int(t.text[at])); at++ {
		v = 10*v + int64(t.text[at]-'0')
	}
	if at == start || at-start > 18 || at == len(t.text) || len(t.numbers) == entry.MaxRows {
		return false
	}
	t.at, t.numbers = at, append(t.numbers, entry.Integer(zz.Of(sign*v)))
	return true
}

// row reads numbers with commas between them, or else with spaces.
func (t *integerText) row() (count int, hasCommas bool) {
	start, ok := len(t.numbers), t.number()
	hasCommas = ok && t.take(',')
	for more := hasCommas; more; more = t.take(',') {
		if ok = t.number(); !ok {
			return 0, true
		}
	}
	for ok && !hasCommas && t.text[t.at] == ' ' {
		ok = t.number()
	}
	return len(t.numbers) - start, hasCommas
}

// integerList reads the rest of [1 2], [1,2], [1,2;3,4] or [[1,2],[3,4]] in data. For any
// other list, or one after which the next byte fails the test isEnd, it reads nothing and reports false.
func (p *parser) integerList(isEnd func(int) bool) (value, bool) {
	t := integerText{text: p.in.Buffered(), numbers: p.scratch[:0]}
	isNested := t.take('[')
	width, hasCommas := t.row()
	ok := width > 0 && (!isNested || t.take(']') && p.possible != language.Octave)
	for ok && (isNested && t.take(',') || !isNested && t.take(';')) {
		ok = !isNested || t.take('[')
		count, alike := t.row()
		ok = ok && count == width && (isNested && t.take(']') || !isNested && alike == hasCommas)
	}
	p.scratch = t.numbers
	if !ok || !t.take(']') || t.at < len(t.text) && !isEnd(int(t.text[t.at])) || t.at == len(t.text) && p.in.Peek(t.at) != text.End {
		return value{}, false
	}
	numbers := append([]entry.Number(nil), t.numbers...)
	v := value{kind: vector, line: p.start.line, row: numbers, isPrinted: !hasCommas && (width > 1 || p.depth == 1)}
	if isNested || len(numbers) > width {
		v = matrixOf(p.start.line, entry.Reshape(numbers, width))
		v.isNested = isNested
	}
	p.in.Skip(t.at)
	p.mark, p.depth = "]", p.depth-1
	p.next()
	return v, true
}

// plainLiteral reads a number or a list of integers in data, if that is followed at once by
// what ends an expression. Otherwise it reads nothing.
func (p *parser) plainLiteral() (v value, isPlain bool) {
	if p.lang != nil || p.tokensOnly || p.failure != nil {
		return v, false
	}
	isEnd := func(c int) bool { return c == ',' || c == ';' || c == ']' || c == '}' || c == ')' || c == '\n' }
	if p.kind == numberToken && isEnd(p.in.Peek(0)) {
		v = value{kind: scalar, line: p.start.line, number: p.number}
		p.next()
		return v, true
	}
	if p.mark != "[" {
		return v, false
	}
	return p.integerList(isEnd)
}
