package latex

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/importers/internal/text"
)

var (
	verbatimStart = pattern(`^\\begin *\{(comment|[vV]erbatim\*?|lstlisting|minted|alltt)\}(\[[^\]]*=[^\]]*\]|\{\w+\})*`)
	ownComment    = pattern(`^% (name "|data \{)`)
)

// unicodeCommands has the command for each character that is typed in its place.
var unicodeCommands = map[rune]string{
	'⊕': `\oplus`, '⊗': `\otimes`, '⊥': `\perp`, '×': `\times`, '≅': `\cong`, '≃': `\simeq`, '∼': `\sim`, '∈': `\in`,
	'⟨': `\langle`, '⟩': `\rangle`,
}

// A source cuts a text into tokens.
type source struct {
	in *text.Input
	// isAtTop reports whether no formula, grid or group is open.
	isAtTop func() bool
	// err is the fault that ended the text early.
	err error

	ahead  []line // lines that have been read, and are still to be cut
	now    line   // what is left of the present line
	inLine bool   // the end of that line is still to be given
	paused bool   // the last token was a pause
}

// A line is a line of the text, or if isListing several that are in another syntax.
type line struct {
	text      string
	number    int
	isListing bool
}

// readLine returns the next line of the input, and false at its end.
func (s *source) readLine() (line, bool) {
	if s.err != nil {
		return line{}, false
	}
	number := s.in.Line
	raw, err := s.in.ReadLine()
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = fmt.Errorf("%w; the rest is not read", err)
	}
	l := line{text: string(raw), number: number}
	if !strings.HasPrefix(l.text, "%") {
		l.text = strings.TrimSpace(strings.Map(text.Plain, l.text))
	}
	return l, err == nil
}

// nextLine makes the next line the present one, and reports false if there is none.
func (s *source) nextLine() (ok bool) {
	if len(s.ahead) == 0 {
		s.now, ok = s.readLine()
		return ok
	}
	s.now, s.ahead = s.ahead[0], s.ahead[1:]
	return true
}

// next returns the next token.
func (s *source) next() node {
	for !s.inLine {
		if len(s.ahead) == 0 && s.in.Idle() && !s.paused {
			s.paused = true
			return node{kind: pause}
		}
		s.paused = false
		if len(s.ahead) == 0 && s.isAtTop() {
			s.ahead = s.readPlainLines()
		}
		switch ok := s.nextLine(); {
		case !ok:
			return node{}
		case s.now.isListing:
			return node{kind: listing, text: s.now.text, line: s.now.number}
		case s.now.text == "":
			return node{kind: interval, line: s.now.number}
		case s.now.text[0] != '%':
			s.inLine, s.now.text = true, " "+s.now.text
		case ownComment().MatchString(s.now.text):
			return node{kind: remark, text: s.now.text, line: s.now.number}
		}
	}
	return s.cut()
}

// cut takes a token from the present line.
func (s *source) cut() node {
	rest := strings.TrimLeft(s.now.text, " \t~")
	t := node{kind: symbol, line: s.now.number, spaced: len(rest) < len(s.now.text)}
	if rest == "" || rest[0] == '%' {
		s.inLine, t.kind = false, lineEnd
		return t
	}
	first, length := utf8.DecodeRuneInString(rest)
	switch {
	case first == '\\':
		t.kind, length = command, commandLength(rest)
	case unicode.IsLetter(first):
		t.kind, length = word, len(rest)-len(strings.TrimLeftFunc(rest, unicode.IsLetter))
	case numberLength(rest) > 0:
		t.kind, length = number, numberLength(rest)
	case strings.HasPrefix(rest, "$$"):
		length = 2
	}
	t.text, s.now.text = rest[:length], rest[length:]
	switch {
	case first >= utf8.RuneSelf && unicodeCommands[first] != "":
		t.kind, t.text = command, unicodeCommands[first]
	case t.text == `\verb` && s.now.text != "":
		quoted := strings.TrimPrefix(s.now.text, "*")
		_, width := utf8.DecodeRuneInString(quoted)
		quoted, s.now.text, _ = strings.Cut(quoted[width:], quoted[:width])
		return verbatim(quoted, t.line)
	case t.text == `\begin` && verbatimStart().MatchString(rest):
		start := verbatimStart().FindStringSubmatch(rest)
		s.now.text = rest[len(start[0]):]
		return s.cutVerbatim(start[1])
	}
	return t
}

// commandLength returns the length of the command that text begins with.
func commandLength(text string) int {
	name := strings.TrimLeftFunc(text[1:], func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) })
	if len(name) < len(text)-1 {
		return len(text) - len(name)
	}
	_, width := utf8.DecodeRuneInString(name)
	return 1 + width
}

// numberLength returns the length of the number that text begins with, or 0.
func numberLength(text string) (length int) {
	isDigit := func(i int) bool { return i < len(text) && text[i]-'0' <= 9 }
	for isDigit(length) || isDigit(length+1) && text[length] == '.' {
		length++
	}
	return length
}

// cutVerbatim takes the rest of the environment name, in which commands mean nothing.
func (s *source) cutVerbatim(name string) node {
	var body strings.Builder
	for first := s.now.number; ; {
		before, after, found := strings.Cut(s.now.text, `\end{`+name+"}")
		if s.now.text = after; name != "comment" {
			body.WriteString(before + "\n")
		}
		if found {
			return verbatim(body.String(), first)
		}
		if !s.nextLine() {
			s.inLine, s.err = false, errors.Join(s.err, fmt.Errorf(`cut off: the %s on line %d has no \end`, name, first))
			return node{}
		}
	}
}

// verbatim returns the token for text that is shown as it was typed, from the given line on.
func verbatim(text string, line int) node {
	if matrixMarkup().MatchString(text) || otherSyntax().MatchString(text) {
		return node{kind: listing, text: text, line: line, spaced: true}
	}
	return node{kind: interval, line: line}
}
