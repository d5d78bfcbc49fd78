package syntax

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/latcat/latcat/importers/internal/language"
)

// passOver accounts for a statement that is not evaluated. Whatever it may change becomes
// unknown. If it may build a lattice, that is an error, and what it builds on are ingredients.
// A mere question leaves its lattices as they are.
func (r *reader) passOver(u *unread) {
	if r.declares(u) {
		return
	}
	e, t := r.effectsOf(u), r.targetOf(u)
	cause := fmt.Errorf("%w; print the matrix in %s, and give that instead", u.cause(), u.lang.Name)
	r.key = target{}
	r.isStopped = r.isStopped || !u.isDefinition && !r.current.isPrompted && u.has(u.lang.Stops)
	if u.isDefinition {
		r.define(u, e, cause)
		return
	}
	isBuilding := u.hasMatrix || u.isCut || r.builds(u, e, t)
	if r.definitions != nil && r.mentionsUnknown(e) {
		isBuilding = isBuilding || t.name != "" && len(r.latticesAmong(r.definitions.held)) > 0
		e.include(r.definitions)
	}
	r.judge.makeIngredients(r.vectorsAsked(e), u.line)
	held := r.latticesAmong(e.held)
	for _, v := range r.latticesAmong(e.mentioned) {
		v.isConsulted = v.isConsulted || !isBuilding || !slices.Contains(held, v)
	}
	if t.name != "" && !r.isReadAfter(u, t.name) {
		held = slices.DeleteFunc(held, func(v *variable) bool { return v.name == t.name })
	}
	delete(e.assigned, t.name)
	s := statement{target: t, value: value{kind: unknown}}
	if r.change(u, e, cause) && t.name == "" && !u.hasMatrix {
		r.judge.makeIngredients(held, u.line)
		isBuilding = false // it has been reported
	}
	if isBuilding {
		s.value = brokenAt(u.line, cause)
		r.judge.makeIngredients(held, u.line)
		r.deliver(&s, s.value)
	} else if t.name == "" {
		r.noteQuestion(u, held)
	}
	r.rebind(u, e, &s, held)
}

// cause says what was not understood.
func (u *unread) cause() error {
	switch {
	case u.isDefinition:
		return errors.New("a function is not evaluated")
	case u.isCompound:
		return errors.New("a loop or a condition is not evaluated")
	}
	return u.failure
}

// targetOf returns the one name that a simple statement assigns to, if it does.
func (r *reader) targetOf(u *unread) target {
	if r.key.sign == u.lang.Assign {
		return r.key
	}
	if u.isName(0) && u.at(1).text == u.lang.Assign && !u.isDefinition && u.at(2).text != "if" {
		return target{name: u.at(0).text, sign: u.lang.Assign, line: u.line}
	}
	return target{}
}

func (r *reader) isReadAfter(u *unread, name string) bool {
	return u.at(1).text != u.lang.Assign || slices.ContainsFunc(u.words[1:], func(w word) bool { return w.text == name })
}

// latticesAmong returns the variables with some names that hold lattices, in a fixed order.
func (r *reader) latticesAmong(some names) (found []*variable) {
	for _, name := range slices.Sorted(maps.Keys(some)) {
		if v := r.variables[name]; v != nil && some[name] && v.holdsLattices() {
			found = append(found, v)
		}
	}
	return found
}

func (r *reader) mentionsUnknown(e *effects) bool {
	for name := range e.mentioned {
		if v := r.variables[name]; v != nil && (v.value.kind == unknown || v.value.kind == broken) {
			return true
		}
	}
	return false
}

// declares deals with an import that leaves names with the meaning that the tables give them, and
// with a declaration of the variables of polynomials. It reports whether the statement is one.
func (r *reader) declares(u *unread) bool {
	if u.isImport() {
		r.hasImports = true
		for i, w := range u.words {
			isUsual := language.Words("numpy,np sympy,sp").Has(u.at(i-1).text + "," + u.at(i+1).text)
			if w.text == "as" && !isUsual {
				return false
			}
		}
		return language.Modules.Has(u.at(1).text)
	}
	const makers language.Words = "PolynomialRing polynomial_ring var symbols polygens"
	isRing := func(w word) bool {
		return u.lang.Rings.Has(w.text) || language.Words("Integers Rationals RationalField IntegerRing").Has(w.text)
	}
	sign := slices.IndexFunc(u.words, func(w word) bool { return w.text == u.lang.Assign })
	makesRing := makers.Has(u.at(sign+1).text) || isRing(u.at(sign+1)) && u.at(sign+2).text == "["
	if sign < 0 || u.isCompound || !makesRing {
		return false
	}
	for i := sign + 2; i < len(u.words); i++ {
		if w := u.at(i); w.kind == wordToken && (!isRing(w) || u.at(i+1).text == "(" && u.at(i+2).text != ")") {
			return false
		}
	}
	for _, w := range u.words[:sign] {
		if v := r.variables[w.text]; v != nil {
			v.isOverwritten = true
			delete(r.variables, w.text)
		}
	}
	return true
}

