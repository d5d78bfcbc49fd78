package direct_test

import (
	"testing"

	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/direct"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func open(t *testing.T, l *lattice.Lattice) *direct.Lattice {
	t.Helper()
	small := direct.Open((*form.Form)(l))
	if small == nil {
		t.Fatalf("%v is declined", l)
	}
	t.Cleanup(small.Close)
	return small
}

func TestOrdersAgreeWithBruteForce(t *testing.T) {
	random := testkit.Seeded(1)
	for trial := range 300 {
		g := construct.Random(1+trial%4, 1+random.Int64N(2), random)
		reduce.ExactLLL(new(zz.Space), g, construct.Z(g.Rows), 0)
		l := testkit.Scrambled(testkit.Lattice(t, g), random)
		if order, _, ok := open(t, l).Group(); !ok || order != testkit.Isometries(g, g) {
			t.Fatalf("%v: order %d, decided %v, want %d", l, order, ok, testkit.Isometries(g, g))
		}
	}
}

// Large entries take the wide check. In rank 4 a good basis always exists.
func TestAnotherBasisMatches(t *testing.T) {
	random := testkit.Seeded(2)
	for trial := range 400 {
		a := testkit.Lattice(t, construct.Random(1+trial%4, 1<<(trial/4%8), random))
		b := testkit.Scrambled(a, random)
		first, second := open(t, a), open(t, b)
		if len(first.Target()) == 0 {
			continue // the determinant is beyond a word
		}
		if ok := second.Match(first.Target()); first.Key() != second.Key() || !ok || !lattice.Carries(lattice.Matrix(second.Transform()), b, a) {
			t.Fatalf("%v does not lead to %v", b, a)
		}
	}
}

func TestOnlyTheSameClassMatches(t *testing.T) {
	gram := func(entries ...int64) *lattice.Lattice {
		l, err := lattice.FromInts([][]int64{{entries[0], entries[1]}, {entries[1], entries[2]}})
		testkit.Must(t, err)
		return l
	}
	l := gram(2, 1, 3)
	for name, other := range map[string]*lattice.Lattice{
		"the same determinant": gram(1, 0, 5),
		"a multiple":           gram(4, 2, 6),
		"its negative":         gram(-2, -1, -3),
		"a sublattice":         gram(8, 2, 3),
		"another rank":         testkit.Lattice(t, construct.Root('A', 4)),
	} {
		if open(t, l).Match(open(t, other).Target()) {
			t.Errorf("it matches %s", name)
		}
	}
	damaged := open(t, l).Target()
	damaged[len(damaged)-1]++
	if open(t, l).Match(damaged) {
		t.Error("a wrong transform passes the check")
	}
}

func TestWhatIsLargeIsDeclined(t *testing.T) {
	cube := construct.Rows(construct.Scaled(construct.Z(6), 2))
	for name, g := range map[string]zz.Mat{
		"rank 13":                       construct.Z(13),
		"120 pairs":                     construct.Root('E', 8),
		"a long entry":                  construct.Stretched(construct.Root('A', 2), 1, zz.Of(1<<31)),
		"no basis of successive minima": construct.Spanned(append(cube, []int64{1, 1, 1, 1, 1, 1}), construct.Z(6)),
	} {
		if direct.Open((*form.Form)(testkit.Lattice(t, g))) != nil {
			t.Errorf("%s is taken", name)
		}
	}
}
