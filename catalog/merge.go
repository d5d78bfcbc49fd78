package catalog

import (
	"context"

	"github.com/latcat/latcat/catalog/internal/store"
)

// commitSize is how many records and occurrences go in one commit when they come from a store. More
// would wait for the disk less often, and hold more in memory.
const commitSize = 8192

// A story is a record with its history.
type story struct {
	record  *store.Record
	history store.History
}

// A storyBatch is the records of one commit.
type storyBatch struct {
	stories []story
	size    int
}

func (b *storyBatch) add(r *store.Record, history store.History) {
	b.stories, b.size = append(b.stories, story{r, history}), b.size+1
	for _, o := range history.Occurrences {
		b.size += 1 + len(o.Data)/1024
	}
}

func (b *storyBatch) isFull() bool { return b.size >= commitSize }

// Merged counts what a merge met.
type Merged struct{ Added, Duplicate, Pending int }

// Merge adds the classes and pending lattices of another catalogue, with their
// names, notes, sources and occurrences. New classes get labels of c. Nothing is solved again:
// both hold canonical forms, and those are equal exactly for isometric lattices.
// The marks of shards and of unfinished merges come along too. If it is interrupted,
// c is marked as incomplete until it has been run again.
func (c *Catalog) Merge(ctx context.Context, other *Catalog) (merged Merged, err error) {
	if other == c {
		return merged, invalidf("a catalogue cannot be merged into itself")
	}
	if other == nil {
		return merged, invalidf("there is no catalogue to merge")
	}
	header, err := other.viewer().Header(ctx)
	if err != nil {
		return merged, err
	}
	origin := originOf(other.path, header)
	if err := c.mark(ctx, func(m *marks) { m.beginMerge(origin) }); err != nil {
		return merged, err
	}
	var batch storyBatch
	commit := func() error {
		var counts map[Status]int
		err := c.update(ctx, func(w *writer) error {
			counts = map[Status]int{}
			for _, s := range batch.stories {
				_, status, err := w.place(s.record, s.record.Form, s.history)
				if err != nil {
					return err
				}
				counts[status]++
			}
			return nil
		})
		batch = storyBatch{}
		if err == nil {
			merged = Merged{merged.Added + counts[Added], merged.Duplicate + counts[Duplicate], merged.Pending + counts[Pending]}
		}
		return err
	}
	err = other.viewer().Each(ctx, func(r *store.Record) error {
		history, err := other.readHistory(ctx, r)
		if err != nil {
			return err
		}
		r.ID = 0 // which means nothing in c
		if batch.add(r, *history); batch.isFull() {
			return commit()
		}
		return nil
	})
	if err == nil {
		err = commit()
	}
	if err == nil {
		err = c.mark(ctx, func(m *marks) { m.finishMerge(origin, marksOf(header)) })
	}
	return merged, err
}
