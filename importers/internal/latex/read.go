package latex

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

const (
	// batch is how many tokens are taken before the matrices among them are given out.
	batch = 1 << 14
	// batchBytes is how much text, or how many bytes of entries, are given out without waiting.
	batchBytes = 4 << 20
	// margin is how many nodes at the end of a batch wait for their neighbours in the next, and
	// how many before those are kept to be neighbours themselves.
	margin = 64
	// mostForms is how many quadratic forms wait to see whether the document has matrices.
	mostForms = 4096
)

var (
	ownName = pattern(`^% name ("(?:[^"\\]|\\.)*")`)

	errAnswered = errors.New("the matrix before has been answered as a lattice, but its formula goes on; read the text from a file")
)

// A reader walks along the nodes of a tree, and makes entries of the matrices.
type reader struct {
	tree
	as   entry.Kind
	emit func(entry.Entry)

	walked   int // how many of the nodes have been read
	answered int // one more than the place of a matrix that was given out at a pause, or 0
	caption  caption
	table    table  // the one that is open, if some of its rows have been read
	name     string // from a comment, for the next matrix
	data     []byte // likewise

	found      []entry.Entry
	foundBytes int
	forms      []entry.Entry
	hasMatrix  bool
}

// Read reads all of in, and hands emit each matrix or error. The numbers mean what as says.
func Read(in *text.Input, as entry.Kind, emit func(entry.Entry)) {
	r := &reader{as: as, emit: emit}
	r.in, r.isAtTop = in, func() bool { return r.enclosing().role == page }
	for token := r.next(); token.kind != nothing; token = r.next() {
		if token.kind != pause {
			r.take(token)
		}
		switch isFull := (r.held > batch || r.heldBytes > batchBytes) && token.isGap(); {
		case len(r.frames) == 0 && (token.kind == pause || token.isGap() && r.heldBytes > batchBytes):
			r.readUpTo(len(r.nodes))
		case len(r.frames) == 0 && isFull && len(r.nodes) > r.walked+margin:
			r.readUpTo(len(r.nodes) - margin)
		case isFull && len(r.frames) == 1 && r.isInTable() && r.top().hasMatrix:
			r.readRows()
		}
	}
	for len(r.frames) > 0 {
		r.closeTop(node{}, false)
	}
	if r.err != nil { // the text stops short, perhaps in the middle of a formula
		r.add(node{kind: symbol, text: "...", line: in.Line})
	}
	r.readUpTo(len(r.nodes))
	r.giveForms()
	if r.err != nil {
		emit(entry.Failed(max(1, r.now.number), r.err))
	}
}

// readUpTo gives out the matrices before nodes[end], and forgets most of those nodes.
func (r *reader) readUpTo(end int) {
	if r.answered > 0 && !mayFollow(r.nodes, look(r.nodes, r.answered-1, 1)) {
		r.give(entry.Failed(look(r.nodes, r.answered-1, 1).line, errAnswered))
	}
	r.walk(r.nodes, r.walked, end, setting{})
	r.giveFound()
	passed := max(0, end-margin)
	r.nodes, r.walked, r.held, r.answered = slices.Delete(r.nodes, 0, passed), end-passed, 0, 0
	if last := look(r.nodes, len(r.nodes), -1); last.holdsMatrix() && last.at < r.walked {
		r.answered = last.at + 1
	}
}

// readRows gives out the matrices in the finished rows of a long table that is still open.
func (r *reader) readRows() {
	start := r.top().start + 1
	if last := look(r.nodes, len(r.nodes), -1); !slices.ContainsFunc(r.nodes[last.at+1:], func(n node) bool { return n.text == `\\` }) {
		return
	}
	if r.walked < start-1 {
		r.walk(r.nodes, r.walked, start-1, setting{})
		r.walked = start - 1
	}
	r.walkTable(r.nodes[start:], setting{})
	r.giveFound()
	r.nodes, r.held, r.answered = r.nodes[:start], 0, 0
}

// giveFound hands on the entries that have been found. A quadratic form beside matrices is most
// often one of them again, or its half, so it is only mentioned.
func (r *reader) giveFound() {
	if first := slices.IndexFunc(r.found, func(e entry.Entry) bool { return e.Err == nil }); first >= 0 && len(r.forms) > 0 {
		r.found[first].Notes, r.forms = append(r.found[first].Notes, r.formsLeftOut()), nil
	}
	for _, e := range r.found {
		r.emit(e)
	}
	if r.found, r.foundBytes, r.heldBytes = nil, 0, 0; len(r.forms) > mostForms {
		r.giveForms()
	}
}

func (r *reader) formsLeftOut() string {
	what := fmt.Sprintf("the quadratic form on line %d was", r.forms[0].Line)
	if len(r.forms) > 1 {
		what = fmt.Sprintf("%d quadratic forms, from line %d on, were", len(r.forms), r.forms[0].Line)
	}
	return what + " not read, since the text also has matrices"
}

func (r *reader) giveForms() {
	if r.hasMatrix && len(r.forms) > 0 {
		r.forms = []entry.Entry{entry.Failed(r.forms[0].Line, errors.New(r.formsLeftOut()))}
	}
	for _, e := range r.forms {
		r.emit(e)
	}
	r.forms = nil
}

// give notes the entry of a matrix, under the name and data that a comment has left for it.
func (r *reader) give(e entry.Entry) {
	if e.Name = cmp.Or(e.Name, r.name); e.Data == nil {
		e.Data = r.data
	}
	r.found, r.name, r.data, r.hasMatrix = append(r.found, e), "", nil, true
	r.caption.isServed = true
	if r.foundBytes += e.Size(); r.foundBytes > batchBytes {
		r.giveFound()
	}
}

func (r *reader) noteRemark(comment string) {
	if name := ownName().FindStringSubmatch(comment); name != nil {
		_ = json.Unmarshal([]byte(name[1]), &r.name) // otherwise it is a comment like any other
	} else if strings.HasPrefix(comment, "% data") {
		r.data = syntax.CommentData([]byte(comment[1:]))
	}
}
