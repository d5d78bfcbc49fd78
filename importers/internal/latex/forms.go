package latex

import (
	"errors"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

var (
	// functionName matches the left side of a definition, and captures any arguments.
	functionName = pattern(`^(?:\\?[a-zA-Z]+|\{\w\})(?:_(?:\w+|\{[^{}]*\}))? ?(?:\((.*)\))? ?:?$`)

	errFormPart      = errors.New("the quadratic form is part of a longer formula, which is not evaluated; write it on one line")
	errFormArguments = errors.New("the quadratic form has other variables than its arguments")
)

// HoldsForm reports whether a line has a formula that is wholly a quadratic form.
func HoldsForm(line string) (found bool) {
	if strings.Contains(line, "^") && (strings.Contains(line, "$") || strings.Contains(line, `\[`) || strings.Contains(line, `\(`)) {
		Read(text.Of([]byte(line), 1), "", func(e entry.Entry) { found = found || e.Kind == entry.Polynomial })
	}
	return found
}

// termsEnd returns the end of the run of nodes from nodes[start] on that has no gap, relation or
// punctuation in it.
func termsEnd(nodes []node, start int) (end int) {
	for end = start; end < len(nodes) && nodes[end].mode == nodes[start].mode && !partsTerms(nodes[end]); {
		end++
	}
	return end
}

func partsTerms(n node) bool {
	return n.isGap() || n.isRelation() || n.isPunctuation() || n.is(".") || n.isProse()
}

// formIn returns the entry for nodes[start:end], and false unless they are a quadratic form in two
// variables or more that stands alone or defines a function. A side of any other equation is none.
func formIn(nodes []node, start, end int) (e entry.Entry, ok bool) {
	var p plainText
	if p.write(nodes[start:end]); p.isUnknown || len(p.variables) < 2 || !strings.Contains(p.text.String(), "^") {
		return e, false
	}
	before, after := look(nodes, start, -1), look(nodes, end-1, 1)
	arguments, isDefined := definedBy(nodes, before)
	if after.isRelation() && after.mode == nodes[start].mode && after.distance() < far || before.isRelation() && !before.is(":") && !isDefined {
		return e, false
	}
	syntax.ParseRecord([]byte(p.text.String()), nodes[start].line, "", func(found entry.Entry) { e = found })
	switch {
	case e.Err != nil:
		return e, false
	case !mayFollow(nodes, after), nodes[start].is("+"), before.distance() < far && !mayPrecede(nodes, before),
		nodes[start].is("-") && before.isPast(wideSpace) && !before.isRelation():
		e.Err = errFormPart
	case strings.Contains(arguments, ",") && !strings.Contains(arguments, "dots") && strings.Count(arguments, ",")+1 != len(p.variables):
		e.Err = errFormArguments
	}
	return e, true
}

// definedBy reports whether sign is an equals sign with just the name of a function before it,
// and returns the arguments of that.
func definedBy(nodes []node, sign neighbour) (arguments string, ok bool) {
	if !sign.is("=", `\coloneqq`) {
		return "", false
	}
	last := look(nodes, sign.at, -1).at
	first := last
	for first > 0 && !partsTerms(nodes[first-1]) {
		first--
	}
	if last < 0 || slices.ContainsFunc(nodes[first:last+1], node.holdsMatrix) {
		return "", false
	}
	name := functionName().FindStringSubmatch(spell(nodes[first : last+1]...))
	if name == nil {
		return "", false
	}
	return name[1], true
}
