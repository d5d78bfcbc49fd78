package catalog

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/latcat/latcat/catalog/internal/query"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/userdata"
)

// historyOf returns what an input adds to its class. A class that was exported brings
// its own sources and occurrences, and is a new occurrence only if it has been edited.
func historyOf(record *importers.Record) (h store.History, err error) {
	if past := record.History; past != nil {
		h.Names, h.Notes, h.FormerIDs = slices.Clip(past.Names), past.Notes, past.FormerIDs
		for _, source := range past.Sources {
			h.Sources = append(h.Sources, store.Source(source))
		}
		for _, o := range past.Occurrences {
			data, err := userdata.Clean(o.Data)
			if err != nil {
				return h, err
			}
			h.Occurrences = append(h.Occurrences, store.Occurrence{Name: o.Name, Source: store.Source(o.Source), Data: string(data)})
		}
	}
	data, err := userdata.Clean(record.Data)
	own := store.Occurrence{Name: record.Name, Source: store.Source(record.Source), Data: string(data)}
	hasNewName := own.Name != "" && !slices.Contains(h.Names, own.Name)
	hasNewData := own.Data != "" && !slices.ContainsFunc(h.Occurrences, func(o store.Occurrence) bool { return o.Data == own.Data })
	if hasNewName {
		h.Names = append(h.Names, own.Name)
	}
	if hasNewData || hasNewName && own.Source.File != "" {
		h.Occurrences = append(h.Occurrences, own)
	}
	if hasNewName || hasNewData || record.History == nil {
		h.Sources = append(h.Sources, own.Source)
	}
	return h, err
}

// subject returns a record whose history is read when it is first asked for.
func (c *Catalog) subject(ctx context.Context, r *store.Record) query.Subject {
	var history *store.History
	return query.Subject{Record: r, History: func() (_ *store.History, err error) {
		if history == nil {
			history, err = c.readHistory(ctx, r)
		}
		return history, err
	}}
}

// extraTime is about what it takes to read an extra. That is not interrupted, so a history
// that would outlast the deadline of its context is not begun.
const extraTime = 2 * time.Microsecond

// readHistory returns the history that a record has now, which may be later than the record.
func (c *Catalog) readHistory(ctx context.Context, r *store.Record) (*store.History, error) {
	if deadline, ok := ctx.Deadline(); ok && r.Extras > 0 && time.Until(deadline) < time.Duration(r.Extras)*extraTime {
		return nil, fmt.Errorf("the history of %s is too long for the time that is left, so it was not read: %w", r.Label(), context.DeadlineExceeded)
	}
	return c.viewer().History(ctx, r)
}

// wholeClass returns the class of a record, with all its history.
func wholeClass(s query.Subject) (*Class, error) {
	history, err := s.History()
	if err != nil {
		return nil, err
	}
	return classWith(s.Record, history), nil
}

// History returns all that is known of the class beside its lattice. An [importers.Record]
// with that history brings it to another catalogue.
func (c *Class) History() *importers.History {
	return &importers.History{Names: c.Names, Notes: c.Notes, Sources: c.Sources, FormerIDs: c.FormerIDs, Occurrences: c.Occurrences}
}

// Data returns the data of the first occurrence that has any, or nil.
func (c *Class) Data() json.RawMessage {
	for _, o := range c.Occurrences {
		if o.Data != nil {
			return o.Data
		}
	}
	return nil
}
