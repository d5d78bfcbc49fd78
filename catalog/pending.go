package catalog

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Retry imports the pending lattices again, presumably under a larger budget. One
// that is decided keeps its label if its class is new; otherwise the label leads
// to that class.
func (c *Catalog) Retry(ctx context.Context, emit func([]Result) error) error {
	if err := c.followStore(ctx); err != nil {
		return err
	}
	pending := slices.SortedFunc(slices.Values(c.tracker.pendingRecords()), func(a, b *store.Record) int { return cmp.Compare(a.ID, b.ID) })
	f := &finder{table: &c.recent, catalog: c}
	f.miss = f.classify
	var results []Result
	return c.importFindings(ctx, func(yield func(*importers.Record) bool) {
		for _, r := range pending {
			if !yield(importers.NewRecord((*lattice.Lattice)(r.Form), "")) {
				return
			}
		}
	}, f, func(findings []finding) error { return deliver(findings, &results, emit) })
}

// mayEqual reports whether nothing that is known of two records tells them apart.
func mayEqual(a, b *store.Record) bool {
	return a.Form.Comparable(b.Form) && (a.Fingerprint == b.Fingerprint || a.Fingerprint == 0 || b.Fingerprint == 0)
}

// errMayBePending is the answer for a lattice that cannot be told from a pending one.
func errMayBePending(waiting *store.Record) error {
	return fmt.Errorf("%w: it may be the pending lattice %s; retry that with a larger budget", lattice.ErrUndecided, waiting.Label())
}

// A class that an upgrade has left pending is still in the catalogue, and an import must not
// add it again under another label. So the import first solves those that its input may be.

// completeFormerClasses tries to solve and store the former classes that have the rank and
// determinant of l. Each gets one try while the catalogue is open.
func (c *Catalog) completeFormerClasses(ctx context.Context, l *lattice.Lattice) error {
	for _, waiting := range c.tracker.pendingRecords() {
		if !waiting.HasInvariants() || !waiting.Form.Comparable((*form.Form)(l)) {
			continue
		}
		if err := c.completion(ctx, waiting)(); err != nil {
			return err
		}
	}
	return nil
}

func (c *Catalog) completion(ctx context.Context, waiting *store.Record) func() error {
	c.completing.Lock()
	defer c.completing.Unlock()
	if c.completions[waiting.ID] == nil {
		c.completions[waiting.ID] = sync.OnceValue(func() error {
			class, err := solved.Afresh(ctx, (*lattice.Lattice)(waiting.Form))
			if err != nil {
				return nil // it stays pending, and so does an input that may be it
			}
			if err := c.update(context.WithoutCancel(ctx), func(w *writer) error {
				if still, err := w.pendingAs(waiting.Form); still == nil {
					return err
				}
				_, _, err := w.place(class, waiting.Form, store.History{})
				return err
			}); err != nil {
				return err
			}
			return c.followStore(context.WithoutCancel(ctx))
		})
	}
	return c.completions[waiting.ID]
}

// classifyUnlessFormer is the miss of an import.
func (f *finder) classifyUnlessFormer(ctx context.Context, found *finding, p *iso.Prepared) error {
	l, _ := found.Record.Lattice(ctx)
	asked := &store.Record{Form: (*form.Form)(l), Fingerprint: found.fingerprint}
	for _, waiting := range f.catalog.tracker.pendingRecords() {
		if waiting.HasInvariants() && mayEqual(waiting, asked) && waiting.Kissing == p.Kissing() {
			return errMayBePending(waiting)
		}
	}
	return f.classify(ctx, found, p)
}
