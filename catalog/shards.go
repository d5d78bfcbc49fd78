package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
)

// ErrIncomplete means that a shard is missing, or its import was not finished.
var ErrIncomplete = errors.New("the collection is incomplete")

// marks say which shards a catalogue has begun to import, and whether each is
// finished. They live in the header, a line each, until their split is whole.
type marks map[importers.Shard]bool

// joining is the mark of a catalogue into which others are being joined.
var joining = importers.Shard{Split: "merge", Number: 1, Of: 1}

func parseMarks(text string) marks {
	m := marks{}
	for line := range strings.Lines(text) {
		var shard importers.Shard
		var finished bool
		_, _ = fmt.Sscan(line, &shard.Split, &shard.Number, &shard.Of, &finished) // the header has a checksum
		m[shard] = finished
	}
	return m
}

func (m marks) sorted() []importers.Shard {
	return slices.SortedFunc(maps.Keys(m), func(a, b importers.Shard) int {
		return cmp.Or(strings.Compare(a.Split, b.Split), a.Number-b.Number)
	})
}

// open returns the marks of the splits that are not whole, in order.
func (m marks) open() []importers.Shard {
	finished := map[string]int{}
	for shard, done := range m {
		if done {
			finished[shard.Split]++
		}
	}
	return slices.DeleteFunc(m.sorted(), func(shard importers.Shard) bool { return finished[shard.Split] == shard.Of })
}

func (m marks) String() string {
	var text strings.Builder
	for _, shard := range m.open() {
		fmt.Fprintln(&text, shard.Split, shard.Number, shard.Of, m[shard])
	}
	return text.String()
}

// unfinished describes a step that was begun and not finished, if there is one.
func (m marks) unfinished() string {
	for _, shard := range m.sorted() {
		if !m[shard] && shard == joining {
			return "a merge into it was not finished; run that again"
		} else if !m[shard] {
			return fmt.Sprintf("the import of shard %d of %d was not finished; run that again", shard.Number, shard.Of)
		}
	}
	return ""
}

func (c *Catalog) mark(ctx context.Context, finished bool, shards ...importers.Shard) error {
	return c.update(ctx, func(w *writer) error {
		m := parseMarks(w.tx.Header.Shard)
		for _, shard := range shards {
			m[shard] = m[shard] || finished
		}
		w.tx.Header.Shard = m.String()
		return nil
	})
}

// BeginShard records that a shard is about to be imported. It suits
// [importers.Options].OnShard.
func (c *Catalog) BeginShard(ctx context.Context, shard importers.Shard) error {
	return c.mark(ctx, false, shard)
}

// FinishShards records that every lattice of these shards has been imported.
func (c *Catalog) FinishShards(ctx context.Context, shards ...importers.Shard) error {
	return c.mark(ctx, true, shards...)
}

// checkShards fails unless the catalogues have between them every shard, finished,
// of each split that they have a part of.
func checkShards(paths []string) error {
	all := marks{}
	for _, path := range paths {
		header, err := readHeader(path)
		if err != nil {
			return err
		}
		m := parseMarks(header.Shard)
		if step := m.unfinished(); step != "" {
			return fmt.Errorf("%w: %s: %s", ErrIncomplete, path, step)
		} else if header.Generation == 0 {
			return fmt.Errorf("%w: nothing was ever imported into %s", ErrIncomplete, path)
		}
		maps.Copy(all, m)
	}
	open := all.open()
	if len(open) == 0 {
		return nil
	}
	var missing []string
	shard := open[0]
	for shard.Number = 1; shard.Number <= shard.Of; shard.Number++ {
		if !all[shard] {
			missing = append(missing, fmt.Sprint(shard.Number))
		}
	}
	return fmt.Errorf("%w: no catalogue has shard %s of the %d in split %s", ErrIncomplete, strings.Join(missing, ", "), shard.Of, shard.Split)
}

func readHeader(path string) (store.Header, error) {
	s, err := store.Open(path, false)
	if errors.Is(err, fs.ErrNotExist) {
		return store.Header{}, errMissing(path)
	} else if err != nil {
		return store.Header{}, fmt.Errorf("%s: %w", path, err)
	}
	header, err := s.Header()
	return header, errors.Join(err, s.Close())
}
