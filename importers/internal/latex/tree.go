package latex

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/latcat/latcat/importers/internal/entry"
)

const (
	// mostNodes bounds the nodes that are held at one time. A number in a matrix takes
	// three, with its sign and its separator.
	mostNodes = 4 * entry.MaxNumbers
	// mostDepth bounds the groups that are open at one time.
	mostDepth = 64
)

var (
	errTooLong = errors.New("a formula, group or listing is too long, or is not closed; the rest is not read")
	errTooDeep = fmt.Errorf("the text is nested more than %d deep; the rest is not read", mostDepth)
	errOpen    = errors.New(`cut off: the matrix has no \end`)
	errColumns = errors.New("the layout of the columns adds signs to the entries")
)

// A role says what becomes of a frame when it ends.
type role uint8

const (
	page    role = iota // it never ends
	bracket             // a group if it is closed, and otherwise just a symbol
	braces              // a group
	cells               // a grid
	inline              // its nodes stay in the sequence, between edges
	display             // likewise, between intervals
	box                 // likewise, with nothing around them
)

// A frame is something that is open.
type frame struct {
	role   role
	mode   mode // inside it
	name   string
	closer string
	start  int // the place in the sequence of the node that opened it
	err    error
	// hasMatrix says that a grid has come to hold a matrix.
	hasMatrix bool
}

// A tree folds the tokens of an expander into a sequence of nodes.
type tree struct {
	expander
	nodes     []node
	frames    []frame
	held      int  // tokens taken since the sequence was last shortened
	heldBytes int  // of their text
	spaced    bool // something that was dropped leaves a space before the next node
}

func (t *tree) top() frame {
	if len(t.frames) == 0 {
		return frame{}
	}
	return t.frames[len(t.frames)-1]
}

// enclosing returns the innermost frame that is no bracket.
func (t *tree) enclosing() frame {
	for _, f := range slices.Backward(t.frames) {
		if f.role != bracket {
			return f
		}
	}
	return frame{}
}

func (t *tree) isInTable() bool { return tables[t.enclosing().name] }

// take adds a token.
func (t *tree) take(token node) {
	t.held, t.heldBytes = t.held+1, t.heldBytes+len(token.text)
	switch token.kind {
	case command:
		t.addCommand(token)
	case symbol:
		t.addSign(token)
	case opening:
		t.openEnvironment(token)
	case closing:
		t.closeEnvironment(token)
	case lineEnd:
		if t.spaced = true; t.top().mode == bare {
			t.addGap(lineEnd, token)
		}
	case interval:
		t.endParagraph(token)
	default:
		t.add(token)
	}
	if t.held > mostNodes {
		t.abandon(errTooLong)
	}
}

// closeEnvironment ends the environment that token names. The \end of a wrong kind of matrix
// ends the open one as a fault, so that it does not take in the rest of the text.
func (t *tree) closeEnvironment(token node) {
	switch {
	case t.isOpen(token.text):
		t.closeAt(token.text, token)
	case t.top().role == cells && isMatrixName(token.text):
		t.closeTop(token, false)
	default:
		t.addGap(interval, token)
	}
}

func (t *tree) add(n node) {
	n.mode, n.spaced, t.spaced = t.top().mode, n.spaced || t.spaced, false
	t.nodes = append(t.nodes, n)
}

// addGap adds a gap of kind k for token. It leaves out a second empty line, so that no number
// of them parts a node from its neighbours.
func (t *tree) addGap(k kind, token node) {
	if last := at(t.nodes, len(t.nodes)-1); last.kind != interval || k != interval && k != lineEnd || token.text != "" {
		token.kind = k
		t.add(token)
	}
}

// endParagraph closes the brackets and dollars that cannot reach across an empty line.
func (t *tree) endParagraph(token node) {
	if t.enclosing().role == cells || t.enclosing().role == display {
		t.spaced = true
		return
	}
	for t.top().role == bracket || t.top().role == inline {
		t.closeTop(token, false)
	}
	t.addGap(interval, token)
}

// addSeparator adds & or \\.
func (t *tree) addSeparator(s node) {
	switch f := t.enclosing(); {
	case f.role == cells:
		for t.top().role == bracket {
			t.closeTop(s, false)
		}
		t.addGap(cellEnd, s)
	case f.mode != math && s.text != "&" && at(t.nodes, len(t.nodes)-1).kind == edge:
		t.addGap(interval, s)
	default:
		t.addGap(wideSpace, s)
	}
}

