package catalog

import (
	"context"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/catalog/internal/store"
)

// A match says which classes a fingerprint asks for.
type match func(raw store.Raw, fingerprint uint64) bool

func sameFingerprint(raw store.Raw, fingerprint uint64) bool { return raw.Fingerprint == fingerprint }

// sameShape asks for the multiples of the primitive lattices with the fingerprint.
func sameShape(raw store.Raw, fingerprint uint64) bool { return raw.Shape() == fingerprint }

// withFingerprint returns the stored classes that have a fingerprint. It may lack those that
// were stored after the last call of followStore.
func (c *Catalog) withFingerprint(ctx context.Context, fingerprint uint64) ([]*store.Record, error) {
	return c.candidates(ctx, fingerprint, sameFingerprint)
}

func (c *Catalog) candidates(ctx context.Context, fingerprint uint64, wanted match) (found []*store.Record, err error) {
	err = c.useIndex(ctx, func() error {
		ids, err := c.tracker.locate(fingerprint)
		if ids == nil {
			return err
		}
		return c.store.View(ctx, func(tx *store.Tx) error {
			found, err = readCandidates(tx, ids, fingerprint, wanted)
			return err
		})
	})
	return found, err
}

func readCandidates(tx *store.Tx, ids *roaring64.Bitmap, fingerprint uint64, wanted match) (found []*store.Record, err error) {
	err = tx.ScanSet(ids, func(raw store.Raw) error {
		if raw.State != store.Class || !wanted(raw, fingerprint) {
			return nil
		}
		r, err := raw.Decode()
		found = append(found, r)
		return err
	})
	if err != nil {
		return nil, err
	}
	return found, nil
}

// followStore makes the catalogue aware of all that any process has acknowledged so far.
func (c *Catalog) followStore(ctx context.Context) error {
	return c.useIndex(ctx, func() error { return c.store.View(ctx, c.tracker.follow) })
}
