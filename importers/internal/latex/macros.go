package latex

import (
	"errors"
	"slices"
	"strings"
)

// expansionAllowance is how many tokens macros may make, beyond expansionRatio for each
// token of the text. It stops a macro that calls itself.
const (
	expansionAllowance = 1 << 20
	expansionRatio     = 64
)

var errExpansion = errors.New("the macros expand to too much text, and one may call itself; the rest is not read")

// weight is what n counts for in that allowance. A long number counts as many tokens.
func (n node) weight() int { return 1 + len(n.text)/16 }

// A macro is a command, or one end of an environment, that the document defines.
type macro struct {
	parameters int
	preset     []node // the first argument if that is optional and left out
	isOptional bool
	body       []node
	isUsed     bool
}

// A shadow is a meaning that a name gets back when the group at some depth ends.
type shadow struct {
	name  string
	macro *macro
	depth int
}

// An expander gives the tokens of a source, with macros replaced and conditions decided.
type expander struct {
	source
	pending []node // the tokens that come next, last first
	macros  map[string]*macro
	shadows []shadow
	depth   int      // of braces and environments
	debt    int      // tokens that macros have made, less what the text has paid for
	spare   []*macro // those without parameters that hold a matrix
	// inTrue has an element for each open condition, which is set if it is known to be true.
	inTrue []bool
}

// next returns the next token that is no macro, definition or condition.
func (e *expander) next() node {
	for {
		t := e.raw()
		name := t.text
		if t.is(`\begin`, `\end`) {
			t.text = spell(e.argument()...)
			if t.kind = opening; name == `\end` {
				t.kind = closing
			}
			name += "{" + t.text
		}
		switch {
		case t.kind == nothing && len(e.spare) > 0:
			e.useSpare()
		case t.kind != command && t.kind != opening && t.kind != closing:
			e.enter(nesting(t))
			return t
		case e.macros[name] != nil:
			e.expand(e.macros[name], t)
		case t.kind == opening:
			e.enter(1)
			return t
		case t.kind == closing:
			e.enter(-1)
			return t
		default:
			if isDone := e.obey(t); !isDone {
				return t
			}
		}
	}
}

// enter changes the depth by step, and undoes the definitions of a group that ends.
func (e *expander) enter(step int) {
	e.depth += step
	for last := len(e.shadows) - 1; last >= 0 && e.shadows[last].depth > e.depth; last-- {
		e.macros[e.shadows[last].name], e.shadows = e.shadows[last].macro, e.shadows[:last]
	}
}

// useSpare appends to the text a matrix that a macro holds, if that was never used.
func (e *expander) useSpare() {
	m := e.spare[0]
	if e.spare = e.spare[1:]; !m.isUsed {
		e.unread(slices.Concat([]node{{kind: interval}}, m.body, []node{{kind: interval}})...)
	}
}

// expand replaces the token call, and the arguments after it, by the body of m.
func (e *expander) expand(m *macro, call node) {
	m.isUsed = true
	arguments := make([][]node, m.parameters)
	for i := range arguments {
		if i > 0 || !m.isOptional {
			arguments[i] = e.argument()
		} else if given, ok := e.option(); ok {
			arguments[i] = given
		} else {
			arguments[i] = m.preset
		}
	}
	var made []node
	for i := 0; i < len(m.body) && len(made) <= expansionAllowance; i++ {
		digits := at(m.body, i+1)
		if !m.body[i].is("#") || digits.kind != number || int(digits.text[0]-'1') >= len(arguments) {
			made = append(made, m.body[i])
			continue
		}
		made = append(made, arguments[digits.text[0]-'1']...)
		if digits.text = digits.text[1:]; digits.text != "" {
			made = append(made, digits)
		}
		i++
	}
	for i := range made {
		made[i].line = call.line
		e.debt += made[i].weight()
	}
	if len(made) > 0 {
		made[0].spaced = call.spaced
	}
	e.unread(made...)
	if e.debt++; e.debt > expansionAllowance || len(e.pending) > mostNodes {
		e.abandon(errExpansion)
	}
}

// obey carries out t if it is a definition or part of a condition, and reports whether it was.
func (e *expander) obey(t node) bool {
	switch t.text {
	case `\newcommand`, `\renewcommand`, `\providecommand`, `\DeclareRobustCommand`:
		e.skip("*")
		name := spell(e.argument()...)
		if m := e.definition(); t.text != `\providecommand` || e.macros[name] == nil {
			e.define(name, m)
		}
	case `\newenvironment`, `\renewenvironment`:
		name := spell(e.argument()...)
		start := e.definition()
		start.isUsed = true // half of a matrix is none
		e.define(`\begin{`+name, start)
		e.define(`\end{`+name, &macro{body: e.argument()})
	case `\def`, `\gdef`:
		e.definePlain(t.text == `\gdef`)
	case `\let`:
		name := spell(e.argument()...)
		e.skip("=")
		if other := e.argument(); e.macros[spell(other...)] != nil {
			e.define(name, e.macros[spell(other...)])
		} else if !strings.HasPrefix(name, `\if`) {
			e.define(name, &macro{body: other})
		}
	default:
		return e.decide(t)
	}
	return true
}

// definition reads what follows the name in \newcommand.
func (e *expander) definition() *macro {
	m := new(macro)
	if count, _ := e.option(); len(count) == 1 && count[0].kind == number {
		m.parameters = min(9, int(count[0].text[0]-'0'))
	}
	m.preset, m.isOptional = e.option()
	m.body = e.argument()
	return m
}

var plainParameters = pattern(`^(#[1-9]){0,9}$`)

// definePlain reads what follows \def. A macro whose arguments have delimiters stays unknown.
func (e *expander) definePlain(isGlobal bool) {
	name, parameters := spell(e.argument()...), spell(e.until("{")...)
	m := &macro{parameters: len(parameters) / 2, body: e.until("}")}
	if !plainParameters().MatchString(parameters) {
		m = nil
	}
	if e.define(name, m); isGlobal {
		e.shadows = slices.DeleteFunc(e.shadows, func(s shadow) bool { return s.name == name })
	}
}

// define gives name the meaning m, or none if m is nil, until the present group ends.
func (e *expander) define(name string, m *macro) {
	if e.macros == nil {
		e.macros = map[string]*macro{}
	}
	e.shadows = append(e.shadows, shadow{name, e.macros[name], e.depth})
	if slices.Contains(e.inTrue, false) && e.macros[name] != nil {
		m = nil // there is no telling which of the two meanings holds
	}
	if e.macros[name] = m; m != nil && m.parameters == 0 && matrixMarkup().MatchString(spell(m.body...)) {
		e.spare = append(e.spare, m)
	}
	if len(e.shadows) > mostMacros || len(e.spare) > mostMacros {
		e.abandon(errExpansion)
	}
}

// mostMacros bounds the definitions that are in force at one time.
const mostMacros = 1 << 16
