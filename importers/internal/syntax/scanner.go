package syntax

import (
	"bytes"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/form"
)

type tokenKind byte

const (
	noToken   tokenKind = iota // before the first
	endToken                   // of the input, or of what was typed at a prompt
	lineToken                  // the end of a line
	numberToken
	wordToken
	stringToken
	markToken
	badToken
)

// A place is a position in the text.
type place struct{ offset, line int }

type token struct {
	kind   tokenKind
	spaced bool // white space comes before it
	tight  bool // of a mark: none comes after it
	indent int  // how many spaces come before it, or more if a tab does
	first  bool // it is the first on its line
	mark   string
	text   string
	number entry.Number
	err    error
	// start is where it begins, and passed where the token before it ended.
	start, passed place
}

func (t *token) endsLine() bool { return t.kind == lineToken || t.kind == endToken }

func (t *token) opens() bool { return isOpener(t.mark) }

func (t *token) closes() bool { return t.mark != "" && language.Words(") ] } *] @} |>").Has(t.mark) }

// endsOperand reports whether an operator, and not an operand, should come after the token.
func (t *token) endsOperand() bool {
	return t.kind == numberToken || t.kind == wordToken || t.kind == stringToken || t.closes() || t.mark == "'" || t.mark == ".'"
}

func isOpener(mark string) bool { return mark != "<" && closerOf(mark) != "" }

func closerOf(opener string) string {
	switch opener {
	case "[", `\[`:
		return "]"
	case "(":
		return ")"
	case "{":
		return "}"
	case "<":
		return ">"
	case "[*":
		return "*]"
	case "{@":
		return "@}"
	case "<|":
		return "|>"
	}
	return ""
}

// A scanner cuts text into the tokens of a language, or into those of data.
type scanner struct {
	in *text.Input
	// lang is nil for data. That may be in any of the possible languages, which matters only
	// for the few marks on which they differ.
	lang     *language.Language
	possible language.Set
	state
	// inRows has, for each open bracket, whether the end of a line within it is a token.
	inRows [MaxDepth + 2]bool
	digits []byte
	// inGPMatrix says that an open bracket holds numbers with commas between them.
	inGPMatrix bool
	// hasPrompts says that lines may begin with a prompt, or with the > of an e-mail.
	hasPrompts bool
	// name and data are what comments have given the matrix that comes next.
	name string
	data []byte
}

// A state is what a scanner needs to go on from a token.
type state struct {
	token
	depth    int  // of the brackets, with this token
	inBraces bool // those of GP, which join lines
}

// A snapshot is a state to return to. The text from there on must be kept.
type snapshot struct {
	state
	at place
}

func (s *scanner) here() place { return place{s.in.Offset(), s.in.Line} }

func (s *scanner) moveTo(at place) { s.in.MoveTo(at.offset, at.line) }

func (s *scanner) snapshot() snapshot { return snapshot{s.state, s.here()} }

func (s *scanner) restore(to snapshot) {
	s.state = to.state
	s.moveTo(to.at)
}

func (s *scanner) isIn(languages language.Set) bool {
	return s.lang != nil && s.lang.Set&languages != 0
}

var (
	errSeparators = errors.New("a number has separators in it")
	errBinary     = errors.New("this is not text: it holds control characters")
)

// peek returns the next character, in its plain form, and its length.
func (s *scanner) peek() (rune, int) {
	c := s.in.Peek(0)
	if c < utf8.RuneSelf {
		return rune(c), 1
	}
	for !utf8.FullRune(s.in.Buffered()) && s.in.More() { //nolint:revive // More does the work
	}
	r, size := utf8.DecodeRune(s.in.Buffered())
	return text.Plain(r), size
}

func (s *scanner) comesNext(start string) bool {
	for i := range len(start) {
		if s.in.Peek(i) != int(start[i]) {
			return false
		}
	}
	return true
}

