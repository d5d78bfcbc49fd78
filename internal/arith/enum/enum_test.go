package enum_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/testkit"
)

// drawReduced often draws a huge multiple of a lattice plus a tiny change, whose
// norms no float can tell apart.
func drawReduced(t *rapid.T, s *zz.Space) zz.Mat {
	g := testkit.Gram(t, 5)
	if digits := rapid.SampledFrom([]int{0, 0, 14, 25, 400}).Draw(t, "digits"); digits > 0 {
		zz.Scale(g.E, zz.Of(10).Pow(digits))
		zz.AddMul(g.E, construct.Random(g.Rows, 1, testkit.Random(t)).E, zz.One)
	}
	reduce.LLL(s, g, s.Identity(g.Rows), 0)
	return g
}

func TestShortVectorsAgreeWithBruteForce(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var s zz.Space
		g := drawReduced(t, &s)
		bound, count := g.E[len(g.E)-1], 0
		enum.Within(&s, g, bound, func(x []int32, norm zz.Int) bool {
			count += 2
			return norm.Equal(g.Norm(x))
		})
		var found zz.Vectors
		minimum := new(enum.Finder).Shortest(&s, g, &found, nil)
		if count != len(testkit.Vectors(g, bound)) || 2*found.Len() != len(testkit.Vectors(g, minimum)) || !g.Norm(found.At(0)).Equal(minimum) {
			t.Fatalf("%d vectors and %d minimal pairs in %v", count, found.Len(), g.E)
		}
	})
}

func TestClosestAgreesWithBruteForce(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		// The vectors closest to -t/2 in L are the shortest of t+2L, halved.
		var s zz.Space
		g := drawReduced(t, &s)
		target := rapid.SliceOfN(rapid.Int32Range(-1, 1), g.Rows, g.Rows).Draw(t, "target")
		target[0] = 1
		var want []string
		least := g.Norm(target)
		for _, x := range testkit.Vectors(g, least) {
			y, norm := make([]int32, len(x)), g.Norm(x)
			inCoset := true
			for i := range x {
				y[i], inCoset = (x[i]-target[i])/2, inCoset && (x[i]-target[i])%2 == 0
			}
			if inCoset && norm.Cmp(least) < 0 {
				least, want = norm, nil
			}
			if inCoset && norm.Equal(least) {
				want = append(want, fmt.Sprint(y))
			}
		}
		doubled, products := construct.Scaled(g, 2), s.Ints.Take(g.Rows)
		zz.Combine(products, target, g)
		gso := enum.Factor(&s, doubled, g.Rows, doubled.E[0])
		var found zz.Vectors
		new(enum.Finder).Closest(&s, doubled, &gso, products, &found)
		var got []string
		for i := range found.Len() {
			got = append(got, fmt.Sprint(found.At(i)))
		}
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestCoincidentFindsALatticeVectorAndNoHole(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var s zz.Space
		g := construct.Scaled(drawReduced(t, &s), 2)
		target := rapid.SliceOfN(rapid.Int32Range(-1000, 1000), g.Rows, g.Rows).Draw(t, "target")
		products, gso := s.Ints.Take(g.Rows), enum.Factor(&s, g, g.Rows, g.E[0])
		zz.Combine(products, target, g)
		zz.Negate(products)
		var found zz.Vectors
		if new(enum.Finder).Coincident(&s, g, &gso, products, &found); found.Len() != 1 || !slices.Equal(found.At(0), target) {
			t.Fatalf("got %v", found.Coords)
		}
		target[0] |= 1
		zz.Combine(products, target, g)
		zz.Divide(products, zz.Of(2))
		if new(enum.Finder).Coincident(&s, g, &gso, products, &found); found.Len() != 0 {
			t.Fatalf("half of %v is near %v", target, found.Coords)
		}
	})
}

func TestThreadsFindTheSameList(t *testing.T) {
	leech := construct.Leech()
	var lists [2]zz.Vectors
	for i, jobs := range []int{1, 3} {
		var s zz.Space
		s.Start(budget.With(t.Context(), 0, 0, jobs))
		new(enum.Finder).Shortest(&s, leech, &lists[i], nil)
	}
	if lists[0].Len() != 98280 || !slices.Equal(lists[0].Coords, lists[1].Coords) {
		t.Errorf("%d and %d pairs, or another order", lists[0].Len(), lists[1].Len())
	}
}

