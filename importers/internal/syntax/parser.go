package syntax

import (
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
)

// MaxDepth bounds the nesting of brackets and signs.
const MaxDepth = 64

var (
	errCutOff = errors.New("cut off")
	errDepth  = fmt.Errorf("brackets are nested more than %d deep", MaxDepth)
	// errForeign marks a failure that shows the text to be in another language.
	errForeign = errors.New("this is not written so")
)

// A parser evaluates an expression as it reads it. After a failure its methods return at once,
// with values that mean nothing.
type parser struct {
	scanner
	as        entry.Kind
	variables map[string]*variable
	work      *entry.Work
	// onThisLine has the names that a line of data will assign once it has been read to its end.
	onThisLine map[string]bool

	// failure is what was not understood, and used has the variables that were read before it.
	failure error
	used    []*variable
	nesting int
	// inRow says that a space may part two entries.
	inRow, inExponent bool
	// joinsOperators says that an operator at the start of a line continues the expression.
	joinsOperators bool
	isBulleted     bool // the line began with a bullet
	// sawForm says that a polynomial has been read which may be a lattice.
	sawForm bool
	// sawRatio says that the statement has had Julia's //.
	sawRatio bool
	// usesSage says that a statement of Python has a name of Sage, and hasForeignCall that it has
	// arguments which only another language takes.
	usesSage, hasForeignCall bool

	// lists are those that are open. Unless the value is pinned as a part of another, they
	// hand their elements to spill when they grow long.
	lists      []*list
	pinned     int
	spill      func(value)
	hasSpilled bool

	scratch    []entry.Number
	tokensOnly bool // tests turn integerList off
}

// begin starts to read tokens where the text stands, as a language or as data.
func (p *parser) begin(lang *language.Language, possible language.Set) {
	p.lang, p.possible, p.state, p.inGPMatrix = lang, possible, state{}, false
	p.reset()
	p.next()
}

// reset forgets the last statement.
func (p *parser) reset() {
	p.failure, p.used, p.lists, p.nesting, p.pinned = nil, p.used[:0], p.lists[:0], 0, 0
	p.inRow, p.inExponent, p.sawForm, p.hasSpilled = false, false, false, false
	p.usesSage, p.hasForeignCall, p.sawRatio = false, false, false
}

func (p *parser) fail(err error) value {
	if p.failure == nil {
		p.failure = err
	}
	return value{}
}

// refuse fails because of something that is not evaluated.
func (p *parser) refuse(what string) value { return p.fail(fmt.Errorf("%.60s is not evaluated", what)) }

// unexpected fails at the present token.
func (p *parser) unexpected() value {
	switch p.kind {
	case markToken:
		return p.refuse(fmt.Sprintf("the sign %s here", p.mark))
	case wordToken:
		return p.refuse(fmt.Sprintf("the word %.30q here", p.text))
	case badToken:
		return p.fail(p.err)
	case lineToken, endToken:
		return p.fail(errors.New("the statement ends too early"))
	default:
		return p.refuse("a number or string that follows a value")
	}
}

// take passes over a mark, if that comes next.
func (p *parser) take(mark string) bool {
	found := p.mark == mark && p.failure == nil
	if found {
		p.next()
	}
	return found
}

func (p *parser) skipLineEnds() {
	for p.kind == lineToken {
		p.next()
	}
}

// enter counts a level of nesting, which the caller leaves again, and reports whether it is allowed.
func (p *parser) enter() bool {
	if p.nesting++; p.nesting > MaxDepth {
		p.fail(errDepth)
	}
	return p.failure == nil
}

func (p *parser) leave() { p.nesting-- }

// within reads a text of its own as one expression, and returns the failure apart.
func (p *parser) within(written []byte, line int, lang *language.Language) (v value, failure error) {
	outer, inRow := p.scanner, p.inRow
	p.scanner, p.inRow = scanner{in: text.Of(written, line), lang: lang, possible: p.possible}, false
	p.next()
	p.skipLineEnds()
	v = p.expression()
	if p.skipLineEnds(); p.kind != endToken {
		p.unexpected()
	}
	failure = p.failure
	p.scanner, p.inRow, p.failure = outer, inRow, nil
	return v, failure
}

// ParseNumber reads one number, which may be an expression such as 2^7*3 or -1/2.
func ParseNumber(written string) (entry.Number, error) {
	if number, err := entry.ParseDecimal([]byte(written)); !errors.Is(err, entry.ErrNotNumber) {
		return number, err
	}
	if above, below, isFraction := strings.Cut(written, "/"); isFraction {
		numerator, aboveErr := entry.ParseDecimal([]byte(above))
		if denominator, belowErr := entry.ParseDecimal([]byte(below)); aboveErr == nil && belowErr == nil {
			return numerator.Apply('/', denominator)
		}
	}
	if strings.ContainsAny(written, "\"'#%\\[{") {
		return entry.Number{}, entry.ErrNotNumber
	}
	p := parser{scanner: scanner{possible: language.All}, work: new(entry.Work), pinned: 1}
	switch v, failure := p.within([]byte(written), 1, nil); {
	case failure == nil && v.kind == broken && !v.isTag && !v.isMember:
		return entry.Number{}, v.err
	case failure == nil && v.kind == scalar:
		return v.number, nil
	}
	return entry.Number{}, entry.ErrNotNumber
}