// ahead returns the rest of the line, or its first limit bytes. It is valid until the scanner moves.
func (s *scanner) ahead(limit int) []byte {
	for {
		rest := s.in.Buffered()
		rest = rest[:min(len(rest), limit)]
		if end := bytes.IndexByte(rest, '\n'); end >= 0 {
			return rest[:end]
		}
		if len(rest) == limit || !s.in.More() {
			return s.in.Buffered()[:len(rest)]
		}
	}
}

// next moves to the next token, past the ends of lines where those mean nothing.
func (s *scanner) next() {
	passed := s.here()
	s.scan()
	for s.kind == lineToken && s.lang != nil && (s.inBraces || s.depth > 0 && !s.inRows[min(s.depth, MaxDepth+1)]) {
		s.scan()
		s.spaced = true
	}
	s.passed = passed
}

func (s *scanner) scan() {
	previous := s.token
	s.token = token{first: previous.kind <= lineToken}
	if previous.kind == lineToken && s.hasPrompts {
		line := s.ahead(promptLength)
		s.in.Skip(len(continuation().Find(line)))
		if s.start = s.here(); languagePrompt().Match(line) && !continuation().Match(line) {
			s.kind = endToken
			return
		}
	}
	for {
		s.start = s.here()
		r, size := s.peek()
		switch {
		case r == ' ' || r == '\t':
			s.in.Skip(size)
			s.indent += indentOf(r)
		case r == ',' || r == ';' || isDigit(int(r)) && size == 1:
			s.scanToken(r, size, &previous)
			return
		case (r == '{' || r == '}') && s.isIn(language.GP):
			s.inBraces = r == '{'
			s.in.Skip(size)
		case s.joinsLine():
		case s.comment(r, &previous):
			if s.kind == badToken {
				return
			}
		default:
			s.scanToken(r, size, &previous)
			return
		}
		s.spaced = true
	}
}

