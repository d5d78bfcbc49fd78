package workbook

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// These limits bound the memory of the XML decoder. Excel allows a cell 32,767 characters.
const (
	maxToken      = 1 << 20
	maxDepth      = 64
	maxAttributes = 256
)

var errMarkup = fmt.Errorf("its XML has a text of over %d MiB, or is nested too deeply", maxToken>>20)

// A part is one XML file of a workbook, as a stream of tokens in bounded memory.
type part struct {
	file    io.ReadCloser
	decoder *xml.Decoder
	unused  int // bytes that have been read since the last token
	depth   int
	isBegun bool
}

func newPart(file io.ReadCloser) *part {
	p := &part{file: file}
	p.decoder = xml.NewDecoder(bufio.NewReader(p))
	return p
}

// Read supplies the decoder, and fails if it gathers too much for one token.
func (p *part) Read(buffer []byte) (int, error) {
	if p.unused > maxToken {
		return 0, errMarkup
	}
	n, err := p.file.Read(buffer)
	p.unused += n
	return n, err
}

// Token returns the next token. Its error is io.EOF only after a whole document.
func (p *part) Token() (xml.Token, error) {
	token, err := p.decoder.Token()
	p.unused = 0
	switch element := token.(type) {
	case xml.StartElement:
		p.depth, p.isBegun = p.depth+1, true
		if p.depth > maxDepth || len(element.Attr) > maxAttributes {
			return nil, errMarkup
		}
	case xml.EndElement:
		p.depth--
	}
	switch isEnd := errors.Is(err, io.EOF); {
	case isEnd && !p.isBegun:
		return nil, errors.New("it is cut off or damaged: it has no XML")
	case err != nil && !isEnd && !errors.Is(err, errMarkup):
		return nil, fmt.Errorf("it is cut off or damaged: %w", err)
	}
	return token, err
}

// nextElement returns the next element that starts, at any depth.
func (p *part) nextElement() (xml.StartElement, error) {
	for {
		token, err := p.Token()
		if element, isStart := token.(xml.StartElement); isStart || err != nil {
			return element, err
		}
	}
}

// A content is what a cell or a shared string holds.
type content struct {
	text       []byte // of the value or of all the runs, without phonetic hints
	hasFormula bool
	array      string // the range that the formula fills, if it is an array formula
}

// content reads the rest of a cell or a shared string.
func (p *part) content() (c content, err error) {
	inText, inHint := false, false
	for depth := p.depth; p.depth >= depth; {
		token, err := p.Token()
		if err != nil {
			return c, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inText, inHint, c.hasFormula = name == "v" || name == "t", inHint || name == "rPh", c.hasFormula || name == "f"
			if name == "f" && attribute(token, "t") == "array" {
				c.array = attribute(token, "ref")
			}
			if name == "is" {
				c.text = nil // a value before it is a copy
			}
		case xml.EndElement:
			inText, inHint = false, inHint && token.Name.Local != "rPh"
		case xml.CharData:
			if inText && !inHint {
				c.text = append(c.text, token...)
			}
		}
		if len(c.text) > maxToken {
			return c, errMarkup
		}
	}
	return c, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool  { return value == "1" || value == "true" }
func isFalse(value string) bool { return value == "0" || value == "false" }
