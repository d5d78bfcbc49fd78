package cli

import (
	"cmp"
	"context"
	"math/big"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// A keeper holds the first record of each class, for dedup --keep first.
type keeper struct {
	// upToScale says that each record was made primitive, and is to be written as it was before.
	upToScale bool
	firsts    []keptRecord
}

type keptRecord struct {
	item importers.Item
	// solved is the lattice that was classified, factor times that of the item.
	solved *lattice.Lattice
	factor *big.Rat
	// toClass takes it to the canonical form, and fromClass, once it is needed, back.
	toClass   lattice.Matrix
	fromClass *lattice.Matrix
}

// note keeps a result's record if its class is new.
func (k *keeper) note(ctx context.Context, r *catalog.Result) error {
	if r.Number <= len(k.firsts) {
		return nil
	}
	solved, err := r.Record.Lattice(ctx)
	kept := keptRecord{item: r.Record.Item(solved), solved: solved, toClass: r.Transform}
	if k.upToScale && err == nil {
		kept.factor = r.Record.Factor()
		kept.item.Lattice, err = solved.Scaled(new(big.Rat).Inv(kept.factor))
	}
	k.firsts = append(k.firsts, kept)
	return err
}

// toFirst returns the transform, and with upToScale the scale, that take a decided input
// to the record that is kept for its class.
func (k *keeper) toFirst(ctx context.Context, r *catalog.Result) (u lattice.Matrix, scale *big.Rat, err error) {
	first := &k.firsts[r.Number-1]
	if first.fromClass == nil {
		inverse, err := first.toClass.Inverse(ctx)
		if err != nil {
			return u, nil, err
		}
		first.fromClass = &inverse
	}
	if u, err = r.Transform.Mul(ctx, *first.fromClass); err != nil {
		return u, nil, err
	}
	if l, err := r.Record.Lattice(ctx); err != nil || !lattice.Carries(u, l, first.solved) {
		return u, nil, cmp.Or(err, lattice.ErrUnverified)
	}
	if k.upToScale {
		scale = new(big.Rat).Quo(r.Record.Factor(), first.factor)
	}
	return u, scale, nil
}
