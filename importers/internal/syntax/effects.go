package syntax

import (
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/language"
)

// This file finds, from its words alone, what a statement that is not evaluated may do to
// variables. It errs towards too much.

type names map[string]bool

// effects are those of a statement, or of all the functions that a program has defined.
type effects struct {
	// assigned names may get another value, altered ones may be changed in place, and exposed
	// ones are given to a function that may do that, unless they are lattices.
	assigned, altered, exposed names
	// mentioned are all names, and held those whose value is not only asked about.
	mentioned, held names
	// carriers are the names that the statement itself makes stand for a matrix, or for a part of one.
	carriers    names
	reachesAll  bool
	altersForms bool // a call may be told to work in place
}

func newEffects() *effects {
	return &effects{assigned: names{}, altered: names{}, exposed: names{}, mentioned: names{}, held: names{}, carriers: names{}}
}

func (e *effects) include(more *effects) {
	maps.Copy(e.assigned, more.assigned)
	maps.Copy(e.altered, more.altered)
	maps.Copy(e.exposed, more.exposed)
	maps.Copy(e.mentioned, more.mentioned)
	maps.Copy(e.held, more.held)
	e.reachesAll, e.altersForms = e.reachesAll || more.reachesAll, e.altersForms || more.altersForms
}

// isName reports whether the word at a place may be a variable: it is no keyword, field or keyword of a call.
func (u *unread) isName(i int) bool {
	w := u.at(i)
	isField := u.at(i-1).text == "." && u.lang.Operators["."] == 0 && u.at(i-2).text != "@" || u.at(i-1).text == "`"
	return w.kind == wordToken && !u.isKeyword(w) && !isField && !u.isKeySign(i+1)
}

// isKeySign reports whether the word at a place is the sign after a keyword in a call, or after a key in a record.
func (u *unread) isKeySign(i int) bool {
	w := u.at(i)
	return w.text == u.lang.Assign && u.lang.KeySigns.Has(w.text) && w.within >= 0 && u.followsOperand(w.within) &&
		u.at(w.within).text == "(" && language.Words("( , ; :").Has(u.at(i-2).text) && !u.isInFunction(i)
}

// isInFunction reports whether a function begins within the bracket around a place, before it.
func (u *unread) isInFunction(i int) bool {
	return u.lang.NeedsEnd && u.isCompound && slices.ContainsFunc(u.words[u.at(i).within:i], func(w word) bool { return u.lang.Opens.Has(w.text) })
}

func (u *unread) isAssignment(i int) bool {
	w := u.at(i)
	switch {
	case w.kind != markToken || u.isKeySign(i):
		return false
	case w.text == u.lang.Assign, w.text == "++", w.text == "--", w.text == "::" && u.lang.Assign == ":":
		return true
	}
	return len(w.text) > 1 && strings.HasSuffix(w.text, "=") && !comparisons.Has(w.text)
}

const comparisons language.Words = "== != ~= <= >= === =!= .== <> eq ne"

// endsPart reports whether the word at a place parts one simple statement or argument from the next.
func (u *unread) endsPart(i int) bool {
	w := u.at(i)
	isTuple := w.within < 0 && u.lang.Set&(language.GP|language.Octave|language.Maxima) == 0
	return w.kind == lineToken || w.text == ";" || w.text == "$" || w.text == "," && !isTuple || w.text == ":" && u.lang.Closes == "" && u.lang.Assign != ":" ||
		u.isKeyword(w) && !language.Words("and or not in is div mod cat join meet eq ne select lambda").Has(w.text) && w.within < 0
}

// spanBefore returns the first place of the part that ends before i, and spanAfter the end of that which begins after i.
func (u *unread) spanBefore(i int) int {
	for i--; i >= 0 && !isOpener(u.at(i).text) && !u.endsPart(i) && !u.isAssignment(i); i-- {
		i = min(i, u.at(i).partner)
	}
	return i + 1
}

func (u *unread) spanAfter(i int) int {
	for i++; i < len(u.words) && u.at(i).partner >= i && !u.endsPart(i); i++ {
		i = u.at(i).partner
	}
	return i
}

// calleeOf returns the name of the function whose arguments begin with the bracket at a place, or "".
func (u *unread) calleeOf(opener int) string {
	bracket := "("
	if u.lang.Set == language.Mathematica {
		bracket = "["
	}
	if opener < 0 || u.at(opener).text != bracket || u.at(opener-1).kind != wordToken || !u.followsOperand(opener) {
		return ""
	}
	return u.at(opener - 1).text
}