// define remembers what a function may do when it is called.
func (r *reader) define(u *unread, e *effects, cause error) {
	name := u.at(0).text
	if u.isKeyword(u.at(0)) {
		at := slices.IndexFunc(u.words, func(w word) bool { return w.text == "(" || w.text == ":" || w.kind == lineToken })
		name = u.at(at - 1).text
	}
	if !u.lang.AssignsGlobals && !u.has("global nonlocal") {
		e.assigned = names{}
	}
	delete(e.assigned, name)
	delete(e.altered, name)
	for _, parameter := range u.parameters() {
		e.held[parameter] = false
	}
	if r.definitions == nil {
		r.definitions = newEffects()
	}
	r.definitions.include(e)
	if u.hasMatrix || u.isCut {
		r.reject(u.line, cause)
	}
	r.assign(&variable{name: name, line: u.line, value: value{kind: unknown}, isFunction: true})
}

// parameters returns the names in the first brackets of a definition.
func (u *unread) parameters() (found []string) {
	opener := slices.IndexFunc(u.words, func(w word) bool { return isOpener(w.text) })
	for i := opener + 1; opener >= 0 && i < u.at(opener).partner; i++ {
		found = append(found, u.at(i).text)
	}
	return found
}

// builds reports whether a statement with some effects and a target may make a matrix.
func (r *reader) builds(u *unread, e *effects, t target) bool {
	if field := fieldOf(t.name); field == GramField || field == ignoredField || field >= RankField {
		return field == GramField
	}
	hasList := r.mentionsList(e)
	assignedUpTo := 0
	if isOfR := u.at(1).text == "<" && u.at(2).text == "-"; t.name != "" || isOfR {
		assignedUpTo = len(u.words)
	}
	for i, w := range u.words {
		if u.isAssignment(i) && (!u.isCompound || u.at(u.spanBefore(i)-1).text != "for") {
			assignedUpTo = max(assignedUpTo, u.spanAfter(i))
		}
		startsRow := w.kind == numberToken && u.at(w.within).text == "[" && !u.followsOperand(w.within)
		if startsRow && r.as.OneRow() || r.buildsAt(u, i, hasList && e.carriers[w.text], i < assignedUpTo) {
			return true
		}
	}
	return false
}

func (r *reader) mentionsList(e *effects) bool {
	return slices.ContainsFunc(r.latticesAmong(e.mentioned), func(v *variable) bool { return v.value.kind == collection })
}

// buildsAt reports whether the word at a place makes a matrix, or is one from which another is
// made. It isMember if it stands for one of a list, and isAssigned if it is in a value that is assigned.
func (r *reader) buildsAt(u *unread, i int, isMember, isAssigned bool) bool {
	v := r.variables[u.at(i).text]
	isMatrix := u.isName(i) && !u.isAssignment(i+1) && (v != nil && (v.holdsLattices() || v.isMember) || isMember)
	isMaker := u.makesMatrix(i, v != nil) || isAssigned && (language.MayMakeMatrix(u.calleeOf(i+1)) || u.startsTable(i))
	switch {
	case !isMatrix && !isMaker, r.isAsked(u, i), isMatrix && u.isGoneThrough(i, v), u.isLoop() && r.wrapsMember(u, i):
		return false
	case isAssigned || u.isWithin(i, u.isAdder):
		return true
	case u.compares, u.isWithin(i, func(callee string) bool { return !u.lang.Printers.Has(callee) }):
		return false
	}
	return !isMatrix || u.isOperandOfOperator(i)
}

func (u *unread) isAdder(callee string) bool {
	return u.lang.Adders.Has(callee) || u.lang.Adders.Has("."+callee)
}

// isGoneThrough reports whether the name at a place, whose variable v may be nil, is the list of a loop or its member.
func (u *unread) isGoneThrough(i int, v *variable) bool {
	return u.at(i-1).text == "in" || u.at(i+1).text == "in" || u.isLoop() && v != nil && v.value.kind == collection
}

// wrapsMember reports whether a place is in a call, as in L := LatticeWithGram(g), that only says
// that a variable without a known value is a Gram matrix.
func (r *reader) wrapsMember(u *unread, i int) bool {
	opener := u.at(i).within
	if u.calleeOf(i+1) != "" {
		opener = i + 1
	}
	v := r.variables[u.at(opener+1).text]
	isUnknown := u.isName(opener+1) && (v == nil || v.isMember)
	isWholeValue := u.at(opener-2).text == u.lang.Assign && u.at(opener).partner == opener+2 && u.endsPart(opener+3)
	return isUnknown && isWholeValue && u.lang.TakesGram(u.calleeOf(opener))
}

// isLoop reports whether the statement may go through the members of a list.
func (u *unread) isLoop() bool {
	return u.isCompound || language.Words("for foreach Do Table").Has(u.at(0).text)
}

