package importers

import (
	"encoding/json"
	"strconv"

	"github.com/latcat/latcat/internal/encoding/exported"
	"github.com/latcat/latcat/internal/encoding/quote"
)

// An Occurrence is one input in which a class was met, with what that said of it.
type Occurrence struct {
	Name   string
	Source Source
	// Data is as in a [Record].
	Data json.RawMessage
}

// A History is all that a catalogue knew of a class beside its lattice. An export
// writes it, and an import takes it over.
type History struct {
	Names, Notes []string
	Sources      []Source
	FormerIDs    []string
	Occurrences  []Occurrence
}

func historyOf(read *exported.History) *History {
	if read == nil {
		return nil
	}
	h := &History{Names: read.Names, Notes: read.Notes, FormerIDs: read.FormerIDs}
	for _, source := range read.Sources {
		h.Sources = append(h.Sources, Source(source))
	}
	for _, o := range read.Occurrences {
		h.Occurrences = append(h.Occurrences, Occurrence{o.Name, Source(o.Source), o.Data})
	}
	return h
}

// size returns about how many bytes a history, which may be nil, occupies.
func (h *History) size() (size int) {
	if h == nil {
		return 0
	}
	for _, o := range h.Occurrences {
		size += 100 + len(o.Name) + len(o.Data)
	}
	return size + 40*(len(h.Names)+len(h.Sources))
}

// MarshalJSON writes names, notes and sources, and former_ids and occurrences if there
// are any. It trusts the data of the occurrences to be valid.
func (h *History) MarshalJSON() ([]byte, error) {
	text := appendList(append(make([]byte, 0, 128), `{"names":`...), h.Names, quote.JSON)
	if len(h.FormerIDs) > 0 {
		text = appendList(append(text, `,"former_ids":`...), h.FormerIDs, quote.JSON)
	}
	text = appendList(append(text, `,"notes":`...), h.Notes, quote.JSON)
	text = appendList(append(text, `,"sources":`...), h.Sources, func(text []byte, s Source) []byte {
		return appendOccurrence(text, Occurrence{Source: s})
	})
	if len(h.Occurrences) > 0 {
		text = appendList(append(text, `,"occurrences":`...), h.Occurrences, appendOccurrence)
	}
	return append(text, '}'), nil
}

// UnmarshalJSON reads what MarshalJSON writes, and passes over other fields.
func (h *History) UnmarshalJSON(text []byte) error {
	var read exported.History
	err := json.Unmarshal(text, &read)
	*h = *historyOf(&read)
	return err
}

func appendOccurrence(text []byte, o Occurrence) []byte {
	text = quote.JSON(append(text, `{"file":`...), o.Source.File)
	text = strconv.AppendInt(append(text, `,"line":`...), int64(o.Source.Line), 10)
	text = strconv.AppendInt(append(text, `,"record":`...), int64(o.Source.Record), 10)
	if o.Name != "" {
		text = quote.JSON(append(text, `,"name":`...), o.Name)
	}
	if len(o.Data) > 0 {
		text = append(append(text, `,"data":`...), o.Data...)
	}
	return append(text, '}')
}

func appendList[T any](text []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	text = append(text, '[')
	for i, item := range items {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendItem(text, item)
	}
	return append(text, ']')
}
