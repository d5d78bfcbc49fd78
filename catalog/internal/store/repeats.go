package store

import (
	"cmp"
	"context"
	"hash/maphash"
	"slices"

	"github.com/latcat/latcat/internal/encoding/wire"
)

// EachRepeat visits each class whose canonical form an earlier record has, with the
// first such record. It relies on neither fingerprints nor the index, and holds 16
// bytes a class: a hash only proposes the pairs, whose matrices are then compared.
func (view Viewer) EachRepeat(ctx context.Context, visit func(first, repeat *Record) error) error {
	type hashed struct{ hash, id uint64 }
	var all []hashed
	var encoded []byte
	seed := maphash.MakeSeed()
	if err := view.Each(ctx, func(r *Record) error {
		if r.State == Class {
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
		var first, repeat *Record
		err := view(ctx, func(tx *Tx) (err error) {
			if first, err = tx.Get(pair[0]); err == nil {
				repeat, err = tx.Get(pair[1])
			}
			return cmp.Or(err, ctx.Err())
		})
		if err == nil && first.State == Class && repeat.State == Class && first.Form.Equal(repeat.Form) {
			err = visit(first, repeat)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