// makesMatrix reports whether the word at a place, unless it isShadowed, names a call that gives a matrix.
func (u *unread) makesMatrix(i int, isShadowed bool) bool {
	name := u.calleeOf(i + 1)
	if name != "" && u.at(i-1).text == "." {
		return language.Words("np numpy").Has(u.at(i-2).text) && u.lang.Makes("np."+name) && !language.Words("array asarray").Has(name)
	}
	return name != "" && !isShadowed && u.lang.Makes(name)
}

// isOperandOfOperator reports whether an arithmetical operator touches the name at a place.
func (u *unread) isOperandOfOperator(i int) bool {
	isOperator := func(w word) bool {
		isPunctuation := closerOf(w.text) != "" || language.Words(") ] } , ; : . > && || ! $").Has(w.text)
		return w.kind == markToken && !isPunctuation && (w.text != "//" || u.lang.Set != language.Mathematica) || language.Words("div mod").Has(w.text)
	}
	next := u.at(i + 1)
	isIndexed := isOpener(next.text) || next.text == "." && u.lang.Operators["."] == 0
	isProduct := u.lang.Set&(language.Mathematica|language.Maxima) != 0 && (next.text == "." || u.followsOperand(i))
	return !isIndexed && (isOperator(u.at(i-1)) && u.at(i-1).text != "~" || isOperator(next) || isProduct)
}

// change spoils the variables that a statement may change, and reports whether any held a lattice.
func (r *reader) change(u *unread, e *effects, cause error) (hasSpoilt bool) {
	spoil := func(name string, inPlace bool) {
		v := r.variables[name]
		if v == nil || v.isFunction {
			return
		}
		hasSpoilt = hasSpoilt || v.holdsLattices()
		r.spoil(v, u.line, cause, inPlace && u.lang.SharesValues)
	}
	for _, name := range slices.Sorted(maps.Keys(e.mentioned)) {
		v := r.variables[name]
		if (e.altered[name] || e.exposed[name]) && (e.carriers[name] || v != nil && v.isFunction && e.altered[name]) && u.lang.SharesValues {
			maps.Copy(e.exposed, e.held)
		}
	}
	if e.reachesAll || u.at(0).text == "from" && u.last().text == "*" {
		for name, v := range r.variables {
			if v.value.kind != unknown && v.value.kind != broken {
				e.assigned[name] = true
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.changedNames(e))) {
		spoil(name, e.altered[name] || e.exposed[name])
	}
	return hasSpoilt
}

func (r *reader) changedNames(e *effects) names {
	changed := maps.Clone(e.assigned)
	maps.Copy(changed, e.altered)
	for name, isExposed := range e.exposed {
		if v := r.variables[name]; isExposed && v != nil && v.value.isChangeable(e.altersForms) {
			changed[name] = true
		}
	}
	return changed
}

// isChangeable reports whether a function that is given v can change it. It can change a
// lattice only withForms.
func (v *value) isChangeable(withForms bool) bool {
	switch v.kind {
	case scalar, quoted, ring, space, polynomial:
		return false
	case lattice:
		return withForms
	default:
		return true
	}
}

// noteQuestion tells the user of a function, unknown to the tables, that is taken to leave some lattices alone.
func (r *reader) noteQuestion(u *unread, held []*variable) {
	if r.current.isPrompted && r.printout.role == unsaid {
		r.printout.role = afterQuestion
	}
	for i := range u.words {
		name := u.calleeOf(i)
		if len(held) == 0 || u.isLoop() || name == "" || language.IsHarmless(name) || u.lang.Printers.Has(name) || len(held[0].notes) > 2 {
			continue
		}
		held[0].notes = append(held[0].notes, fmt.Sprintf("%.40s(...) on line %d is not evaluated; this is the lattice that it was given", name, u.line))
		return
	}
}

// rebind gives the names that a statement sets their unknown values, which may share numbers
// with the variables that it held.
func (r *reader) rebind(u *unread, e *effects, s *statement, held []*variable) {
	hasList := r.mentionsList(e)
	if !u.lang.SharesValues {
		held = nil
	}
	for name, isHeld := range e.held {
		if v := r.variables[name]; isHeld && v != nil && !v.holdsLattices() && len(v.aliases) > 0 {
			held = append(held, v)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.changedNames(e))) {
		v := r.variables[name]
		if v == nil && (e.assigned[name] || e.altered[name]) {
			v = &variable{name: name, line: u.line, value: value{kind: unknown}}
			r.assign(v)
		}
		if v != nil && e.assigned[name] {
			v.isMember = hasList && e.carriers[name]
		}
		if v != nil && !v.isFunction && (e.carriers[name] || e.altered[name] && r.builds(u, e, target{})) {
			share(v, held)
		}
	}
	if owner := r.ownerOf(s); owner != nil {
		r.used = r.used[:0]
		r.remember(s.target, owner, s.value)
		if s.name != "" {
			share(owner, held)
		}
	}
}
