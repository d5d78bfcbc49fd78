package syntax

import (
	"errors"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
)

// MaxDepth bounds the nesting of brackets and signs.
const MaxDepth = 64

// So many entries, or bytes of them, wait for the end of their statement or record,
// which may yet turn out to alter them.
const (
	queueSize  = 1024
	queueBytes = 16 << 20
)

type parser struct {
	scanner
	as     entry.Kind
	emit   func(entry.Entry)
	queue  []entry.Entry
	queued int // roughly the bytes that were queued since the last flush
	count  int // of the entries queued so far

	depth    int
	muted    int  // above 0, entries are dropped
	dropped  int  // how many were
	intact   int  // above 0, rows stay together as a matrix whatever the kind
	unwound  bool // an error is closing all open brackets
	strict   bool // every statement should be a lattice
	verbatim bool // the text is the content of a string

	written      []byte // the value of the last key, until the next token is read; nil if too long
	scratch      []entry.Number
	tokensOnly   bool // tests turn integerList off
	variables    map[string]*variable
	used         []*variable // by this statement, of those that hold lattices
	updated      *variable   // the target of an operator such as *=
	inExponent   bool
	work         entry.Work
	afterControl bool // a loop, a condition or a function has begun
	// onKey is told of an assignment outside all brackets, and continues is asked at the
	// end of a line there. Both are nil in the parser of one number.
	onKey     func(target value, colonEquals bool)
	continues func(*value) bool
}

func newParser(in *text.Input, as entry.Kind, emit func(entry.Entry)) *parser {
	p := &parser{scanner: scanner{in: in}, as: as, emit: emit}
	p.kind, p.work = lineToken, entry.MaxWork
	return p
}

// Parse reads all of in, and hands emit each matrix or error.
func Parse(in *text.Input, as entry.Kind, emit func(entry.Entry)) {
	newParser(in, as, emit).statements()
}

// ParseRecord is Parse for text that should hold a lattice, such as a line of
// JSON Lines or a cell of a table. If it holds none, that is an error.
func ParseRecord(written []byte, line int, as entry.Kind, emit func(entry.Entry)) {
	found := false
	p := newParser(text.Of(written, line), as, func(e entry.Entry) {
		found = true
		emit(e)
	})
	p.strict = true
	if p.statements(); !found {
		emit(entry.Failed(line, errors.New("there is no matrix here")))
	}
}

func (p *parser) deliver(e entry.Entry) {
	if p.muted > 0 {
		p.dropped++
		return
	}
	if len(p.queue) == 2*queueSize || p.queued > queueBytes {
		p.flush((len(p.queue) + 1) / 2)
	}
	if len(p.queue) > 8 {
		p.queued += e.Size()
	}
	p.queue = append(p.queue, e)
	p.count++
}

func (p *parser) flush(count int) {
	for _, e := range p.queue[:count] {
		p.emit(e)
	}
	p.queue, p.queued = slices.Delete(p.queue, 0, count), 0
}

// retract takes back the entries queued since count was since, as far as it can.
func (p *parser) retract(since int) {
	p.queue = p.queue[:max(0, len(p.queue)-(p.count-since))]
	p.count = since
}

// deliverValue queues whatever v holds, under a name unless it has its own.
func (p *parser) deliverValue(v value, name string) {
	switch v.kind {
	case broken:
		p.deliver(entry.Failed(v.line, v.err))
	case vector:
		p.deliver(entry.Entry{Line: v.line, Name: name, Rows: entry.Rows{v.row}})
	case matrix:
		if v.entry.Name == "" {
			v.entry.Name = name
		}
		p.deliver(*v.entry)
	case quoted:
		for _, e := range p.within(v) {
			p.deliverValue(value{kind: matrix, entry: &e}, name)
		}
	case nothing, scalar, symbol, polynomial, delivered:
	}
}

// within returns the entries in a string that looks like a matrix.
func (p *parser) within(v value) (entries []entry.Entry) {
	content := strings.TrimLeft(v.text, "[{( ")
	if p.verbatim || len(content) == len(v.text) || !strings.ContainsAny(v.text[:1], "[{") || content == "" ||
		!isDigit(int(content[0])) && content[0] != '-' || !strings.HasSuffix(v.text, "]") && !strings.HasSuffix(v.text, "}") {
		return nil
	}
	inner := newParser(text.Of([]byte(v.text), v.line), p.as, func(e entry.Entry) { entries = append(entries, e) })
	inner.verbatim = true
	inner.statements()
	return entries
}

func (p *parser) skipLine() {
	if p.kind != lineToken && p.kind != endToken {
		p.in.SkipLine()
		p.next()
	}
}

// nameOf returns the name of a variable, unless it says nothing of the lattice.
func nameOf(variable string) string {
	generic := []string{"gram", "data", "mat", "matrix", "basis", "lattice", "lat", "form", "out", "in", "ans", "sage", "last", "gp"}
	if len(variable) < 2 || variable[0] == '%' || slices.Contains(generic, strings.ToLower(variable)) || fieldOf(variable) != unknownField {
		return ""
	}
	return variable
}
