package latex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/importers/internal/entry"
)

// What may stand beside a matrix depends on the gaps between the two.
//
//   - With no gap, only a relation, punctuation, a word of prose, or a factor before it.
//   - Across a narrow gap, such as \quad or the edge of a formula, also a label before it,
//     and after it the start of something new.
//   - Across a display, a paragraph or a cell, the two are separate, unless an operator at the
//     gap lacks its operand.
var (
	relations = set(`= : < > \colon \coloneqq \coloneq \eqqcolon \cong \simeq \sim \approx \equiv \not \ne \neq \ncong \nsim \in \to \mapsto
		\longmapsto \rightarrow \longrightarrow \leftrightarrow \longleftrightarrow \Rightarrow \implies \iff \leadsto \rightsquigarrow
		\succ \subset \subseteq \supset \hookrightarrow`)
	// joiners are the short words that are prose. Others, such as adj or xy, may be mathematics.
	joiners = set(`and or with where for if is are be by of to as has in on so at not but its the we get let Let For The
		und ist mit et est ou`)

	operators = set(`\oplus \bigoplus \otimes \bigotimes \perp \bot \boxplus \boxtimes \dotplus \cdot \times \ast \star \circ \div \pm \mp
		\wedge \mathbin \pmod \bmod \mod`)
	wordsBefore = set(`times twice half minus plus negative det diag sqrt trace inverse dual square double`)
	wordsAfter  = set(`times minus plus mod modulo divided multiplied scaled rescaled twisted tensored squared inverse transposed
		denominator Denominator`)
	// groupNames after \in show that a matrix is a map.
	groupNames = pattern(`^(\\operatorname|\\|\{|\s)*(P?[GS]L|S?O|Aut)\b`)
)

// A distance is how far a neighbour is.
type distance uint8

const (
	touching distance = iota
	near
	far
	otherCell
)

// A neighbour is the first node that is no gap, on one side of some place in a sequence.
type neighbour struct {
	node
	at   int
	gaps uint32 // has a bit for each kind of gap on the way
}

// look returns the neighbour of nodes[i]: the one before it if step is -1, or after it if 1.
func look(nodes []node, i, step int) (n neighbour) {
	for n.at = i + step; ; n.at += step {
		switch n.node = at(nodes, n.at); {
		case n.kind == remark, n.isBraces() && len(n.inner.nodes) == 0:
		case n.isGap():
			n.gaps |= 1 << n.kind
		default:
			return n
		}
	}
}

func (n neighbour) isPast(gap kind) bool { return n.gaps&(1<<gap) != 0 }

func (n neighbour) isOnlyPast(gap kind) bool { return n.gaps == 1<<gap }

func (n neighbour) distance() distance {
	switch {
	case n.isPast(cellEnd):
		return otherCell
	case n.isPast(interval), n.isPast(edge) && n.isPast(lineEnd):
		return far
	case n.gaps != 0:
		return near
	}
	return touching
}

func (n node) isRelation() bool { return (n.kind == symbol || n.kind == command) && relations[n.text] }

// isProse reports whether n is a word of a sentence.
func (n node) isProse() bool {
	return n.kind == word && n.mode != math && (joiners[n.text] || utf8.RuneCountInString(n.text) > 3 || n.mode == boxed && len(n.text) > 1)
}

// isPunctuation reports whether n is a mark that has no meaning in a formula either.
func (n node) isPunctuation() bool { return n.is(",", ";", "?", "`", `"`) }

// isOrnament reports whether n, being outside the formula of a matrix, is part of the prose.
func (n node) isOrnament() bool {
	first, _ := utf8.DecodeRuneInString(n.text)
	isMark := n.kind == symbol && (unicode.IsPunct(first) || n.is("|")) && !n.is("-", "*", "/", "_", "'")
	return n.mode != math && (isMark || n.kind == command || n.kind == group || n.kind == word && len(n.text) > 1)
}

