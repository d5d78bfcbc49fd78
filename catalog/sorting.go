package catalog

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/query"
	"github.com/latcat/latcat/catalog/internal/store"
)

// A sortKey stands for a record while the matches are sorted.
type sortKey struct {
	query.Key
	id      uint64
	builtin *store.Record
}

// A sorter puts the matches of a condition in order. Ties keep the order of the labels.
type sorter struct {
	catalog   *Catalog
	condition query.Condition
	order     query.Order
	keys      []sortKey
}

// sorted visits the matches of a query in its order.
func (c *Catalog) sorted(ctx context.Context, q Query, visit func(query.Subject) error) (err error) {
	s := sorter{catalog: c}
	if s.order, err = query.ParseOrder(q.Sort); err != nil {
		return withKind(ErrQuery, err)
	}
	if s.condition, err = c.parseQuery(ctx, q.Text); err != nil {
		return err
	}
	if s.order.AsStored() {
		return c.meeting(ctx, s.condition, q.Builtin, visit)
	}
	isFound := false
	if _, isIndexed := s.order.Indexed(); isIndexed && q.Limit > 0 && !q.Builtin {
		isFound, err = s.findFirst(ctx, q.Limit)
	}
	if !isFound && err == nil {
		s.keys = nil
		err = c.meeting(ctx, s.condition, q.Builtin, s.add)
	}
	if err != nil {
		return err
	}
	slices.SortStableFunc(s.keys, func(a, b sortKey) int { return cmp.Or(s.order.Compare(a.Key, b.Key), cmp.Compare(a.id, b.id)) })
	return c.visitKeys(ctx, s.keys, visit)
}

func (s *sorter) add(match query.Subject) error {
	key := sortKey{Key: s.order.Key(match.Record, len(s.keys)), id: match.ID}
	if match.ID == 0 {
		key.builtin = match.Record
	}
	s.keys = append(s.keys, key)
	return nil
}

// leastWalked is the number of candidate blocks from which the first matches are sought
// through the index. Fewer are read whole in some tens of milliseconds. Tests lower it.
var leastWalked = 512

// findFirst gathers at least the first so many matches. It goes through the terms of the
// field in order, and reads only the blocks that have each. It returns false if reading all
// the candidates is better, as when few of them match.
func (s *sorter) findFirst(ctx context.Context, limit int) (isFound bool, err error) {
	c := s.catalog
	candidates, err := c.candidateBlocks(ctx, s.condition)
	if err != nil || len(candidates) < leastWalked {
		return false, err
	}
	field, _ := s.order.Indexed()
	walk, err := c.planWalk(ctx, field, s.order.IsDescending(), roaring64.BitmapOf(candidates...), limit)
	if err != nil {
		return false, err
	}
	// The index says nothing sure of these records, so they all take part.
	if err := s.addFrom(ctx, walk.unindexedBlocks(), func(r *store.Record) bool { return walk.unindexed.Contains(r.ID) }, math.MaxInt); err != nil {
		return false, err
	}
	enough, blocksLeft := len(s.keys)+limit, len(candidates)
	for _, step := range walk.steps {
		blocks, stopAt := step.Blocks.ToArray(), enough
		if step.Blocks.Intersects(walk.rounded) {
			stopAt = math.MaxInt // the numbers with this term may differ, so a later label may come first
		}
		hasTerm := func(r *store.Record) bool { return !walk.unindexed.Contains(r.ID) && s.order.Term(r) == step.Term }
		if err := s.addFrom(ctx, blocks, hasTerm, stopAt); err != nil || len(s.keys) >= enough {
			return true, err
		}
		if blocksLeft -= len(blocks); blocksLeft < 0 {
			break
		}
	}
	return false, nil
}

// addFrom adds the matches among the chosen records of some blocks, until there are so many keys.
func (s *sorter) addFrom(ctx context.Context, blocks []uint64, isChosen func(*store.Record) bool, stopAt int) error {
	test := s.catalog.testing(ctx, s.condition, s.add)
	err := s.catalog.scanBlocks(ctx, blocks, func(r *store.Record) error {
		if len(s.keys) >= stopAt {
			return errEnough
		} else if !isChosen(r) {
			return nil
		}
		return test(r)
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// A walk is the first terms of a field, with the candidate blocks that have each.
type walk struct {
	steps   []index.Posting
	rounded *index.Blocks
	// unindexed has the records that have changed since, or have no number in the field.
	unindexed *roaring64.Bitmap
}

func (w *walk) unindexedBlocks() (blocks []uint64) {
	for _, id := range w.unindexed.ToArray() {
		blocks = append(blocks, id/index.BlockSize)
	}
	return slices.Compact(blocks)
}

// planWalk takes enough terms for so many matches, if one record in fifty matches.
func (c *Catalog) planWalk(ctx context.Context, field index.Field, descending bool, candidates *index.Blocks, limit int) (w walk, err error) {
	err = c.useIndex(ctx, func() error {
		return c.tracker.inspect(func(x *index.Index, unindexed *roaring64.Bitmap) error {
			rounded, err := x.Find(index.Flag, index.Rounded(field))
			if err != nil {
				return err
			}
			w = walk{rounded: roaring64.BitmapOf(rounded...), unindexed: unindexed}
			blocks := uint64(0)
			for step, err := range x.Numbers(field, descending) {
				if err = cmp.Or(err, ctx.Err()); err != nil || blocks/50 > uint64(limit) {
					return err
				}
				if step.Blocks.And(candidates); !step.Blocks.IsEmpty() {
					w.steps, blocks = append(w.steps, step), blocks+step.Blocks.GetCardinality()
				}
			}
			return nil
		})
	})
	return w, err
}

func (c *Catalog) visitKeys(ctx context.Context, keys []sortKey, visit func(query.Subject) error) (err error) {
	for _, key := range keys {
		r := key.builtin
		if r == nil {
			err = c.view(ctx, func(tx *store.Tx) error {
				r, err = tx.Get(key.id)
				return cmp.Or(err, ctx.Err())
			})
		}
		if err == nil && r.State != store.Removed {
			err = visit(c.subject(ctx, r))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
