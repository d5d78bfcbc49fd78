package syntax

import (
	"errors"
	"strings"
	"unicode"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/advice"
)

// A line that is neither data nor code is prose. A matrix in it counts if its neighbours are
// words or punctuation. A number, letter, bracket or operator beside it makes it an error.

const (
	signedDigit = `[-+−–]?\.?\d`
	// literal matches the start of a matrix in brackets.
	literal = `[\[{(][\[{( ]*[\[{(] *["']?` + signedDigit + `|[\[(] *` + signedDigit + `[^\[\]()]*;`
)

var (
	holdsMatrix = pattern(strings.ReplaceAll(literal, " ", `\s`))
	// matrixStart also matches a row, a bracket that goes on in the next line, and a call.
	matrixStart = pattern(literal + `|\[ *` + signedDigit + `[^\[\]]*$|[\[{][\[{ ]*$|\[ *` + signedDigit + `[\d./]*[ ,][-−\d./, ]*\]|\b[A-Za-z][\w.]*[(\[]`)
	leadingText = pattern(`^\pL[\pL\d.'-]*( [\pL\d][\pL\d.'-]*)+ *[:=]( |$)|^(?i:basis|generators|transform(ation)?):( |$)`)
	latexStart  = pattern(`\\begin *\{\w*(matrix|array|tabular)|\\p?matrix *\{`)
	onlyNumbers = pattern(`^[-+]?\.?\d[-+\d./,; ]*$`)
	// An operator may end the line before a matrix, or begin the line after it.
	endsInOperator   = pattern(`(^|[ \]})])[⊕⊗⊥×*+]$|\pN*[½⅓¼]$`)
	startsAsOperator = pattern(`^([*/^+@⊕⊗⊥×] *[-\d(\[{]|[⊕⊗⊥×])`)
	numbersInCall    = pattern(`^\( *` + signedDigit + `+ *,`)
	variableName     = pattern(`([\pL_][\pL\d_]*) *:?= *[$` + "`" + `]?$`)

	// safeBefore and safeAfter match all that may stand beside a matrix, but for operatorWords.
	safeBefore = pattern(`(^|[=:,;|≅→]|[-=]>| ~ |[^\d]\. |(\pL[\pL\d_']+[*+]?|^\p{Lu}|\pL[\pL ]*\)|["'\]}])[ \t]|\d(\t|  )|` +
		`(#|\b(?i:lattice|class|form|example|case|genus|no\.?) )\d+[ \t])[ \t]*[$"'` + "`" + `]*(\*\*)?\(?$`)
	safeAfter = pattern(`^\)?[$"` + "`" + `]*(\*\*)?([ \t]*$|[ \t]*[,;:|!?=≅#]|\.( |$)|[ \t]+(\(?\pL[\pL\d]|\(\pL *=|([-=]>|→|~ ) *[\[{]|[-–—] +\pL{3}|\d|["'\[{]))`)
	lastWords = pattern(`(?i)\b(twice|half|times|minus|negative|(dual|inverse|square|double|transpose) of( the matrix)?)[ \t]*\(?$`)
	nextWord  = pattern(`(?i)^\)?[ \t]+\(?(mod|modulo|div|times|over|scaled|divided|multiplied|tensor|plus|minus|cat|if|else|select|transposed|inverse|squared)\b`)

	errOutside   = advice.New("numbers stand outside any brackets", "for plain rows use {Format rows}")
	errUnopened  = errors.New("a bracket is closed that was never opened")
	errNeighbour = errors.New("a number, letter or sign beside the matrix is not evaluated; write the result out")
	errLaTeX     = advice.New("a matrix in LaTeX is not read among other syntax", "put it in a file of its own, or use {Format latex}")
	errSentence  = errors.New("this sentence computes with a matrix, which is not evaluated; write the result out")
)

// proseWindow is how much of a line is searched at once.
const proseWindow = 4096

// A mention is a matrix in prose, with the text since the one before.
type mention struct {
	before string
	value  value
}

// prose reads a line that is no code. If it seems to be a formula, prose reads nothing and reports false.
func (r *reader) prose(line string) bool {
	start, number := r.here(), r.in.Line
	r.current.hasContent = true
	if r.captionedData(line) {
		return true
	}
	mentions, rest, isSound := r.mentions()
	if !isSound && !hasProse(line) && len(mentions) <= mostHeld {
		r.moveTo(start)
		return false
	}
	for _, m := range mentions {
		r.takeMention(m)
	}
	switch {
	case strings.ContainsFunc(line, func(c rune) bool { return c < ' ' || c == 0x7f }):
		r.reject(number, errBinary)
		r.in.Stop()
	case latexStart().MatchString(line):
		r.reject(number, errLaTeX)
	case r.computesWithLattice(line):
		r.judge.makeIngredients(r.latticesIn(line), number)
		r.reject(number, errSentence)
	case strings.HasPrefix(line, "]") && !r.isSession:
		r.reject(number, errUnopened)
	case r.afterMatrix && !r.isSession && startsAsOperator().MatchString(line):
		r.reject(number, errNeighbour)
	case onlyNumbers().MatchString(line) && !r.isSession:
		if r.reject(number, errOutside); !strings.ContainsAny(line, " ,;") {
			r.printout.role = operand
		}
	case len(mentions) == 0:
		r.caption(line)
	}
	if endsInOperator().MatchString(plainText(rest)) && (len(mentions) > 0 || strings.ContainsAny(line, "=½⅓¼⊕⊗")) {
		r.printout.role = operand
	}
	r.skipLine()
	return true
}

