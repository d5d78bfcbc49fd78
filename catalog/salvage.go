package catalog

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/latcat/latcat/catalog/internal/store"
)

// Salvaged counts what Salvage found.
type Salvaged struct {
	Classes, Pending int
	// Lost is the number of labels for which no sound record is left. If the end
	// of the file is missing there may be more.
	Lost int
}

// Salvage copies every record of a damaged catalogue that passes its checksum
// into a new one, under the same label. It reads the file as plain bytes, so it
// works whatever state the pages are in, and never changes it. Where the last
// version of a record is lost an earlier one may be found, so a removed class or
// name can come back.
func Salvage(ctx context.Context, damaged, fresh string) (salvaged Salvaged, err error) {
	if _, err := os.Stat(filepath.Join(fresh, store.FileName)); err == nil {
		return salvaged, fmt.Errorf("%s is a catalogue already; salvage into a new folder", fresh)
	}
	remains, err := store.Sift(ctx, damaged)
	if err != nil {
		return salvaged, err
	}
	defer remains.Close()
	if err := store.Create(fresh, remains.Header.Solver); err != nil {
		return salvaged, err
	}
	target, err := store.Open(fresh, true)
	if err != nil {
		return salvaged, err
	}
	seen := new(table)
	for first := uint64(1); first <= remains.Header.Last && err == nil; first += commitSize {
		err = target.Update(func(tx *store.Tx) error {
			for id := first; id < first+commitSize && id <= remains.Header.Last; id++ {
				r, err := salvaged.take(tx, seen, remains.Get(id), id)
				if err == nil {
					err = tx.Put(r)
				}
				if err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	if err = errors.Join(err, target.Close()); err != nil {
		return salvaged, errors.Join(err, os.Remove(filepath.Join(fresh, store.FileName)))
	}
	c, err := Open(ctx, fresh, Options{})
	if err != nil {
		return salvaged, err
	}
	return salvaged, c.Close()
}

// take returns the record to write under a number. A class that is there twice,
// because its removal was lost, keeps its first label, and the second leads to it.
func (s *Salvaged) take(tx *store.Tx, seen *table, r *store.Record, id uint64) (*store.Record, error) {
	switch {
	case r == nil:
		s.Lost++
		return &store.Record{ID: id, State: store.Removed}, nil
	case r.State == store.Pending:
		s.Pending++
	case r.State == store.Class:
		m := seen.put(r, 0)
		if m.number.CompareAndSwap(0, id) {
			s.Classes++
			break
		}
		first, err := tx.Get(m.number.Load())
		if err != nil {
			return nil, err
		}
		first.Annotate(r.Names, r.Notes, r.Sources)
		return &store.Record{ID: id, State: store.Removed, Successor: first.ID}, tx.Put(first)
	}
	return r, nil
}
