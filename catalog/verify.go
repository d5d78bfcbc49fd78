package catalog

import (
	"context"
	"fmt"
	"slices"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// A Report is what a check of a catalogue covered.
type Report struct {
	Classes, Pending int
}

// Verify checks every page and checksum of the store, and that the index leads
// to every class. A fault gives an error that wraps ErrDamaged.
func (c *Catalog) Verify(ctx context.Context) (report Report, err error) {
	if err := c.use(c.store.Vet); err != nil {
		return report, err
	}
	if err := c.sync(ctx); err != nil {
		return report, err
	}
	err = c.scan(ctx, func(r *store.Record) error {
		field, term := index.Fingerprint, index.FingerprintTerm(r.Fingerprint)
		if r.State == store.Pending {
			field, term = index.Pending, pendingTerm
			report.Pending++
		} else {
			report.Classes++
		}
		return c.use(func() error {
			blocks, err := c.index.Find(ctx, field, term)
			if err == nil && !slices.Contains(blocks, r.ID/index.BlockSize) && !c.isStale(r.ID) {
				err = fmt.Errorf("%w: the index lacks %s; delete index.seal to have it rebuilt", ErrDamaged, label(r))
			}
			return err
		})
	})
	return report, err
}

// sync brings the index up to date.
func (c *Catalog) sync(ctx context.Context) error {
	return c.use(func() error {
		c.writing.Lock()
		defer c.writing.Unlock()
		return c.flush(ctx)
	})
}

// isStale reports whether a record has changed since it was indexed.
func (c *Catalog) isStale(id uint64) bool {
	c.writing.Lock()
	defer c.writing.Unlock()
	return c.stale[id/index.BlockSize]
}
