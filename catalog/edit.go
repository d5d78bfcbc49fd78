package catalog

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/catalog/internal/query"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/data"
	"github.com/latcat/latcat/internal/encoding/classid"
)

// Find returns the classes that a label, an id, a former id or a name refers to: a
// built-in one first, as it is stored if it is, and then the others. If there are
// none, the error wraps ErrNotFound.
func (c *Catalog) Find(ctx context.Context, reference string) (classes []*Class, err error) {
	add := func(s query.Subject) error {
		if len(classes) > 0 && s.Label() == classes[0].Label {
			return nil
		}
		class, err := wholeClass(s)
		classes = append(classes, class)
		return err
	}
	if _, _, isID := classid.Parse(reference); isID {
		return c.findID(ctx, reference)
	}
	_, isLabel := store.ParseLabel(reference)
	var first *store.Record
	if builtin, isBuiltin := data.Find(reference); isLabel {
		first, err = c.withLabel(ctx, reference)
	} else if isBuiltin && !c.options.NoBuiltin {
		if first, err = c.storedAs(ctx, builtinRecord(builtin)); first == nil {
			classes = append(classes, builtinClass(builtinRecord(builtin)))
		}
	}
	if err == nil && first != nil {
		err = add(c.subject(ctx, first))
	}
	if err == nil && !isLabel {
		err = c.meeting(ctx, query.Named(reference), false, add)
	}
	if err != nil {
		return nil, err
	}
	if len(classes) == 0 {
		return nil, fmt.Errorf("%w: nothing has the label or name %q", ErrNotFound, reference)
	}
	return classes, nil
}

// storedAs returns the record of a class that is in canonical form, or nil if it is not stored.
func (c *Catalog) storedAs(ctx context.Context, class *store.Record) (*store.Record, error) {
	if err := c.followStore(ctx); err != nil {
		return nil, err
	}
	stored, err := c.withFingerprint(ctx, class.Fingerprint)
	if at := slices.IndexFunc(stored, func(r *store.Record) bool { return r.Form.Equal(class.Form) }); at >= 0 {
		return stored[at], nil
	}
	return nil, err
}

func (c *Catalog) findID(ctx context.Context, id string) ([]*Class, error) {
	for _, builtin := range []bool{false, !c.options.NoBuiltin} {
		for class, err := range c.Search(ctx, Query{Text: "id:" + id, Builtin: builtin}) {
			if err != nil {
				return nil, err
			}
			return []*Class{class}, nil
		}
	}
	return nil, fmt.Errorf("%w: nothing has the id %s", ErrNotFound, id)
}

func (c *Catalog) withLabel(ctx context.Context, text string) (r *store.Record, err error) {
	err = c.view(ctx, func(tx *store.Tx) error {
		r, err = labelled(tx, text)
		return err
	})
	return r, err
}

// labelled returns the record with a label. The label of a record that was joined
// to a class, by a retry, an upgrade or a salvage, leads on to that class.
func labelled(tx *store.Tx, text string) (*store.Record, error) {
	id, ok := store.ParseLabel(text)
	for ok && id <= tx.Header.Last {
		r, err := tx.Get(id)
		switch {
		case err != nil:
			return nil, err
		case r.State == store.Removed && r.Successor == 0:
			return nil, fmt.Errorf("%w: %s has been removed", ErrNotFound, text)
		case r.State == store.Removed:
			id = r.Successor
		case strings.HasPrefix(text, fmt.Sprint("r", r.Form.Rank(), "-")):
			return r, nil
		default:
			ok = false
		}
	}
	return nil, fmt.Errorf("%w: nothing has the label %q", ErrNotFound, text)
}

// An Edit changes the names and notes of a class.
type Edit struct {
	AddNames, RemoveNames []string
	AddNotes, RemoveNotes []string
}

// Annotate applies an edit to the class or pending lattice with a label, and
// returns the result.
func (c *Catalog) Annotate(ctx context.Context, label string, edit Edit) (class *Class, err error) {
	for _, name := range edit.AddNames {
		if _, isLabel := store.ParseLabel(name); isLabel || strings.TrimSpace(name) == "" {
			return nil, invalidf("%q cannot be a name: it is blank, or looks like a label", name)
		}
	}
	err = c.update(ctx, func(w *writer) error {
		r, err := labelled(w.tx, label)
		if err != nil {
			return err
		}
		history, err := w.tx.TakeHistory(r)
		if err != nil {
			return err
		}
		if err := edit.apply(&history); err != nil {
			return invalidf("%s has no %w", label, err)
		}
		if _, err := w.tx.Annotate(r, history); err != nil {
			return err
		}
		if history, err = w.tx.History(r); err != nil {
			return err
		}
		class = classWith(r, &history)
		return w.put(r)
	})
	return class, err
}

// apply also takes a name away from the occurrences that had it.
func (e Edit) apply(h *store.History) (err error) {
	if h.Names, err = without(h.Names, e.RemoveNames); err != nil {
		return fmt.Errorf("name %w", err)
	}
	if h.Notes, err = without(h.Notes, e.RemoveNotes); err != nil {
		return fmt.Errorf("note %w", err)
	}
	for i, o := range h.Occurrences {
		if slices.Contains(e.RemoveNames, o.Name) {
			h.Occurrences[i].Name = ""
		}
	}
	h.Occurrences = slices.DeleteFunc(h.Occurrences, func(o store.Occurrence) bool { return o.Name+o.Data == "" })
	h.Names, h.Notes = append(h.Names, e.AddNames...), append(h.Notes, e.AddNotes...)
	return nil
}

func without(all, unwanted []string) ([]string, error) {
	for _, text := range unwanted {
		if !slices.Contains(all, text) {
			return nil, fmt.Errorf("%q", text)
		}
	}
	return slices.DeleteFunc(all, func(text string) bool { return slices.Contains(unwanted, text) }), nil
}

// Remove deletes the classes or pending lattices with these labels, all or none.
// The labels are never used again. A label that only leads to a class is refused,
// unless the class's own label is given too.
func (c *Catalog) Remove(ctx context.Context, labels ...string) error {
	named := map[uint64]bool{}
	for _, text := range labels {
		id, _ := store.ParseLabel(text)
		named[id] = true
	}
	return c.update(ctx, func(w *writer) error {
		var doomed []uint64
		for _, text := range labels {
			r, err := labelled(w.tx, text)
			if err != nil {
				return err
			}
			if !named[r.ID] {
				return invalidf("%s has been joined to the class %s, so nothing was removed; to delete that class with all its names and notes, remove %[2]s", text, r.Label())
			}
			doomed = append(doomed, r.ID)
		}
		for _, id := range doomed {
			r, err := w.tx.Get(id)
			if err == nil {
				_, err = w.tx.TakeHistory(r)
			}
			if err == nil {
				err = w.put(&store.Record{ID: id, State: store.Removed})
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
