package search_test

import (
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/charset"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/frame"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/internal/zz"
	"github.com/latcat/latcat/iso/internal/search"
)

func TestTheBestPathIsAStabiliserChain(t *testing.T) {
	var (
		s      zz.Space
		f      frame.Frame
		walker search.Search
	)
	f.Load(&s, (*form.Form)(testkit.Lattice(t, construct.Niemeier[22].Gram())))
	walker.Reset(&s, &f)
	best := walker.Explore()
	if !best.Order().Is(244823040) {
		t.Errorf("order %v, want that of M24", best.Order())
	}
	for step := best; step.Below != nil; step = step.Below {
		base := s.Mat(1, 24)
		zz.SetCoords(base.E, f.Set.At(step.Base))
		for _, g := range step.Below.AppendGenerators(nil) {
			if !s.Mul(base, g).Equal(base) || !s.Carries(g, f.Set.Gram, f.Set.Gram) {
				t.Fatal("a generator moves an earlier base vector, or is no automorphism")
			}
		}
	}
	if leaf := walker.Follow(best.Route()); leaf == nil || !leaf.Basis.Equal(best.Leaf.Basis) {
		t.Error("the route does not lead to the best leaf")
	}
}

// The lattice is three copies of one without roots, glued by a longer vector.
func TestABracedSetGivesTheSameOrder(t *testing.T) {
	part := construct.Craig(6, 2)
	rows := append(construct.Rows(construct.Scaled(construct.Z(18), 2)), slices.Repeat([]int64{1, 1, 1, 0, 0, 0}, 3))
	f := (*form.Form)(testkit.Lattice(t, construct.Spanned(rows, construct.Sum(part, part, part))))
	var orders [2]zz.Int
	for i, builder := range []*charset.Builder{{}, {GluePairs: 1, GroupOnly: true}} {
		var (
			s      zz.Space
			loaded frame.Frame
			walker search.Search
		)
		if loaded.Set = builder.Build(&s, f.Primitive(), f.PrimitiveDet()); loaded.Set.Braced != builder.GroupOnly {
			t.Fatalf("builder %d: groups %v, index %v", i, loaded.Set.Groups, loaded.Set.Index)
		}
		loaded.Root = loaded.Refiner.Root(&s, loaded.Set, f.PrimitiveDet())
		walker.Reset(&s, &loaded)
		orders[i] = walker.Explore().Order()
	}
	if !orders[0].Equal(orders[1]) {
		t.Errorf("orders %v", orders)
	}
}
