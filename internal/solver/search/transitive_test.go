package search

import (
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/analysis"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
)

// The first takes the hash table, and the second the bitmap.
func TestTransitivityAgreesWithTheOrbits(t *testing.T) {
	checkTransitivity(t, construct.ShorterLeech())
	checkTransitivity(t, construct.Leech())
}

func checkTransitivity(t *testing.T, gram zz.Mat) {
	t.Helper()
	var (
		space zz.Space
		f     analysis.Lattice
		s     Search
	)
	f.Load(&space, rules.Released(), (*form.Form)(testkit.Lattice(t, gram)))
	s.Reset(&space, &f)
	generators, random, verdicts := s.Explore().AppendGenerators(nil), testkit.Seeded(1), map[bool]int{}
	for trial := range 16 {
		o, two := s.newOrbits(&f.Root), [2]zz.Mat{space.Identity(gram.Rows), space.Identity(gram.Rows)}
		for i := range two {
			for range 1 + 3*trial {
				two[i] = space.Mul(two[i], generators[random.IntN(len(generators))])
			}
			s.merge(&o, two[i])
		}
		if verdicts[o.count == 1]++; s.isTransitive(&o, two[0], two[1]) != (o.count == 1) {
			t.Fatalf("trial %d: there are %d orbits", trial, o.count)
		}
		if first := s.firstClass(&o); orbitReaches(&space.Meter, first, two[0], two[1], len(o.cell)) != (o.count == 1) {
			t.Fatalf("trial %d, in long words: there are %d orbits", trial, o.count)
		}
		if orbitReaches(&space.Meter, uint32(s.firstClass(&o)), two[0], two[1], len(o.cell)+1) {
			t.Fatalf("trial %d: an orbit has more members than the cell", trial)
		}
	}
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("one verdict never came up: %v", verdicts)
	}
}
