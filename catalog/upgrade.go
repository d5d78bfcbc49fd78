package catalog

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A storedRecord is a record, or the error that ended a scan.
type storedRecord struct {
	*store.Record
	err error
}

func (r storedRecord) Size() int {
	if r.err != nil {
		return 0
	}
	return 400 + 16*r.Form.Rank()*r.Form.Rank()
}

// classes yields the stored classes for a parallel map.
func (c *Catalog) classes(ctx context.Context) iter.Seq[storedRecord] {
	return func(yield func(storedRecord) bool) {
		err := c.scan(ctx, func(r *store.Record) error {
			if r.State == store.Class && !yield(storedRecord{Record: r}) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(storedRecord{err: err})
		}
	}
}

// solveAgain computes a class afresh from its Gram matrix alone.
func solveAgain(ctx context.Context, r *store.Record) (*store.Record, error) {
	l, err := lattice.New(ctx, (*lattice.Lattice)(r.Form).Gram())
	if err != nil {
		return nil, err
	}
	p, err := iso.Prepare(ctx, l)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	solved, _, err := solveClass(p)
	return solved, err
}

// upgrade recomputes what another version of the solver left in a writable
// store: fingerprints, routes and canonical forms. Labels, names, notes and
// sources stay. A class that does not fit the budget becomes pending.
func (c *Catalog) upgrade(ctx context.Context, from int) error {
	c.notify(fmt.Sprintf("the catalogue has fingerprints of version %d; recomputing them in version %d", from, invariants.Version))
	// Version 0 belongs to no solver, so whichever finds the work half done starts over.
	if err := c.store.Update(func(tx *store.Tx) error { tx.Header.Solver = 0; return nil }); err != nil {
		return err
	}
	err := ordered.Map(ctx, c.classes(ctx), func(ctx context.Context, _ int, old storedRecord) storedRecord {
		if old.err != nil {
			return old
		}
		r, err := solveAgain(ctx, old.Record)
		if errors.Is(err, lattice.ErrUndecided) {
			r, err = &store.Record{State: store.Pending, Form: old.Form}, nil
		}
		if err == nil {
			r.ID, r.Names, r.Notes, r.Sources = old.ID, old.Names, old.Notes, old.Sources
		}
		return storedRecord{r, err}
	}, func(batch []storedRecord) error { return c.rewrite(batch, 0) })
	var pending []storedRecord
	if err == nil {
		err = c.scan(ctx, func(r *store.Record) error {
			if r.State == store.Pending {
				r.Fingerprint, pending = 0, append(pending, storedRecord{Record: r})
			}
			return nil
		})
	}
	if err != nil {
		return err
	}
	return c.rewrite(pending, invariants.Version)
}

func (c *Catalog) rewrite(batch []storedRecord, solver int) error {
	return c.store.Update(func(tx *store.Tx) error {
		tx.Header.Solver = solver
		for _, r := range batch {
			if r.err == nil {
				r.err = tx.Put(r.Record)
			}
			if r.err != nil {
				return r.err
			}
		}
		return nil
	})
}
