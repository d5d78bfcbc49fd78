package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/latcat/latcat/catalog/internal/query"
	"github.com/latcat/latcat/lattice"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/data"
)

// A Query selects classes. The zero value selects all, in the order of their labels.
type Query struct {
	// Text is conditions, separated by spaces, that must all hold:
	//
	//	rank:8  det:1..100  min:>=2  kissing:240  aut:>10^6
	//	parity:even  level:<=4  roots:"A5^4 D4"  genus:II_2(3^-1)  structure:yes
	//	name:K*  source:nipp  note:"to check"  data.author:Ada
	//	label:r8-17  id:c1-ppdch2swfgkv42gwanv45zcs  status:pending
	//
	// They can also be joined with "or", "not" and brackets. A bare word is a name, or one
	// of even, odd and unimodular. In a name or in data, * and ? are wildcards unless
	// quoted or after a backslash. A quote itself is written \" outside quotes. The status
	// is class, pending or any. The default is class, with those that an upgrade left
	// pending, or any beside an id. A label selects the class that it leads to, and an id may be a former one.
	Text string
	// Sort is rank, det, min, kissing, aut, name or label, after a "-" for descending.
	Sort string
	// Limit, if positive, is the most classes to return.
	Limit int
	// Builtin selects among the built-in classes instead of the stored ones.
	Builtin bool
	// Abridged asks for classes that are abridged, which is quicker; see [Class].
	Abridged bool
}

var errEnough = errors.New("the caller has had enough")

// Search yields the classes that a query selects. An error comes last, and wraps
// ErrQuery if the query is at fault.
func (c *Catalog) Search(ctx context.Context, q Query) iter.Seq2[*Class, error] {
	return func(yield func(*Class, error) bool) {
		count := 0
		err := c.sorted(ctx, q, func(s query.Subject) (err error) {
			var class *Class
			switch {
			case q.Builtin:
				class = builtinClass(s.Record)
			case q.Abridged:
				class = classOf(s.Record)
			default:
				if class, err = wholeClass(s); err != nil {
					return err
				}
			}
			count++
			if !yield(class, nil) || count == q.Limit {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}

// Count returns how many classes a query selects, whatever its limit.
func (c *Catalog) Count(ctx context.Context, q Query) (count int, err error) {
	err = c.selected(ctx, q, func(query.Subject) error {
		count++
		return nil
	})
	return count, err
}

// selected visits the matches of a query.
func (c *Catalog) selected(ctx context.Context, q Query, visit func(query.Subject) error) error {
	condition, err := c.parseQuery(ctx, q.Text)
	if err != nil {
		return err
	}
	return c.meeting(ctx, condition, q.Builtin, visit)
}

func (c *Catalog) parseQuery(ctx context.Context, text string) (query.Condition, error) {
	var readErr error
	condition, err := query.Parse(text, func(label string) (*store.Record, error) {
		r, err := c.withLabel(ctx, label)
		if !errors.Is(err, ErrNotFound) {
			readErr = err
		}
		return r, readErr
	})
	if err != nil && readErr == nil {
		err = withKind(ErrQuery, err)
	}
	return condition, err
}

// meeting visits the stored or the built-in records that meet a condition: the
// index rules out blocks, and each record in the others is tested exactly.
func (c *Catalog) meeting(ctx context.Context, condition query.Condition, builtin bool, visit func(query.Subject) error) error {
	test := c.testing(ctx, condition, visit)
	if builtin {
		for entry := range data.All() {
			if err := cmp.Or(ctx.Err(), test(builtinRecord(entry))); err != nil {
				return err
			}
		}
		return nil
	}
	blocks, err := c.candidateBlocks(ctx, condition)
	if err != nil {
		return err
	}
	return c.scanBlocks(ctx, blocks, test)
}

// testing returns a visitor that passes on the records that meet a condition.
func (c *Catalog) testing(ctx context.Context, condition query.Condition, visit func(query.Subject) error) func(*store.Record) error {
	return func(r *store.Record) error {
		s := c.subject(ctx, r)
		holds, err := condition.Holds(ctx, s)
		if errors.Is(err, lattice.ErrUndecided) && r.ID > 0 {
			return fmt.Errorf("%s: %w", r.Label(), err)
		} else if !holds || err != nil {
			return err
		}
		return visit(s)
	}
}

func (c *Catalog) candidateBlocks(ctx context.Context, condition query.Condition) (blocks []uint64, err error) {
	err = c.useIndex(ctx, func() error {
		if err = c.store.View(ctx, c.tracker.follow); err == nil {
			blocks, err = c.tracker.candidateBlocks(ctx, condition)
		}
		return err
	})
	return blocks, err
}
