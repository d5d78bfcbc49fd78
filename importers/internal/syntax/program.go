package syntax

import (
	"errors"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/language"
)

// A program is what a reader knows of the text in its own language.
type program struct {
	// foreign counts the statements that cannot be of that language.
	foreign int
	// definitions is what the functions so far may do, or nil.
	definitions *effects
	hasImports  bool
	// isStopped says that the program may have ended, so that later statements need not have run.
	isStopped bool
	// isAtRest says that all is given out, and that the text is waited for.
	isAtRest bool
}

var errStopped = errors.New("the program may have ended before this")

// statements reads the statements of a line in the reader's own language.
func (r *reader) statements() {
	start := r.here()
	r.begin(r.own, r.own.Set)
	for isFirst := true; !r.endsLine(); isFirst = false {
		if r.own.Ends.Has(r.mark) {
			r.next()
			continue
		}
		at, name, data := r.snapshot(), r.name, r.data
		r.current.hasContent = true
		if r.statement(); r.failure == nil {
			continue
		}
		failure, sawForm := r.failure, r.sawForm
		if r.hasSpilled {
			r.pending[0].value = brokenAt(r.start.line, failure)
			r.concludePending(1)
			r.unread(failure)
			continue
		}
		r.restore(at)
		u := r.unread(failure)
		u.hasMatrix = u.hasMatrix || sawForm
		if end := r.snapshot(); isFirst && !u.isCompound && !u.isDefinition && !r.isStopped {
			r.moveTo(start)
			if r.name, r.data = name, data; r.dataLine() {
				return
			}
			r.lang, r.possible, r.name, r.data = r.own, r.own.Set, "", nil
			r.restore(end)
		}
		r.reset()
		r.passOver(u)
	}
}

// statement evaluates a statement and gives it effect, unless that fails.
func (r *reader) statement() {
	name, data := r.name, r.data
	r.name, r.data, r.possible = "", nil, r.own.Set
	r.reset()
	r.pending = append(r.pending[:0], statement{})
	s := &r.pending[0]
	var updated *variable
	switch {
	case r.isStopped && !r.current.isPrompted:
		r.fail(errStopped)
	case r.startsPrinter():
		r.printer()
	case r.startsAddition():
		r.addition(s)
	case r.startsUpdate():
		updated = r.variables[r.text]
		r.update(s)
	default:
		r.plainStatement(s, name, data)
	}
	if !r.endsLine() && !r.own.Ends.Has(r.mark) {
		r.unexpected()
	}
	if r.usesSage && !r.hasImports || r.hasForeignCall {
		r.foreign++
	}
	if r.failure != nil {
		return
	}
	line := r.start.line
	isNewMatrix := len(r.pending) == 1 && s.name == "" && s.value.variable == nil && s.value.kind > vector
	if isNewMatrix && r.printout.role == unsaid && s.owner == nil {
		s.owner = &variable{line: s.value.line} // a later statement may build on it
	}
	r.concludePending(len(r.pending))
	if updated != nil {
		r.spoilAliases(updated, line)
	}
}

// plainStatement reads an expression, and the target that it is assigned to if any. Comments have given
// it a name and data.
func (r *reader) plainStatement(s *statement, name string, data []byte) {
	if r.kind == wordToken && r.text == "return" && r.isIn(language.GAP) {
		r.next()
		r.skipLineEnds()
	}
	if s.target = r.target(); s.name == "" && r.key.sign == r.own.Assign {
		s.target = r.key
	}
	s.value = r.wholeExpression().annotated(name, data)
	s.isRow = s.value.kind == vector && s.value.variable == nil && (s.name == "" || s.value.isPrinted && r.rowFollows())
}

// spoilAliases deals with the variables that shared the numbers of one that the statement on a
// line has updated, perhaps in place.
func (r *reader) spoilAliases(updated *variable, line int) {
	for _, alias := range updated.aliases {
		r.spoil(alias, line, errors.New("it shares its numbers with "+updated.name), true)
	}
	share(r.variables[updated.name], updated.aliases)
}

// wholeExpression reads an expression, and fails if the statement goes on in the next line.
// Only an operator that is evaluated may do that.
func (r *reader) wholeExpression() value {
	r.joinsOperators = r.own.NeedsEnd && r.pending[0].name != ""
	v := r.expression()
	if r.joinsOperators && r.kind == lineToken && r.failure == nil && r.continuesBelow() {
		r.refuse("the rest of the statement")
	}
	r.joinsOperators = false
	return v
}

var update = pattern(`^ *([-+*/^@]|\*\*|//|\.\*):?=[^=]`)

func (r *reader) startsUpdate() bool {
	return r.kind == wordToken && r.own.Updates && r.variables[r.text] != nil && update().Match(r.ahead(promptLength))
}

// update reads a statement such as G *= 2.
func (r *reader) update(s *statement) {
	old := r.variables[r.text]
	s.target = target{name: r.text, sign: r.own.Assign, line: r.start.line}
	r.next()
	mark, isJoined := strings.CutSuffix(r.mark, r.own.Assign)
	op := r.own.Operators[mark]
	if !isJoined || op == 0 || mark == ".*" && r.isIn(language.Julia) {
		r.refuse("this assignment")
		return
	}
	left := r.recall(old, s.line)
	s.value = r.combine(left, op, r.operand(r.wholeExpression))
}

func (r *reader) startsPrinter() bool {
	return r.kind == wordToken && r.variables[r.text] == nil && r.own.Printers.Has(r.text) && r.signAhead() == ""
}

// printer reads a statement such as print("G =", G). What it prints is like a statement of its own.
func (r *reader) printer() {
	r.next()
	var args []argument
	if r.opensCall() {
		args = r.arguments(nil)
	} else if !r.endsLine() && r.isIn(language.Magma|language.Python|language.Sage) {
		args = []argument{{value: r.expression()}}
	}
	r.pending = r.pending[:0]
	for _, a := range args {
		if a.variable != nil {
			r.used = slices.DeleteFunc(r.used, func(v *variable) bool { return v == a.variable })
		}
		if a.variable != nil || a.substantial() && (a.kind != vector || r.as.OneRow()) {
			r.pending = append(r.pending, statement{value: a.value})
		}
	}
}

// startsAddition reports whether a statement begins as one that appends to a list does.
func (r *reader) startsAddition() bool {
	adder, _, _ := strings.Cut(string(r.own.Adders), " ")
	if r.kind != wordToken || adder == "" {
		return false
	}
	return r.text == adder && r.variables[adder] == nil || adder[0] == '.' && r.comesNext(adder+"(")
}

// addition reads L.append(G), or a call such as Append(~L, G).
func (r *reader) addition(s *statement) {
	isMethod, name := r.own.Adders[0] == '.', r.text
	closer := ")"
	if r.next(); isMethod {
		r.next()
		r.next()
		r.next()
	} else if closer = closerOf(r.mark); r.opensCall() {
		r.next()
		r.take("~")
		name = r.text
		if r.next(); !r.take(",") {
			r.unexpected()
		}
	} else {
		r.unexpected()
	}
	whole := r.variables[name]
	if whole == nil || whole.value.kind != collection && !whole.value.isEmpty {
		r.refuse("appending to anything but a list of matrices")
	}
	r.pinned++
	s.target, s.value = target{name: name, part: "[]", sign: r.own.Assign, line: r.start.line}, r.expression()
	if r.pinned--; !r.take(closer) {
		r.unexpected()
	} else if s.value.kind <= vector && !s.value.isForm() {
		r.refuse("appending anything but a matrix")
	}
}
