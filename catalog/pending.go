package catalog

import (
	"cmp"
	"context"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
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
	return c.Import(ctx, func(yield func(*importers.Record) bool) {
		for _, r := range pending {
			if !yield(importers.NewRecord((*lattice.Lattice)(r.Form), "")) {
				return
			}
		}
	}, emit)
}

// mayEqual reports whether nothing that is known of two records tells them apart.
func mayEqual(a, b *store.Record) bool {
	return a.Form.Comparable(b.Form) && (a.Fingerprint == b.Fingerprint || a.Fingerprint == 0 || b.Fingerprint == 0)
}
