package syntax

import (
	"bytes"
	"errors"
	"strings"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/encoding/userdata"
)

var errOpenComment = errors.New("cut off: a comment is never closed")

// dataBlocks are the block comments of all the languages, and Python's docstrings.
var dataBlocks = [][2]string{{"/*", "*/"}, {"(*", "*)"}, {"#=", "=#"}, {"%{", "%}"}, {"#{", "#}"}, {`"""`, `"""`}, {"'''", "'''"}}

// comment passes over a comment, if one starts here with the character r.
func (s *scanner) comment(r rune, previous *token) bool {
	if !strings.ContainsRune(`#%\/("'`, r) {
		return false
	}
	blocks, lines := dataBlocks, language.Words(`# % // \\`)
	if s.lang != nil {
		blocks, lines = s.lang.BlockComments, s.lang.Comments
	}
	for _, marks := range blocks {
		if s.comesNext(marks[0]) && s.opensBlock(marks[0], previous) {
			s.skipBlock(marks[0], marks[1])
			return true
		}
	}
	for mark := range strings.FieldsSeq(string(lines)) {
		if s.comesNext(mark) && (s.lang != nil || s.isRemark(mark, previous)) {
			s.in.Skip(len(mark))
			s.scanName()
			s.scanData()
			s.in.SkipLine()
			return true
		}
	}
	return false
}

func (s *scanner) opensBlock(mark string, previous *token) bool {
	switch mark {
	case "%{", "#{":
		return s.first && s.isAlone(mark)
	case "#=":
		return s.lang != nil || s.possible&language.Julia != 0 && s.in.Peek(2) != '='
	case "(*":
		return s.lang != nil || s.spaced || previous.kind != wordToken
	case "/*":
		return true
	}
	return previous.kind == noToken
}

func (s *scanner) isAlone(mark string) bool {
	return string(bytes.TrimRight(s.ahead(promptLength), " \t")) == mark
}

// remark matches text that no language can take for the second operand of % or //.
var remark = pattern(`^[%/]+ *(MatrixForm|TableForm|(\pL[\pL\d]*[:,.]? +(\pL+|\d+)\b))`)

// isRemark reports whether the mark of a comment begins one in data. After a value, % is
// also a remainder and // a quotient, and before one # is a length.
func (s *scanner) isRemark(mark string, previous *token) bool {
	after := s.in.Peek(len(mark))
	switch {
	case mark == `\\` || s.first:
		return true
	case mark == "#":
		return after <= ' ' || previous.endsOperand() || previous.mark == ";" && s.depth == 0 || previous.mark == "," && !s.inGPMatrix
	case previous.mark == ";" || previous.mark == "," || previous.opens():
		return mark == "//" || !isDigit(after) && !strings.ContainsRune(",;]~*/+-", rune(after))
	}
	words := remark().FindSubmatch(s.ahead(promptLength))
	return previous.endsOperand() && words != nil && !isKeyword(string(words[3]))
}

// skipBlock passes over a block comment. Those of Mathematica, Julia and Octave nest.
func (s *scanner) skipBlock(open, end string) {
	s.in.Skip(len(open))
	s.scanName()
	s.scanData()
	nests, standsAlone := open != "/*" && open != end, open[1] == '{'
	if standsAlone { // Octave takes either character at either end
		open, end = "{", "}"
	}
	isMarked := false // the line so far is spaces and the character of a comment
	for depth, isBlank := 1, false; depth > 0; {
		c := s.in.Peek(0)
		switch {
		case c == text.End:
			s.kind, s.err = badToken, errOpenComment
			return
		case s.comesNext(end) && (!standsAlone || isMarked && s.isAlone(end)):
			depth--
			s.in.Skip(len(end) - 1)
		case nests && s.comesNext(open) && (!standsAlone || isMarked && s.isAlone(open)):
			depth++
			s.in.Skip(len(open) - 1)
		case c == '\n':
			s.in.Line++
		}
		isMarked, isBlank = isBlank && (c == '%' || c == '#'), c == '\n' || isBlank && (c == ' ' || c == '\t')
		s.in.Skip(1)
	}
}

// scanName reads the start of a comment of the form: name "A2".
func (s *scanner) scanName() {
	const start = ` name "`
	if !s.comesNext(start) {
		return
	}
	s.in.Skip(len(start) - 1)
	before, lang := s.token, s.lang
	s.lang = nil
	if s.scanString('"', 1); s.kind == stringToken {
		s.name = s.text
	}
	s.token, s.lang = before, lang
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
