package syntax

import (
	"errors"

	"github.com/latcat/latcat/importers/internal/language"
)

var errEmpty = errors.New("the matrix is empty")

// dataLine reads a line that has only literals and names for them, and reports whether it
// was one. Otherwise it has read nothing.
func (r *reader) dataLine() bool {
	start, name, data := r.here(), r.name, r.data
	r.pending = r.pending[:0]
	r.begin(nil, r.possibleLanguages())
	isGiven := false
	defer func() { r.onThisLine = nil }()
	for r.failure == nil && !r.endsLine() {
		if r.mark == ";" || r.mark == "," || r.mark == "$" {
			r.next()
			continue
		}
		if len(r.pending) > 0 {
			r.noteName(&r.pending[len(r.pending)-1])
		}
		r.dataStatement()
		if isGiven = isGiven || r.hasSpilled; len(r.pending) > mostHeld && r.failure == nil {
			r.concludePending(len(r.pending))
			r.dropReplay()
			isGiven = true
		}
	}
	switch {
	case r.failure == nil:
		r.concludePending(len(r.pending))
	case isGiven || isFinal(r.failure):
		r.abandonLine()
	default:
		r.moveTo(start)
		r.name, r.data, r.pending = name, data, r.pending[:0]
		return false
	}
	return true
}

func (r *reader) noteName(s *statement) {
	if r.onThisLine == nil {
		r.onThisLine = map[string]bool{}
	}
	r.onThisLine[s.name] = true
}

func (r *reader) possibleLanguages() language.Set {
	if r.own != nil {
		return r.own.Set
	}
	return r.prompted
}

// abandonLine reports the failure of data that cannot be read again, and goes on where the
// next record may begin.
func (r *reader) abandonLine() {
	last := &r.pending[len(r.pending)-1]
	last.value, last.isRow = brokenAt(r.start.line, r.failure), false
	if cut, ok := errors.AsType[cutOff](r.failure); ok {
		last.value.line = cut.line
	}
	r.concludePending(len(r.pending))
	switch {
	case errors.Is(r.failure, errDepth) || errors.Is(r.failure, errBinary):
		r.in.Stop()
	case r.first && !r.closes() && r.start.offset > r.current.start.offset && r.kind != endToken:
		r.moveTo(r.start)
	case !r.endsLine():
		r.skipLine()
	}
}

// dataStatement reads a literal, and the name for it if any.
func (r *reader) dataStatement() {
	name, data, isFirst := r.name, r.data, len(r.pending) == 0
	r.name, r.data, r.possible, r.used = "", nil, r.possibleLanguages(), r.used[:0]
	if r.kind == wordToken && r.text == "return" {
		r.next()
		r.skipLineEnds()
	}
	t := r.target()
	if t.name == "" && isFirst && !r.startsPrintedRow() {
		t = r.key
	}
	r.pending = append(r.pending, statement{target: t})
	if !r.isLabel(t) {
		r.refuse("this assignment")
	}
	v := r.expression().annotated(name, data)
	if r.failure != nil {
		return
	}
	s := &r.pending[len(r.pending)-1]
	s.value, s.isRow = v, v.kind == vector && (t.name == "" || v.isPrinted && r.rowFollows())
	switch {
	case t.name != "":
		r.checkNamed(s)
	case v.isTag && !v.isMember && r.mark == "[": // a tag, and the matrix comes next
		s.value = value{}
		return
	default:
		r.checkUnnamed(s, isFirst && r.endsLine())
	}
	r.endDataStatement(s)
}

// checkNamed holds a named literal against the language of the program that it stands in, if any.
func (r *reader) checkNamed(s *statement) {
	if r.own == nil {
		return
	}
	isCaption := s.sign == ":" && r.mark != ";" && r.mark != "$"
	if s.sign != r.own.Assign && !isCaption {
		r.foreign++
	}
	if s.value.kind == scalar { // only the language can say what that is
		s.value = value{kind: unknown}
	}
}

