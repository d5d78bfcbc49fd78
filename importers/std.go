package importers

import (
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// A stdFile reads the entries of the Nebe-Sloane catalogue: keys, each followed
// by lines of text. The HTML pages feed it too.
type stdFile struct {
	reader *reader
	entry  entry.Entry
	// values holds the text under each key that matters, and lines where it began.
	values map[syntax.Field]*strings.Builder
	lines  map[syntax.Field]int
	open   *strings.Builder
	// others has the text under the other keys, which is the user's data.
	others []stdField
	bytes  int // of that text
}

type stdField struct {
	key  string
	text *strings.Builder
}

var stdKey = pattern(`^%\s?([A-Z][A-Za-z_ ()]*?)[:=]?(\s+[-\d].*)?$`)

func readStd(r *reader) {
	f := stdFile{reader: r}
	for number, raw := range r.lines() {
		line := strings.TrimSpace(string(raw))
		if key := stdKey().FindStringSubmatch(line); key != nil {
			f.key(number, key[1])
			f.text(key[2])
		} else if !strings.HasPrefix(line, "%") {
			f.text(line)
		}
	}
	f.end()
}

func (f *stdFile) key(line int, key string) {
	field, known := syntax.FieldOf(key)
	if f.open = nil; strings.EqualFold(strings.ReplaceAll(key, " ", "_"), "LAST_LINE") || known && f.values[field] != nil && f.hasMatrix() {
		f.end()
	}
	if !known {
		if f.values != nil && f.bytes < userdata.MaxBytes {
			f.open, f.bytes = new(strings.Builder), f.bytes+len(key)
			f.others = append(f.others, stdField{key, f.open})
		}
		return
	}
	if f.values == nil {
		f.values, f.lines, f.entry = map[syntax.Field]*strings.Builder{}, map[syntax.Field]int{}, entry.Entry{Line: line}
	}
	f.open = new(strings.Builder)
	f.values[field], f.lines[field] = f.open, line
}

func (f *stdFile) text(line string) {
	switch {
	case f.open == nil || strings.TrimSpace(line) == "":
	case f.open.Len() > f.reader.in.MaxLine():
		f.entry.Err = entry.ErrTooLarge
	default:
		f.open.WriteString(strings.TrimSpace(line) + "\n")
		if len(f.others) > 0 && f.open == f.others[len(f.others)-1].text {
			f.bytes += len(line)
		}
	}
}

func (f *stdFile) hasMatrix() bool {
	return f.values[syntax.GramField] != nil || f.values[syntax.BasisField] != nil
}

func (f *stdFile) end() {
	if f.values == nil {
		return
	}
	e := f.entry
	for field := syntax.NameField; field <= syntax.OrderField; field++ {
		if value := f.values[field]; value != nil {
			if first, _, _ := strings.Cut(value.String(), "\n"); field == syntax.NameField {
				e.Name = readName(first)
			} else {
				claim(&e, field, first)
			}
		}
	}
	field := syntax.GramField
	if e.Kind = entry.Gram; f.values[field] == nil {
		field, e.Kind = syntax.BasisField, entry.Basis
	}
	if !f.hasMatrix() {
		e.Err = errors.New("the entry has neither GRAM nor BASIS")
	} else if e.Line = f.lines[field]; e.Err == nil {
		e.Rows, e.Err = stdMatrix(plain([]byte(f.values[field].String())))
	}
	e.AddData(f.data())
	f.values, f.open, f.others, f.bytes = nil, nil, nil, 0
	f.reader.emit(e)
}

// stdDataKey holds an item's data, as JSON.
const stdDataKey = "DATA"

func (f *stdFile) data() *userdata.Object {
	data := &userdata.Object{TooLarge: f.bytes >= userdata.MaxBytes}
	for _, field := range f.others {
		written := strings.TrimSpace(field.text.String())
		if object, err := userdata.Clean([]byte(written)); field.key == stdDataKey && err == nil {
			data.AddAll(object)
		} else if written != "" {
			data.AddText(strings.ToLower(field.key), written)
		}
	}
	return data
}

// stdMatrix reads "rows cols" and the entries, which may wrap. cols is 0 for a
// lower triangle.
func stdMatrix(written string) (entry.Rows, error) {
	head, body, _ := strings.Cut(written, "\n")
	size, err := parseFields(head)
	h, ok := parseHeader(size)
	if err != nil || !ok {
		return nil, errHeader
	}
	numbers, err := parseFields(body)
	if err != nil {
		return nil, err
	}
	return h.shape(numbers)
}

// parseFields reads numbers that are separated by white space.
func parseFields(written string) (numbers []entry.Number, err error) {
	size := 0
	for cell := range strings.FieldsSeq(written) {
		number, err := parseCell(strings.TrimSuffix(cell, ","), 0)
		if err != nil {
			return nil, err
		}
		if size += number.Size(); size > entry.MaxBytes+len(written) {
			return nil, entry.ErrTooLarge
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

func (h header) count() int {
	if h.cols == 0 {
		return h.rows * (h.rows + 1) / 2
	}
	return h.rows * h.cols
}

// shape makes the matrix of a header from all its entries.
func (h header) shape(numbers []entry.Number) (entry.Rows, error) {
	switch {
	case len(numbers) < h.count():
		return nil, fmt.Errorf("cut off: the matrix has %d of its %d numbers", len(numbers), h.count())
	case len(numbers) > h.count():
		return nil, fmt.Errorf("the matrix has %d numbers, and its size calls for %d", len(numbers), h.count())
	case h.cols == 0:
		return entry.Unfold(entry.Lower, numbers)
	}
	return entry.Reshape(numbers, h.cols), nil
}

var stdKeys = map[string]string{"det": "DET", "minimum": "MINIMAL_NORM", "kissing": "KISSING_NUMBER", "aut_order": "GROUP_ORDER"}

func appendStdEntry(text []byte, item *Item, _ int) ([]byte, error) {
	if item.Name != "" {
		text = fmt.Appendf(text, "%%NAME\n%s\n", writeName(item.Name))
	}
	n := item.Lattice.Rank()
	text = fmt.Appendf(text, "%%DIMENSION\n%d\n%%GRAM\n%d %d\n", n, n, n)
	text = item.gram().Append(text, &form.Syntax{RowClose: "\n", Comma: " ", Slash: "/"})
	if item.Data != nil {
		text = fmt.Appendf(text, "%%%s\n%s\n", stdDataKey, item.Data)
	}
	var others []Field
	for _, field := range item.Fields {
		if key := stdKeys[field.Key]; key != "" && field.Value != "" {
			text = fmt.Appendf(text, "%%%s\n%s\n", key, writeName(field.Value))
		} else {
			others = append(others, field)
		}
	}
	return append(appendComment(text, "%NOTES\n", &Item{Fields: others}, "\n"), "%LAST_LINE\n"...), nil
}
