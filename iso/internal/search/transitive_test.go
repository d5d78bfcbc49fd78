package search

import (
	"testing"

	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/frame"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/internal/zz"
)

func TestTransitivityAgreesWithTheOrbits(t *testing.T) {
	var (
		space zz.Space
		f     frame.Frame
		s     Search
	)
	f.Load(&space, (*form.Form)(testkit.Lattice(t, construct.ShorterLeech())))
	s.Reset(&space, &f)
	generators, random, verdicts := s.Explore().AppendGenerators(nil), testkit.Seeded(1), map[bool]int{}
	for trial := range 40 {
		o, two := s.newOrbits(&f.Root), [2]zz.Mat{space.Identity(23), space.Identity(23)}
		for i := range two {
			for range 1 + trial {
				two[i] = space.Mul(two[i], generators[random.IntN(len(generators))])
			}
			s.merge(&o, two[i])
		}
		if verdicts[o.count == 1]++; s.isTransitive(&o, two[0], two[1]) != (o.count == 1) {
			t.Fatalf("trial %d: there are %d orbits", trial, o.count)
		}
	}
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("one verdict never came up: %v", verdicts)
	}
}
