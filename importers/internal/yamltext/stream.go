package yamltext

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/latcat/latcat/importers/internal/text"
)

const (
	// pieceBytes is the size from which a list is cut at its next item.
	pieceBytes = 64 << 10
	// A piece has at most maxBytes, and maxMarks of the marks that can begin a value or a
	// comment. One mark makes at most two values.
	maxBytes = 8 << 20
	maxMarks = 400000
	marks    = ",:-?[{#"
)

var errTooLarge = fmt.Errorf("the YAML document has more than %d MiB or about %d values; only a list whose items start their lines with \"- \" "+
	"may be longer, so write one, or several documents", maxBytes>>20, maxMarks)

// A Stream is a text of YAML documents.
type Stream struct {
	in *text.Input
	// inList says that the last piece ended within its document.
	inList bool
}

// NewStream returns the documents of in.
func NewStream(in *text.Input) *Stream { return &Stream{in: in} }

// Next returns the next document, or io.EOF. The one before can no longer be read.
func (s *Stream) Next() (*Document, error) {
	for s.inList {
		s.readPiece()
	}
	if s.in.Peek(0) == text.End {
		return nil, io.EOF
	}
	return &Document{Line: s.in.Line, stream: s, json: writer{line: s.in.Line}}, nil
}

// A piece is a document, or some of the items of one that is a list.
type piece struct {
	text  []byte
	line  int // on which it starts
	marks int
	err   error
	// hasStart says that it has the line "---", and hasContent that it has more than that,
	// directives and comments.
	hasStart, hasContent bool
	isList               bool
}

// startsWith reports whether the first word of a line is the given one.
func startsWith(line []byte, word string) bool {
	rest, ok := bytes.CutPrefix(line, []byte(word))
	return ok && (len(rest) == 0 || rest[0] == ' ' || rest[0] == '\t')
}

func isBlank(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(line) == 0 || line[0] == '#'
}

func isDirective(line []byte) bool { return startsWith(line, "%YAML") || startsWith(line, "%TAG") }

func (s *Stream) readPiece() *piece {
	p := &piece{line: s.in.Line}
	for s.inList = false; ; {
		line, _ := s.in.PeekLine(maxBytes)
		if (p.hasStart || p.hasContent) && (startsWith(line, "---") || isDirective(line)) {
			return p
		}
		if p.isList && (len(p.text) > pieceBytes || p.err != nil) && startsWith(line, "-") {
			s.inList = true
			return p
		}
		line, err := s.in.ReadLine()
		switch {
		case errors.Is(err, io.EOF) && s.in.Err() != nil:
			p.err = errors.New("cut off: the rest of the YAML document could not be read")
			return p
		case errors.Is(err, io.EOF), startsWith(line, "...") && isBlank(line[3:]):
			return p
		case err != nil:
			p.err = errTooLarge
		default:
			p.add(line)
		}
	}
}

func (p *piece) add(line []byte) {
	switch {
	case p.hasContent || isBlank(line):
	case startsWith(line, "---"):
		p.hasStart, p.hasContent = true, !isBlank(line[3:])
	case isDirective(line):
		// The library knows only version 1.1. The two differ in the types of scalars, and
		// a scalar on which they differ is never taken for an entry.
		if startsWith(line, "%YAML") {
			line = bytes.Replace(line, []byte("1.2"), []byte("1.1"), 1)
		}
	default:
		p.hasContent, p.isList = true, startsWith(line, "-")
	}
	for _, mark := range []byte(marks) {
		p.marks += bytes.Count(line, []byte{mark})
	}
	if p.marks > maxMarks || len(p.text)+len(line) > maxBytes {
		p.err = errTooLarge
	}
	if p.err == nil {
		p.text = append(append(p.text, line...), '\n')
	}
}
