package syntax

import (
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/language"
)

// Prose is passed over, so no statement may be taken for it. These tests look only at the
// start of a line, and at whether it has words side by side, as no language has.

const pythonType = `(?:np\.|numpy\.|[lL]ist|int|float|[mM]atrix|object|tuple)[\w.\[\], ]*`

var (
	assignment = pattern(`(^|; *)[\pL_][\pL\d_.]*([\[({<][^=]*[\])}>])?(, *[\pL_]\w*)* *((cat|div|mod|[-+*/^.@%\\|&÷]{0,3}) ?:?=([^=]|$)|\+\+|--[; ]*$|<-)|^[\[(][\pL\d_, ~]*[\])] *=|^\{ *([\pL_]|$)|^clear\b|^\w+: *` + pythonType + ` =`)
	control    = pattern(`^(for\b.*(=| in |∈|\bdo\b)|(if|elif|elseif|while|switch|until|function|procedure|def|macro|intrinsic)\b[^:=]|` +
		`(else|try|finally|except|begin|repeat|do|let|unwind_protect):?$|(except|match|with) .*[(:]$|with .*\(|class [\pL_]\w*[(:]|case .* when|` +
		`(import|using|global|del|delete|load|source|run|print|printf|assert|time|return|pkg|format) |from .* import|(quit|exit|QUIT)\b|\\[a-z]\b)`)
	callStart = pattern(`^[@&~#]?[\pL_][\pL\d_.!]*[(\[{]|^@\w|^%(time|run|reset)`)
	// wordsAfter matches words after the last bracket of a line.
	wordsAfter = pattern(`[\]}],? +\(?(\pL+)[^;\]}]*$`)
	firstName  = pattern(`^[\pL_][\pL\d_]*(\[\[? *\d+ *\]\]?)? *(:=|=|:)`)
	wordRun    = pattern(`[\pL_][\pL\d_]*( +[\pL_][\pL\d_]*)+`)
	anyWord    = pattern(`[\pL_][\pL\d_]*`)
	stringText = pattern(`"[^"]*"|[^\pL\])]'[^']*'|(#|%|//|\\\\|/\*|\(\*).*`)
)

// infixWords may continue an expression in one of the languages.
const infixWords language.Words = "and cat div do else eq for if in is isa join meet mod ne not or select where"

func isKeyword(word string) bool {
	return word == "print" || language.Where(func(l *language.Language) bool { return l.Keywords.Has(word) }) != 0
}

// hasProse reports whether a line has two words side by side, outside strings and comments, that
// are no keywords.
func hasProse(line string) bool {
	for _, run := range wordRun().FindAllString(stringText().ReplaceAllString(line, ";"), -1) {
		words := strings.Fields(run)
		for i := 1; i < len(words); i++ {
			if !isKeyword(words[i-1]) && !isKeyword(words[i]) || i == 1 && isCapitalized(words[0]) && len(words) > 2 && !slices.Contains(words, "mod") {
				return true
			}
		}
	}
	return false
}

func isCapitalized(word string) bool {
	return len(word) > 1 && word[0] >= 'A' && word[0] <= 'Z' && word[1] >= 'a' && word[1] <= 'z'
}

// isCode reports whether a line, which is not data, is a statement and no sentence.
func (r *reader) isCode(line string) bool {
	if assignment().MatchString(line) {
		words := wordsAfter().FindStringSubmatch(line)
		isDescribed := words != nil && len(words[1]) > 1 && (!infixWords.Has(words[1]) || language.Words("and is where").Has(words[1]) && hasProse(words[0]))
		return !isDescribed || !holdsMatrix().MatchString(line) || r.variables[anyWord().FindString(line)] != nil
	}
	return !hasProse(line) && (control().MatchString(line) || callStart().MatchString(line) || strings.HasSuffix(line, ";") || r.mentionsVariable(line))
}

func (r *reader) mentionsVariable(line string) bool {
	if len(r.variables) == 0 || holdsMatrix().MatchString(line) && !strings.ContainsAny(line, "*/+^=(") {
		return false
	}
	return slices.ContainsFunc(anyWord().FindAllString(line, -1), func(word string) bool { return r.variables[word] != nil })
}

// latticesIn returns the variables that a line mentions, of those that hold lattices.
func (r *reader) latticesIn(line string) (found []*variable) {
	for _, word := range anyWord().FindAllString(line, -1) {
		if v := r.variables[word]; v != nil && v.holdsLattices() {
			found = append(found, v)
		}
	}
	return found
}

// startsWithAssignment reports whether a line of a program begins with an assignment of its language.
func (r *reader) startsWithAssignment(line string) bool {
	m := firstName().FindStringSubmatch(line)
	return r.own != nil && m != nil && m[2] == r.own.Assign
}

// startsStatement reports whether a line of a program is to be read in its language before
// it is tried as data.
func (r *reader) startsStatement(line string) bool {
	if line != "" && isCommentStart(line) {
		return !r.isForeignComment(line)
	}
	isValueOfKey := r.key.sign == r.own.Assign && line != "" && !isPlainRow([]byte(line)) && !bareRow().MatchString(line)
	mayBeStatement := r.startsWithAssignment(line) || r.isStopped && line != ""
	return r.current.isTyped || isValueOfKey || mayBeStatement && r.isCode(line)
}

// isForeignComment reports whether a line begins with the comment of another language, and counts that against this one.
func (r *reader) isForeignComment(line string) bool {
	isOwn := slices.ContainsFunc(r.own.Comments.List(), func(mark string) bool { return strings.HasPrefix(line, mark) }) ||
		slices.ContainsFunc(r.own.BlockComments, func(marks [2]string) bool { return strings.HasPrefix(line, marks[0]) })
	if isOwn || r.current.isTyped || callStart().MatchString(line) && line[0] == '%' {
		return false
	}
	r.foreign++
	return true
}
