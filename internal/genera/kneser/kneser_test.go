package kneser_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/kneser"
	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A classifier stands for classes by their ids.
type classifier struct {
	// spoil, if set, may change a class or fail on it. first says that it is that of the first seed.
	spoil func(class *iso.Class, first bool) error

	mutex   sync.Mutex
	firstID string
	classes map[string]iso.Class
}

func (c *classifier) Classify(ctx context.Context, f *form.Form) (string, error) {
	class, _, err := iso.Classify(ctx, (*lattice.Lattice)(f))
	if err != nil {
		return "", err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	id := class.ID()
	if c.classes == nil {
		c.firstID, c.classes = id, map[string]iso.Class{}
	}
	if c.spoil != nil {
		err = c.spoil(&class, id == c.firstID)
	}
	c.classes[id] = class
	return id, err
}

func (c *classifier) Describe(id string) (*form.Form, zz.Int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return (*form.Form)(c.classes[id].Canonical), zz.FromBig(c.classes[id].Order)
}

func (*classifier) Generators(ctx context.Context, f *form.Form) (generators []form.Matrix, err error) {
	group, err := iso.Aut(ctx, (*lattice.Lattice)(f))
	for _, g := range group.Generators {
		generators = append(generators, form.Matrix(g))
	}
	return generators, err
}

func packed(t *testing.T, grams ...zz.Mat) (seeds []wire.PackedForm) {
	for _, gram := range grams {
		seeds = append(seeds, wire.Pack((*form.Form)(testkit.Lattice(t, gram))))
	}
	return seeds
}

// enumerate returns the classes in the order in which they came, and the last coverage.
func enumerate(ctx context.Context, t *testing.T, c *classifier, seeds ...zz.Mat) (ids []string, last masscheck.Coverage, err error) {
	err = kneser.Enumerate(ctx, c, packed(t, seeds...), func(more []string, coverage masscheck.Coverage) error {
		ids, last = append(ids, more...), coverage
		if len(more) == 0 || coverage.Classes != len(ids) {
			t.Errorf("%d new classes make %d, and the coverage counts %d", len(more), len(ids), coverage.Classes)
		}
		if coverage.Found.Cmp(coverage.Mass) > 0 {
			return errors.New("classes beyond the mass were given out")
		}
		return nil
	})
	return ids, last, err
}

var (
	e8z = construct.Sum(construct.Root('E', 8), construct.Z(1))
	// binary has the discriminant -1151, a prime with the class number 41. Up to mirror
	// images its genus has (41+1)/2 classes.
	binary = zz.MatOf([][]int64{{2, 1}, {1, 576}})
)

func TestKnownClassNumbers(t *testing.T) {
	for _, c := range []struct {
		seed zz.Mat
		want int
	}{
		{construct.Z(1), 1}, {construct.Root('E', 8), 1}, {construct.Z(9), 2}, {construct.Z(12), 3}, {construct.Z(14), 4},
		{construct.DPlus(16), 2}, {construct.Scaled(construct.Z(9), -3), 2}, {binary, 21},
		{zz.MatOf([][]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, 10}}), 2}, // Ramanujan's form
	} {
		ids, coverage, err := enumerate(t.Context(), t, new(classifier), c.seed)
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(ids)))); err != nil || len(ids) != c.want || distinct != c.want || !coverage.Complete() {
			t.Errorf("got %d classes, %d distinct, %v and %v, want %d", len(ids), distinct, coverage, err, c.want)
		}
	}
}

func TestTheOrderDependsOnTheSeedsAlone(t *testing.T) {
	other := zz.MatOf([][]int64{{4, 1}, {1, 288}})
	var lists [][]string
	for _, jobs := range []int{1, 4} {
		c := new(classifier)
		ids, _, err := enumerate(budget.With(t.Context(), 0, 0, jobs), t, c, other, other, binary)
		testkit.Must(t, err)
		for i, seed := range []zz.Mat{other, binary} {
			if f, _ := c.Describe(ids[i]); testkit.Isometries(f.Primitive(), seed) == 0 {
				t.Errorf("class %d is not that of its seed", i+1)
			}
		}
		lists = append(lists, ids)
	}
	if len(lists[0]) != 21 || !slices.Equal(lists[0], lists[1]) {
		t.Errorf("got %v", lists)
	}
}

func TestAListIsNeverCalledCompleteAfterAFault(t *testing.T) {
	errBroken := errors.New("broken")
	beyondTheSeed := func(spoil func(*iso.Class) error) *classifier {
		return &classifier{spoil: func(class *iso.Class, first bool) error {
			if first {
				return nil
			}
			return spoil(class)
		}}
	}
	for _, c := range []struct {
		classifier *classifier
		want       error
	}{
		{beyondTheSeed(func(*iso.Class) error { return errBroken }), errBroken},
		{beyondTheSeed(func(class *iso.Class) error {
			class.Order = zz.Of(2).Big()
			return nil
		}), masscheck.ErrAboveMass},
		{beyondTheSeed(func(class *iso.Class) error {
			class.Canonical = testkit.Lattice(t, construct.Root('A', 9))
			return nil
		}), kneser.ErrTwoGenera},
	} {
		if ids, coverage, err := enumerate(t.Context(), t, c.classifier, e8z); !errors.Is(err, c.want) || len(ids) != 1 || coverage.Complete() {
			t.Errorf("got %d classes and %v, want %v", len(ids), err, c.want)
		}
	}
	undecided := beyondTheSeed(func(*iso.Class) error { return budget.ErrMemory })
	if _, coverage, err := enumerate(budget.With(t.Context(), 10*time.Millisecond, 0, 0), t, undecided, e8z); !errors.Is(err, budget.ErrTimeout) || coverage.Complete() {
		t.Errorf("a genus whose other class stays undecided gives %v", err)
	}
	if _, _, err := enumerate(t.Context(), t, new(classifier), e8z, construct.Root('A', 9)); !errors.Is(err, kneser.ErrTwoGenera) {
		t.Errorf("seeds of two genera give %v", err)
	}
	if err := kneser.Enumerate(t.Context(), new(classifier), packed(t, e8z), func([]string, masscheck.Coverage) error { return errBroken }); !errors.Is(err, errBroken) {
		t.Errorf("a failure of emit gives %v", err)
	}
}
