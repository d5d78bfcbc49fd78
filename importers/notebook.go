package importers

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// maxNotebookText bounds one string of a notebook, such as a picture, and all its code and
// text output together. maxNotebookDepth bounds its nesting.
const (
	maxNotebookText  = 32 << 20
	maxNotebookDepth = 256
)

var errNotebookSize = fmt.Errorf("the notebook has over %d MiB in one string or in its code and text output, or is nested too deeply", maxNotebookText>>20)

// A notebook is read a token at a time, so that only its transcript is held.
type notebook struct {
	in         io.Reader
	decoder    *json.Decoder
	taken      int64 // bytes, by the decoder
	transcript []byte
	// These belong to the present cell, whose keys may come in any order.
	isCode         bool
	source, output []byte
}

// readNotebook reads the code cells and their text outputs as the transcript of a session.
// Line numbers are those of that transcript.
func readNotebook(r *reader) {
	n := &notebook{in: r.in}
	n.decoder = json.NewDecoder(n)
	n.decoder.UseNumber()
	err := n.walk("", 0)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("cut off: the notebook is not closed")
	}
	if err == nil && len(n.transcript) > maxNotebookText {
		err = errNotebookSize
	}
	if err == nil {
		if _, after := n.decoder.Token(); !errors.Is(after, io.EOF) {
			err = errors.New("more text follows the notebook")
		}
	}
	if err != nil {
		r.fail(1, err)
		return
	}
	syntax.ParseIn(language.Of("", ".ipynb"), text.Of(n.transcript, 1), r.Kind, r.emit)
}

// Read supplies the decoder, and fails if it gathers too much for one token.
func (n *notebook) Read(p []byte) (int, error) {
	if n.taken-n.decoder.InputOffset() > maxNotebookText {
		return 0, errNotebookSize
	}
	count, err := n.in.Read(p)
	n.taken += int64(count)
	return count, err
}

// walk reads one value. Its path is the keys that lead to it, each after a dot, so a text
// has the same path whether it is saved as one string or as a list of lines.
func (n *notebook) walk(path string, depth int) error {
	token, err := n.decoder.Token()
	if err != nil {
		return err
	}
	if depth > maxNotebookDepth || len(n.transcript)+len(n.source)+len(n.output) > maxNotebookText {
		return errNotebookSize
	}
	if written, isText := token.(string); isText {
		n.addText(path, written)
	}
	if token != json.Delim('[') && token != json.Delim('{') {
		return nil
	}
	for err == nil && n.decoder.More() {
		inner := path
		if token == json.Delim('{') {
			var key json.Token
			if key, err = n.decoder.Token(); err != nil {
				return err
			}
			inner = fmt.Sprintf("%.40s.%.40s", path, key) // no path of interest is longer
		}
		err = n.walk(inner, depth+1)
	}
	if err == nil {
		_, err = n.decoder.Token()
	}
	if token == json.Delim('{') {
		n.endObject(path)
	}
	return err
}

func (n *notebook) addText(path, written string) {
	switch path {
	case ".cells.cell_type":
		n.isCode = written == "code"
	case ".cells.source":
		n.source = append(n.source, written...)
	case ".cells.outputs.text", ".cells.outputs.data.text/plain":
		n.output = append(n.output, written...)
	}
}

func (n *notebook) endObject(path string) {
	switch path {
	case ".cells.outputs":
		n.output = append(n.output, '\n')
	case ".cells":
		if n.isCode {
			prompt := ">>> "
			for line := range bytes.SplitSeq(n.source, []byte("\n")) {
				if len(n.transcript) > maxNotebookText {
					break // the notebook is refused
				}
				n.transcript, prompt = append(append(append(n.transcript, prompt...), line...), '\n'), "... "
			}
			n.transcript = append(n.transcript, n.output...)
		}
		n.isCode, n.source, n.output = false, n.source[:0], n.output[:0]
	}
}
