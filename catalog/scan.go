package catalog

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// scanChunk is how many blocks one transaction reads. More would need fewer
// transactions, and hold more decoded records in memory.
const scanChunk = 16

// scanBlocks visits the classes and pending lattices in some blocks. It holds no
// lock during visit, which may therefore use the catalogue.
func (c *Catalog) scanBlocks(ctx context.Context, blocks []uint64, visit func(*store.Record) error) error {
	var records []*store.Record
	keep := decoding(func(r *store.Record) error {
		records = append(records, r)
		return nil
	})
	for chunk := range slices.Chunk(blocks, scanChunk) {
		records = records[:0]
		err := c.view(ctx, func(tx *store.Tx) error {
			for _, block := range chunk {
				if err := tx.Scan(block*index.BlockSize, (block+1)*index.BlockSize-1, keep); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
		for i := 0; i < len(records) && err == nil; i++ {
			err = visit(records[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// decoding adapts a visitor to a scan, and passes over removed records.
func decoding(visit func(*store.Record) error) func(store.Raw) error {
	return func(raw store.Raw) error {
		if raw.State == store.Removed {
			return nil
		}
		r, err := raw.Decode()
		if err != nil {
			return err
		}
		return visit(r)
	}
}

func allBlocks(last uint64) []uint64 {
	blocks := make([]uint64, (last+index.BlockSize)/index.BlockSize)
	for i := range blocks {
		blocks[i] = uint64(i)
	}
	return blocks
}

func (c *Catalog) header(ctx context.Context) (header store.Header, err error) {
	err = c.view(ctx, func(tx *store.Tx) error {
		header = tx.Header
		return nil
	})
	return header, err
}

// scan visits every class and pending lattice, in the order of their labels.
func (c *Catalog) scan(ctx context.Context, visit func(*store.Record) error) error {
	header, err := c.header(ctx)
	if err != nil {
		return err
	}
	return c.scanBlocks(ctx, allBlocks(header.Last), visit)
}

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

// records yields, for a parallel map, the records of a scan that are wanted.
func (c *Catalog) records(ctx context.Context, wanted func(*store.Record) bool) iter.Seq[storedRecord] {
	return func(yield func(storedRecord) bool) {
		err := c.scan(ctx, func(r *store.Record) error {
			if wanted(r) && !yield(storedRecord{Record: r}) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(storedRecord{err: err})
		}
	}
}

func isClass(r *store.Record) bool { return r.State == store.Class }
