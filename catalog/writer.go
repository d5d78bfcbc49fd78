package catalog

import (
	"context"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
)

// A writer is one commit in the making. It has the last word on whether a class is new,
// since any process may have changed the store while a finding was under way.
type writer struct {
	catalog *Catalog
	tx      *store.Tx
	// classes has those that this commit has stored, which the tracker does not yet know.
	classes byFingerprint
	pending []*store.Record
}

// update makes one commit. It may call write again after a call that it has undone.
func (c *Catalog) update(ctx context.Context, write func(*writer) error) error {
	if c.options.ReadOnly {
		return ErrReadOnly
	}
	return c.useIndex(ctx, func() error {
		c.writing.Lock()
		defer c.writing.Unlock()
		c.hasWritten = true
		defer c.indexInBackground(ctx)
		return c.store.Update(ctx, func(tx *store.Tx) error {
			if err := c.tracker.follow(tx); err != nil {
				return err
			}
			return write(&writer{catalog: c, tx: tx, pending: c.tracker.pendingRecords()})
		})
	})
}

func (w *writer) put(r *store.Record) error {
	r.Solver = classid.Solver // an open catalogue holds and receives no other
	if err := w.tx.Put(r); err != nil {
		return err
	}
	same := func(p *store.Record) bool { return p.ID == r.ID }
	if slices.ContainsFunc(w.pending, same) {
		w.pending = slices.DeleteFunc(slices.Clone(w.pending), same)
	}
	if r.State == store.Pending {
		w.pending = append(slices.Clip(w.pending), r)
	} else if isClass(r) {
		w.classes.add(r.Fingerprint, r.ID)
	}
	return nil
}

// place stores a class or a pending lattice unless it is there, and gives it a history.
// input is the Gram matrix in which it came. It returns the record as it is now.
func (w *writer) place(found *store.Record, input *form.Form, more store.History) (*store.Record, Status, error) {
	waiting, err := w.pendingAs(input)
	record, status := waiting, Pending
	if err == nil && isClass(found) {
		record, err = w.stored(found)
		status = Duplicate
	}
	if err != nil {
		return nil, "", err
	}
	mustPut := record == nil
	if record == nil {
		record = new(*found)
		record.ID, record.Annotations, record.Extras = 0, store.Annotations{}, 0
		if isClass(found) {
			status, more.Names = Added, append(slices.Clip(more.Names), builtinNames(record)...)
		}
	}
	if waiting != nil && isClass(found) {
		if err := w.resolvePending(waiting, record); err != nil {
			return nil, "", err
		}
		mustPut = true
	}
	changed, err := w.tx.Annotate(record, more)
	if err == nil && (mustPut || changed) {
		err = w.put(record)
	}
	return record, status, err
}

// pendingAs returns the pending record with this very Gram matrix, if any.
func (w *writer) pendingAs(input *form.Form) (*store.Record, error) {
	for _, p := range w.pending {
		if p.Form.Equal(input) {
			return w.tx.Get(p.ID)
		}
	}
	return nil, nil
}

// resolvePending hands a pending record's history to its class, and its label too
// if the class is new.
func (w *writer) resolvePending(pending, class *store.Record) error {
	history, err := w.tx.TakeHistory(pending)
	if class.ID == 0 {
		class.ID = pending.ID
	} else if err == nil {
		err = w.put(&store.Record{ID: pending.ID, State: store.Removed, Successor: class.ID})
	}
	if err == nil {
		id := class.Solved().ID()
		history.FormerIDs = slices.DeleteFunc(history.FormerIDs, func(former string) bool { return former == id })
		_, err = w.tx.Annotate(class, history)
	}
	return err
}

// stored returns the record of a class, or nil if it is new. Both are in canonical form,
// so the Gram matrices decide. The number that the class has is only a hint.
func (w *writer) stored(class *store.Record) (*store.Record, error) {
	for _, id := range append(w.classes.get(class.Fingerprint), class.ID) {
		if id == 0 || id > w.tx.Header.Last {
			continue
		}
		if r, err := w.tx.Get(id); err != nil || isClass(r) && r.Form.Equal(class.Form) {
			return r, err
		}
	}
	ids, err := w.catalog.tracker.locate(class.Fingerprint)
	if ids == nil {
		return nil, err
	}
	candidates, err := readCandidates(w.tx, ids, class.Fingerprint, sameFingerprint)
	if at := slices.IndexFunc(candidates, func(r *store.Record) bool { return r.Form.Equal(class.Form) }); at >= 0 {
		return candidates[at], nil
	}
	return nil, err
}
