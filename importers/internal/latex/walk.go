package latex

import (
	"cmp"
	"errors"
	"slices"

	"github.com/latcat/latcat/importers/internal/entry"
)

var errListFactor = errors.New("a factor stands before a formula with several parts, which is not evaluated; write the result out")

// A setting is what the groups around a place do to a matrix there.
type setting struct {
	factors     []entry.Number
	err         error // why the matrix is refused
	doubt       error // likewise, unless the user has said what the numbers mean
	isBracketed bool
	isNested    bool // a polynomial here is only a part of a formula
}

// walk reads nodes[start:end], which are in the setting outer.
func (r *reader) walk(nodes []node, start, end int, outer setting) {
	stack, isProduct, terms := -1, false, start
	for terms > 0 && terms < end && !partsTerms(nodes[terms-1]) && !partsTerms(nodes[terms]) {
		terms++ // these were looked at with the last batch
	}
	for i := start; i < end; i++ {
		n := nodes[i]
		r.caption.see(n)
		if i >= terms && !outer.isNested && !partsTerms(n) {
			terms = termsEnd(nodes, i)
			if form, ok := formIn(nodes, i, terms); ok {
				r.forms = append(r.forms, form)
			}
		}
		switch {
		case n.holdsMatrix():
			inner := within(nodes, i, outer)
			if i > stack {
				stack, isProduct = stackEnd(nodes, i)
			}
			if isProduct {
				inner.err = errBeside(n)
			}
			r.visit(nodes, i, inner)
		case n.kind == remark:
			r.noteRemark(n.text)
		case n.kind == group && showsTuples(n):
			r.give(entry.Failed(n.line, errLayout))
		case n.kind == group:
			r.walk(n.inner.nodes, 0, len(n.inner.nodes), setting{isNested: outer.isNested || n.mode == math || !hasFormula(n)})
		case n.kind == grid:
			r.visit(nodes, i, setting{isNested: outer.isNested})
		case hidesMatrix(nodes, i):
			r.give(entry.Failed(n.line, errLayout))
		}
	}
}

// hasFormula reports whether a group has a whole formula in it, and so is prose.
func hasFormula(g node) bool {
	return g.mode != math && slices.ContainsFunc(g.inner.nodes, func(n node) bool { return n.kind == edge || n.kind == interval })
}

// within returns the setting of what nodes[i] holds, where that node is in the setting outer.
func within(nodes []node, i int, outer setting) setting {
	n, s := nodes[i], outer
	isTable := n.kind == grid && !n.inner.isMatrix
	isCases := isTable && look(nodes, i, -1).is(`\{`) && mayFollow(nodes, look(nodes, i, 1))
	if isCases || isTable && tables[n.text] && n.mode != math || n.kind == group && hasFormula(n) {
		return s
	}
	factor, err := judge(nodes, i)
	if factor != nil {
		s.factors = append(slices.Clip(s.factors), *factor)
	}
	s.err, s.doubt, s.isNested = cmp.Or(s.err, err), cmp.Or(s.doubt, doubtAfter(nodes, i)), true
	if n.kind == group {
		s.isBracketed = !n.isBraces() || s.isBracketed
		if !slices.Contains([]string{"()", "[]", "{}", `\{\}`}, n.text) {
			s.err = cmp.Or(s.err, errBeside(node{text: n.text}))
		}
	}
	if len(s.factors) > 0 && (isTable || n.kind == group && isList(n.inner.nodes)) {
		s.err = cmp.Or(s.err, errListFactor)
	}
	return s
}

// isList reports whether nodes are more than one term.
func isList(nodes []node) bool {
	return slices.ContainsFunc(nodes, func(n node) bool { return partsTerms(n) && n.kind != lineEnd && n.kind != remark })
}

// visit reads the group, grid or listing nodes[i], whose inside is in the setting s.
func (r *reader) visit(nodes []node, i int, s setting) {
	switch n := nodes[i]; {
	case n.kind == group:
		r.walk(n.inner.nodes, 0, len(n.inner.nodes), s)
	case n.kind == listing:
		for _, e := range readListing(n, r.as) {
			r.settle(e, s)
		}
	case n.inner.isMatrix:
		e := entry.Entry{Line: n.line}
		e.Rows, e.Err = readGrid(n, r.as, s.isBracketed)
		r.settle(e, s)
	default:
		if title := look(nodes, i, 1); title.is(`\caption`) && !r.table.isBegun {
			r.caption = wordsOf(nodes[title.at+1 : min(len(nodes), title.at+2)])
		}
		r.walkTable(n.inner.nodes, s)
		r.table, r.caption = table{}, caption{}
	}
}

// settle applies the setting s and the caption to e, and gives it.
func (r *reader) settle(e entry.Entry, s setting) {
	isGram, doubt := r.caption.meaning()
	if e.Err = cmp.Or(s.err, e.Err); r.as == "" && e.Kind == "" {
		e.Err = cmp.Or(e.Err, doubt, s.doubt)
	}
	if isGram && r.as == entry.Basis && e.Kind == "" {
		e.Kind = entry.Gram
	}
	for _, factor := range s.factors {
		if e.Err == nil {
			e.Err = e.Rows.Scale('*', factor)
		}
	}
	r.give(e)
}

// A table remembers the captions that hold for the cells of a table.
type table struct {
	isBegun  bool
	title    caption
	headings []caption // by column, from the first row
}

// walkTable reads whole rows of a table. The caption of a cell is the first that says anything,
// of the heading of its column, the cell before it, and the title of the table.
func (r *reader) walkTable(nodes []node, s setting) {
	t := r.table
	if r.table = (table{}); !t.isBegun {
		t = table{isBegun: true, title: r.caption}
		t.title.words = slices.Clip(t.title.words)
		if rows := cellsOf(nodes); len(rows) > 0 && !slices.ContainsFunc(slices.Concat(rows[0]...), node.holdsMatrix) {
			for _, cell := range rows[0] {
				t.headings = append(t.headings, wordsOf(cell))
			}
		}
	}
	var previous []node
	for start, column, i := 0, 0, 0; i <= len(nodes); i++ {
		if i < len(nodes) && nodes[i].kind != cellEnd {
			continue
		}
		if slices.ContainsFunc(nodes[start:i], node.holdsMatrix) {
			r.caption = t.captionOf(column, previous)
		}
		r.walk(nodes, start, i, s)
		previous, start, column = nodes[start:i], i+1, column+1
		if at(nodes, i).text != "&" {
			previous, column = nil, 0
		}
	}
	r.table = t
}

// captionOf returns the caption of a cell in the given column, after the cell previous.
func (t *table) captionOf(column int, previous []node) caption {
	if column < len(t.headings) && t.headings[column].saysAnything() {
		return t.headings[column]
	}
	if label := wordsOf(previous); label.saysAnything() {
		return label
	}
	return t.title
}
