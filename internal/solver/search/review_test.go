package search_test

import (
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/analysis"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/solver/search"
	"github.com/latcat/latcat/internal/testkit"
)

// An outcome is what a search finds, and the work that it took.
type outcome struct {
	order zz.Int
	gram  zz.Mat
	work  int
}

// searchWith also checks that each step's generators fix the vectors above it.
func searchWith(t *testing.T, given *rules.Rules, f *form.Form) outcome {
	t.Helper()
	var (
		s      zz.Space
		loaded analysis.Lattice
		walker search.Search
	)
	loaded.Load(&s, given, f)
	walker.Reset(&s, &loaded)
	best := walker.Explore()
	for step := best; step.Below != nil; step = step.Below {
		base := s.Mat(1, f.Rank())
		zz.SetCoords(base.E, loaded.Set.At(step.Base))
		for _, g := range step.Below.AppendGenerators(nil) {
			if !s.Mul(base, g).Equal(base) {
				t.Fatal("a generator moves an earlier base vector")
			}
		}
	}
	return outcome{best.Order(), best.Leaf.Gram, loaded.Refiner.Work}
}

// Refinement is weakened, so that cells hold several orbits and first children are seldom the best.
func TestAbandoningAndHandingDownChangeOnlyTheWork(t *testing.T) {
	plain := rules.Released()
	plain.AllPairs, plain.PairProducts, plain.MostBacher, plain.PairedFrom = 1, 1, 0, 1
	plain.SchreierPrice, plain.ReviewWork, plain.BatchAll = 1<<16, 1<<27, true
	handing, abandoning := *plain, *plain
	handing.SchreierPrice, abandoning.ReviewWork = 0, 0
	both := handing
	both.ReviewWork = 0
	variants, random := []*rules.Rules{&handing, &abandoning, &both}, testkit.Seeded(1)
	savings := make([]int, len(variants))
	grams := []zz.Mat{construct.Craig(10, 2), construct.Craig(12, 3), construct.CoxeterTodd(), construct.Sum(construct.Craig(6, 2), construct.Craig(6, 2))}
	for range 30 {
		grams = append(grams, testkit.SparselyGenerated(12, random), testkit.Layered(12, random))
	}
	for i, gram := range grams {
		f := (*form.Form)(testkit.Scrambled(testkit.Lattice(t, gram), random))
		want := searchWith(t, plain, f)
		for v, variant := range variants {
			got := searchWith(t, variant, f)
			if !got.order.Equal(want.order) || !got.gram.Equal(want.gram) {
				t.Errorf("lattice %d, variant %d: order %v, want %v, or another leaf", i, v, got.order.Big(), want.order.Big())
			}
			if got.work < want.work {
				savings[v]++
			}
		}
	}
	for v, count := range savings {
		if count == 0 {
			t.Errorf("variant %d never saved work", v)
		}
	}
}
