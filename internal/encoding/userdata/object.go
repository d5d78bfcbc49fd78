package userdata

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/latcat/latcat/internal/encoding/quote"
)

// MaxBytes bounds the data of one record.
const MaxBytes = 8 << 20

// An Object is data in the making. The zero value is empty.
type Object struct {
	// TooLarge says that a field was left out, as it would have passed MaxBytes.
	TooLarge bool

	text []byte
	keys map[string]int // how often each was asked for
}

// Add adds a field whose value is valid JSON. A key that is taken gets a number after
// it, since readers of JSON would drop one of the two.
func (o *Object) Add(key string, value []byte) {
	if len(o.text)+len(key)+len(value) > MaxBytes {
		o.TooLarge = true
		return
	}
	if o.keys == nil {
		o.keys = map[string]int{}
	}
	for o.keys[key]++; o.keys[key] > 1; o.keys[key]++ {
		key += " " + strconv.Itoa(o.keys[key])
	}
	// Escapes and that number can lengthen a field, which must also fit when it is read again.
	value = appendCompact(make([]byte, 0, len(value)), value)
	if len(o.text)+len(key)+len(value) > MaxBytes {
		o.TooLarge = true
		return
	}
	open := byte(',')
	if o.text == nil {
		open = '{'
	}
	o.text = append(append(quote.JSON(append(o.text, open), key), ':'), value...)
}

// AddText adds a field whose value is a string.
func (o *Object) AddText(key, text string) { o.Add(key, quote.JSON(nil, text)) }

// AddAll adds the fields of a valid JSON object.
func (o *Object) AddAll(object []byte) {
	for key, value := range Fields(object) {
		o.Add(key, value)
	}
}

// Bytes returns the data, or nil if there is no field.
func (o *Object) Bytes() []byte {
	if o.text == nil {
		return nil
	}
	return append(slices.Clip(o.text), '}')
}

// appendCompact appends valid JSON without white space, and with the characters
// escaped that could steer a terminal.
func appendCompact(text, value []byte) []byte {
	for at := 0; at < len(value); at++ {
		switch c := value[at]; {
		case c == '"':
			end := at + valueLength(value[at:])
			if written := value[at:end]; slices.ContainsFunc(written, func(c byte) bool { return c >= 0x7f }) {
				text = quote.JSON(text, Text(written))
			} else {
				text = append(text, written...)
			}
			at = end - 1
		case c > ' ':
			text = append(text, c)
		}
	}
	return text
}

// Clean returns any JSON object as data, and fails for all other text but the empty one.
func Clean(text []byte) ([]byte, error) {
	if text = bytes.TrimSpace(text); len(text) == 0 || string(text) == "null" {
		return nil, nil
	}
	if text[0] != '{' || !json.Valid(text) {
		return nil, errors.New("the data is not a JSON object")
	}
	var o Object
	if o.AddAll(text); o.TooLarge {
		return nil, fmt.Errorf("the data is longer than %d MiB", MaxBytes>>20)
	}
	return o.Bytes(), nil
}