// The bases are only LLL-reduced, so the bound often falls between batches. The
// huge multiples have norms that do not round, and the far layer is left out.
func TestBatchesAgreeWithTheWalk(t *testing.T) {
	random := testkit.Seeded(1)
	grams := []zz.Mat{construct.ShorterLeech(), construct.Craig(30, 4), construct.Sum(construct.OddLeech(), zz.Mat{Rows: 1, Cols: 1, E: []zz.Int{zz.Of(10).Pow(400)}})}
	for _, digits := range []int{2, 3, 20} {
		g := construct.Craig(28, 4)
		zz.Scale(g.E, zz.Of(10).Pow(digits))
		zz.AddMul(g.E, construct.Random(g.Rows, 1, random).E, zz.One)
		grams = append(grams, g)
	}
	sorted := func(list *zz.Vectors) (all []string) {
		for i := range list.Len() {
			all = append(all, fmt.Sprint(list.At(i)))
		}
		return slices.Sorted(slices.Values(all))
	}
	for i, g := range grams {
		var (
			s           zz.Space
			finder      enum.Finder
			walker      = enum.Finder{Method: enum.DepthFirst}
			fast, plain zz.Vectors
			compact     zz.Compact
		)
		reduce.LLL(&s, g, s.Identity(g.Rows), 0)
		minimum := finder.Shortest(&s, g, &fast, &compact)
		if compact.Len() == 0 {
			t.Fatalf("lattice %d was not enumerated in batches", i)
		}
		compact.MoveTo(&s.Meter, &fast)
		if !walker.Shortest(&s, g, &plain, nil).Equal(minimum) || !slices.Equal(sorted(&fast), sorted(&plain)) {
			t.Errorf("lattice %d: %d pairs of norm %v, and the walk finds %d", i, fast.Len(), minimum, plain.Len())
		}
		// Outside a sublattice of index 2: on either side of the limit.
		even := s.NewSpan(g.Rows)
		for j := range g.Rows {
			x := make([]int32, g.Rows)
			x[0]++
			x[j]++
			even.Add(x)
		}
		outside := walker.ShortestOutside(&s, g, g.Rows, &even, 0, &plain)
		s.Start(budget.With(t.Context(), 0, 0, 1+i%3))
		for limit, want := range map[int][]string{plain.Len(): sorted(&plain), plain.Len() - 1: nil} {
			if !finder.ShortestOutside(&s, g, g.Rows, &even, limit, &fast).Equal(outside) || limit > 0 && !slices.Equal(sorted(&fast), want) {
				t.Errorf("lattice %d: %d pairs outside, with a limit of %d, and the walk finds %d", i, fast.Len(), limit, plain.Len())
			}
		}
	}
}

func TestFloatWalkAgreesWithTheExactOne(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var s zz.Space
		g := testkit.Gram(t, 10)
		reduce.LLL(&s, g, s.Identity(g.Rows), 0)
		var fast, plain []string
		collect := func(list *[]string) func([]int32, zz.Int) bool {
			return func(x []int32, norm zz.Int) bool {
				*list = append(*list, fmt.Sprint(x, norm))
				return true
			}
		}
		exact := enum.NewExact(&s, g)
		exact.Bound = g.E[0].Add(g.E[0])
		exact.Walk(collect(&plain))
		enum.Within(&s, g, exact.Bound, collect(&fast))
		if !slices.Equal(slices.Sorted(slices.Values(fast)), slices.Sorted(slices.Values(plain))) {
			t.Fatalf("%d and %d vectors", len(fast), len(plain))
		}
		low := zz.Of(rapid.Int64Range(1, int64(exact.Bound.Coord())).Draw(t, "low"))
		fast, plain = nil, nil
		exact.Ring(low, collect(&fast))
		exact.Walk(func(x []int32, norm zz.Int) bool { return norm.Cmp(low) < 0 || collect(&plain)(x, norm) })
		if !slices.Equal(slices.Sorted(slices.Values(fast)), slices.Sorted(slices.Values(plain))) {
			t.Fatalf("%d vectors in the ring, want %d", len(fast), len(plain))
		}
	})
}
