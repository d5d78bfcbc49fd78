package syntax

import (
	"errors"
	"slices"

	"github.com/latcat/latcat/importers/internal/language"
)

// A word is a token of a statement that is not evaluated.
type word struct {
	kind   tokenKind
	text   string // or its mark
	spaced bool
	isRun  bool // it stands for several numbers with commas between them
	// within is the place of the bracket around it, or -1. partner is that of a bracket's other half.
	within, partner int
}

func (w word) isOperand() bool {
	t := token{kind: w.kind}
	if w.kind == markToken {
		t.mark = w.text
	}
	return t.endsOperand()
}

// An unread is a statement that is not evaluated: a simple one, or a whole loop, branch or definition.
type unread struct {
	lang    *language.Language
	line    int
	failure error
	words   []word
	open    int // the place of the innermost open bracket, or -1
	links   int // of the chain of methods or assignments that is under way
	blocks  int // how many keywords wait for their end

	isCompound, isDefinition bool
	// isCut says that it is too long or too deep to be looked into, and hasMatrix that one is written out in it.
	isCut, hasMatrix bool
	compares         bool // it has a comparison, or is an assertion
	runsString       bool // code within a string may change a variable
	// fillsLine says that only the end of a line ends it, and needsEnd that only a mark does.
	fillsLine, needsEnd bool
}

// mostWords bounds the tokens that are kept of a statement. Runs of numbers count as one.
const mostWords = 1 << 14

// mostLinks bounds a chain such as a = b = c, whose study takes time quadratic in its length.
const mostLinks = 64

// at returns the word at a place, which is the end of a line outside the statement.
func (u *unread) at(i int) word {
	if i < 0 || i >= len(u.words) {
		return word{kind: lineToken, within: -1}
	}
	return u.words[i]
}

func (u *unread) last() word { return u.at(len(u.words) - 1) }

func (u *unread) isKeyword(w word) bool { return w.kind == wordToken && u.lang.Keywords.Has(w.text) }

// followsOperand reports whether the word at a place comes after an operand, as an index or the arguments of a call do.
func (u *unread) followsOperand(i int) bool {
	before := u.at(i - 1)
	return before.isOperand() && !u.isKeyword(before)
}

// unread passes over the statement that begins at the present token, which has failed.
func (r *reader) unread(failure error) *unread {
	u := &unread{lang: r.own, line: r.start.line, failure: failure, open: -1}
	isForeign, indent := false, r.indent
	u.isCompound = r.kind == wordToken && u.lang.Opens.Has(r.text) && r.signAhead() != "="
	u.isDefinition = r.kind == wordToken && u.lang.Defines.Has(r.text)
	u.fillsLine = u.isCompound && u.lang.Closes == ""
	for ; !r.endsUnread(u, indent); r.next() {
		if !isForeign && (errors.Is(failure, errForeign) || r.isForeign(u)) {
			isForeign = true
			r.foreign++
		}
		u.add(&r.token, r.depth)
	}
	return u
}

// endsUnread reports whether the present token ends a statement that began with some indent.
func (r *reader) endsUnread(u *unread, indent int) bool {
	last := u.last()
	switch {
	case r.kind == endToken:
		return true
	case r.depth > 0 || u.blocks > 0 || len(u.words) == 0:
		return false
	case r.kind != lineToken:
		return u.lang.Ends.Has(r.mark) && !u.fillsLine
	case u.isCompound && u.fillsLine:
		return !r.isIndented(indent)
	case u.needsEnd:
		return false
	case last.kind != markToken || last.isOperand() || r.isIn(language.Python|language.Sage|language.Octave):
		return true
	}
	return r.isIn(language.GP) && last.text != "=" || last.text == "&" || last.text == "++" || last.text == "--"
}

// isIndented reports whether the next line that has a token is indented by more than indent.
func (r *reader) isIndented(indent int) bool {
	at := r.snapshot()
	defer r.restore(at)
	r.skipLineEnds()
	return r.kind != endToken && r.indent > indent
}

