package catalog

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
)

// BeginShard records that a shard is about to be imported. It suits
// [importers.Options].OnShard.
func (c *Catalog) BeginShard(ctx context.Context, shard importers.Shard) error {
	return c.mark(ctx, func(m *marks) { m.note(shard, false) })
}

// FinishShards records that every lattice of these shards has been imported.
func (c *Catalog) FinishShards(ctx context.Context, shards ...importers.Shard) error {
	return c.mark(ctx, func(m *marks) {
		for _, shard := range shards {
			m.note(shard, true)
		}
	})
}

// A part is a catalogue that is about to be merged.
type part struct {
	path   string
	header store.Header
}

func readParts(ctx context.Context, paths []string, wait time.Duration) (parts []part, err error) {
	for _, path := range paths {
		header, err := readHeader(ctx, path, wait)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part{path, header})
	}
	return parts, nil
}

// checkWhole fails unless the parts and the target have between them every shard,
// finished, of each split that the parts have a shard of.
func checkWhole(ctx context.Context, target string, parts []part, wait time.Duration) error {
	header, err := readHeader(ctx, target, wait)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	held, needed := marksOf(header), marksOf(store.Header{})
	for _, part := range parts {
		held.noteShards(marksOf(part.header))
	}
	for _, part := range parts {
		m := marksOf(part.header)
		needed.expectSplits(m)
		for shard := range m.shards {
			m.note(shard, held.shards[shard])
		}
		if step := m.unfinished(); step != "" {
			return fmt.Errorf("%w: %s: %s", ErrIncomplete, part.path, step)
		} else if part.header.Last == 0 && len(m.shards) == 0 {
			return fmt.Errorf("%w: nothing was ever imported into %s", ErrIncomplete, part.path)
		}
	}
	var first importers.Shard
	var missing []string
	for _, shard := range needed.sorted() {
		if held.shards[shard] || missing != nil && shard.Split != first.Split {
			continue
		}
		first, missing = shard, append(missing, fmt.Sprint(shard.Number))
	}
	if missing == nil {
		return nil
	}
	return fmt.Errorf("%w: no catalogue has shard %s of the %d in split %s", ErrIncomplete, strings.Join(missing, ", "), first.Of, first.Split)
}

func readHeader(ctx context.Context, path string, wait time.Duration) (store.Header, error) {
	s := store.Open(path, store.Options{Wait: Options{Wait: wait}.wait()})
	header, err := s.Header(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		err = errMissing(path)
	} else if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return header, errors.Join(err, s.Close())
}
