package query

import (
	"bytes"
	"strings"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/userdata"
)

// EachDatum visits the keys and values of the user's data, in lower case. Each element
// of a list is a value of its own, and the keys of an inner object follow a dot.
func EachDatum(data string, visit func(key, value string)) {
	for key, value := range userdata.Fields([]byte(data)) {
		eachValue(strings.ToLower(key), value, 0, visit)
	}
}

// deepest bounds the nesting that is looked into. What lies deeper is one value.
const deepest = 4

func eachValue(key string, value []byte, depth int, visit func(key, value string)) {
	switch {
	case depth < deepest && value[0] == '{':
		for inner, value := range userdata.Fields(value) {
			eachValue(key+"."+strings.ToLower(inner), value, depth+1, visit)
		}
	case depth < deepest && value[0] == '[' && !bytes.HasPrefix(value, []byte("[[")):
		for element := range userdata.Items(value) {
			eachValue(key, element, depth+1, visit)
		}
	default:
		visit(key, strings.ToLower(userdata.Text(value)))
	}
}

// dataCondition selects the classes with an occurrence that has a value under a key, or
// under any key.
func dataCondition(key string, anyKey bool, pattern string) Condition {
	accept := valueTest(pattern)
	c := historyCondition(func(h *store.History) (found bool) {
		for i := 0; i < len(h.Occurrences) && !found; i++ {
			EachDatum(h.Occurrences[i].Data, func(have, value string) { found = found || (anyKey || have == key) && accept(value) })
		}
		return found
	})
	low, high := index.DataTerm(key, ""), index.DataTerm(key, index.LongValue)
	if anyKey {
		low, high = "", ""
	}
	return c.indexed(index.Data, low, high, func(term string) bool {
		_, value, _ := strings.Cut(term, "\x00")
		return value == index.LongValue || accept(value)
	}).orCrowded()
}

// valueTest takes a range or a bound for numbers, and any other pattern for whole words.
// A dot or a hyphen between two characters is part of a word, so that 2.3 does not
// match the label 1.2.3.
func valueTest(pattern string) func(string) bool {
	if v, err := parseInterval(pattern); err == nil && (strings.Contains(pattern, "..") || strings.ContainsAny(pattern[:1], "<>=")) {
		return func(value string) bool {
			x, err := parseNumber(value)
			return err == nil && v.contains(x)
		}
	}
	const gap = `[^\pL\pN./_-]`
	return glob("(?:^|"+gap+")", pattern, `\.?(?:$|`+gap+")")
}
