package importers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
)

var (
	// octaveType matches the line after "# name:" in a file from Octave's save.
	octaveType   = pattern(`^# type: (global )?((\w+ )*(matrix|scalar|struct)|cell|bool|(\w+_)?(string|range)|function handle)$`)
	octaveMatrix = pattern(`^(float |u?int\d+ |(float )?diagonal )?matrix$`)
	octaveField  = pattern(`^# (name|type|rows|columns|ndims): (.*)$`)
)

// An octaveVariable is a variable in a file from Octave's save, or an element of a cell
// array or a struct there.
type octaveVariable struct {
	line   int
	fields map[string]string
	// numbers come by rows. After "ndims" the sizes come first, and the rest by columns.
	numbers []entry.Number
	bytes   int
	err     error
}

// readOctaveSave gives each matrix the shape that its header states.
func readOctaveSave(r *reader) {
	v := &octaveVariable{}
	for number, raw := range r.lines() {
		line := bytes.TrimSpace(raw)
		field := octaveField().FindSubmatch(line)
		switch {
		case field != nil && string(field[1]) == "name":
			v.emit(r)
			v = &octaveVariable{line: number, fields: map[string]string{"name": string(field[2])}}
		case field != nil && v.fields != nil:
			v.fields[string(field[1])] = strings.TrimPrefix(string(field[2]), "global ")
		case len(line) == 0 || line[0] == '#':
		case v.fields == nil && splitCells(line).isData():
			r.fail(number, errors.New("numbers stand before the first variable"))
		case v.err == nil && octaveMatrix().MatchString(v.fields["type"]):
			v.add(line)
		}
	}
	v.emit(r)
}

func (v *octaveVariable) add(line []byte) {
	for word := range bytes.FieldsSeq(line) {
		number, err := parseCell(string(word), 0)
		if v.bytes += number.Size(); v.bytes > entry.MaxBytes {
			err = entry.ErrTooLarge
		}
		if v.err = err; err != nil {
			return
		}
		v.numbers = append(v.numbers, number)
	}
}

func (v *octaveVariable) emit(r *reader) {
	name, kind := v.fields["name"], v.fields["type"]
	if v.fields == nil || kind == "cell" || strings.HasSuffix(kind, "struct") || strings.HasSuffix(kind, "string") {
		return // the elements of a cell array or a struct follow as variables
	}
	matrices, err := v.matrices()
	if field, _ := syntax.FieldOf(name); field > 0 && field != syntax.GramField && (r.Kind == "" || syntax.IsClaim(field)) {
		err = cmp.Or(err, errors.New("its name says that it is no Gram matrix"))
	}
	if err != nil {
		r.fail(v.line, fmt.Errorf("the variable %.40s: %w", name, err))
		return
	}
	for _, rows := range matrices {
		if !r.Kind.OneRow() {
			r.emit(entry.Entry{Line: v.line, Rows: rows})
			continue
		}
		if len(rows[0]) == 1 {
			rows = rows.Transposed()
		}
		for _, row := range rows {
			r.emit(entry.Entry{Line: v.line, Rows: entry.Rows{row}})
		}
	}
}

var errOctaveShape = errors.New("it is empty, too large or cut off: its numbers do not fill its shape")

func (v *octaveVariable) matrices() ([]entry.Rows, error) {
	kind := v.fields["type"]
	switch {
	case !octaveMatrix().MatchString(kind):
		return nil, fmt.Errorf("it has the type %.40q, and only full or diagonal matrices of real numbers are read", kind)
	case v.err != nil:
		return nil, v.err
	case v.fields["ndims"] != "":
		return v.pages()
	}
	rows, _ := strconv.Atoi(v.fields["rows"]) // a failure leaves it out of range
	cols, _ := strconv.Atoi(v.fields["columns"])
	isDiagonal := strings.Contains(kind, "diagonal")
	switch {
	case !isMatrixSize(rows, cols):
	case isDiagonal && rows == cols && len(v.numbers) == rows:
		return []entry.Rows{entry.Diagonal(rows, func(i int) entry.Number { return v.numbers[i] })}, nil
	case !isDiagonal && len(v.numbers) == rows*cols:
		return []entry.Rows{entry.Reshape(v.numbers, cols)}, nil
	}
	return nil, errOctaveShape
}

func isMatrixSize(rows, cols int) bool {
	return rows > 0 && cols > 0 && cols <= entry.MaxNumbers/rows
}

// pages returns the matrices A(:,:,k) of an array with two or three dimensions.
func (v *octaveVariable) pages() (pages []entry.Rows, err error) {
	dimensions, _ := strconv.Atoi(v.fields["ndims"]) // a failure leaves it out of range
	if dimensions < 2 || dimensions > 3 || len(v.numbers) < dimensions {
		return nil, errors.New("it is cut off, or has more than three dimensions")
	}
	sizes, numbers := [3]int{1, 1, 1}, v.numbers[dimensions:]
	for i, size := range v.numbers[:dimensions] {
		sizes[i], _ = size.Count(entry.MaxNumbers)
	}
	rows, cols := sizes[0], sizes[1]
	if !isMatrixSize(rows, cols) || len(numbers) == 0 || len(numbers) != rows*cols*sizes[2] {
		return nil, errOctaveShape
	}
	for _, page := range entry.Reshape(numbers, rows*cols) {
		pages = append(pages, entry.Reshape(page, rows).Transposed())
	}
	return pages, nil
}
