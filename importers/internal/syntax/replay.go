package syntax

import (
	"bytes"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
)

// Data may turn out to be the start of a program, which is then read again in each language. So
// the text is kept from its start, or else from the first assignment whose role is still open.
type replay struct {
	from   place
	isKept bool
	// isProgram says that the present line has ended the data.
	isProgram bool
}

// The text is kept up to shortReplay bytes if nothing waits in it, and otherwise up to longReplay.
const (
	shortReplay = 64 << 10
	longReplay  = 16 << 20
)

// keepText, at the start of a line, lets go of the text that is no longer needed.
func (r *reader) keepText() {
	length := r.in.Offset() - r.from.offset
	isWaiting := len(r.judge.held) > 0 || r.key.name != ""
	if r.own == nil && r.isKept && (r.judge.hasOverflowed || length > longReplay || length > shortReplay && !isWaiting) {
		r.dropReplay()
	}
	if r.own == nil && r.isKept {
		r.in.Keep(r.from.offset)
	} else {
		r.in.Keep(r.in.Offset())
	}
}

// keepForReplay keeps the text from this line on, unless earlier text is kept.
func (r *reader) keepForReplay() {
	if r.own != nil || r.hasSpilled {
		return
	}
	if !r.isKept {
		r.endRows()
		r.printout.finish()
		r.from, r.isKept = r.current.start, true
	}
	r.judge.holdsAll = true
}

// dropReplay gives out all that waits in data, which can then no longer be read again.
func (r *reader) dropReplay() {
	r.in.Keep(text.Nowhere)
	if r.own != nil || !r.isKept {
		return
	}
	for len(r.judge.held) > 0 {
		owner := r.judge.held[0].owner
		r.judge.releaseFirst()
		if owner != nil && (len(r.judge.held) == 0 || r.judge.held[0].owner != owner) {
			r.judge.forget(owner)
		}
	}
	r.isKept, r.judge.hasOverflowed, r.judge.holdsAll = false, false, false
}

// mostFormula is the length of the longest formula that is evaluated on its own.
const mostFormula = 1 << 20

// beginProgram deals with a line that is not data. A formula that touches no variable is
// evaluated on its own, and the data goes on after it.
func (r *reader) beginProgram() {
	start := r.here()
	formula, isWhole := r.formula()
	if !r.isRecord && (!isWhole || r.isSession || r.key.name != "" || r.mayBearOnOthers(formula)) {
		r.isProgram = true
		return
	}
	r.endRows()
	r.current.hasContent, r.current.hasMatrix, r.hasDelivered = true, true, true
	name, data := r.name, r.data
	r.name, r.data = "", nil
	if r.isRecord {
		formula = r.in.Buffered()
	}
	r.agree(text.Of(formula, start.line), func(attempt *reader) { attempt.name, attempt.data = name, data }, r.printout.add)
	r.in.Skip(len(formula))
	r.in.Line += bytes.Count(formula, []byte("\n"))
}

// formula returns the lines from here until their brackets are closed, or until a line begins
// as this one does, as the next record of a table would.
func (r *reader) formula() (lines []byte, isWhole bool) {
	depth := 0
	for at := range mostFormula {
		switch c := r.in.Peek(at); {
		case c == text.End:
			return r.in.Buffered()[:at], true
		case strings.ContainsRune("[{(", rune(c)):
			depth++
		case strings.ContainsRune("]})", rune(c)):
			depth--
		case c == '\n':
			lines = r.in.Buffered()[:at+1]
			last := bytes.TrimRight(lines, " \t\n")
			endsInComma := bytes.HasSuffix(last, []byte(","))
			goesOn := bytes.ContainsAny(last[max(0, len(last)-1):], `,+-*/\`) || endsInOperator().Match(last[max(0, len(last)-8):])
			isRepeated := r.in.Peek(0) == '[' && r.in.Peek(at+1) == '[' && r.in.Peek(at+2) == r.in.Peek(1)
			if depth <= 0 && !goesOn || depth > 0 && isRepeated && !endsInComma {
				return r.in.Buffered()[:at+1], true
			}
		}
	}
	return nil, false
}

var bearsOnOthers = pattern(`=|->|\+\+|\.\.\.|\bdo\b|/\*|\(\*|"""|'''|^\s*\w+ *:`)

// mayBearOnOthers reports whether a formula may be more than an expression in literals.
func (r *reader) mayBearOnOthers(formula []byte) bool {
	return len(r.variables) > 0 || bearsOnOthers().Match(formula) || control().Match(bytes.TrimSpace(formula))
}

// readAsProgram reads the rest of the text as a program, together with what has been kept.
func (r *reader) readAsProgram() {
	from, role := r.from, unsaid
	if !r.isKept {
		from, role = r.current.start, r.printout.role
		r.finish()
	}
	r.moveTo(from)
	r.in.Keep(text.Nowhere)
	given := r.judge.lastLine
	r.agree(r.in, func(attempt *reader) {
		attempt.printout.role, attempt.isSession, attempt.hasPrompts, attempt.judge.givenLine = role, r.isSession && !r.isKept, r.hasPrompts, given
		for _, v := range r.variables {
			if v.line < from.line {
				attempt.inherit(v)
			}
		}
	}, func(e entry.Entry) {
		if e.Line > given {
			r.judge.emit(e)
		}
	})
}

// inherit takes a variable of data that is not read again.
func (r *reader) inherit(from *variable) {
	v := &variable{name: from.name, line: from.line, value: value{kind: unknown}, isGivenOut: true}
	if from.holdsLattices() {
		v.value = value{kind: collection, isGiven: true}
	} else if from.value.kind == scalar && from.value.number.IsInteger() && !from.value.isComputed {
		v.value = from.value
	}
	r.assign(v)
}