// isWithin reports whether a place is in the arguments of a call whose name passes a test.
func (u *unread) isWithin(i int, test func(callee string) bool) bool {
	for opener := u.at(i).within; opener >= 0; opener = u.at(opener).within {
		if callee := u.calleeOf(opener); callee != "" && test(callee) {
			return true
		}
	}
	return false
}

// hasMethod reports whether a method whose name passes a test is applied to the operand at a place.
func (u *unread) hasMethod(i int, test func(method string) bool) bool {
	for i++; u.at(i).text == "." || isOpener(u.at(i).text) && u.at(i).partner > i; i++ {
		if u.at(i).text != "." {
			i = u.at(i).partner
		} else if i++; u.lang.Operators["."] == 0 && test(u.at(i).text) {
			return true
		}
	}
	return false
}

// operandStart returns the first place of the operand that ends at i, with its indices and methods.
func (u *unread) operandStart(i int) int {
	for i > 0 {
		switch partner := u.at(i).partner; {
		case partner < i && u.followsOperand(partner):
			i = partner - 1
		case partner < i:
			return partner
		case u.at(i-1).text == ".":
			i -= 2
		default:
			return i
		}
	}
	return 0
}

func (u *unread) collect(into names, from, to int) {
	for i := from; i < to; i++ {
		if u.isName(i) {
			into[u.at(i).text] = true
		}
	}
}

// effectsOf returns what a statement may do, without the functions that it may call.
func (r *reader) effectsOf(u *unread) *effects {
	e := newEffects()
	if e.reachesAll = u.isCut || u.runsString; u.isCut {
		return e
	}
	for i, w := range u.words {
		r.noteWord(u, e, i)
		if u.isName(i) {
			e.mentioned[w.text], e.held[w.text] = true, e.held[w.text] || !r.isAsked(u, i)
		}
		e.altersForms = e.altersForms || language.Words("True in_place inplace __setitem__").Has(w.text)
		if w.text == "out" && u.isKeySign(i+1) {
			u.collect(e.altered, i+2, u.spanAfter(i+1))
		}
	}
	return e
}

// noteWord takes what the word at a place may change.
func (r *reader) noteWord(u *unread, e *effects, i int) {
	switch w := u.at(i); {
	case u.isAssignment(i):
		r.noteAssignment(u, e, i)
	case w.kind == wordToken && u.lang.Binds.Has(w.text) && u.at(i-1).text != "." && u.at(i-1).text != "end":
		r.noteBinding(u, e, i)
	case r.runsCode(u, i):
		e.reachesAll = true
	case w.kind == markToken && u.lang.Changers.Has(w.text) && !u.followsOperand(i):
		u.collect(e.altered, i+1, i+2)
	case w.text == "@" && u.at(i+1).text == ".": // Julia then assigns in place
		u.collect(e.altered, i+2, len(u.words))
	case u.lang.Defines.Has(w.text): // its parameters may stand for any argument
		u.collect(e.carriers, u.spanBefore(i), i)
		if w.kind == wordToken {
			u.collect(e.carriers, i, u.spanAfter(i))
		}
	case u.calleeOf(i) != "":
		r.noteCall(u, e, i)
	case u.lang.Set == language.Julia && w.kind == wordToken && strings.HasSuffix(w.text, "!") && u.calleeOf(i+1) == "":
		u.collect(e.exposed, 0, len(u.words))
	}
}

