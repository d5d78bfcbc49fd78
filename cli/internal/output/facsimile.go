package output

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"os"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/compression"
)

// A reader passes over comments and titles without a trace, so reading a file does not
// show all that it holds. Writing does: if the items that were read give the text of the
// file again, then the file holds nothing else.

var errDiffers = errors.New("the file has another text")

// withText calls use with the content of the file at path, which may be compressed.
func withText(path string, use func(*bufio.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	text, err := compression.Unpacked(file)
	if err != nil {
		return err
	}
	return use(bufio.NewReader(text))
}

// writeItems writes a whole list to out. If holdRows is set, a table appears only at the end.
func writeItems(out io.Writer, format string, items iter.Seq[importers.Item], holdRows bool) error {
	w, err := importers.NewWriter(out, format)
	if err != nil {
		return err
	}
	if holdRows {
		w.HoldRows()
	}
	for item := range items {
		if err = w.Write(item); err != nil {
			break
		}
	}
	return errors.Join(err, w.Close())
}

// A facsimile is a writer that fails with errDiffers unless it is given the text of a file.
type facsimile struct {
	file *bufio.Reader
	// ignoresBlanks leaves white space out of the comparison, on both sides.
	ignoresBlanks bool
	err           error // the first, which every later call repeats
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' || b == '\n' || b == '\r' }

func (f *facsimile) Write(text []byte) (int, error) {
	for i := 0; i < len(text) && f.err == nil; i++ {
		if f.ignoresBlanks && isBlank(text[i]) {
			continue
		}
		if found, err := f.next(); err != nil || found != text[i] {
			f.err = errDiffers
		}
	}
	return len(text), f.err
}

// next returns the next byte of the file that counts.
func (f *facsimile) next() (byte, error) {
	for {
		b, err := f.file.ReadByte()
		if err != nil || !f.ignoresBlanks || !isBlank(b) {
			return b, err
		}
	}
}

// takeNumber returns the digits that come next in the file, of which there must be some.
func (f *facsimile) takeNumber() string {
	var digits []byte
	for f.err == nil && len(digits) < longestNumber {
		ahead, _ := f.file.Peek(1) // a failure shows again at the next read
		if len(ahead) == 0 || ahead[0] < '0' || ahead[0] > '9' {
			break
		}
		digits = append(digits, ahead[0])
		_, f.err = f.file.Discard(1)
	}
	if len(digits) == 0 {
		f.err = errDiffers
	}
	return string(digits)
}

// longestNumber is above the digits of the order of any group of a lattice.
const longestNumber = 1000

// end returns nil if all the file has been written, and nothing else.
func (f *facsimile) end() error {
	if _, err := f.next(); f.err != nil || !errors.Is(err, io.EOF) {
		return errDiffers
	}
	return nil
}