func errBeside(n node) error {
	what := "another matrix"
	if !n.holdsMatrix() {
		what = fmt.Sprintf("%.40q", spell(n))
	}
	return fmt.Errorf("the matrix is part of a formula with %s, which is not evaluated; write the result out", what)
}

// judge returns the factor before nodes[i], or nil if it has none. It returns an error if
// anything else beside that node could bear on its value.
func judge(nodes []node, i int) (factor *entry.Number, err error) {
	if after := look(nodes, i, 1); !mayFollow(nodes, after) {
		return nil, errBeside(after.node)
	}
	start, end := findFactor(nodes, i)
	if start < end {
		if factor = factorOf(nodes, start, end); factor == nil {
			return nil, errBeside(node{text: spell(nodes[start:end]...)})
		}
		i = start
	}
	before := look(nodes, i, -1)
	isCall := before.kind == word && before.gaps == 0 && !nodes[i].spaced && nodes[i].kind != grid
	if isCall || !mayPrecede(nodes, before) {
		return nil, errBeside(before.node)
	}
	return factor, nil
}

// findFactor returns the range of the nodes before nodes[i] that could be a number. In a formula
// without dollars a fraction may be on the line before, since it is no item number.
func findFactor(nodes []node, i int) (start, end int) {
	if end = i; at(nodes, i-1).kind == lineEnd {
		end--
	}
	for start = end; isArithmetic(at(nodes, start-1)) && nodes[start-1].mode == nodes[i].mode; {
		start--
	}
	for start < end && nodes[start].isBraces() && len(nodes[start].inner.nodes) == 0 {
		start++
	}
	isFraction := slices.ContainsFunc(nodes[start:end], func(n node) bool { return n.is(`\frac`, `\cdot`) })
	if end < i && (!isFraction || at(nodes, start-1).isRelation() && !isLabel(nodes, start-2)) {
		return i, i
	}
	return start, end
}

func isArithmetic(n node) bool {
	if n.kind == group {
		return !slices.ContainsFunc(n.inner.nodes, func(n node) bool { return !isArithmetic(n) })
	}
	return n.kind == number || n.is("-", "+", "*", "/", "^", `\frac`, `\over`, `\cdot`, `\times`)
}

// factorOf returns the value of nodes[start:end], or nil unless that is a product of numbers
// that can only be meant to multiply what follows.
func factorOf(nodes []node, start, end int) *entry.Number {
	written, before := nodes[start:end], look(nodes, start, -1)
	first, last := unbraced(written[0]), written[len(written)-1]
	if first.is("-") && len(written) == 1 {
		written = []node{first, {kind: number, text: "1"}}
	} else if last.is("*", `\cdot`, `\times`) {
		written = written[:len(written)-1]
	}
	isSum := slices.ContainsFunc(written[min(1, len(written)):], func(n node) bool { return unbraced(n).is("+", "-", `\times`, `\over`) })
	x, err := numberOf(written)
	if err != nil || isSum || first.is("+") || !canBeginFactor(nodes, start, before) {
		return nil
	}
	return &x
}

// canBeginFactor reports whether nodes[start] is no item number, bullet or part of what is before.
func canBeginFactor(nodes []node, start int, before neighbour) bool {
	first := unbraced(nodes[start])
	isSetOff := before.isRelation() || before.isPunctuation()
	switch {
	case first.kind == group && first.text == "()":
		return len(first.inner.nodes) > 1
	case first.is("-") && first.mode == bare:
		return before.is("=") || before.isRelation() && before.gaps == 0 || !at(nodes, start+1).spaced && (before.kind == nothing || before.distance() >= far)
	case first.is("-"):
		return isSetOff || before.kind == nothing || before.mode != math || before.distance() >= far
	case before.is(",", ":") && before.gaps == 0 && !first.spaced:
		return at(nodes, before.at-1).kind != number // as in 0,5
	}
	return first.mode != bare || first.is(`\frac`) || before.gaps != 0 || before.kind == nothing || isSetOff
}

