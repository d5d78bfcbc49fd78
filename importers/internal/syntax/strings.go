package syntax

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
)

var (
	errOpenString = errors.New("cut off: a string is not closed on its line")
	errLongString = errors.New("a string is longer than a matrix may be")
)

// scanString reads a string. Curly quotes close only what curly quotes opened.
func (s *scanner) scanString(quote rune, size int) {
	curly, triple := size > 1, strings.Repeat(string(quote), 3)
	isTriple, spansLines := s.stringKind(quote, triple)
	hasEscapes := quote == '"' || !s.isIn(language.Octave)
	if isTriple {
		s.in.Skip(2)
	}
	s.in.Skip(size)
	s.kind, s.digits = stringToken, s.digits[:0]
	for {
		r, size := s.peek()
		switch {
		case r == '\n' && spansLines:
			s.in.Skip(1)
			s.in.Line++
		case r == text.End || r == '\n':
			s.kind, s.err = badToken, errOpenString
			return
		case len(s.digits) > s.in.MaxLine():
			s.kind, s.err = badToken, errLongString
			s.in.SkipLine()
			return
		case r == quote && s.isIn(language.Octave) && s.in.Peek(1) == int(quote):
			s.digits = append(s.digits, byte(quote))
			s.in.Skip(2)
		case r == quote && (curly || size == 1) && (!isTriple || s.comesNext(triple)):
			if isTriple {
				s.in.Skip(2)
			}
			s.in.Skip(size)
			s.text = strings.ToValidUTF8(string(s.digits), "\ufffd")
			return
		case r == '\\' && hasEscapes && s.joinsLine():
		case r == '\\' && hasEscapes:
			s.scanEscape()
		default:
			s.digits = append(s.digits, s.in.Buffered()[:size]...)
			s.in.Skip(size)
		}
	}
}

// stringKind reports whether the string that begins here with a quote does so with that triple, and
// whether it may go on in the next line.
func (s *scanner) stringKind(quote rune, triple string) (isTriple, spansLines bool) {
	isTriple = s.isIn(language.Python|language.Sage|language.Julia) && s.comesNext(triple)
	return isTriple, isTriple || quote == '"' && s.isIn(language.Julia|language.Magma|language.Mathematica|language.Maxima)
}

// scanEscape reads the escapes that the languages share. Any other backslash
// stands for itself.
func (s *scanner) scanEscape() {
	c := s.in.Peek(1)
	if at := strings.IndexByte(`"'\/$ntr`, byte(c)); at >= 0 {
		s.digits = append(s.digits, "\"'\\/$\n\t\r"[at])
		s.in.Skip(2)
		return
	}
	unit, ok := s.codeUnit()
	if !ok {
		s.digits = append(s.digits, '\\')
		s.in.Skip(1)
		return
	}
	if utf16.IsSurrogate(unit) {
		low, _ := s.codeUnit()
		unit = utf16.DecodeRune(unit, low)
	}
	s.digits = utf8.AppendRune(s.digits, unit)
}

// codeUnit reads \uXXXX, or Mathematica's \:XXXX.
func (s *scanner) codeUnit() (rune, bool) {
	if s.in.Peek(0) != '\\' || s.in.Peek(1) != 'u' && s.in.Peek(1) != ':' || s.in.Peek(5) == text.End {
		return 0, false
	}
	unit, err := strconv.ParseUint(string(s.in.Buffered()[2:6]), 16, 16)
	if err != nil {
		return 0, false
	}
	s.in.Skip(6)
	return rune(unit), true
}
