package query

import (
	"context"
	"slices"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// A Subject is a record that is being tested.
type Subject struct {
	*store.Record
	// History returns all its names, sources and occurrences, which may have to be read.
	History func() (*store.History, error)
}

// A Condition selects records. It serves one goroutine.
type Condition struct {
	// blocks, if set, asks the index for the blocks that may have a match.
	blocks func(context.Context, *index.Index) (*index.Blocks, error)
	holds  func(context.Context, Subject) (bool, error)
	// isCostly says that the test computes something, and so should come after the others.
	isCostly bool
}

// Holds tests a record exactly.
func (c Condition) Holds(ctx context.Context, s Subject) (bool, error) { return c.holds(ctx, s) }

// Blocks returns at least the blocks that had a match when they were indexed, or nil for all.
func (c Condition) Blocks(ctx context.Context, x *index.Index) (*index.Blocks, error) {
	if c.blocks == nil {
		return nil, nil
	}
	return c.blocks(ctx, x)
}

// joined returns the condition that gives the decisive answer if any of some conditions does.
func joined(conditions []Condition, decisive bool) Condition {
	cheap := slices.DeleteFunc(slices.Clone(conditions), func(c Condition) bool { return c.isCostly })
	costly := slices.DeleteFunc(slices.Clone(conditions), func(c Condition) bool { return !c.isCostly })
	inOrder := slices.Concat(cheap, costly)
	return Condition{isCostly: len(costly) > 0, holds: func(ctx context.Context, s Subject) (bool, error) {
		for _, c := range inOrder {
			if holds, err := c.holds(ctx, s); holds == decisive || err != nil {
				return holds, err
			}
		}
		return !decisive, nil
	}}
}

// allOf holds where each of the conditions does.
func allOf(conditions ...Condition) Condition {
	all := joined(conditions, false)
	indexed := slices.DeleteFunc(slices.Clone(conditions), func(c Condition) bool { return c.blocks == nil })
	if len(indexed) > 0 {
		all.blocks = combined(indexed, (*index.Blocks).And)
	}
	return all
}

// anyOf holds where one of the conditions does.
func anyOf(conditions ...Condition) Condition {
	either := joined(conditions, true)
	if !slices.ContainsFunc(conditions, func(c Condition) bool { return c.blocks == nil }) {
		either.blocks = combined(conditions, (*index.Blocks).Or)
	}
	return either
}

func combined(conditions []Condition, combine func(a, b *index.Blocks)) func(context.Context, *index.Index) (*index.Blocks, error) {
	return func(ctx context.Context, x *index.Index) (*index.Blocks, error) {
		result, err := conditions[0].blocks(ctx, x)
		for i := 1; i < len(conditions) && err == nil; i++ {
			var found *index.Blocks
			if found, err = conditions[i].blocks(ctx, x); err == nil {
				combine(result, found)
			}
		}
		return result, err
	}
}

// not holds where c does not. A block with a match of c may have other records too,
// so the index cannot help.
func not(c Condition) Condition {
	return Condition{isCostly: c.isCostly, holds: func(ctx context.Context, s Subject) (bool, error) {
		holds, err := c.holds(ctx, s)
		return !holds, err
	}}
}

func plainCondition(holds func(*store.Record) bool) Condition {
	return Condition{holds: func(_ context.Context, s Subject) (bool, error) { return holds(s.Record), nil }}
}

// historyCondition tests the whole history of a record, unless its own annotations pass.
func historyCondition(holds func(*store.History) bool) Condition {
	return Condition{holds: func(_ context.Context, s Subject) (bool, error) {
		if passes := holds(&store.History{Annotations: s.Annotations}); passes || s.Extras == 0 {
			return passes, nil
		}
		history, err := s.History()
		return err == nil && holds(history), err
	}}
}

// indexed limits a condition to the blocks with an accepted term from low to high.
func (c Condition) indexed(field index.Field, low, high string, accept func(string) bool) Condition {
	c.blocks = func(ctx context.Context, x *index.Index) (*index.Blocks, error) {
		return x.FindRange(ctx, field, low, high, accept)
	}
	return c
}

// withTerm limits a condition to the blocks that have a term.
func (c Condition) withTerm(field index.Field, term string) Condition {
	c.blocks = func(_ context.Context, x *index.Index) (*index.Blocks, error) {
		found, err := x.Find(field, term)
		blocks := new(index.Blocks)
		blocks.AddMany(found)
		return blocks, err
	}
	return c
}

// orCrowded also lets through the blocks where the index lacks part of a history.
func (c Condition) orCrowded() Condition {
	c.blocks = combined([]Condition{c, c.withTerm(index.Flag, index.Crowded)}, (*index.Blocks).Or)
	return c
}
