package userdata

import (
	"bytes"
	"encoding/json"
	"iter"
)

// Fields yields the keys and values of a valid JSON object, in order.
func Fields(object []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		key, isKey := "", true
		for item := range Items(object) {
			if isKey {
				key = Text(item)
			} else if !yield(key, item) {
				return
			}
			isKey = !isKey
		}
	}
}

// Items yields the elements of a valid JSON array, or the keys and values of an object in turn.
func Items(container []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for at := 1; at < len(container)-1; {
			if c := container[at]; c <= ' ' || c == ',' || c == ':' {
				at++
				continue
			}
			end := at + valueLength(container[at:])
			if !yield(container[at:end:end]) {
				return
			}
			at = end
		}
	}
}

// valueLength returns the length of the JSON value that a text begins with. It is
// at least 1, so that even a text that is not valid comes to an end.
func valueLength(text []byte) int {
	depth, inString := 0, false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case inString && c == '\\':
			at++
		case c == '"':
			if inString = !inString; !inString && depth == 0 {
				return at + 1
			}
		case inString:
		case c == '[' || c == '{':
			depth++
		case depth == 0 && (c <= ' ' || c == ',' || c == ']' || c == '}'):
			return max(at, 1)
		case c == ']' || c == '}':
			if depth--; depth == 0 {
				return at + 1
			}
		}
	}
	return len(text)
}

// IsText reports whether a JSON value is a string.
func IsText(value []byte) bool { return len(value) > 1 && value[0] == '"' }

// Text returns the content of a JSON string, and any other value as it is written.
func Text(value []byte) (text string) {
	switch {
	case !IsText(value):
		return string(value)
	case bytes.IndexByte(value, '\\') < 0:
		return string(value[1 : len(value)-1])
	}
	_ = json.Unmarshal(value, &text) // it is valid
	return text
}
