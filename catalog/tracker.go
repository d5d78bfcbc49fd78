package catalog

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/query"
	"github.com/latcat/latcat/catalog/internal/store"
)

// The index describes some earlier state of the store, and any process may have written
// since. A tracker makes up the difference: it follows the store's journal, and holds in
// memory the fingerprints of the records that the index lacks.

// errBehind means that the tracker cannot follow the store from the index that it has.
var errBehind = errors.New("the search index is too far behind")

// A tracker is safe for concurrent use.
type tracker struct {
	mu    sync.RWMutex // held to read while the index is in use
	index *index.Index
	// seen is the state that the tracker has followed the store to, during this lease.
	seen  store.Mark
	lease uint64
	// changed has the records that were written after the state of the index, and the pending ones.
	changed *roaring64.Bitmap
	classes byFingerprint
	// pending has all pending records. They are few, as each has cost a whole budget. The
	// list and its records are replaced, never changed.
	pending []*store.Record
}

// A byFingerprint has numbers of records. Nearly always a fingerprint has just one.
type byFingerprint struct {
	first map[uint64]uint64
	later map[uint64][]uint64
}

func (m *byFingerprint) add(fingerprint, id uint64) {
	if m.first == nil {
		m.first, m.later = map[uint64]uint64{}, map[uint64][]uint64{}
	}
	if first := m.first[fingerprint]; first == 0 {
		m.first[fingerprint] = id
	} else if first != id && !slices.Contains(m.later[fingerprint], id) {
		m.later[fingerprint] = append(m.later[fingerprint], id)
	}
}

func (m *byFingerprint) get(fingerprint uint64) []uint64 {
	if first := m.first[fingerprint]; first > 0 {
		return append([]uint64{first}, m.later[fingerprint]...)
	}
	return nil
}

// hasSeen reports whether a transaction has nothing new. Within a lease it may be
// older than one that has been seen.
func (t *tracker) hasSeen(tx *store.Tx) bool {
	return tx.Lease < t.lease || tx.Lease == t.lease && tx.Header.Generation <= t.seen.Generation
}

// follow brings the tracker up to the state of a transaction that has written nothing yet.
func (t *tracker) follow(tx *store.Tx) error {
	t.mu.RLock()
	hasSeen := t.hasSeen(tx)
	t.mu.RUnlock()
	if hasSeen {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.hasSeen(tx) {
		return nil
	}
	changed, err := tx.Changed(t.seen)
	if errors.Is(err, store.ErrForeignState) || err == nil && t.changed.OrCardinality(changed) > mostUnindexed() {
		return errBehind
	} else if err != nil {
		return err
	}
	return t.take(tx, changed)
}

// take notes the records that were written between the state seen and that of tx.
func (t *tracker) take(tx *store.Tx, changed *roaring64.Bitmap) error {
	pending := slices.DeleteFunc(slices.Clone(t.pending), func(r *store.Record) bool { return changed.Contains(r.ID) })
	if err := tx.ScanSet(changed, func(raw store.Raw) error {
		switch raw.State {
		case store.Class:
			t.classes.add(raw.Fingerprint, raw.ID)
			t.classes.add(raw.Shape(), raw.ID)
		case store.Pending:
			r, err := raw.Decode()
			pending = append(pending, r)
			return err
		case store.Removed:
		}
		return nil
	}); err != nil {
		return err
	}
	t.changed.Or(changed)
	t.seen, t.lease, t.pending = tx.Header.Mark(), tx.Lease, pending
	return nil
}

// adopt starts afresh from an index. No later transaction than tx may have begun.
// It calls release once the old index is no longer in use.
func (t *tracker) adopt(tx *store.Tx, x *index.Index, release func()) error {
	changed, err := tx.Changed(x.Mark)
	if errors.Is(err, store.ErrForeignState) {
		return errBehind
	} else if err != nil {
		return err
	}
	summary, err := tx.Summary()
	if err != nil {
		return err
	}
	fresh := tracker{changed: roaring64.New()}
	changed.AddMany(summary.Pending)
	if err := fresh.take(tx, changed); err != nil {
		return err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.index, t.seen, t.lease, t.changed, t.classes, t.pending = x, fresh.seen, fresh.lease, fresh.changed, fresh.classes, fresh.pending
	release()
	return nil
}

func (t *tracker) current() *index.Index {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.index
}

// inspect hands work the index, and a set of its own with the changed and the pending records.
func (t *tracker) inspect(work func(x *index.Index, unindexed *roaring64.Bitmap) error) error {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return work(t.index, t.changed.Clone())
}

func (t *tracker) checkIndex() error {
	return t.inspect(func(x *index.Index, _ *roaring64.Bitmap) error { return x.Check() })
}

// lag returns how far the index is behind the state seen.
func (t *tracker) lag() lag {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return lag{t.changed.GetCardinality(), t.seen.Generation - t.index.Mark.Generation}
}

func (t *tracker) pendingRecords() []*store.Record {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.pending
}

// locate returns at least the records that have a fingerprint or a shape, or nil.
func (t *tracker) locate(fingerprint uint64) (*roaring64.Bitmap, error) {
	t.mu.RLock()
	defer t.mu.RUnlock()
	blocks, err := t.index.Find(index.Fingerprint, index.FingerprintTerm(fingerprint))
	recent := t.classes.get(fingerprint)
	if err != nil || len(blocks)+len(recent) == 0 {
		return nil, err
	}
	ids := roaring64.BitmapOf(recent...)
	for _, block := range blocks {
		ids.AddRange(block*index.BlockSize, (block+1)*index.BlockSize)
	}
	return ids, nil
}

// candidateBlocks returns at least the blocks that have a match in the state seen.
func (t *tracker) candidateBlocks(ctx context.Context, condition query.Condition) ([]uint64, error) {
	t.mu.RLock()
	defer t.mu.RUnlock()
	blocks, err := condition.Blocks(ctx, t.index)
	if err != nil || blocks == nil {
		return allBlocks(t.seen.Last), err
	}
	for ids := t.changed.Iterator(); ids.HasNext(); {
		block := ids.Next() / index.BlockSize
		blocks.Add(block)
		ids.AdvanceIfNeeded((block + 1) * index.BlockSize)
	}
	return blocks.ToArray(), nil
}
