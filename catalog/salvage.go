package catalog

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/catalog/internal/upgrade"
)

// Salvaged counts what Salvage found.
type Salvaged struct {
	Classes, Pending int
	// Lost is the number of labels for which no sound record is left. If the end
	// of the file is missing there may be more.
	Lost int
	// Unconfirmed is the number of labels whose record is sound, but may not be
	// the version that was last committed.
	Unconfirmed int
	// LostOccurrences counts the occurrences, and the names and sources past a class's
	// first 16, that are lost although their class is not.
	LostOccurrences int
}

// Salvage copies every record of a damaged catalogue that passes its checksum
// into a new one, under the same label, with the marks of shards and merges. It
// reads the file as plain bytes, so it works whatever state the pages are in, and
// never changes it. Where the damage hides which version of a record was committed,
// it keeps the latest that has a lattice, so a removed class or name can come back.
//
// The new catalogue appears whole or not at all.
func Salvage(ctx context.Context, damaged, fresh string) (salvaged Salvaged, err error) {
	if _, err := os.Stat(filepath.Join(fresh, store.FileName)); err == nil {
		return salvaged, withKind(fs.ErrExist, fmt.Errorf("%s is a catalogue already; salvage into a new folder", fresh))
	}
	remains, err := store.ReadRemains(ctx, damaged)
	if err != nil {
		return salvaged, err
	}
	defer remains.Close()
	if err := os.MkdirAll(fresh, 0o777); err != nil {
		return salvaged, err
	}
	draft, err := os.MkdirTemp(fresh, "salvage-*.tmp")
	if err != nil {
		return salvaged, err
	}
	defer os.RemoveAll(draft)
	if err := salvaged.write(ctx, remains, draft); err != nil {
		return salvaged, err
	}
	if err := store.Install(filepath.Join(draft, store.FileName), fresh); err != nil {
		return salvaged, err
	}
	c, err := Open(ctx, fresh, Options{}) // whose Close builds the index
	if err != nil {
		return salvaged, err
	}
	return salvaged, c.Close()
}

// write makes a store of the remains in a folder. It ends with an upgrade, since a
// record may be of an earlier solver, or be there twice because its removal was lost.
func (s *Salvaged) write(ctx context.Context, remains *store.Remains, folder string) (err error) {
	if err := store.Create(folder, remains.Header.Solver); err != nil {
		return err
	}
	draft := store.Open(folder, store.Options{Writable: true})
	defer func() { err = errors.Join(err, draft.Close()) }()
	if err := draft.UpdateAnyVersion(ctx, func(tx *store.Tx) error {
		tx.Header.Shard, tx.Header.Merges, tx.Header.Unknown = remains.Header.Shard, remains.Header.Merges, remains.Header.Unknown
		tx.Header.IsSummarized = false
		return nil
	}); err != nil {
		return err
	}
	if err := s.copyRecords(ctx, remains, draft); err != nil {
		return err
	}
	if err := upgrade.Run(ctx, draft, func(string) {}); err != nil {
		return err
	}
	return draft.View(ctx, func(tx *store.Tx) error {
		stats, err := statsOf(tx)
		s.Classes, s.Pending = stats.Classes, stats.Pending
		return err
	})
}

func (s *Salvaged) copyRecords(ctx context.Context, remains *store.Remains, target *store.Store) error {
	var batch storyBatch
	for id, last := uint64(1), remains.Header.Last; id <= last; id++ {
		r, confirmed, err := remains.Get(id)
		switch {
		case err != nil:
			return err
		case r == nil:
			s.Lost++
			r = &store.Record{ID: id, State: store.Removed}
		case !confirmed:
			s.Unconfirmed++
		}
		// A number that a label leads to must not be given to another class.
		last = max(last, r.Successor)
		history, lost := remains.History(r)
		s.LostOccurrences += lost
		if batch.add(r, history); !batch.isFull() && id < last {
			continue
		}
		if err := errors.Join(ctx.Err(), target.UpdateAnyVersion(ctx, batch.putAsTheyAre)); err != nil {
			return err
		}
		batch = storyBatch{}
	}
	return nil
}

// putAsTheyAre writes the records under their own numbers.
func (b *storyBatch) putAsTheyAre(tx *store.Tx) error {
	for _, s := range b.stories {
		s.record.Annotations, s.record.Extras = store.Annotations{}, 0
		if _, err := tx.Annotate(s.record, s.history); err != nil {
			return err
		}
		if err := tx.Put(s.record); err != nil {
			return err
		}
	}
	return nil
}
