package catalog

import (
	"cmp"
	"context"
	"hash/maphash"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/wire"
)

// eachRepeat visits each class whose canonical form an earlier record has, with the
// first such record. It relies on neither fingerprints nor the index, and holds 16
// bytes a class: a hash only proposes the pairs, whose matrices are then compared.
func (c *Catalog) eachRepeat(ctx context.Context, visit func(first, repeat *store.Record) error) error {
	type hashed struct{ hash, id uint64 }
	var all []hashed
	var encoded []byte
	seed := maphash.MakeSeed()
	if err := c.scan(ctx, func(r *store.Record) error {
		if isClass(r) {
			encoded = wire.AppendStructure(wire.AppendForm(encoded[:0], r.Form), r.Form.Structure())
			all = append(all, hashed{maphash.Bytes(seed, encoded), r.ID})
		}
		return nil
	}); err != nil {
		return err
	}
	slices.SortFunc(all, func(a, b hashed) int { return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.id, b.id)) })
	var pairs [][2]uint64
	start := 0 // of the run of equal hashes
	for i, later := range all {
		if later.hash != all[start].hash {
			start = i
		}
		for _, earlier := range all[start:i] {
			pairs = append(pairs, [2]uint64{earlier.id, later.id})
		}
	}
	slices.SortFunc(pairs, func(a, b [2]uint64) int { return slices.Compare(a[:], b[:]) })
	for _, pair := range pairs {
		var first, repeat *store.Record
		err := c.view(ctx, func(tx *store.Tx) (err error) {
			if first, err = tx.Get(pair[0]); err == nil {
				repeat, err = tx.Get(pair[1])
			}
			return cmp.Or(err, ctx.Err())
		})
		if err == nil && isClass(first) && isClass(repeat) && first.Form.Equal(repeat.Form) {
			err = visit(first, repeat)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// joinRepeats leaves each class in its first record, with the history of all. The
// labels of the others lead to it. It is for a catalogue whose index is not yet open.
func (c *Catalog) joinRepeats(ctx context.Context) error {
	return c.eachRepeat(ctx, func(first, repeat *store.Record) error {
		err := c.store.Update(ctx, func(tx *store.Tx) error {
			history, err := tx.TakeHistory(repeat)
			if err == nil {
				_, err = tx.Annotate(first, history)
			}
			return cmp.Or(err, tx.Put(first), tx.Put(&store.Record{ID: repeat.ID, State: store.Removed, Successor: first.ID}))
		})
		if err == nil {
			c.notify(repeat.Label() + " is the same class as " + first.Label() + "; they are joined, and both labels lead to " + first.Label())
		}
		return err
	})
}