// runsCode reports whether the word at a place runs other code, as load and GP's \r do.
func (r *reader) runsCode(u *unread, i int) bool {
	name := u.at(i).text
	if name == `\` {
		return i == 0 && u.at(1).text == "r"
	}
	isOtherMethod := u.at(i-1).text == "." && name != "inject_variables"
	return u.lang.Runs.Has(name) && !isOtherMethod && r.variables[name] == nil && !u.isAssignment(i+1)
}

// noteAssignment takes the names before the sign at a place.
func (r *reader) noteAssignment(u *unread, e *effects, sign int) {
	targets := names{}
	for i := u.spanBefore(sign); i < sign; i++ {
		next := u.at(i + 1).text
		switch {
		case isOpener(u.at(i).text) && u.followsOperand(i):
			if u.calleeOf(i) != "" && u.at(i).partner+1 < sign {
				u.collect(e.altered, i, u.at(i).partner)
			}
			i = u.at(i).partner
		case !u.isName(i):
		case u.at(sign).text == u.lang.Assign && (i+1 == sign || language.Words(", ) ] >").Has(next)) || u.isDefinition && i == 0:
			targets[u.at(i).text] = true
		default:
			e.altered[u.at(i).text] = true
		}
	}
	if text := u.at(sign).text; text == "++" || text == "--" {
		u.collect(e.altered, sign+1, sign+2)
	}
	r.bind(u, e, targets, sign, true)
}

// noteBinding takes the names after the keyword at a place, such as those of a loop.
func (r *reader) noteBinding(u *unread, e *effects, keyword int) {
	end := keyword + 1
	for ; end < len(u.words) && u.at(end).kind != lineToken && !language.Words("in is = := : ; do ∈").Has(u.at(end).text); end++ {
		if u.lang.Defines.Has(u.at(keyword).text) && u.at(end).text == "(" {
			break
		}
	}
	if u.at(keyword).text == "function" && u.at(end).text == "=" { // Octave names the results first
		keyword, end = end, end+2
	}
	targets := names{}
	u.collect(targets, keyword+1, end)
	if u.at(keyword).text == "del" {
		maps.Copy(e.altered, targets)
	}
	isScoped := u.at(keyword).within >= 0 // as in a comprehension
	r.bind(u, e, targets, end, !isScoped)
}

// bind notes that some names get the value that follows a place, and with isLasting keep it.
func (r *reader) bind(u *unread, e *effects, targets names, at int, isLasting bool) {
	if isLasting {
		maps.Copy(e.assigned, targets)
	}
	for i, end := at+1, u.spanAfter(at); i < end; i++ {
		name := u.at(i).text
		if v := r.variables[name]; u.isName(i) && (e.carriers[name] || v != nil && (v.holdsLattices() || len(v.aliases) > 0)) && !r.isAsked(u, i) {
			maps.Copy(e.carriers, targets)
			return
		}
	}
}

// noteCall takes the arguments and the receiver of the call whose bracket is at a place.
func (r *reader) noteCall(u *unread, e *effects, opener int) {
	name, end := u.calleeOf(opener), u.at(opener).partner
	receiver, isMethod := u.operandStart(opener-1), u.at(opener-2).text == "."
	switch {
	case u.lang.Changers.Has(name):
		u.collect(e.altered, opener, end)
	case u.lang.Adders.Has(name) && !isMethod:
		u.collect(e.altered, opener, u.spanAfter(opener))
	case u.lang.Adders.Has("."+name) && isMethod:
		u.collect(e.altered, receiver, opener-1)
	case u.lang.SharesValues && !r.isHarmless(u, opener):
		for i := receiver; i < end; i++ {
			if u.isName(i) && !r.isHidden(u, i, receiver) {
				e.exposed[u.at(i).text] = true
			}
		}
	}
}

// isHarmless reports whether the call whose bracket is at a place leaves its arguments alone.
func (r *reader) isHarmless(u *unread, opener int) bool {
	name, isMethod := u.calleeOf(opener), u.at(opener-2).text == "."
	if v := r.variables[name]; v != nil && !isMethod {
		return v.isFunction && len(r.definitions.altered)+len(r.definitions.exposed) == 0
	}
	if language.IsFunctional(name) {
		for i := opener + 1; i < u.at(opener).partner; i = u.spanAfter(i-1) + 1 {
			last := u.at(u.spanAfter(i-1) - 1)
			v := r.variables[last.text]
			isFunction := last.kind == wordToken && (v == nil || !v.holdsLattices()) && !slices.ContainsFunc(u.words[i:u.spanAfter(i-1)], func(w word) bool { return u.lang.Defines.Has(w.text) })
			if isFunction && !language.IsHarmless(last.text) && !u.lang.Knows(last.text) {
				return false
			}
		}
		return true
	}
	return u.lang.Set == language.Julia && !strings.HasSuffix(name, "!") || language.IsHarmless(name) ||
		u.lang.Printers.Has(name) || u.lang.Records.Has(name) || u.lang.Knows(name) || u.lang.Knows("."+name) || u.lang.Knows("np."+name)
}
