package syntax

import "github.com/latcat/latcat/importers/internal/language"

// A statement that is not evaluated must not hide a matrix. This file finds one by its looks,
// whatever the language makes of it.

// showsMatrix reports whether the next word w shows that a matrix is written out in the statement.
func (u *unread) showsMatrix(w word) bool {
	count := len(u.words)
	isAngle := u.last().text == "<<" || u.last().text == "<"
	startsAngles := isAngle && u.at(count-2).text == u.lang.Assign && w.kind == numberToken
	return startsAngles || u.continuesMatrix(w) || u.open >= 0 && w.text == closerOf(u.at(u.open).text) && u.isSecondRow(u.open)
}

// continuesMatrix reports whether w begins the first of a list of rows, or is a semicolon or a
// space between the entries of a list.
func (u *unread) continuesMatrix(w word) bool {
	count, opener := len(u.words), u.at(u.open)
	if u.open < 0 || opener.text == "(" || u.isIndex(u.open) && !language.JuliaTypes.Has(u.at(u.open-1).text) {
		return false
	}
	isEntry := w.kind == numberToken || w.kind == wordToken || w.text == "-"
	isRow := u.open == count-1 && isEntry && u.at(count-2).text == opener.text && !u.isIndex(count-2)
	hasCaption := u.at(u.open+1).kind == stringToken // as in GP's Map(["a", 1; "b", 2])
	endsRow := w.text == ";" && (u.lang.RowEnds || u.last().isRun) && !hasCaption
	return isRow || endsRow || w.kind == numberToken && u.last().kind == numberToken
}

// isIndex reports whether the bracket at a place belongs to the operand that it touches.
func (u *unread) isIndex(opener int) bool {
	return u.followsOperand(opener) && !u.at(opener).spaced && u.at(opener-1).kind != numberToken
}

// isSecondRow reports whether the open bracket at a place and the one before its comma both hold rows.
func (u *unread) isSecondRow(opener int) bool {
	closer := opener - 2
	return u.at(opener-1).text == "," && closer > 0 && u.isRow(opener, len(u.words)) && u.isRow(u.at(closer).partner, closer)
}

// isRow reports whether two numbers or more, and nothing else, stand between two places.
func (u *unread) isRow(opener, closer int) bool {
	isLong := false
	for i := opener + 1; i < closer; i++ {
		w := u.at(i)
		if w.kind != numberToken && !language.Words(", - /").Has(w.text) {
			return false
		}
		isLong = isLong || w.isRun || w.text == ","
	}
	return isLong
}

// startsTable reports whether the word at a place is a call that makes a list of lists from a
// formula: one within another of its name, or Mathematica's Table with two ranges.
func (u *unread) startsTable(i int) bool {
	name := u.calleeOf(i + 1)
	if name == "Table" {
		lastRange := u.at(u.at(i+1).partner - 1).partner
		earlier := u.at(u.at(lastRange-2).partner - 1)
		return u.at(lastRange-2).text == "}" && earlier.text == ","
	}
	return (name == "vector" || name == "List") && u.calleeOf(u.at(i).within) == name
}

// spellsMatrix reports whether a string is a matrix in brackets.
func spellsMatrix(text string) bool {
	return quotedMatrix().MatchString(text) && holdsMatrix().MatchString(text)
}
