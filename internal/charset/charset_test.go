package charset_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/charset"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/internal/zz"
)

func build(t testkit.Failer, s *zz.Space, gram zz.Mat) *charset.Set {
	f := (*form.Form)(testkit.Lattice(t, gram))
	return new(charset.Builder).Build(s, f.Primitive(), f.PrimitiveDet())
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
