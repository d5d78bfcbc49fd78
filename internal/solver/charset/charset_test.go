package charset_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/charset"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
)

func build(t testkit.Failer, s *zz.Space, gram zz.Mat) *charset.Set {
	f := (*form.Form)(testkit.Lattice(t, gram))
	return new(charset.Builder).Build(s, rules.Released(), f.Primitive(), f.PrimitiveDet())
}

func TestSetGeneratesAndIgnoresTheBasis(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var s zz.Space
		g := testkit.Gram(t, 10)
		a, b := build(t, &s, g), build(t, &s, construct.Scrambled(g, testkit.Random(t)))
		span := s.NewSpan(g.Rows)
		if !span.AddUntil(&s, a.Len(), a.At, span.Whole) {
			t.Fatal("the set does not generate")
		}
		if a.Hash != b.Hash || !slices.Equal(a.Groups, b.Groups) || !a.WeylOrder.Equal(b.WeylOrder) {
			t.Fatalf("groups %v and %v", a.Groups, b.Groups)
		}
		for i := range a.Mirrors.Len() {
			if !s.Carries(a.Reflection(&s, i), a.Gram, a.Gram) {
				t.Fatalf("mirror %d gives no automorphism", i)
			}
		}
	})
}

// These have up to 2^32 shortest glue vectors, or minima 10^30 apart.
func TestSetStaysSmall(t *testing.T) {
	for name, g := range map[string]zz.Mat{
		"D32+":      construct.DPlus(32),
		"D32*":      construct.Dual(construct.Root('D', 32)),
		"A24 glued": construct.Glued{Components: "A24", Code: "5"}.Gram(),
		"skewed E8": construct.Stretched(construct.Root('E', 8), 3, zz.Of(10).Pow(30)),
	} {
		if set := build(t, new(zz.Space), g); set.Len() > 8*g.Rows {
			t.Errorf("%s: %d vectors", name, set.Len())
		}
	}
}

func TestSummands(t *testing.T) {
	var s zz.Space
	g := construct.Scrambled(construct.Sum(construct.CoxeterTodd(), construct.Root('A', 2), construct.Z(1), construct.DPlus(6)), testkit.Seeded(1))
	basis, ranks := build(t, &s, g).Summands(&s)
	blocks := s.Gram(basis, g)
	if !slices.Equal(slices.Sorted(slices.Values(ranks)), []int{1, 2, 6, 12}) || !zz.IsZero(s.Block(blocks, 0, ranks[0], ranks[0], g.Rows-ranks[0]).E) {
		t.Errorf("ranks %v", ranks)
	}
}

// With GluePairs at 1 these lattices go without their glue, which lifts may supply.
func TestIndexIsThatOfTheFinishedSet(t *testing.T) {
	noGlue, supplied := rules.Released(), 0
	noGlue.GluePairs = 1
	for seed := range uint64(100) {
		var s zz.Space
		gram := testkit.SparselyGenerated(8, testkit.Seeded(seed))
		set := new(charset.Builder).Build(&s, noGlue, gram, (*form.Form)(testkit.Lattice(t, gram)).PrimitiveDet())
		span := s.NewSpan(gram.Rows)
		span.AddUntil(&s, set.Len(), set.At, span.Whole)
		if !set.Index.Equal(span.Index()) {
			t.Fatalf("seed %d: index %v, want %v", seed, set.Index, span.Index())
		}
		if set.GlueDropped && set.Index.Is(1) {
			supplied++
		}
	}
	if supplied == 0 {
		t.Error("no lift supplied glue")
	}
}

func TestSummandsDoNotNeedTheGlue(t *testing.T) {
	noGlue, dropped := rules.Released(), 0
	noGlue.GluePairs = 1
	for seed := range uint64(100) {
		var s zz.Space
		random := testkit.Seeded(seed)
		gram := construct.Sum(testkit.SparselyGenerated(7, random), testkit.Layered(4, random), testkit.SparselyGenerated(5, random), construct.Z(2))
		gram = construct.Scrambled(gram, random)
		_, want := build(t, &s, gram).Summands(&s)
		set := new(charset.Builder).Build(&s, noGlue, gram, (*form.Form)(testkit.Lattice(t, gram)).PrimitiveDet())
		_, got := set.Summands(&s)
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("seed %d: ranks %v, want %v", seed, got, want)
		}
		if !set.Index.Is(1) {
			dropped++
		}
	}
	if dropped == 0 {
		t.Error("every set generates")
	}
}

// Under an operator no root is divided out, so glue and lifts are searched in a sum of root lattices.
func TestSearchByPartsFindsWhatEnumerationDoes(t *testing.T) {
	for seed := range uint64(150) {
		random := testkit.Seeded(seed)
		a2 := construct.Scaled(construct.Root('A', 2), 2)
		sum := construct.Sum(a2, construct.Scaled(construct.Z(3), 4), a2, construct.Scaled(construct.Root('A', 3), 2), construct.Scaled(construct.Z(1), 40))
		rows := construct.Rows(construct.Scaled(construct.Z(sum.Rows), 2))
		for range 1 + random.IntN(3) {
			half := make([]int64, sum.Rows)
			for i := range half {
				half[i] = min(random.Int64N(4), 1)
			}
			rows = append(rows, half)
		}
		f, mixing := (*form.Form)(testkit.Lattice(t, construct.Spanned(rows, sum))), construct.Random(sum.Rows, 3, random)
		r := rules.Released()
		r.GluePairs, r.MostLifts, r.DualLifts = []int{20, 1000}[seed%2], 4, []int{30, 1000, 100000}[seed%3]
		var found [2][]string
		for i, partedRank := range []int{2, 100} {
			var s zz.Space
			r.PartedRank = partedRank
			builder := charset.Builder{Structure: &form.Structure{Forms: []form.Matrix{form.Integer(mixing)}}}
			set := builder.Build(&s, r, f.Primitive(), f.PrimitiveDet())
			for id := range set.Len() {
				found[i] = append(found[i], fmt.Sprint(set.Dual, set.GroupOf(id), set.At(id)))
			}
			slices.Sort(found[i])
		}
		if !slices.Equal(found[0], found[1]) {
			t.Fatalf("seed %d: %d vectors by parts, and %d by enumeration", seed, len(found[0]), len(found[1]))
		}
	}
}
