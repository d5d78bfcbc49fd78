package importers

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/net/html"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
)

// readHTML reads a saved page of the Nebe-Sloane catalogue, in which each key is
// a named anchor.
func readHTML(r *reader) {
	f := stdFile{reader: r}
	tokens := html.NewTokenizer(r.in)
	tokens.SetMaxBuf(text.MaxLine)
	var line strings.Builder
	number, inKey := r.in.Line, false
	endLine := func() {
		f.text(line.String())
		line.Reset()
	}
	for kind := tokens.Next(); kind != html.ErrorToken && !r.stopped; kind = tokens.Next() {
		number += bytes.Count(tokens.Raw(), []byte("\n"))
		switch token := tokens.Token(); {
		case kind == html.TextToken && !inKey:
			for piece := range strings.Lines(token.Data) {
				if line.WriteString(piece); strings.HasSuffix(piece, "\n") || line.Len() > entry.MaxBytes {
					endLine()
				}
			}
		case kind == html.TextToken:
		case token.Data == "a" && anchorName(token) != "":
			endLine()
			f.key(number, anchorName(token))
			inKey = true
		case token.Data == "sup" && kind == html.StartTagToken:
			line.WriteByte('^')
		case token.Data == "a":
			inKey = false
		case token.Data == "br" || token.Data == "p" || token.Data == "li" || token.Data == "hr":
			endLine()
			inKey = false
		}
	}
	endLine()
	f.end()
	if err := tokens.Err(); err != nil && !errors.Is(err, io.EOF) {
		r.fail(number, err)
	}
}

func anchorName(token html.Token) string {
	for _, attribute := range token.Attr {
		if attribute.Key == "name" {
			return attribute.Val
		}
	}
	return ""
}