// addSign adds a symbol or a command, which may open or close something.
func (t *tree) addSign(s node) {
	switch s.text {
	case "&":
		t.addSeparator(s)
	case "(", "[", `\{`, `\langle`:
		if len(t.frames) < mostDepth/2 {
			t.open(frame{role: bracket, name: s.text, mode: t.top().mode}, s)
		} else {
			t.add(s)
		}
	case ")", "]", `\}`, `\rangle`:
		if t.top().role == bracket {
			t.closeTop(s, true)
		} else {
			t.add(s)
		}
	case "{":
		t.open(frame{role: braces, closer: "}", mode: t.top().mode}, s)
	case `\(`:
		t.open(frame{role: inline, closer: `\)`, mode: math}, s)
	case `\[`:
		t.open(frame{role: display, closer: `\]`, mode: math}, s)
	case "$", "$$":
		t.addDollars(s)
	case "}", `\)`, `\]`:
		if isClosed := t.closeAt(s.text, s); !isClosed && s.text == "}" {
			t.add(s)
		} else if !isClosed {
			t.addGap(interval, s)
		}
	default:
		t.add(s)
	}
}

func (t *tree) addDollars(s node) {
	switch f := t.enclosing(); {
	case f.closer == s.text:
		t.closeAt(s.text, s)
	case f.closer == "$": // one formula ends, and the next begins
		t.closeAt("$", s)
		t.open(frame{role: inline, closer: "$", mode: math}, s)
	case s.text == "$":
		t.open(frame{role: inline, closer: "$", mode: math}, s)
	case f.role == cells && t.isOpen("$$"):
		t.closeAt("$$", s)
	default:
		t.open(frame{role: display, closer: "$$", mode: math}, s)
	}
}

func (t *tree) isOpen(closer string) bool {
	return slices.ContainsFunc(t.frames, func(f frame) bool { return f.closer == closer })
}

// open begins the frame f at token, which holds its place in the sequence.
func (t *tree) open(f frame, token node) {
	if len(t.frames) == mostDepth {
		t.abandon(errTooDeep)
		return
	}
	switch f.start = len(t.nodes); f.role {
	case inline:
		t.addGap(edge, token)
	case display:
		t.addGap(interval, token)
	case box:
	default:
		t.add(token)
	}
	t.frames = append(t.frames, f)
}

// closeAt ends the innermost frame with the given closer, and those that are still open inside
// it. It reports false if there is none.
func (t *tree) closeAt(closer string, token node) bool {
	if !t.isOpen(closer) {
		return false
	}
	for t.top().closer != closer {
		t.closeTop(token, false)
	}
	t.closeTop(token, true)
	return true
}

// closeTop ends the innermost frame at token. isMatched says that token is its own closer.
func (t *tree) closeTop(token node, isMatched bool) {
	f := t.top()
	t.frames = t.frames[:len(t.frames)-1]
	switch {
	case f.role == inline:
		t.addGap(edge, token)
	case f.role == display:
		t.addGap(interval, token)
	case f.role == box:
		t.spaced = true
	case f.role == cells:
		if !isMatched && !tables[f.name] {
			f.err = errOpen
		}
		t.foldGrid(f)
	case isMatched:
		t.foldGroup(f, token)
	}
}

// fold moves the nodes after the start of f into the node there, and returns that.
func (t *tree) fold(f frame, k kind, text string) *node {
	inside := slices.Clone(t.nodes[f.start+1:])
	t.nodes = t.nodes[:f.start+1]
	n := &t.nodes[f.start]
	n.kind, n.text, n.inner = k, text, &contents{nodes: inside, hasMatrix: slices.ContainsFunc(inside, node.holdsMatrix)}
	return n
}

func (t *tree) foldGrid(f frame) {
	g := t.fold(f, grid, f.name)
	switch g.inner.err = f.err; {
	case tables[f.name]:
		g.inner.isMatrix = !g.inner.hasMatrix && !f.hasMatrix && showsGram(g.inner.nodes)
	case isUnbracketed(f.name):
		g.inner.isMatrix = !g.inner.hasMatrix || f.err != nil
	default:
		g.inner.isMatrix = isMatrixName(f.name) || !g.inner.hasMatrix && showsGram(g.inner.nodes)
	}
	if g.inner.hasMatrix || g.inner.isMatrix {
		for i := range t.frames {
			t.frames[i].hasMatrix = true
		}
	}
}

func (t *tree) foldGroup(f frame, closer node) {
	g := t.fold(f, group, cmp.Or(f.name, "{")+closer.text)
	inside := g.inner.nodes
	switch only := withoutGaps(inside); {
	case isListed(*g):
		g.kind, g.text, g.inner = listing, spell(*g), nil
	case len(only) == 1 && only[0].kind == grid && f.role == bracket:
		// Brackets make a matrix of a table, and a block matrix of an array of matrices.
		only[0].inner.isMatrix = only[0].inner.isMatrix || isUnbracketed(only[0].text) || tables[only[0].text]
		g.inner.hasMatrix = only[0].holdsMatrix()
	}
	if len(inside) == 3 && inside[0].kind == edge && inside[1].holdsMatrix() && inside[2].kind == edge {
		// In {$M$} and ($M$), what stands beside the group is beside the matrix.
		whole := *g
		whole.mode, whole.inner.nodes, inside[0].spaced = math, inside[1:2], g.spaced
		t.nodes = append(t.nodes[:f.start], inside[0], whole, inside[2])
	}
}
