package syntax

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// PreserveKey is the field of a record that has its structure.
const PreserveKey = "preserve"

var errTwoStructures = errors.New("the record gives its structure twice")

// Preserve gives an entry the structure in a valid JSON value, or else an error that names
// the item at fault.
func Preserve(e *entry.Entry, value []byte) {
	lists, err := parseStructure(value)
	switch {
	case err != nil:
		e.Err = cmp.Or(e.Err, fmt.Errorf("%s: %w", PreserveKey, err))
	case e.Preserve != nil:
		e.Err = cmp.Or(e.Err, errTwoStructures)
	default:
		e.Preserve = lists
	}
}

func parseStructure(value []byte) (lists *[3][]entry.Rows, err error) {
	if string(value) == "null" {
		return nil, nil
	}
	if len(value) == 0 || value[0] != '{' {
		return nil, errors.New(`it must be a JSON object with the lists "forms", "operators" or "vectors"`)
	}
	lists = new([3][]entry.Rows)
	for key, list := range userdata.Fields(value) {
		kind := slices.Index(form.ListNames[:], key)
		switch {
		case kind < 0:
			return nil, fmt.Errorf(`it has the key %.40q; use "forms", "operators" and "vectors"`, key)
		case lists[kind] != nil:
			return nil, fmt.Errorf("it has the key %q twice", key)
		case list[0] != '[' && string(list) != "null":
			return nil, fmt.Errorf("%q must be a list", key)
		case list[0] == '[':
			if lists[kind], err = parseItems(list, strings.TrimSuffix(key, "s")); err != nil {
				return nil, err
			}
		}
	}
	return lists, nil
}

func parseItems(list []byte, noun string) (items []entry.Rows, err error) {
	room := entry.MaxBytes
	for item := range userdata.Items(list) {
		var rows entry.Rows
		written := slices.Values([][]byte{item})
		if noun != "vector" && item[0] == '[' {
			written = userdata.Items(item)
		}
		for row := range written {
			numbers, err := parseNumbers(row, &room)
			if err == nil && (len(items) == form.MostItems || len(rows) == form.MaxRank) {
				err = entry.ErrTooLarge
			}
			if err != nil {
				return nil, fmt.Errorf("%s %d: %w", noun, len(items)+1, err)
			}
			rows = append(rows, numbers)
		}
		items = append(items, rows)
	}
	return items, nil
}

// parseNumbers takes from room the bytes by which a number such as 1e20000 outgrows its
// text, and fails when none are left.
func parseNumbers(row []byte, room *int) (numbers []entry.Number, err error) {
	if row[0] != '[' {
		return nil, fmt.Errorf("%.40s stands where a list of numbers should; even one item goes in a list of items", row)
	}
	numbers = make([]entry.Number, 0, min(bytes.Count(row, []byte(","))+1, form.MaxRank))
	for written := range userdata.Items(row) {
		number, ok := smallInteger(written)
		if !ok {
			number, err = ParseNumber(userdata.Text(written))
			const shortFraction = 136 // the size of a number such as 1/2
			*room -= max(0, number.Size()-shortFraction-len(written))
		}
		switch {
		case errors.Is(err, entry.ErrNotNumber):
			return nil, fmt.Errorf("%.40s is not a rational number", written)
		case err != nil:
			return nil, err
		case len(numbers) == form.MaxRank || *room < 0:
			return nil, entry.ErrTooLarge
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

func smallInteger(written []byte) (entry.Number, bool) {
	value, err := strconv.Atoi(string(written))
	return entry.Integer(zz.Of(int64(value))), err == nil
}

// asForms takes the members of a list for a Gram matrix and forms, and reports false if
// the list is one of such lists.
func asForms(members []value) (value, bool) {
	var all []entry.Entry
	for _, member := range members {
		if member.kind == collection || member.entry != nil && member.entry.Preserve != nil {
			return value{}, false
		}
		member.each("", func(e entry.Entry) { all = append(all, e) })
	}
	e := all[0]
	e.Preserve = new([3][]entry.Rows)
	for i, member := range all[1:] {
		e.Preserve[0] = append(e.Preserve[0], member.Rows)
		if member.Err == nil && member.Kind != "" && member.Kind != entry.Gram {
			member.Err = errors.New("it is a lattice, and no matrix")
		}
		if member.Err != nil && e.Err == nil {
			e.Err = fmt.Errorf("form %d: %w", i+1, member.Err)
		}
	}
	return value{kind: lattice, line: e.Line, entry: &e}, true
}
