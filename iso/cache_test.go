package iso_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// findIn asks a cache whose classes are canonical forms, and reports whether it needed the solver.
func findIn(ctx context.Context, t *testing.T, c *iso.Cache[*lattice.Lattice], l *lattice.Lattice) (u lattice.Matrix, solved bool) {
	t.Helper()
	class, u, err := c.Find(ctx, l, func() (*lattice.Lattice, lattice.Matrix, error) {
		solved = true
		class, u, err := iso.Classify(ctx, l)
		return class.Canonical, u, err
	}, func(class *lattice.Lattice) *lattice.Lattice { return class })
	testkit.Must(t, err)
	if !lattice.Carries(u, l, class) {
		t.Fatalf("%v does not take %v to %v", u, l, class)
	}
	return u, solved
}

// With a mask of 0 all the lattices share a key, and only the first eight are kept.
func TestCacheSparesTheSolverAndChangesNoResult(t *testing.T) {
	lattices, random := testkit.Twins(t), testkit.Seeded(1)
	for mask, kept := range map[uint64]int{1<<64 - 1: len(lattices), 0: 8} {
		weak := rules.Released()
		weak.FingerprintMask = mask
		ctx, cache := rules.With(t.Context(), weak), new(iso.Cache[*lattice.Lattice])
		for round := range 3 {
			for i, l := range lattices {
				l = testkit.Scrambled(l, random)
				u, solved := findIn(ctx, t, cache, l)
				if solved != (round == 0 || i >= kept) {
					t.Errorf("mask %x, round %d, lattice %d: solved is %v", mask, round, i, solved)
				}
				if uncached, _ := findIn(ctx, t, nil, l); u.String() != uncached.String() {
					t.Errorf("the transform is %v, and without a cache %v", u, uncached)
				}
			}
		}
	}
}

func TestCacheKeepsNeitherLargeLatticesNorFailures(t *testing.T) {
	var cache iso.Cache[*lattice.Lattice]
	small, large := testkit.Lattice(t, construct.Root('A', 2)), testkit.Lattice(t, construct.Z(13))
	_, _, err := cache.Find(t.Context(), small, func() (*lattice.Lattice, lattice.Matrix, error) {
		return nil, lattice.Matrix{}, lattice.ErrTimeout
	}, nil)
	if !errors.Is(err, lattice.ErrTimeout) {
		t.Errorf("the error is %v", err)
	}
	for _, l := range []*lattice.Lattice{small, large, large} {
		if _, solved := findIn(t.Context(), t, &cache, l); !solved {
			t.Errorf("%v came from the cache", l)
		}
	}
}

func TestCacheFindsTheSameClassesWithoutTransforms(t *testing.T) {
	weak, random := rules.Released(), testkit.Seeded(1)
	weak.FingerprintMask = 1 // so that lattices of other classes are proposed
	ctx, cache, spared := form.WithoutTransforms(rules.With(t.Context(), weak)), new(iso.Cache[*lattice.Lattice]), 0
	for _, l := range slices.Repeat(testkit.Twins(t), 2) {
		l = testkit.Scrambled(l, random)
		want, _, err := iso.Classify(ctx, l)
		testkit.Must(t, err)
		spared++
		class, _, err := cache.Find(ctx, l, func() (*lattice.Lattice, lattice.Matrix, error) {
			spared--
			return want.Canonical, lattice.Matrix{}, nil
		}, func(class *lattice.Lattice) *lattice.Lattice { return class })
		if err != nil || class.String() != want.Canonical.String() {
			t.Errorf("the class is %v (%v), want %v", class, err, want.Canonical)
		}
	}
	if spared != len(testkit.Twins(t)) {
		t.Errorf("the cache answered %d times", spared)
	}
}
