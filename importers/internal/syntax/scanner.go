package syntax

import (
	"bytes"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// A token's kind is one of these, or an ASCII punctuation mark.
const (
	endToken    = 0
	numberToken = '0'
	wordToken   = 'a'
	stringToken = '"'
	badToken    = 1
	lineToken   = '\n'
	squareToken = 2 // the exponent ²
)

type token struct {
	kind   byte
	spaced bool // white space comes before it
	tight  bool // of a sign: none comes after it
	wide   bool // more than one space does
	colon  bool // of an =: it was written :=
	margin bool // it is in the first column
	line   int
	number entry.Number
	text   string
	err    error
}

// A scanner cuts any of the bracket languages into tokens.
type scanner struct {
	in *text.Input
	token
	digits []byte
	// inGPMatrix says that an open bracket holds numbers with commas between them.
	inGPMatrix bool
	// name is what a comment has called the matrix that comes next.
	name string
	// data is the JSON object that a comment has given that matrix.
	data []byte
	// passed is the offset at which the token before this one ended.
	passed int
}

var (
	errOpenComment = errors.New("cut off: a comment is never closed")
	errSeparators  = errors.New("a number has separators in it")
	errBinary      = errors.New("this is not text: it holds control characters")
)

// pairs lists the two-character marks and the single ones that they amount to.
var pairs = map[[2]int]byte{
	{':', '='}: '=', {'-', '>'}: '=', {'=', '>'}: '=', {'*', '*'}: '^', {'<', '|'}: '{', {'|', '>'}: '}',
	{'[', '*'}: '[', {'*', ']'}: ']', {'{', '@'}: '{', {'@', '}'}: '}', {'\\', '['}: '[', {'.', '.'}: '$',
	{'=', '='}: '?',
}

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

// continuation passes over a backslash at the end of a line, and the line end.
func (s *scanner) continuation() bool {
	if s.in.Peek(0) != '\\' {
		return false
	}
	end := 1
	for end < 80 && s.in.Peek(end) == ' ' {
		end++
	}
	if s.in.Peek(end) != '\n' {
		return false
	}
	s.in.Skip(end + 1)
	s.in.Line++
	return true
}

func (s *scanner) next() {
	previous := s.kind
	s.passed = s.in.Offset()
	s.token = token{margin: previous == lineToken}
	for {
		s.line = s.in.Line
		r, size := s.peek()
		switch {
		case r == ' ' || r == '\t':
			s.in.Skip(size)
		case r == ',' || r == ']' || r == ';':
			s.kind = byte(r)
			s.in.Skip(size)
			return
		case s.continuation():
		case s.comment(r, previous):
			if s.kind == badToken {
				return
			}
		default:
			s.scan(r, size, previous)
			return
		}
		s.wide, s.spaced, s.margin = s.spaced, true, false
	}
}

func (s *scanner) scan(r rune, size int, previous byte) {
	operand := !s.spaced && strings.IndexByte("0a)]}'", previous) >= 0
	switch {
	case r == text.End:
	case r == '\n':
		s.kind = lineToken
		s.in.Skip(1)
		s.in.Line++
	case r == '²':
		s.kind = squareToken
		s.in.Skip(size)
	case isDigit(int(r)) && size == 1 || r == '.' && isDigit(s.in.Peek(1)):
		s.scanNumber()
	case r == '_' || r == '%' || r >= utf8.RuneSelf || unicode.IsLetter(r) || isDigit(int(r)):
		s.scanWord()
	case r == '"' || r == '\'' && !operand:
		s.scanString(r, size)
	case r < ' ' || r == 0x7f:
		s.kind, s.err = badToken, errBinary
		s.in.Stop()
	default:
		s.scanMark(byte(r), size)
	}
}

func (s *scanner) scanMark(mark byte, size int) {
	s.kind = mark
	s.in.Skip(size)
	after := s.in.Peek(0)
	if mark == '/' && after == '/' {
		s.in.Skip(1)
	} else if after > ' ' && !isDigit(after) {
		if kind, paired := pairs[[2]int{int(mark), after}]; paired {
			s.kind, s.colon = kind, mark == ':'
			s.in.Skip(1)
		}
	}
	s.tight = after != ' ' && after != '\t' && after != '\n'
}

func mayStartComment(r rune) bool { return r == '#' || r == '%' || r == '\\' || r == '/' || r == '(' }

// comment passes over a comment in any of the languages, if one starts here.
func (s *scanner) comment(r rune, previous byte) bool {
	if !mayStartComment(r) {
		return false
	}
	switch after := s.in.Peek(1); {
	case r == '/' && after == '*':
		s.in.Skip(2)
		s.skipUntil('*', '/')
	case r == '(' && after == '*':
		s.in.Skip(2)
		s.scanName()
		s.scanData()
		s.skipUntil('*', ')')
	case r == '#' && after == '=' && s.in.Peek(2) != '=':
		s.in.Skip(2)
		s.skipUntil('=', '#')
	case r == '/' && after == '/' && (previous == numberToken || previous == ')') && s.denominatorFollows(),
		r == '%' && (isDigit(after) || previous == numberToken && !s.spaced):
		return false // Julia's fraction; GP's history, or a remainder
	case r == '#' || r == '%' || r != '(' && after == int(r):
		if s.in.Skip(1); after == int(r) {
			s.in.Skip(1)
		}
		s.scanName()
		s.scanData()
		s.in.SkipLine()
	default:
		return false
	}
	return true
}

// scanName reads the start of a comment of the form: name "A2".
func (s *scanner) scanName() {
	const start = ` name "`
	if !s.comesNext(start) {
		return
	}
	s.in.Skip(len(start) - 1)
	before := s.token
	if s.scanString('"', 1); s.kind == stringToken {
		s.name = s.text
	}
	s.token = before
}

// scanData reads a comment that fills its line, of the form: data {"author":"Ada"}.
func (s *scanner) scanData() {
	if !s.comesNext(` data {"`) {
		return
	}
	line, _ := s.in.PeekLine(text.MaxLine)
	s.data = CommentData(line)
}

// CommentData returns the data in the text of a comment, or nil if it has none.
func CommentData(comment []byte) []byte {
	object, _ := bytes.CutPrefix(comment, []byte(" "+DataKey))
	data, _ := userdata.Clean(bytes.TrimSuffix(object, []byte("*)")))
	return data
}

func (s *scanner) comesNext(start string) bool {
	for i := range len(start) {
		if s.in.Peek(i) != int(start[i]) {
			return false
		}
	}
	return true
}

// denominatorFollows tells 1//2 and 1 // 2, from a comment after a number.
func (s *scanner) denominatorFollows() bool {
	at := 2
	if !s.spaced {
		return s.in.Peek(at) != ' '
	}
	for s.in.Peek(at) == ' ' && at < 4 {
		at++
	}
	start := at
	for isDigit(s.in.Peek(at)) && at < form.MaxDigits {
		at++
	}
	return at > start && strings.ContainsRune(",;])", rune(s.in.Peek(at)))
}

func (s *scanner) skipUntil(first, second int) {
	for ; s.in.Peek(0) != first || s.in.Peek(1) != second; s.in.Skip(1) {
		switch s.in.Peek(0) {
		case text.End:
			s.kind, s.err = badToken, errOpenComment
			return
		case '\n':
			s.in.Line++
		}
	}
	s.in.Skip(2)
}

func isDigit(c int) bool { return uint(c-'0') <= 9 }

// isWrapped reports whether the line ends within a number, because a terminal has broken
// it. That is so if a digit begins the next line, where GP's matrices need a comma.
func (s *scanner) isWrapped() bool {
	return s.inGPMatrix && s.in.Peek(0) == '\n' && isDigit(s.in.Peek(1)) && s.in.Column() >= leastScreen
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
		case (c == 'e' || c == 'E') && !exponent &&
			(isDigit(s.in.Peek(1)) || (s.in.Peek(1) == '-' || s.in.Peek(1) == '+') && isDigit(s.in.Peek(2))):
			exponent = true
			take()
			take()
		case c == '\\' && s.continuation():
		case c == '\n' && s.isWrapped():
			s.in.Skip(1)
			s.in.Line++
		default:
			s.kind = numberToken
			if s.number, s.err = entry.ParseDecimal(s.digits); s.err != nil {
				s.kind = badToken
			} else if c == '.' && s.in.Peek(1) != '.' || c == '_' {
				s.kind, s.err = badToken, errSeparators
			}
			return
		}
	}
}

// maxWord bounds what is kept of a word.
const maxWord = 256

func (s *scanner) scanWord() {
	s.kind, s.digits = wordToken, s.digits[:0]
	for {
		r, size := s.peek()
		if r == '²' || len(s.digits) > 0 && r != '_' && r < utf8.RuneSelf && !unicode.IsLetter(r) && !isDigit(int(r)) &&
			(r != '.' || !unicode.IsLetter(rune(s.in.Peek(1)))) {
			s.text = string(s.digits)
			return
		}
		if len(s.digits) < maxWord {
			s.digits = utf8.AppendRune(s.digits, r)
		}
		s.in.Skip(size)
	}
}
