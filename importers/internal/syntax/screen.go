package syntax

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
)

// pattern compiles an expression when it is first used, to keep start-up short.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

const (
	// screenLine is the longest line that can be a caption or a printed row.
	screenLine = 1 << 14
	// promptLength is how far a line is looked at for a prompt, or for the rest of a mark.
	promptLength = 80
)

var (
	// languagePrompt has a group for each of promptLanguages.
	languagePrompt  = pattern(`^(?:((?:\(\d+:\d+\) )?gp ?>|\?)|(sage:)|(julia>)|(gap>)|(octave:\d+>)|(>>>|In \[\d*\]:)|(In\[\d*\]:=)|(\(%i\d+\)))(?: +|$)`)
	promptLanguages = []language.Set{
		language.GP, language.Sage, language.Julia, language.GAP, language.Octave,
		language.Python | language.Sage | language.Julia, language.Mathematica, language.Maxima,
	}
	// quoteMark is the prompt of Magma or MATLAB, or the mark of a quoted e-mail.
	quoteMark    = pattern(`^>>?( ?>)*( +|$)`)
	continuation = pattern(`^ *(\.\.\.\.?:|\.\.\.|>>?( >)*)( |$)`)
	outputLabel  = pattern(`^(%\d+ *=|\(%o\d+\)|Out ?\[\d+\](//\w+)? ?[:=]) *`)
	bullet       = pattern(`^([-*+•]|\[\d+\]|\(\d+\)|\d+[.):]|No\. ?\d+:?) +(\*\*)?([\[{(\pL` + "`" + `]|\d+\*?[a-z])`)
	declaration  = pattern(`^(const|let|local|global|var) +(\w+ *=)`)
	loneKey      = pattern(`^([\pL_]\w*) *(:=|=|:)$`)
	// maplePackage would join the next line to it, since only Maple ends a statement with a colon.
	maplePackage = pattern(`^(restart[:;] *)?with\(\w+\):$`)
	scaleFactor  = pattern(`(?:^|[=:] *)(` + plainNumber + `) *\*$`)
)

// IsScreen reports whether a line shows that a file is a session, or a system's display.
func IsScreen(line string) bool {
	return languagePrompt().MatchString(line) && line[0] != '>' || outputLabel().MatchString(line) || arrayLabel().MatchString(line)
}

func isLetter(r rune) bool { return unicode.IsLetter(r) }

// screen looks at the line that comes next. It deals with one that is only part of a display, and
// reports whether it did. Otherwise it passes over a prompt or bullet, and returns the rest, or its start.
func (r *reader) screen() (line string, isDone bool) {
	raw := r.ahead(screenLine)
	line = plainText(r.skipDecoration(string(raw)))
	if line != "" && len(raw) < screenLine && !isCommentStart(line) && (r.displayLine(line) || r.heading(line) || maplePackage().MatchString(line)) {
		r.skipLine()
		r.current.hasContent = true
		return line, true
	}
	return line, false
}

func plainText(line string) string {
	return strings.TrimSpace(strings.Map(text.Plain, strings.ReplaceAll(line, "\t", " ")))
}

func isCommentStart(line string) bool {
	return line[0] == '#' || line[0] == '%' || language.Words(`// \\ /* (*`).Has(line[:min(2, len(line))])
}

// skipDecoration passes over a prompt, an output's label, a bullet or an item's number,
// and returns the rest of the line.
func (r *reader) skipDecoration(line string) string {
	rest := strings.TrimLeft(line, " \t")
	if mark := quoteMark().FindString(rest); mark != "" && (strings.Count(mark, ">") != 3 || isPlainRow([]byte(rest[len(mark):]))) {
		rest, r.hasPrompts, r.takesBareRows = rest[len(mark):], true, true
		if plain := plainText(rest); r.isCode(plain) && !languagePrompt().MatchString(plain) {
			r.startCommand(rest)
		}
	}
	if at := languagePrompt().FindStringSubmatchIndex(rest); at != nil {
		for i, speakers := range promptLanguages {
			if at[2*i+2] >= 0 {
				r.notePrompt(speakers)
			}
		}
		rest = rest[at[1]:]
		r.startCommand(rest)
		r.current.isTyped = true
	} else if mark := continuation().FindString(rest); mark != "" {
		rest, r.current.isPrompted, r.current.isTyped = rest[len(mark):], true, true
		r.printout.command(rest)
	} else if mark := outputLabel().FindString(rest); mark != "" {
		rest, r.isSession = rest[len(mark):], true
	} else if at := bullet().FindStringSubmatchIndex(rest); at != nil && (rest[0] != '[' || !r.rowsSideBySide(rest)) {
		rest, r.isBulleted = rest[at[6]:], true
	}
	if at := declaration().FindStringSubmatchIndex(rest); at != nil && (r.own == nil || !r.own.Opens.Has(rest[:at[3]])) {
		rest = rest[at[4]:]
	}
	if len(rest) < len(strings.TrimLeft(line, " \t")) {
		r.in.Skip(len(line) - len(rest))
	}
	return rest
}

// notePrompt takes note that the text is in one of some languages.
func (r *reader) notePrompt(speakers language.Set) {
	if r.own == nil {
		r.prompted = r.prompted.Narrowed(speakers)
	} else if r.own.Set&speakers == 0 {
		r.foreign++
	}
}

func (r *reader) startCommand(text string) {
	r.endRows()
	r.printout.command(text)
	r.keepForReplay()
	r.isSession, r.hasPrompts, r.command, r.current.isPrompted = true, true, nil, true
}

// heading deals with a line that is about the value below it: a factor, a name or a caption.
func (r *reader) heading(line string) (isDone bool) {
	if strings.ContainsAny(line, "[{") || r.current.isTyped {
		return false
	}
	if m := scaleFactor().FindStringSubmatch(line); m != nil && !strings.Contains(line, "(") && !strings.Contains(line, ":=") && !r.startsWithAssignment(line) {
		factor, err := ParseNumber(m[1])
		r.caption(strings.TrimSpace(strings.TrimSuffix(line, m[0])))
		r.printout.factor = &factor
		return err == nil
	}
	if m := loneKey().FindStringSubmatch(line); m != nil && (m[2] != ":" || !AltersMeaning(line)) && !control().MatchString(line) {
		r.endRows()
		r.keepForReplay()
		r.key, r.takesBareRows = target{name: m[1], sign: m[2], line: r.in.Line}, true
		if m[2] == "=" && fieldOf(m[1]) == BasisField {
			r.caption("basis")
		}
		return true
	}
	lower := strings.ToLower(line)
	if arrayLabel().MatchString(line) || roleOf(lower) == manyData && !r.isCode(line) || denominator().MatchString(lower) && !r.startsWithAssignment(line) {
		r.caption(line)
		return true
	}
	return false
}

func (r *reader) caption(text string) {
	r.endRows()
	r.printout.caption(text, r.in.Line)
	r.takesBareRows = r.takesBareRows || r.printout.role != unsaid || strings.HasSuffix(text, ":")
}

// skipLine passes over the rest of the line, and its end.
func (r *reader) skipLine() {
	if r.in.SkipLine(); r.in.Peek(0) == '\n' {
		r.in.Skip(1)
		r.in.Line++
	}
}
