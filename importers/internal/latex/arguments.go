package latex

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// raw returns the next token without expanding it.
func (e *expander) raw() (t node) {
	if last := len(e.pending) - 1; last >= 0 {
		t, e.pending = e.pending[last], e.pending[:last]
		return t
	}
	e.debt = max(0, e.debt-expansionRatio)
	return e.source.next()
}

// unread puts tokens before those that come next.
func (e *expander) unread(tokens ...node) {
	for _, t := range slices.Backward(tokens) {
		e.pending = append(e.pending, t)
	}
}

// abandon ends the text with an error.
func (e *expander) abandon(err error) {
	e.err, e.pending, e.ahead, e.inLine, e.spare = err, nil, nil, false, nil
}

// peek returns the next token without passing or expanding it.
func (e *expander) peek() node {
	t := e.raw()
	e.unread(t)
	return t
}

// skip passes over the next token if it is the given symbol.
func (e *expander) skip(text string) {
	if e.peek().is(text) {
		e.raw()
	}
}

// until returns the tokens before the next closer that is outside braces, and passes it.
func (e *expander) until(closer string) (tokens []node) {
	for depth := 0; len(tokens) < mostNodes; {
		switch t := e.raw(); {
		case t.kind == nothing:
			if e.err == nil {
				e.err = fmt.Errorf("cut off: a %s is missing after line %d", closer, at(tokens, 0).line)
			}
			return nil
		case t.is(closer) && depth == 0:
			return tokens
		case t.kind != pause:
			depth += nesting(t)
			tokens = append(tokens, t)
		}
	}
	e.abandon(errTooLong)
	return nil
}

// nesting returns 1 for an opening brace, -1 for a closing one, and otherwise 0.
func nesting(t node) int {
	switch {
	case t.is("{"):
		return 1
	case t.is("}"):
		return -1
	}
	return 0
}

// argument returns the next argument: what is in braces, or else one character or command.
func (e *expander) argument() []node {
	t := e.raw()
	for t.kind == lineEnd || t.kind == pause {
		t = e.raw()
	}
	if t.is("{") {
		return e.until("}")
	}
	if t.is("}") {
		e.unread(t)
		return nil
	}
	if _, width := utf8.DecodeRuneInString(t.text); (t.kind == word || t.kind == number) && width < len(t.text) {
		rest := t
		t.text, rest.text, rest.spaced = t.text[:width], t.text[width:], false
		e.unread(rest)
	}
	return []node{t}
}

// option returns the argument in square brackets, and false if none comes next.
func (e *expander) option() ([]node, bool) {
	if !e.peek().is("[") {
		return nil, false
	}
	e.raw()
	return e.until("]"), true
}
