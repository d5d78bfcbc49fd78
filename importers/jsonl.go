package importers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// readJSONLines reads one record a line, so that a broken line costs only itself.
func readJSONLines(r *reader) {
	// The format text has a line of JSON for a lattice with structure, and for any other
	// a matrix, after comments with its name and data.
	var name, data []byte
	for number, line := range r.lines() {
		switch {
		case bytes.HasPrefix(line, []byte(`# name "`)):
			name = append(bytes.Clone(line), '\n')
			continue
		case bytes.HasPrefix(line, []byte(`# data {"`)):
			data = append(bytes.Clone(line), '\n')
			continue
		case len(name)+len(data) > 0 && bytes.HasPrefix(line, []byte("[[")):
			described := slices.Concat(data, name, line)
			syntax.ParseRecord(described, number-bytes.Count(described, []byte("\n")), r.Kind, r.emit)
			name, data = nil, nil
			continue
		}
		name, data = nil, nil
		if gram, preserved, ok := plainRecord(line); ok && (r.Kind == "" || r.Kind == entry.Gram) {
			r.send(number, &Record{ints: gram, preserved: preserved})
		} else if line = bytes.TrimSpace(line); len(line) > 0 && !isComment(line) && bytes.ContainsAny(line, "[{") {
			r.jsonLine(number, line)
		} else if len(line) > 0 && !isComment(line) && r.records > 0 {
			r.fail(number, errNoMatrix)
		}
	}
}

// jsonLine reads a line that has more than a Gram matrix. The grammar gets only the
// fields that may describe the lattice, so nothing in the user's data can mislead it.
func (r *reader) jsonLine(number int, line []byte) {
	object, ok := splitObject(line)
	if !ok {
		syntax.ParseRecord(line, number, r.Kind, r.emit)
		return
	}
	gram, isPlain := plainGram(object.lattice)
	if isPlain && (r.Kind == "" || r.Kind == entry.Gram) && !r.in.Legacy() {
		var e entry.Entry
		if object.give(&e); e.Notes == nil && e.Preserve == nil && e.Err == nil {
			r.send(number, (&Record{ints: gram}).take(&e))
		} else {
			e.Line, e.Rows = number, entry.FromMatrix(form.Integer(gram))
			r.emit(e)
		}
		return
	}
	syntax.ParseRecord(object.lattice, number, r.Kind, func(e entry.Entry) {
		object.give(&e)
		r.emit(e)
	})
}

// A jsonObject is a record in JSON, taken apart.
type jsonObject struct {
	lattice    []byte // an object of the fields that may describe the lattice
	name       string
	others     syntax.Others
	notes      []string
	structures [][]byte // more than one is an error
}

// splitObject fails unless the line is a valid object with one Gram matrix or basis.
func splitObject(line []byte) (o jsonObject, ok bool) {
	if line[0] != '{' || !json.Valid(line) {
		return o, false
	}
	for key, value := range userdata.Fields(line) {
		switch field, interpreted := syntax.FieldOf(key); {
		case field == syntax.NameField && userdata.IsText(value):
			o.name = userdata.Text(value)
		case field == syntax.PreserveField:
			o.structures = append(o.structures, value)
		case interpreted:
			ok = ok || field == syntax.GramField || field == syntax.BasisField
			o.lattice = append(append(quote.JSON(append(o.lattice, ','), key), ':'), value...)
		default:
			o.others.Add(key, value)
			if bytes.HasPrefix(value, []byte("[[")) {
				o.notes = syntax.NoteOtherMatrix(o.notes, key)
			}
		}
	}
	if ok {
		o.lattice = append(o.lattice, '}')
		o.lattice[0] = '{'
	}
	return o, ok
}

func (o *jsonObject) give(e *entry.Entry) {
	e.Name, e.Notes = cmp.Or(o.name, e.Name), append(e.Notes, o.notes...)
	o.others.Give(e)
	for _, structure := range o.structures {
		syntax.Preserve(e, structure)
	}
}

// jsonStyle writes one array, with the objects of JSON Lines.
var jsonStyle = style{keepsStructure: true, open: "[", between: ",", close: "\n]\n", item: func(text []byte, item *Item, position int) ([]byte, error) {
	text, err := appendJSONLine(append(text, '\n'), item, position)
	return bytes.TrimSuffix(text, []byte("\n")), err
}}

func appendJSONLine(text []byte, item *Item, _ int) ([]byte, error) {
	text = append(text, '{')
	for _, field := range item.Fields {
		if field.Value == "" {
			continue
		}
		if text = append(quote.JSON(text, field.Key), ':'); field.Bare {
			text = append(text, field.Value...)
		} else {
			text = quote.JSON(text, field.Value)
		}
		text = append(text, ',')
	}
	if item.Name != "" {
		text = append(quote.JSON(append(text, `"name":`...), item.Name), ',')
	}
	if item.Data != nil {
		text = append(append(append(text, `"data":`...), item.Data...), ',')
	}
	if item.History != nil {
		history, _ := item.History.MarshalJSON() // it cannot fail
		text = append(append(text, history[1:len(history)-1]...), ',')
	}
	text = item.gram().Append(append(text, `"gram":`...), &form.JSON)
	if item.Lattice.HasStructure() {
		text = (*form.Form)(item.Lattice).AppendPreserved(append(text, `,"preserve":`...))
	}
	return append(text, "}\n"...), nil
}