// checkUnnamed decides what a value without a name is, which isAlone on its line or not: a
// lattice, an error, or only a part of some text.
func (r *reader) checkUnnamed(s *statement, isAlone bool) {
	switch v := &s.value; {
	case v.isEmpty && isAlone && (r.in.Live || r.isRecord || r.hasDelivered) && !r.isSession:
		*v = brokenAt(v.line, errEmpty)
	case v.kind == symbol && v.text == aRecord && r.isRecord:
		*v = brokenAt(v.line, errNoGram)
	case v.hasSquare() && !v.isForm() && isAlone && !r.isSession:
		*v = loneForm(*v, !r.isRecord)
	case v.isTag && !r.isRecord && r.isBracketedRemark(), !v.substantial() && (v.kind != symbol || v.isName):
		r.refuse("text")
	}
}

// isBracketedRemark reports whether the line so far begins with a bracket and a letter, and has no matrix.
func (r *reader) isBracketedRemark() bool {
	line := r.in.Between(r.current.start.offset, r.passed.offset)
	return remarkStart().Match(line) && !holdsMatrix().Match(line)
}

var remarkStart = pattern(`^\s*[(\[{] *\pL`)

// loneForm returns a polynomial in one variable, which isLone if it may not stand among larger lattices.
func loneForm(v value, isLone bool) value {
	if v = v.asForm(); v.entry != nil {
		v.entry.IsLone = isLone
	}
	return v
}

// isLabel reports whether a target only names a literal. It does not if it is a caption, or
// if a program may mean something else by it.
func (r *reader) isLabel(t target) bool {
	switch {
	case t.name == "":
		return true
	case t.sign == ":" && AltersMeaning(t.name+":"), control().MatchString(t.name + t.sign):
		return false
	}
	if r.own == nil || t.sign == r.own.Assign || t.part != "" {
		return true
	}
	// With the sign of another language, it may be a comparison with a variable of the program.
	old := r.variables[t.name]
	return old == nil || t.sign == ":" && old.isConsulted
}

// endDataStatement fails unless what follows a statement leaves its value alone.
func (r *reader) endDataStatement(s *statement) {
	isLiteral := s.value.substantial() && s.value.kind != polynomial
	switch {
	case r.kind == lineToken && s.sign == ":=" && r.continuesBelow():
		r.refuse("the next line")
	case r.endsLine(), r.mark == ";", r.mark == "$", r.mark == ",":
	case (r.mark == "." || r.mark == ":") && !r.spaced && !r.tight:
		r.next()
	case r.spaced && (r.kind == wordToken || r.kind == stringToken) && r.signAhead() != "":
	case r.spaced && isLiteral && r.mark == "[" && s.name == "":
	case isLiteral && r.mark == "{" && r.in.Peek(0) == '"' && s.name == "": // the next object of JSON
	default:
		r.unexpected()
	}
}

// startsPrintedRow reports whether the bracket just opened has numbers, no commas or
// semicolons, and closes on its line.
func (r *reader) startsPrintedRow() bool {
	return r.key.name != "" && (r.mark == "[" || r.mark == "(") && restOfRow().Match(r.ahead(screenLine))
}

var restOfRow = pattern(`^[^,;\[(]*[\])] *$`)

// continuesBelow reports whether a statement that has no end yet goes on after this line end,
// as it may in Magma and GAP.
func (r *reader) continuesBelow() bool {
	if r.in.Idle() {
		return false
	}
	at := r.snapshot()
	defer r.restore(at)
	for r.kind == lineToken && !r.in.Idle() {
		r.next()
	}
	isInfix := r.kind == wordToken && infixWords.Has(r.text) && r.text != "for" && r.text != "if"
	startsLiteral := r.opens() && r.lang == nil
	return isInfix || r.kind == markToken && r.mark != ";" && !startsLiteral
}