// add takes a token, after which the brackets have some depth.
func (u *unread) add(t *token, depth int) {
	w := word{kind: t.kind, text: t.mark, spaced: t.spaced, within: u.open, partner: len(u.words)}
	if t.kind == wordToken {
		w.text = t.text
	} else if w.text == u.lang.LastResult && !u.followsOperand(len(u.words)) {
		w.kind = wordToken
	}
	if t.kind == stringToken {
		u.noteString(t)
	}
	u.compares = u.compares || comparisons.Has(w.text) || w.text == "assert" && len(u.words) == 0
	u.countLinks(w, depth)
	u.countBlocks(w, depth)
	u.noteDefinition(w, depth)
	u.hasMatrix = u.hasMatrix || u.showsMatrix(w)
	startsWithKeyword := len(u.words) == 0 && u.isKeyword(w) && !u.lang.Stops.Has(w.text)
	u.needsEnd = u.needsEnd || u.lang.NeedsEnd && (w.text == u.lang.Assign && t.mark != ":" || startsWithKeyword)
	switch count := len(u.words); {
	case w.kind == numberToken && u.at(count-1).text == "," && u.at(count-2).kind == numberToken:
		u.words = u.words[:count-1]
		u.words[count-2].isRun = true
		return
	case u.isCut || count == mostWords || depth > MaxDepth || u.links > mostLinks:
		u.isCut = true
		return
	case t.opens():
		u.open = count
	case t.closes() && u.open >= 0:
		w.partner, w.within, u.words[u.open].partner = u.open, u.words[u.open].within, count
		u.open = w.within
	}
	u.words = append(u.words, w)
}

// noteString looks in a string for code that is run, and for a matrix that is assigned.
func (u *unread) noteString(t *token) {
	isInterpolated := u.lang.Set == language.Julia || !t.spaced && language.Words("f F rf fr").Has(u.last().text)
	u.runsString = u.runsString || isInterpolated && mayRunCode(t.text)
	u.hasMatrix = u.hasMatrix || u.at(1).text == u.lang.Assign && spellsMatrix(t.text)
}

func (u *unread) countLinks(w word, depth int) {
	switch {
	case w.kind == lineToken, w.text == ";", w.text == "," && depth > 0:
		u.links = 0
	case w.text == ".", w.text == u.lang.Assign, w.text == "->", w.text == "lambda":
		u.links++
	}
}

func (u *unread) countBlocks(w word, depth int) {
	before := u.last().text
	isQualified := before == "." || before == "error" || before == "end" && u.lang.NeedsEnd // as in Magma's "end for"
	isInIndex := depth > 0 && !u.lang.NeedsEnd                                              // where "end" is the last place
	if w.kind != wordToken || u.lang.Closes == "" || isQualified || isInIndex {
		return
	}
	if u.lang.Opens.Has(w.text) {
		u.blocks, u.isCompound = u.blocks+1, true
	} else if u.lang.Closes.Has(w.text) {
		u.blocks = max(0, u.blocks-1)
	}
}

// noteDefinition recognises f(x) = ..., and f = followed by a function. In GP either goes on to the end of its line.
func (u *unread) noteDefinition(w word, depth int) {
	count, isGP := len(u.words), u.lang.Set == language.GP
	opener := "("
	if u.lang.Set == language.Mathematica {
		opener = "["
	}
	hasParameters := u.at(0).kind == wordToken && u.at(1).text == opener && u.at(1).partner == count-1 && u.at(2).text != "["
	assignsToCall := hasParameters && (w.text == "=" || w.text == ":=") && u.lang.Set&(language.GP|language.Julia|language.Mathematica|language.Maxima) != 0
	followsParameters := w.text == "->" && (count == 3 || u.at(2).partner == count-1)
	assignsFunction := u.lang.Defines.Has(w.text) && u.at(1).text == u.lang.Assign && (count == 2 || followsParameters)
	if depth <= 0 && (!u.isCompound || count <= 2) && (assignsToCall || assignsFunction) {
		u.isDefinition, u.fillsLine = true, isGP
	}
}

