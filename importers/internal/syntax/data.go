package syntax

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/encoding/exported"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/encoding/userdata"
)

// DataKey is the field whose own fields are the user's data.
const DataKey = "data"

// historyKeys are the fields that an export adds to a class. A record with the first
// three is taken for such a class, if they have the right types.
var historyKeys = []string{"names", "notes", "sources", "occurrences", "former_ids", "label", "id", "undecided", "builtin", "continued"}

// Others gathers the fields of a record that do not describe its lattice.
type Others struct {
	keys   []string
	values [][]byte
	bytes  int
	isCut  bool
	met    uint // has a bit for each of historyKeys that has come
}

// Add adds a field whose value is valid JSON, or nil if it was too long to keep.
func (o *Others) Add(key string, value []byte) {
	// A history is kept whatever its length, which the limit on a record's text bounds.
	at := slices.Index(historyKeys, key)
	isHistory := at >= 0 && o.met&(1<<at) == 0
	if isHistory {
		o.met |= 1 << at
	} else {
		o.bytes += len(key) + len(value) + 32
	}
	if value == nil || !isHistory && o.bytes > text.MaxLine {
		o.isCut = true
		return
	}
	o.keys, o.values = append(o.keys, key), append(o.values, value)
}

// Give puts the fields in an entry, before the data that it has.
func (o *Others) Give(e *entry.Entry) {
	if len(o.keys) == 0 && !o.isCut {
		return
	}
	history := o.history()
	var data userdata.Object
	for i, key := range o.keys {
		switch value := o.values[i]; {
		case history != nil && slices.Contains(historyKeys, key):
		case key == DataKey && value[0] == '{':
			data.AddAll(value)
		default:
			data.Add(key, value)
		}
	}
	data.TooLarge = data.TooLarge || o.isCut
	e.History = history
	e.AddData(&data)
}

// history returns nil unless the record is an exported class.
func (o *Others) history() *exported.History {
	object := []byte{'{'}
	for i, key := range historyKeys[:5] {
		if at := slices.Index(o.keys, key); at >= 0 {
			object = append(append(append(quote.JSON(object, key), ':'), o.values[at]...), ',')
		} else if i < 3 {
			return nil
		}
	}
	object[len(object)-1] = '}'
	return exported.Parse(object)
}

// Interprets reports whether a key may say something about the lattice.
func Interprets(key string) bool { return fieldOf(key) > ignoredField }

// NoteOtherMatrix adds a note on a field with a matrix, unless its key shows that the
// matrix is no lattice.
func NoteOtherMatrix(notes []string, key string) []string {
	if fieldOf(key) != unknownField {
		return notes
	}
	return append(notes, fmt.Sprintf("the matrix in field %.40q was not read as a lattice, and is kept as data", key))
}

// asJSON returns a value of any of the languages as JSON. What has no such form, such
// as a call, becomes a string of the text. It returns nil for nil.
func asJSON(written []byte) []byte {
	if written == nil {
		return nil
	}
	if written = bytes.TrimSpace(written); json.Valid(written) {
		return written
	}
	if translated := translate(written); json.Valid(translated) {
		return translated
	}
	return quote.JSON(nil, string(written))
}

var jsonWords = map[string]string{"true": "true", "false": "false", "none": "null", "null": "null", "nothing": "null"}

// translate respells the tokens of a value. The result need not be valid.
func translate(written []byte) (out []byte) {
	s := scanner{in: text.Of(written, 1), possible: language.All}
	for s.next(); s.kind != endToken; {
		t := s.token
		if t.kind == numberToken || t.mark == "-" {
			out = s.appendNumber(out)
			continue
		}
		switch s.next(); {
		case t.kind == stringToken, t.kind == wordToken && keySigns.Has(s.mark):
			out = quote.JSON(out, t.text)
		case t.kind == wordToken && jsonWords[strings.ToLower(t.text)] != "":
			out = append(out, jsonWords[strings.ToLower(t.text)]...)
		case jsonMarks[t.mark] != 0:
			out = append(out, jsonMarks[t.mark])
		case t.kind != lineToken:
			return nil
		}
	}
	return out
}

var jsonMarks = map[string]byte{
	"[": '[', "(": '[', "[*": '[', `\[`: '[', "]": ']', ")": ']', "*]": ']', "{": '{', "<|": '{', "}": '}', "|>": '}',
	",": ',', ":": ':', "=": ':', ":=": ':', "->": ':', "=>": ':',
}

// appendNumber reads a number with its sign. A fraction becomes a string.
func (s *scanner) appendNumber(out []byte) []byte {
	var number []byte
	if s.mark == "-" {
		number = append(number, '-')
		s.next()
	}
	if s.kind != numberToken {
		return append(out, '?')
	}
	number = append(number, s.digits...)
	if s.next(); s.mark != "/" && s.mark != "//" {
		return append(append(out, ' '), number...) // the space keeps [1 2] from becoming [12]
	}
	if s.next(); s.kind != numberToken {
		return append(out, '?')
	}
	number = append(append(number, '/'), s.digits...)
	s.next()
	return quote.JSON(out, string(number))
}
