package catalog

import (
	"context"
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
	for chunk := range slices.Chunk(blocks, scanChunk) {
		if err := c.viewer().Collect(ctx, func(tx *store.Tx, keep func(store.Raw) error) (err error) {
			for i := 0; i < len(chunk) && err == nil; i++ {
				err = tx.Scan(chunk[i]*index.BlockSize, (chunk[i]+1)*index.BlockSize-1, keep)
			}
			return err
		}, visit); err != nil {
			return err
		}
	}
	return nil
}

func allBlocks(last uint64) []uint64 {
	blocks := make([]uint64, (last+index.BlockSize)/index.BlockSize)
	for i := range blocks {
		blocks[i] = uint64(i)
	}
	return blocks
}

func isClass(r *store.Record) bool { return r.State == store.Class }
