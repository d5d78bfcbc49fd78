package syntax

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/advice"
)

// A program is read in all the languages that it may be in, side by side, a piece at a time.
// Those to which more statements are foreign than to another drop out. An entry is given out
// once all that are left have it, and a line on which they differ is an error.

const (
	pieceSize = 64 << 10
	// evidenceSize is how much text is read before any language drops out, unless a pipe pauses.
	evidenceSize = 1 << 20
)

// An attempt is the reading in one language.
type attempt struct {
	reader *reader
	// resume lets it read piece, which is nil at the end, and reports whether it wants more.
	resume func() (struct{}, bool)
	stop   func()
	piece  []byte
	queue  []entry.Entry
	bytes  int // of the queue
}

// An agreement is the attempts that are left.
type agreement struct {
	attempts []*attempt
	emit     func(entry.Entry)
	// disputed is the last line on which they differed.
	disputed int
}

// agree reads all of in as a program, with a reader for each language that prepare has set up.
func (r *reader) agree(in *text.Input, prepare func(*reader), emit func(entry.Entry)) {
	g := &agreement{emit: emit}
	defer func() { g.keep(func(*attempt) bool { return false }) }()
	for _, lang := range r.languages.Members() {
		a := new(attempt)
		a.resume, a.stop = iter.Pull(func(wait func(struct{}) bool) {
			isFirst := true
			a.reader = newReader(lang.Set, text.Fed(func() []byte {
				if !isFirst && !wait(struct{}{}) {
					return nil
				}
				isFirst = false
				return a.piece
			}, in.Line, in), r.as, a.add)
			a.reader.own, a.reader.work, a.reader.isRecord = lang, &r.works[lang.Number()], r.isRecord
			prepare(a.reader)
			a.reader.read()
		})
		g.attempts = append(g.attempts, a)
	}
	for read := 0; ; {
		piece := nextPiece(in)
		for _, a := range g.attempts {
			a.piece = piece
			a.resume()
		}
		in.Skip(len(piece))
		if read += len(piece); piece == nil || read > evidenceSize || in.Idle() {
			g.settle(piece == nil)
		}
		if piece == nil {
			return
		}
	}
}

// nextPiece returns text that is at hand, or nil at the end. It ends with a line only if no
// more is at hand, since a reader takes that for a pause.
func nextPiece(in *text.Input) []byte {
	if in.Peek(0) == text.End {
		return nil
	}
	piece := in.Buffered()
	if len(piece) <= pieceSize {
		return piece
	}
	end := pieceSize
	for end > 1 && piece[end-1] == '\n' {
		end--
	}
	return piece[:end]
}

func (a *attempt) add(e entry.Entry) { a.queue, a.bytes = append(a.queue, e), a.bytes+e.Size() }

func (a *attempt) pop() {
	a.bytes -= a.queue[0].Size()
	a.queue[0], a.queue = entry.Entry{}, a.queue[1:]
}

// keep ends the attempts that fail a test.
func (g *agreement) keep(test func(*attempt) bool) {
	g.attempts = slices.DeleteFunc(g.attempts, func(a *attempt) bool {
		isKept := test(a)
		if !isKept {
			a.stop()
		}
		return !isKept
	})
}

// settle gives out what can be decided so far, which at the end is all.
func (g *agreement) settle(isEnd bool) {
	least := slices.MinFunc(g.attempts, func(a, b *attempt) int { return a.reader.foreign - b.reader.foreign }).reader.foreign
	g.keep(func(a *attempt) bool { return a.reader.foreign == least })
	for {
		var first *entry.Entry
		isAgreed, mayCome, isUrgent := true, false, isEnd
		for _, a := range g.attempts {
			for len(a.queue) > 0 && a.queue[0].Line == g.disputed {
				a.pop()
			}
			if len(a.queue) == 0 {
				isAgreed, mayCome = false, mayCome || !a.reader.isAtRest
				continue
			}
			e := &a.queue[0]
			isAgreed, isUrgent = isAgreed && (first == nil || areAlike(first, e)), isUrgent || a.bytes > 2*entry.MaxBytes
			if first == nil || e.Line < first.Line {
				first = e
			}
		}
		switch {
		case first == nil, mayCome && !isUrgent:
			return
		case isAgreed:
			g.emit(*first)
			for _, a := range g.attempts {
				a.pop()
			}
		default:
			g.disputed = first.Line
			g.emit(entry.Failed(first.Line, g.dispute()))
		}
	}
}

func areAlike(a, b *entry.Entry) bool {
	if a.Err != nil || b.Err != nil {
		return a.Line == b.Line && a.Err != nil && b.Err != nil
	}
	return a.Line == b.Line && a.Kind == b.Kind && a.Rows.Equal(b.Rows) && a.Ambient.Equal(b.Ambient)
}

// dispute returns the error for the disputed line. It is that of a language, if none has a lattice there.
func (g *agreement) dispute() error {
	var names, formats []string
	var failure error
	hasLattice := false
	for _, a := range g.attempts {
		names, formats = append(names, a.reader.own.Name), append(formats, a.reader.own.Formats.List()[0])
		if len(a.queue) > 0 && a.queue[0].Line == g.disputed {
			hasLattice = hasLattice || a.queue[0].Err == nil
			if failure == nil {
				failure = a.queue[0].Err
			}
		}
	}
	if !hasLattice {
		return failure
	}
	cause := fmt.Sprintf("this is read differently in %s, and the text may be in any of them", strings.Join(names, ", "))
	return advice.Add(errors.New(cause), "print the matrix and give that instead, or name the language with {Format} "+strings.Join(formats, ", "))
}
