package catalog

import (
	"context"
	"sync/atomic"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// A pendingList holds the pending records. They are few, as each has cost a
// whole budget. The list and its records are replaced, never changed.
type pendingList struct {
	records atomic.Pointer[[]*store.Record]
}

func (l *pendingList) all() []*store.Record { return *l.records.Load() }

func (l *pendingList) set(records []*store.Record) { l.records.Store(&records) }

func (c *Catalog) loadPending(ctx context.Context) error {
	blocks, err := c.index.Find(ctx, index.Pending, pendingTerm)
	if err != nil {
		return err
	}
	var pending []*store.Record
	defer func() { c.pending.set(pending) }()
	return c.scanBlocks(ctx, blocks, func(r *store.Record) error {
		if r.State == store.Pending {
			pending = append(pending, r)
		}
		return nil
	})
}

// mayEqual reports whether anything that is known of two records tells them apart.
func mayEqual(a, b *store.Record) bool {
	return a.Form.Rank() == b.Form.Rank() && a.Form.SameScale(b.Form) && a.Form.PrimitiveDet().Equal(b.Form.PrimitiveDet()) &&
		(a.Fingerprint == b.Fingerprint || a.Fingerprint == 0 || b.Fingerprint == 0)
}