// joinsLine passes over the mark that joins the next line to this one, and the line end.
func (s *scanner) joinsLine() bool {
	mark := `\`
	if s.lang != nil {
		mark = s.lang.Continuation
	}
	if mark == "" || !s.comesNext(mark) {
		return false
	}
	rest := s.ahead(promptLength)
	if s.in.Peek(len(rest)) != '\n' || mark == `\` && len(bytes.TrimRight(rest, " ")) > 1 {
		return false
	}
	s.in.Skip(len(rest) + 1)
	s.in.Line++
	return true
}

func (s *scanner) scanToken(r rune, size int, previous *token) {
	switch {
	case r == text.End:
		s.kind = endToken
	case r == '\n':
		s.kind = lineToken
		s.in.Skip(1)
		s.in.Line++
	case isDigit(int(r)) && size == 1 || r == '.' && isDigit(s.in.Peek(1)):
		s.scanNumber()
	case r == '_' || unicode.IsLetter(r):
		s.scanWord()
	case s.opensString(r, previous):
		s.scanString(r, size)
	case r < ' ' || r == 0x7f:
		s.kind, s.err = badToken, errBinary
		s.in.Skip(size)
	default:
		s.scanMark(r, size)
	}
}

func (s *scanner) opensString(r rune, previous *token) bool {
	switch {
	case r != '"' && r != '\'':
		return false
	case s.lang != nil && !strings.ContainsRune(s.lang.Quotes, r):
		return false
	case r == '"' || s.isIn(language.Python|language.Sage|language.GAP):
		return true
	}
	return !previous.endsOperand() || s.spaced && (s.depth > 0 || s.lang == nil)
}

// longMarks are the marks of several characters in any of the languages, the longest first.
var longMarks = strings.Fields(`>>>= === =!= .== **= //= .*= ./= .+= .-= .^= +:= -:= *:= /:= ^:= <<= >>= ...
	:= == != ~= <= >= <> -> => ** // .* ./ .^ .' ++ -- += -= *= /= ^= && || .. :: ^^ << <| |> [* *] {@ @} \[`)

const asciiMarks = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~"

func (s *scanner) scanMark(r rune, size int) {
	if s.kind = markToken; r <= '~' {
		s.mark = asciiMarks[r-'!' : r-'!'+1]
	} else {
		s.mark = string(r)
	}
	if after := s.in.Peek(size); size == 1 && after > ' ' && after < utf8.RuneSelf && strings.IndexByte(`=*/:.+-<>|&^'!@[]}`, byte(after)) >= 0 && strings.IndexByte(",;()]}", byte(r)) < 0 {
		for _, mark := range longMarks {
			if mark[0] == byte(r) && s.comesNext(mark) && s.hasMark(mark) {
				s.mark, size = mark, len(mark)
				break
			}
		}
	}
	s.in.Skip(size)
	if s.opens() {
		s.depth++
		s.inRows[min(s.depth, MaxDepth+1)] = s.lang != nil && s.lang.RowSpaces && s.mark != "("
	} else if s.closes() {
		s.depth = max(0, s.depth-1)
	}
	s.tight = s.in.Peek(0) > ' '
}

// hasMark reports whether a long mark is one token here. The brackets among them are so only
// where they are brackets.
func (s *scanner) hasMark(mark string) bool {
	switch mark {
	case "[*", "*]", "{@", "@}", `\[`:
		return s.lang == nil || s.isIn(language.Magma)
	case "<|", "|>":
		return s.lang == nil || s.isIn(language.Mathematica)
	}
	return true
}

func isDigit(c int) bool { return uint(c-'0') <= 9 }

// isWrapped reports whether the line ends within a number, because a terminal has broken
// it. That is so if a digit begins the next line, where GP's matrices need a comma.
func (s *scanner) isWrapped() bool {
	return s.inGPMatrix && s.possible&language.GP != 0 && isDigit(s.in.Peek(1)) && s.in.Column() >= leastScreen
}

// leastScreen is the width of the narrowest terminal.
const leastScreen = 60

func (s *scanner) scanNumber() {
	s.digits = s.digits[:0]
	take := func() {
		s.digits = append(s.digits, byte(s.in.Peek(0)))
		s.in.Skip(1)
		if len(s.digits) > form.MaxDigits { // the rest of the file is given up
			s.in.Abandon(entry.ErrDigits)
		}
	}
	for point, exponent := false, false; ; {
		switch c := s.in.Peek(0); {
		case isDigit(c):
			take()
		case c == '.' && !point && !exponent && s.in.Peek(1) != '.':
			point = true
			take()
		case (c == 'e' || c == 'E') && !exponent && s.exponentFollows():
			exponent = true
			take()
			take()
		case c == '\\' && s.joinsLine():
		case c == '\n' && s.isWrapped():
			s.in.Skip(1)
			s.in.Line++
		default:
			s.kind = numberToken
			if s.number, s.err = entry.ParseDecimal(s.digits); s.err != nil {
				s.kind = badToken
			} else if (c == '.' || c == '_') && isDigit(s.in.Peek(1)) {
				s.kind, s.err = badToken, errSeparators
				for ; c == '.' || c == '_' || isDigit(c); c = s.in.Peek(0) {
					s.in.Skip(1)
				}
			}
			return
		}
	}
}

func (s *scanner) exponentFollows() bool {
	return isDigit(s.in.Peek(1)) || (s.in.Peek(1) == '-' || s.in.Peek(1) == '+') && isDigit(s.in.Peek(2))
}

// maxWord bounds what is kept of a word.
const maxWord = 256

func (s *scanner) scanWord() {
	s.kind, s.digits = wordToken, s.digits[:0]
	for {
		r, size := s.peek()
		isJuliaMark := r == '!' && s.isIn(language.Julia) && s.in.Peek(1) != '='
		if r != '_' && !unicode.IsLetter(r) && !isDigit(int(r)) && (r < '₀' || r > '₉') && !isJuliaMark {
			s.text = string(s.digits)
			return
		}
		if len(s.digits) < maxWord {
			s.digits = utf8.AppendRune(s.digits, r)
		}
		s.in.Skip(size)
	}
}

func indentOf(space rune) int {
	if space == '\t' {
		return 8
	}
	return 1
}