// mayPrecede reports whether n may stand before a matrix, or before its factor.
func mayPrecede(nodes []node, n neighbour) bool {
	switch {
	case n.kind == nothing:
		return true
	case n.distance() == otherCell:
		return !joinsCells(nodes, n)
	case awaitsOperand(nodes, n):
		return false
	case n.distance() == far:
		return n.mode != math || !at(nodes, n.at-2).is(`\frac`) || n.isPast(interval)
	case n.isRelation(), n.isPunctuation(), n.isProse(), n.is(".") && (n.mode != math || n.gaps != 0):
		return true
	case n.distance() == touching:
		return false
	case n.holdsMatrix(), n.isOrnament() && (n.isPast(edge) || n.mode == boxed), endsTitle(nodes, n), isLabel(nodes, n.at):
		return true
	}
	isBullet := n.mode == bare && n.is("-", "*") && !look(nodes, n.at, -1).isOnSameLine()
	return n.isPast(edge) && (isBullet || n.is("*") && at(nodes, n.at-1).is("*"))
}

// joinsCells reports whether n, in another cell, is an operator and not part of a name or a note.
func joinsCells(nodes []node, n neighbour) bool {
	if n.mode == math && !n.isPast(edge) { // an array may lay out one formula
		isTwist := n.text == "()" && isArithmetic(n.node) && at(nodes, n.at-1).text == "&" && at(nodes, n.at+1).text != "&"
		isFactor := at(nodes, n.at-2).is(`\frac`) && at(nodes, n.at-3).isRelation() && isLabel(nodes, n.at-4)
		isSign := n.is("+", "-") && at(nodes, n.at+1).isGap() && !at(nodes, n.at-1).is("^", "_")
		if isTwist || isFactor || isSign {
			return true
		}
	}
	isAlone := at(nodes, n.at-1).isGap() && at(nodes, n.at+1).isGap()
	return n.kind == command && operators[n.text] && (n.mode == math || isAlone)
}

// endsTitle reports whether n ends a line of prose, rather than one of a formula without dollars.
func endsTitle(nodes []node, n neighbour) bool {
	before := at(nodes, n.at-1)
	switch n.kind {
	case word:
		return len(n.text) > 1 && before.isProse()
	case group:
		return slices.ContainsFunc(n.inner.nodes, node.isProse) || before.is(`\section`, `\subsection`, `\subsubsection`, `\paragraph`, `\caption`)
	default:
		return n.mode == bare && n.is("!", "'")
	}
}

func (n neighbour) isOnSameLine() bool {
	return n.kind != nothing && !n.isPast(lineEnd) && !n.isPast(interval)
}

// awaitsOperand reports whether n is an operator that applies to what comes after it.
func awaitsOperand(nodes []node, n neighbour) bool {
	before := at(nodes, n.at-1)
	switch {
	case n.kind == word && (n.text == "of" || n.text == "the"):
		return before.kind == word && wordsBefore[strings.ToLower(before.text)]
	case n.kind == word:
		return wordsBefore[strings.ToLower(n.text)]
	case before.is("^", "_"): // as in D_{16}^+
		return false
	}
	return n.kind == command && operators[n.text] || n.is("+") && n.spaced || n.mode == math && n.is("+", "-", "*", "/", `\det`)
}

// isLabel reports whether the nodes that end with nodes[last] are a name such as A_2 or an item
// number such as (1), with nothing before them that could make them a factor.
func isLabel(nodes []node, last int) bool {
	first := last
	for isName := true; isName && last-first < mostDepth; {
		n := at(nodes, first-1)
		if isName = n.kind == word && !n.isProse() || n.kind == number || n.kind == group || n.is("_", "^") || n.startsWithCapital(); isName {
			first--
		}
	}
	n, before := at(nodes, first), look(nodes, first, -1)
	if n.isBraces() {
		n = at(n.inner.nodes, 0)
	}
	isItem := n.kind == group && first == last || n.kind == number && first == last-1 && nodes[last].is(")")
	return (n.startsWithCapital() || isItem) && !before.isRelation() && (before.gaps != 0 || before.kind == nothing || before.isPunctuation() || before.isProse())
}

