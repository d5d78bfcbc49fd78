package latex

import (
	"fmt"
	"strings"
)

// isCondition reports whether t opens a condition that \fi closes.
func isCondition(t node) bool {
	return t.kind == command && strings.HasPrefix(t.text, `\if`) && !t.is(`\iff`, `\ifthenelse`)
}

// decide follows \iffalse and \iftrue, and reports whether it has dealt with t. Both branches
// of any other condition are read, and its commands stay as unknown neighbours.
func (e *expander) decide(t node) (isDone bool) {
	last := len(e.inTrue) - 1
	switch {
	case t.is(`\newif`):
		e.argument()
		return true
	case t.is(`\iffalse`), t.is(`\if`) && e.peek().text == "0":
		if e.skipBranch(t).is(`\else`) {
			e.inTrue = append(e.inTrue, true)
		}
		return true
	case isCondition(t):
		e.inTrue = append(e.inTrue[max(0, last-mostDepth):], t.is(`\iftrue`))
		return t.is(`\iftrue`)
	case t.is(`\else`) && last >= 0 && e.inTrue[last]:
		e.skipBranch(t)
		e.inTrue = e.inTrue[:last]
		return true
	case t.is(`\fi`) && last >= 0:
		isDone, e.inTrue = e.inTrue[last], e.inTrue[:last]
	}
	return isDone
}

// skipBranch passes over the branch that start opens, and returns the \else or \fi that ends it.
func (e *expander) skipBranch(start node) node {
	for depth := 0; ; {
		switch t := e.raw(); {
		case t.kind == nothing:
			e.abandon(fmt.Errorf(`cut off: the %s on line %d has no \fi`, start.text, start.line))
			return t
		case depth == 0 && t.is(`\else`, `\fi`):
			return t
		case t.is(`\fi`):
			depth--
		case isCondition(t):
			depth++
		}
	}
}
