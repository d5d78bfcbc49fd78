package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// A lag is how far an index is behind the store. Whoever opens the catalogue reads that much.
type lag struct{ records, commits uint64 }

func (l lag) reaches(limit lag) bool { return l.records >= limit.records || l.commits >= limit.commits }

// A writer indexes in the background when the lag reaches busyLag, and when it closes if
// the lag has reached closingLag. Larger lags would make fewer runs, and take more memory
// and a longer start. Tests lower them.
var (
	busyLag    = lag{records: 1 << 16, commits: 4096}
	closingLag = lag{records: 256, commits: 256}
)

// mostUnindexed is the lag in records at which a process waits for the index.
func mostUnindexed() uint64 { return 3 * busyLag.records }

// mostRepairs ends the repairs of an index that fails again and again, as on a bad disk.
const mostRepairs = 8

// useIndex is use for work that needs the tracker. If the index fails it, the index is
// mended and work runs again.
func (c *Catalog) useIndex(ctx context.Context, work func() error) error {
	return c.use(func() error {
		return c.upToDate(ctx, func() error {
			err := work()
			for range mostRepairs {
				if !errors.Is(err, errBehind) && !errors.Is(err, index.ErrFault) {
					break
				}
				if err = c.mendIndex(ctx); err == nil {
					err = work()
				}
			}
			return err
		})
	})
}

// mendIndex gives the tracker a sound index from which it can follow the store.
func (c *Catalog) mendIndex(ctx context.Context) error {
	return c.refreshIndex(ctx, lag{mostUnindexed(), math.MaxUint64}, c.options.wait())
}

// indexInBackground starts to index, if the lag calls for it and that is not under way.
func (c *Catalog) indexInBackground(ctx context.Context) {
	if !c.tracker.lag().reaches(busyLag) || !c.isIndexing.CompareAndSwap(false, true) {
		return
	}
	go func() {
		defer c.isIndexing.Store(false)
		// The classes are stored. What fails here is done by whoever needs the index next.
		_ = c.use(func() error { return c.refreshIndex(context.WithoutCancel(ctx), busyLag, 0) })
	}()
}

// closeIndex leaves the index nearly up to date, unless another process is seeing to that.
// A reader does so only if there is no index at all.
func (c *Catalog) closeIndex() {
	x := c.tracker.current()
	if x == nil {
		return
	}
	if c.hasWritten || x.Mark == (store.Mark{}) && c.tracker.lag().reaches(closingLag) && !c.folder.IsInMemory() {
		ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
		defer cancel()
		_ = c.refreshIndex(ctx, closingLag, 0) // as in indexInBackground
	}
	c.folder.Keep(new(index.Index))
}

// A backlog is an index, and what it lacks to describe a state of the store.
type backlog struct {
	index   *index.Index
	state   store.Mark
	records *roaring64.Bitmap
	// isVoid says that the index is empty because the one on disk cannot be used.
	isVoid bool
}

func (b *backlog) reaches(limit lag) bool {
	return b.isVoid || lag{b.records.GetCardinality(), b.state.Generation - b.index.Mark.Generation}.reaches(limit)
}

// loadIndex returns the latest index of any process, with its backlog.
func (c *Catalog) loadIndex(ctx context.Context) (b backlog, err error) {
	b.index, b.isVoid = c.folder.Load(cmp.Or(c.tracker.current(), new(index.Index)))
	err = c.store.View(ctx, func(tx *store.Tx) error {
		b.state = tx.Header.Mark()
		if b.records, err = tx.Changed(b.index.Mark); errors.Is(err, store.ErrForeignState) {
			b.index, b.isVoid = new(index.Index), tx.Lease > 0 // a store without a file needs no index
			b.records, err = tx.Changed(store.Mark{})
		}
		return err
	})
	return b, err
}

// refreshIndex has the tracker adopt the latest index. If its lag reaches the limit, it
// is extended first. If another process is doing that, this one waits so long for it.
func (c *Catalog) refreshIndex(ctx context.Context, limit lag, wait time.Duration) error {
	c.indexing.Lock()
	defer c.indexing.Unlock()
	b, err := c.loadIndex(ctx)
	if err == nil && b.reaches(limit) {
		b.index, err = c.extendIndex(ctx, limit, wait)
	}
	if err != nil {
		return err
	}
	c.writing.Lock()
	defer c.writing.Unlock()
	c.recent.clear()
	return c.store.View(ctx, func(tx *store.Tx) error {
		return c.tracker.adopt(tx, b.index, func() { c.folder.Keep(b.index) })
	})
}

func (c *Catalog) extendIndex(ctx context.Context, limit lag, wait time.Duration) (*index.Index, error) {
	patience, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	unlock, err := c.folder.Lock(patience)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w, which is building its index", ErrBusy))
	}
	defer unlock()
	b, err := c.loadIndex(ctx) // another process may have done the work meanwhile
	if err != nil || !b.reaches(limit) {
		return b.index, err
	}
	if b.isVoid || b.index.Mark == (store.Mark{}) && wait > 0 && !c.wasUpgraded {
		c.notify("the search index is missing, stale or damaged; rebuilding it")
	}
	builder := c.folder.Extend(b.index)
	defer builder.Abandon()
	// A run gets all the records up to twice its usual size, so that no small one is left over.
	ids := b.records.ManyIterator()
	for left := b.records.GetCardinality(); left > 0; {
		run := make([]uint64, left/max(1, left/busyLag.records))
		left -= uint64(ids.NextMany(run))
		blocks, err := c.readTerms(ctx, run)
		if err == nil {
			err = builder.Add(blocks, len(run))
		}
		if err != nil {
			return nil, err
		}
	}
	return builder.Finish(b.state), nil
}

// readTerms returns the terms of some records, in blocks. They may be those of a later
// state than the index is to describe, since the journal then has the record again.
func (c *Catalog) readTerms(ctx context.Context, ids []uint64) (blocks []index.Block, err error) {
	for chunk := range slices.Chunk(ids, scanChunk*index.BlockSize) {
		var read []index.Block
		if err := c.store.View(ctx, func(tx *store.Tx) error {
			read = nil
			return cmp.Or(ctx.Err(), tx.ScanSet(roaring64.BitmapOf(chunk...), store.Decoding(func(r *store.Record) error {
				if number := r.ID / index.BlockSize; len(read) == 0 || read[len(read)-1].Number != number {
					read = append(read, index.Block{Number: number})
				}
				return addTerms(tx, &read[len(read)-1], r)
			})))
		}); err != nil {
			return nil, err
		}
		blocks = append(blocks, read...)
	}
	return blocks, nil
}