// mayFollow reports whether n may stand after a matrix.
func mayFollow(nodes []node, n neighbour) bool {
	next := look(nodes, n.at, 1)
	switch {
	case n.kind == nothing:
		return true
	case n.distance() == otherCell:
		return !joinsCells(nodes, n)
	case continues(n.node), n.is(",") && next.kind == word && continues(next.node):
		return false
	case n.distance() == far:
		return true
	case n.is(`\in`):
		return !groupNames().MatchString(spell(nodes[n.at+1 : min(len(nodes), n.at+3)]...))
	case n.isRelation(), n.isPunctuation(), n.isProse() && n.spaced:
		return true
	case n.is("."): // a full stop, or a product
		return next.kind == nothing || next.gaps != 0 || n.gaps != 0 || next.spaced && next.mode != math && next.kind == word
	case n.distance() == touching:
		return n.mode == bare && n.spaced && isAside(n.node)
	case n.isOnlyPast(edge):
		return followsFormula(n, next.node)
	}
	return beginsAnew(nodes, n)
}

// continues reports whether n is an operator that applies to what stands before it, or a
// bracket that begins with one.
func continues(n node) bool {
	if n.kind == group {
		return continues(at(withoutGaps(n.inner.nodes), 0))
	}
	return n.kind == command && operators[n.text] || n.kind == word && wordsAfter[n.text] || n.is("+", "^", "/") || n.mode == math && n.is("*", "_")
}

// isAside reports whether n is a bracket that begins with prose.
func isAside(n node) bool { return n.kind == group && at(n.inner.nodes, 0).isProse() }

// followsFormula reports whether n may come just after a formula that ends with a matrix.
// next is the node after n.
func followsFormula(n neighbour, next node) bool {
	switch {
	case n.kind == group && !n.isBraces() && !n.holdsMatrix(): // as in (2), which may be a twist
		return n.mode != math && n.spaced && (n.text == "[]" || !isArithmetic(n.node))
	case n.is("-"):
		return n.mode != math && (next.is("-") || next.isProse())
	case n.is("*"):
		return next.is("*")
	}
	return n.isOrnament() || n.holdsMatrix() || n.mode == math && (n.startsWithCapital() || n.is(`\det`)) && next.kind != nothing
}

// beginsAnew reports whether n, after a wide space or on the next line, begins something new.
func beginsAnew(nodes []node, n neighbour) bool {
	switch {
	case n.kind == group && n.isOnlyPast(lineEnd) && isArithmetic(n.node):
		return look(nodes, n.at, 1).isOnSameLine() // an item number, and no twist
	case n.kind == number:
		return n.isPast(lineEnd) || look(nodes, n.at, 1).distance() == touching && n.at+1 < len(nodes)
	case n.kind == word && n.mode == math && len(n.text) == 1:
	case n.kind != command:
		return n.kind != symbol || n.isOrnament()
	}
	isEquation := slices.ContainsFunc(nodes[n.at:min(len(nodes), n.at+12)], node.isRelation)
	return isEquation || n.startsWithCapital() || n.is(`\frac`, `\dots`, `\ldots`, `\operatorname`) || n.mode != math && at(nodes, n.at+1).isBraces()
}

// stackEnd returns the place of the last of the matrices that follow nodes[i] with only line ends
// between them. isProduct says that there are several, on one side of an equation.
func stackEnd(nodes []node, i int) (last int, isProduct bool) {
	last = i
	for n := look(nodes, last, 1); n.isOnlyPast(lineEnd) && n.holdsMatrix(); n = look(nodes, last, 1) {
		last = n.at
	}
	before := look(nodes, i, -1)
	start, end := findFactor(nodes, i)
	return last, last > i && (before.isRelation() && !before.is(":") || start < end || look(nodes, last, 1).isRelation())
}