// captionedData reads a line that is some words, a colon and data, and reports whether it was one.
// Otherwise it has read nothing.
func (r *reader) captionedData(line string) bool {
	start, ahead := r.here(), string(r.ahead(promptLength))
	caption := leadingText().FindString(strings.TrimLeft(ahead, " \t"))
	if caption == "" || len(caption) >= len(line) {
		return false
	}
	r.in.Skip(strings.Index(ahead, caption) + len(caption))
	before := r.printout.role
	r.caption(strings.TrimSpace(caption))
	if rest := line[len(caption):]; !r.isCode(rest) && !onlyNumbers().MatchString(rest) && r.dataLine() {
		return true
	}
	r.moveTo(start)
	r.printout.role = before
	return false
}

// mentions reads up to the end of the line. It returns the matrices, the text after the last, and
// whether all have sound neighbours.
func (r *reader) mentions() (found []mention, before string, isSound bool) {
	isSound = true
	for len(found) <= mostHeld {
		rest := string(r.ahead(proseWindow))
		at := matrixStart().FindStringIndex(rest)
		if len(rest) == proseWindow && (at == nil || at[0] > proseWindow/2) {
			before = rest[:proseWindow/2]
			r.in.Skip(len(before))
			continue
		}
		if at == nil {
			r.in.Skip(len(rest))
			return found, before + rest, isSound
		}
		before = before[max(0, len(before)-proseWindow):] + rest[:at[0]]
		r.in.Skip(at[0])
		start := r.here()
		v, isMatrix := r.literal(rest[at[0]:at[1]])
		if !isMatrix {
			passed := max(1, at[1]-at[0]-1)
			if !isLetter(rune(rest[at[0]])) {
				passed = 1
			}
			r.moveTo(start)
			r.in.Skip(passed)
			before += rest[at[0] : at[0]+passed]
			continue
		}
		if !standsApart(before, string(r.ahead(promptLength)), rest[at[0]] == '{', len(found) > 0) {
			v, isSound = brokenAt(v.line, errNeighbour), false
		}
		found, before = append(found, mention{before, v}), ""
	}
	return append(found, mention{value: brokenAt(r.in.Line, errors.New("a sentence has too many matrices"))}), "", false
}

// literal reads what begins with the text start, and reports whether that is, or should be, a matrix.
func (r *reader) literal(start string) (v value, isMatrix bool) {
	line := r.in.Line
	r.begin(nil, r.possibleLanguages())
	r.pinned++
	if r.kind == wordToken && language.Where(func(l *language.Language) bool { return l.Makes(start[:len(start)-1]) }) == 0 {
		return v, false
	}
	isCallOnNumbers := r.kind == wordToken && numbersInCall().Match(r.ahead(promptLength))
	v = r.primary()
	switch isCertain := isCallOnNumbers || holdsMatrix().MatchString(start) && start[0] != '('; {
	case r.failure != nil && isCertain:
		if !r.endsLine() {
			r.in.SkipLine()
		} else {
			r.moveTo(r.start)
		}
		return brokenAt(line, r.failure), true
	case r.failure != nil, v.isTag && !isCertain, !v.substantial():
		return v, false
	case v.kind == vector && r.printout.role == unsaid && !r.as.OneRow() && (v.isRound || !v.isPrinted && len(v.row) < 3):
		return v, false // a citation, or a remark
	}
	r.moveTo(r.passed)
	return v, true
}

// standsApart reports whether the text before and after a matrix leaves it alone. In Mathematica, whose
// matrices areInBraces, even a space multiplies.
func standsApart(before, after string, areInBraces, isLater bool) bool {
	before, after = strings.ReplaceAll(before, "\u00a0", " "), strings.ReplaceAll(after, "\u00a0", " ")
	plainBefore, plainAfter := plainText(before), plainText(after)
	isInBrackets := strings.Count(before, "[")+strings.Count(before, "{") > strings.Count(before, "]")+strings.Count(before, "}") || inCall().MatchString(before)
	isMultiplied := areInBraces && (strings.TrimRightFunc(plainBefore, unicode.IsDigit) != plainBefore && !hasProse(plainBefore) ||
		isLater && plainBefore == "" || strings.TrimLeft(plainAfter, "0123456789{") != plainAfter)
	isFreeBefore := safeBefore().MatchString(before) && !lastWords().MatchString(before) && (!isLater || before != "")
	isFreeAfter := safeAfter().MatchString(after) && !nextWord().MatchString(after)
	return isFreeBefore && isFreeAfter && !isInBrackets && !isMultiplied
}

var inCall = pattern(`[\pL\d_]\([^()]*(\([^()]*\)[^()]*)*$`)

func (r *reader) takeMention(m mention) {
	caption := strings.TrimRight(plainText(m.before), "$`*( ")
	if strings.ContainsFunc(caption, isLetter) {
		r.caption(strings.TrimRight(caption, ":= ") + ":")
	}
	s := statement{value: m.value, isRow: m.value.kind == vector}
	name := variableName().FindStringSubmatch(m.before)
	if name != nil && !s.isRow && r.printout.role <= gramRole && (len(name[1]) <= 3 || !hasProse(m.before)) {
		s.target = target{name: name[1], sign: ":", line: m.value.line}
		r.printout.role = unsaid
		r.keepForReplay()
	}
	r.used = r.used[:0]
	r.conclude(&s)
}

// computesWithLattice reports whether a sentence has an equation, with a variable that holds a matrix beside an operator.
func (r *reader) computesWithLattice(line string) bool {
	_, formula, isEquation := strings.Cut(line, "=")
	for _, m := range operands().FindAllStringSubmatch(formula, -1) {
		if v := r.variables[m[1]+m[2]]; isEquation && v != nil && v.holdsLattices() {
			return true
		}
	}
	return false
}

var operands = pattern(`[*/+⊕⊗] *([\pL_]\w*)|([\pL_]\w*) *[*/+^~⊕⊗]`)
