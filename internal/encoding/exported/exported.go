// Package exported is the JSON in which a class takes its past from one catalogue to
// another: its names, notes, sources, former ids and occurrences.
package exported

import (
	"bytes"
	"encoding/json"

	"github.com/latcat/latcat/internal/encoding/userdata"
)

// A Source is where a record stood.
type Source struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Record int    `json:"record"`
}

// An Occurrence is an input that had a name or data.
type Occurrence struct {
	Name string `json:"name"`
	Source
	Data json.RawMessage `json:"data"`
}

// A History is those fields of a class.
type History struct {
	Names       []string     `json:"names"`
	Notes       []string     `json:"notes"`
	Sources     []Source     `json:"sources"`
	FormerIDs   []string     `json:"former_ids"`
	Occurrences []Occurrence `json:"occurrences"`
}

// Parse returns nil unless an object is a History and nothing else.
func Parse(object []byte) *History {
	if len(object) == 0 {
		return nil
	}
	h, decoder := new(History), json.NewDecoder(bytes.NewReader(object))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(h)
	for i := 0; i < len(h.Occurrences) && err == nil; i++ {
		h.Occurrences[i].Data, err = userdata.Clean(h.Occurrences[i].Data)
	}
	if err != nil {
		return nil
	}
	return h
}