// isForeign reports whether the present token cannot follow the words so far in their language.
func (r *reader) isForeign(u *unread) bool {
	last, count := u.last(), len(u.words)
	afterOperand := u.followsOperand(count)
	switch {
	case r.kind == markToken:
		return r.isForeignMark(u, afterOperand)
	case u.isImport(): // of any names at all
	case r.kind == wordToken && last.text != "." && r.variables[r.text] == nil && r.signAhead() == "":
		if u.lang.IsForeign(r.text, r.in.Peek(0) == '(' || r.in.Peek(0) == '[') || r.isIn(language.GP) && r.text == "matrix" && ofSage().Match(r.ahead(promptLength)) {
			return true
		}
	}
	// Only some languages let two operands stand side by side.
	isOperand := r.kind == numberToken || r.kind == wordToken && !u.lang.Keywords.Has(r.text) && r.spaced
	isInRow := r.depth > 0 && r.inRows[min(r.depth, MaxDepth+1)]
	isOctaveCommand := r.isIn(language.Octave) && (u.isCompound || u.at(0).kind == wordToken && u.at(1).kind != markToken)
	mayAdjoin := r.isIn(language.Mathematica) || isInRow || isOctaveCommand
	return isOperand && afterOperand && last.text != "print" && !mayAdjoin && u.at(count-2).text != "@"
}

func (u *unread) isImport() bool {
	return u.lang.Set&(language.Python|language.Sage) != 0 && (u.at(0).text == "import" || u.at(0).text == "from")
}

var ofSage = pattern(`^\( *(\[|[A-Z]{2} *,)`)

func (r *reader) isForeignMark(u *unread, afterOperand bool) bool {
	count := len(u.words)
	switch {
	case u.lang.Lacks.Has(r.mark), r.mark[0] >= 0x80 && !r.isIn(language.Julia|language.Mathematica):
		return true
	case count == 0:
		return r.isForeignStart()
	case r.mark == "=" || r.mark == ":":
		return count == 1 && u.lang.Assign != r.mark && !u.isCompound && !r.isIn(language.Octave)
	case r.mark == "<" && u.last().text == ".":
		return !r.isIn(language.Sage)
	case r.opens():
		return r.isForeignBracket(u, afterOperand)
	case r.mark == ";":
		return r.depth > 0 && u.blocks == 0 && !u.lang.RowEnds && !r.isIn(language.Mathematica)
	case r.mark == ",":
		return r.depth == 0 && r.isIn(language.GP|language.Mathematica)
	case r.mark == "$":
		return afterOperand && r.isIn(language.Julia)
	case r.mark == "~":
		return afterOperand && !r.isIn(language.GP|language.Mathematica)
	}
	return false
}

// isForeignStart reports whether no statement of the language begins with the present mark.
func (r *reader) isForeignStart() bool {
	switch r.mark {
	case "/", "*", "^":
		return true
	case "#", "%": // a length, or the last result, unless a space makes it a comment
		return !r.tight
	case "{":
		return r.isIn(language.Octave | language.Julia | language.GAP | language.Maxima)
	}
	return r.mark == "[" && r.isIn(language.Mathematica)
}

// isForeignBracket is isForeignMark for an opening bracket.
func (r *reader) isForeignBracket(u *unread, afterOperand bool) bool {
	count := len(u.words)
	switch {
	case r.mark == "{":
		return r.isIn(language.Python|language.Sage|language.Magma) && u.last().text == "{"
	case r.mark == "(" && u.at(count-2).text == "." && r.variables[u.at(count-3).text] != nil: // a method
		return r.isIn(language.GP | language.Julia | language.Octave | language.Magma)
	case r.isIn(language.Mathematica):
		return r.mark == "[" && !afterOperand && u.last().text != "[" || r.mark == "(" && afterOperand && !r.spaced
	}
	return false
}

// has reports whether the statement has one of some words or marks.
func (u *unread) has(words language.Words) bool {
	return slices.ContainsFunc(u.words, func(w word) bool { return words.Has(w.text) })
}

var (
	interpolation = pattern(`\{[^{}]*\}|\$\(.*\)`)
	changeInIt    = pattern(`([\w!]+)\(|:=|[^=!<>]=[^=}]`)
)

// mayRunCode reports whether what Python or Julia evaluates within a string may change a variable.
func mayRunCode(text string) bool {
	for _, code := range interpolation().FindAllString(text, -1) {
		for _, m := range changeInIt().FindAllStringSubmatch(code, -1) {
			if !language.IsHarmless(m[1]) {
				return true
			}
		}
	}
	return false
}
