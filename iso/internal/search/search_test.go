package search_test

import (
	"testing"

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
