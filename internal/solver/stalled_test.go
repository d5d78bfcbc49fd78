package solver

import (
	"math"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
)

// Craig's A30^(5) has 7,905 lines of minimal vectors. Their orbits are enough to make the
// first search give up, and few enough that one invariant for each will do.
func TestFewOrbitsNeedFewInvariants(t *testing.T) {
	const order, id = 2 * 31 * 30, "c2-jms2szb3zemnw3py5gx1n13z"
	for _, groupOnly := range []bool{false, true} {
		testkit.Must(t, form.Compute(t.Context(), func(s *zz.Space) error {
			v := &Solver{space: s}
			v.lattice.GroupOnly = groupOnly
			v.lattice.Load(s, rules.Released(), (*form.Form)(testkit.Lattice(t, construct.Craig(30, 5))))
			v.search.Reset(s, &v.lattice)
			c := v.findStalledCell()
			c.split()
			if got, _ := v.Group(); got.Cmp(zz.Of(order)) != 0 || !c.hasManyValues() || len(c.values) > 100 {
				t.Errorf("order %v from the invariants of %d lines, want %d from at most 100 that split the cell", got.Big(), len(c.values), order)
			}
			if !groupOnly {
				if class, _ := v.Class(); class.ID() != id {
					t.Errorf("id %s, want %s, as with an invariant for every line", class.ID(), id)
				}
			}
			return nil
		}))
	}
}

// splitWith returns the id of a stalled lattice, and how many lines had their invariant evaluated.
func splitWith(t *testing.T, r *rules.Rules, f *form.Form) (id string, evaluated int) {
	t.Helper()
	testkit.Must(t, form.Compute(t.Context(), func(s *zz.Space) error {
		v := &Solver{space: s}
		v.lattice.Load(s, r, f)
		v.search.Reset(s, &v.lattice)
		c := v.findStalledCell()
		c.split()
		class, _ := v.Class()
		id, evaluated = class.ID(), len(c.values)
		return nil
	}))
	return id, evaluated
}

func TestHuntingOrbitsSparesInvariantsAndKeepsTheID(t *testing.T) {
	plain, random := rules.Released(), testkit.Seeded(1)
	plain.HuntedLines = math.MaxInt
	l := testkit.Lattice(t, construct.Craig(30, 5))
	want, all := splitWith(t, plain, (*form.Form)(l))
	for range 3 {
		if id, some := splitWith(t, rules.Released(), (*form.Form)(testkit.Scrambled(l, random))); id != want || 20*some > all {
			t.Errorf("id %s from %d invariants, want %s from a twentieth of %d", id, some, want, all)
		}
	}
}
