package store

import (
	"cmp"
	"context"
	"errors"
	"iter"
)

// A Viewer runs transactions as [Store.View] does. Its methods read a whole store in many
// short ones, and hold no lock while they call a visitor, which may therefore use the store.
type Viewer func(ctx context.Context, read func(*Tx) error) error

// chunkSize is how many records one transaction reads. More would need fewer
// transactions, and hold more decoded records in memory.
const chunkSize = 512

// Decoding adapts a visitor to [Tx.Scan], and passes over removed records.
func Decoding(visit func(*Record) error) func(Raw) error {
	return func(raw Raw) error {
		if raw.State == Removed {
			return nil
		}
		r, err := raw.Decode()
		if err != nil {
			return err
		}
		return visit(r)
	}
}

// Header returns the current header.
func (view Viewer) Header(ctx context.Context) (header Header, err error) {
	err = view(ctx, func(tx *Tx) error {
		header = tx.Header
		return nil
	})
	return header, err
}

// Collect has scan read some records in one transaction, and visits them after it.
func (view Viewer) Collect(ctx context.Context, scan func(*Tx, func(Raw) error) error, visit func(*Record) error) error {
	var records []*Record
	err := view(ctx, func(tx *Tx) error {
		records = records[:0]
		return cmp.Or(ctx.Err(), scan(tx, Decoding(func(r *Record) error {
			records = append(records, r)
			return nil
		})))
	})
	for i := 0; i < len(records) && err == nil; i++ {
		err = visit(records[i])
	}
	return err
}

// Each visits every class and pending lattice, in the order of their numbers.
func (view Viewer) Each(ctx context.Context, visit func(*Record) error) error {
	header, err := view.Header(ctx)
	for first := uint64(1); first <= header.Last && err == nil; first += chunkSize {
		last := min(first+chunkSize-1, header.Last)
		err = view.Collect(ctx, func(tx *Tx, keep func(Raw) error) error { return tx.Scan(first, last, keep) }, visit)
	}
	return err
}

// An Item is a record, or the error that ended a scan.
type Item struct {
	*Record
	Err error
}

// Size returns about how much memory the item holds.
func (i Item) Size() int {
	if i.Err != nil {
		return 0
	}
	return 400 + 16*i.Form.Rank()*i.Form.Rank()
}

var errEnough = errors.New("the caller has had enough")

// Items yields, for a parallel map, the records of Each that are wanted.
func (view Viewer) Items(ctx context.Context, wanted func(*Record) bool) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		err := view.Each(ctx, func(r *Record) error {
			if wanted(r) && !yield(Item{Record: r}) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(Item{Err: err})
		}
	}
}

// History returns the history that a record has now, which may be later than the record.
func (view Viewer) History(ctx context.Context, r *Record) (*History, error) {
	history := &History{Annotations: r.Annotations}
	if r.Extras == 0 {
		return history, nil
	}
	err := view(ctx, func(tx *Tx) error {
		now, err := tx.Get(r.ID)
		if err == nil && now.State != Removed {
			*history, err = tx.History(now)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return history, nil
}

// Count counts what a Summary has, by reading every record and every occurrence.
func (view Viewer) Count(ctx context.Context) (*Count, error) {
	count := new(Count)
	return count, view.Each(ctx, func(r *Record) error {
		history, err := view.History(ctx, r)
		if err == nil {
			count.Add(r, history.Sources, 1)
		}
		return err
	})
}
