package importers

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// An Item is a lattice to write, with what is to be said of it.
type Item struct {
	Lattice *lattice.Lattice
	Name    string
	// Fields become fields, columns or a comment, as the format allows. All the
	// items of a list have the same keys; one with an empty value does not apply.
	Fields []Field
	// Data is a JSON object, or nil. It becomes a field, columns or a comment. Only
	// fplll has no place for it.
	Data json.RawMessage
	// History, if set, is written in JSON and JSON Lines alone.
	History *History
}

// A Field is a remark on an Item. Its key is a lower-case word.
type Field struct {
	Key, Value string
	// Bare says that Value is a JSON value, such as a small integer, and not text.
	Bare bool
}

// A style is one output format.
type style struct {
	open, between, close string
	// item appends one item. position counts from 0.
	item func(text []byte, item *Item, position int) ([]byte, error)
	// delimiter is set in place of item for a table, whose columns a sheet remembers.
	delimiter rune
	// keepsStructure says that the format has a place for the structure of a lattice.
	keepsStructure bool
}

var styles = map[string]style{
	"jsonl": {item: appendJSONLine, keepsStructure: true}, "json": jsonStyle, "latex": {item: appendLaTeX},
	"csv": {delimiter: ',', keepsStructure: true}, "tsv": {delimiter: '\t', keepsStructure: true},
	"text": {item: appendTextLine, keepsStructure: true}, "gp": {item: appendGPLine},
	"fplll": {item: appendFplll}, "std": {item: appendStdEntry},
	"magma": magmaStyle, "sage": sageStyle, "gap": gapStyle, "oscar": oscarStyle, "mathematica": mathematicaStyle,
}

// WriteFormats lists the names that NewWriter takes.
func WriteFormats() []string { return slices.Sorted(maps.Keys(styles)) }

// A Writer writes lattices in a format that reads back unchanged. It does not buffer.
type Writer struct {
	out   io.Writer
	style style
	text  []byte
	count int
	sheet *sheet // nil unless the format is a table
}

// NewWriter returns a Writer for one of WriteFormats.
func NewWriter(out io.Writer, format string) (*Writer, error) {
	s, ok := styles[strings.ToLower(format)]
	if !ok {
		return nil, fmt.Errorf("unknown output format %q; use one of %s", format, strings.Join(WriteFormats(), ", "))
	}
	w := &Writer{out: out, style: s}
	if s.delimiter != 0 {
		w.sheet = &sheet{delimiter: s.delimiter}
		w.style.item = w.sheet.appendItem
	}
	return w, nil
}

// HoldRows has CSV and TSV written only by Close, so that the header has a column for
// every key of the data. It must come before any Write.
// Without it the first item fixes
// the columns, and a later one with another key is an error. Many rows are held in a
// temporary file. Other formats are not affected.
func (w *Writer) HoldRows() {
	if w.sheet != nil {
		w.sheet.held = new(spool)
	}
}

// Write writes one item. Only JSON, JSON Lines, CSV, TSV and text have a place for structure.
// In another format the error then wraps lattice.ErrStructure, and nothing is written.
func (w *Writer) Write(item Item) (err error) {
	if item.Lattice.HasStructure() && !w.style.keepsStructure {
		return fmt.Errorf("%w: this format has no place for it", lattice.ErrStructure)
	}
	if item.Data, err = userdata.Clean(item.Data); err != nil {
		return err
	}
	before := w.style.between
	if w.count == 0 {
		before = w.style.open
	}
	if w.text, err = w.style.item(append(w.text[:0], before...), &item, w.count); err != nil {
		return err
	}
	w.count++
	_, err = w.out.Write(w.text)
	return err
}

// Close ends the list. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.sheet != nil && w.sheet.held != nil {
		defer func() { w.sheet.held = nil }()
		return w.sheet.release(w.out)
	}
	end := w.style.close
	if w.count == 0 {
		end = w.style.open + end
	}
	_, err := io.WriteString(w.out, end)
	return err
}

func (item *Item) gram() form.Matrix { return (*form.Form)(item.Lattice).Gram() }
