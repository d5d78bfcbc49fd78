package syntax

import "github.com/latcat/latcat/importers/internal/language"

// A statement that only asks about a matrix neither changes it nor builds another from it.

// isQuestion reports whether a function that the program has not defined asks about its arguments.
func (r *reader) isQuestion(name string) bool {
	return r.variables[name] == nil && language.IsQuestion(name)
}

// isAsked reports whether the name at a place is only asked about.
func (r *reader) isAsked(u *unread, i int) bool {
	return u.at(i-1).text == "#" || u.hasMethod(i, language.IsQuestion) || u.isWithin(i, r.isQuestion) ||
		r.isAskedOfEach(u, i) || r.isInFormValue(u, i)
}

// isAskedOfEach reports whether a question is put to each member of the list at a place, as in
// List(L, Length), apply(matdet, L) and Det /@ L.
func (r *reader) isAskedOfEach(u *unread, i int) bool {
	if u.at(i-1).text == "@" && u.at(i-2).text == "/" {
		return r.isQuestion(u.at(i - 3).text)
	}
	opener := u.at(i).within
	if opener < 0 || u.at(opener).partner != opener+4 || u.at(opener+2).text != "," || !language.IsMapping(u.calleeOf(opener)) {
		return false
	}
	return r.isQuestion(u.at(opener+1).text) || r.isQuestion(u.at(opener+3).text)
}

// isHidden reports whether a question takes the name at place i, so that a call which begins at
// the place from gets only the answer.
func (r *reader) isHidden(u *unread, i, from int) bool {
	opener := u.at(i).within
	callee := u.calleeOf(opener)
	isArgument := opener > from && r.isQuestion(callee) && language.HidesArguments(callee)
	isReceiver := u.at(i+1).text == "." && u.lang.Operators["."] == 0 && language.HidesArguments(u.calleeOf(i+3))
	return isArgument || isReceiver
}

// isInFormValue reports whether the name at a place is a factor of a product such as v~*G*w, which is a number.
func (r *reader) isInFormValue(u *unread, i int) bool {
	next := i + 2
	if u.lang.Transposes.Has(u.at(i + 1).text) {
		next++
	}
	return r.isBetweenVectors(u, i) || r.isBetweenVectors(u, next) || r.isBetweenVectors(u, i-2)
}

// isBetweenVectors reports whether the name at a place is a matrix that is multiplied by a vector from each side.
func (r *reader) isBetweenVectors(u *unread, i int) bool {
	form, left := r.variables[u.at(i).text], i-2
	if form == nil || form.value.kind != matrix || u.at(i-1).text != u.at(i+1).text {
		return false
	}
	if u.lang.Transposes.Has(u.at(left).text) {
		left--
	}
	op := u.lang.Operators[u.at(i-1).text]
	isProduct := op == language.Dot || op == language.Times && form.value.algebra == language.Linear
	return isProduct && r.variables[u.at(left).text].isVector() && r.variables[u.at(i+2).text].isVector()
}

// isVector reports whether a variable, which may be nil, holds one row of several numbers.
func (v *variable) isVector() bool {
	if v == nil || v.value.kind != vector && v.value.kind != matrix {
		return false
	}
	rows := v.value.rows()
	return len(rows) == 1 && len(rows[0]) > 1
}

// vectorsAsked returns the vectors that a statement has only in a question about a matrix, as qfeval(G, v) does.
func (r *reader) vectorsAsked(e *effects) (vectors []*variable) {
	hasForm := false
	for _, v := range r.latticesAmong(e.mentioned) {
		if hasForm = hasForm || !v.isVector(); v.isVector() && !e.held[v.name] {
			vectors = append(vectors, v)
		}
	}
	if !hasForm || r.as.OneRow() {
		return nil
	}
	return vectors
}
