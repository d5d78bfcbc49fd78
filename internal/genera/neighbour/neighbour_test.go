package neighbour

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
)

// Package testkit imports this one, through package lattice.
func formOf(t *testing.T, gram zz.Mat) *form.Form {
	t.Helper()
	f, err := form.NewIn(new(zz.Space), form.Integer(gram))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestNeighboursAreIntegralWithTheSameDeterminant(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 300 {
		f, p := formOf(t, construct.Random(2+i%7, 4, random)), []int{2, 3, 5, 7, 32749}[i%5]
		if !Usable(f, p) || p > 100 && (f.Rank() == 2 || i > 40) {
			continue
		}
		q := New(new(zz.Space), f, p)
		if line := q.RandomLine(random); line != nil {
			if neighbour := q.Neighbour(line, random); neighbour != nil {
				if found++; !formOf(t, neighbour.Primitive()).PrimitiveDet().Equal(f.PrimitiveDet()) {
					t.Fatalf("the %d-neighbour %v of %v", p, neighbour.Primitive(), f.Primitive())
				}
			}
		}
	}
	if found < 50 {
		t.Errorf("only %d neighbours", found)
	}
}

func TestOrbits(t *testing.T) {
	// In Z^6 modulo 3, the isotropic lines have 3 or 6 entries that are not zero.
	cycle, swap, sign := zz.NewMat(6, 6), construct.Z(6), construct.Z(6)
	for i := range 6 {
		cycle.Set(i, (i+1)%6, zz.One)
	}
	swap.SwapRows(0, 1)
	sign.Set(0, 0, zz.Of(-1))
	q := New(new(zz.Space), formOf(t, construct.Z(6)), 3)
	if lines := q.orbits(nil); len(lines) != 20*4+32 {
		t.Errorf("%d isotropic lines", len(lines))
	}
	lines := q.orbits([]form.Matrix{form.Integer(cycle), form.Integer(swap), form.Integer(sign)})
	if !slices.EqualFunc(lines, [][]int64{{1, 1, 1, 0, 0, 0}, {1, 1, 1, 1, 1, 1}}, slices.Equal) {
		t.Errorf("the orbits are those of %v", lines)
	}
}

func TestStableLinesAreFixedAndIsotropic(t *testing.T) {
	// A cycle of length 7 on each third of Z^21 has a fixed space of dimension 3. Its other powers
	// have the same, so all lines but those drawn for the identity lie in it.
	cycle := zz.NewMat(21, 21)
	for i := range 21 {
		cycle.Set(i, i/7*7+(i+1)%7, zz.One)
	}
	q, random := New(new(zz.Space), formOf(t, construct.Z(21)), 3), rand.New(rand.NewPCG(1, 1))
	generators := []form.Matrix{form.Integer(cycle)}
	if basis := q.fixedSpace(q.modularMaps(generators)[0]); len(basis) != 3 {
		t.Errorf("the fixed space has the basis %v", basis)
	}
	fixed := 0
	for _, line := range q.stableLines(generators, 10, random) {
		if !q.isotropic(line) {
			t.Errorf("%v is not isotropic", line)
		}
		if len(slices.Compact(line)) <= 3 {
			fixed++
		}
	}
	if fixed != 4 { // the lines through (1, ±1, ±1)
		t.Errorf("%d fixed lines", fixed)
	}
}

func TestAResumedPlanRepeatsNoVisit(t *testing.T) {
	const classes = 40
	fresh, resumed := NewPlan(formOf(t, construct.Z(16))), NewPlan(formOf(t, construct.Z(16)))
	for i := range int64(classes) {
		fresh.Add(zz.Of(2 << i))
		resumed.Add(zz.Of(2 << i))
	}
	resumed.Resume()
	made := map[uint64]bool{}
	for _, plan := range []*Plan{fresh, resumed} {
		for range 5 {
			visits, err := plan.Next(t.Context(), big.NewRat(1, 1<<20))
			if err != nil || len(visits) == 0 {
				t.Fatalf("%d visits: %v", len(visits), err)
			}
			for _, v := range visits {
				if made[v.seed] || plan == resumed && v.lines == firstLines {
					t.Fatalf("the visit %+v was made before", v)
				}
				made[v.seed] = true
			}
		}
	}
}
