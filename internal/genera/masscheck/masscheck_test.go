package masscheck_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/internal/testkit"
)

func TestSumAgreesWithPlainFractions(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var sum masscheck.Sum
		want := new(big.Rat)
		for range 30 {
			if got := sum.Total(); got.Cmp(want) != 0 {
				t.Fatalf("got %v, want %v", got, want)
			}
			order := testkit.Int(t).Abs().Add(zz.One)
			sum.Add(order)
			want.Add(want, new(big.Rat).SetFrac(big.NewInt(1), order.Big()))
		}
	})
}

func add(ctx context.Context, t *testing.T, c *masscheck.Collection, gram zz.Mat, order int64) error {
	return c.Add(ctx, (*form.Form)(testkit.Lattice(t, gram)), zz.Of(order))
}

// The odd unimodular lattices of rank 9 are Z⁹ and E8 + Z, and A2 is alone in its genus.
func TestOnlyTheWholeGenusMeetsItsMass(t *testing.T) {
	c, e8z := masscheck.NewCollection(), construct.Sum(construct.Root('E', 8), construct.Z(1))
	for _, step := range []struct {
		gram    zz.Mat
		order   int64
		want    string
		wantErr error
	}{
		{construct.Z(9), 512 * 362880, "I_9 1 false;", nil},
		{construct.Root('A', 2), 12, "I_9 1 false;II_2(3^-1) 1 true;", nil},
		{e8z, 2 * 696729600, "I_9 2 true;II_2(3^-1) 1 true;", nil},
		{e8z, 2 * 696729600, "I_9 3 false;II_2(3^-1) 1 true;", masscheck.ErrAboveMass},
	} {
		testkit.Must(t, add(t.Context(), t, c, step.gram, step.order))
		genera, err := c.Genera()
		got := ""
		for _, g := range genera {
			got += fmt.Sprintf("%s %d %t;", g.Genus, g.Classes, g.Complete())
		}
		if got != step.want || !errors.Is(err, step.wantErr) || c.Undecided != 0 {
			t.Errorf("got %s and %v, want %s and %v", got, err, step.want, step.wantErr)
		}
	}
}

func TestWhatIsUndecidedIsNeitherCompleteNorAFault(t *testing.T) {
	withDet := func(det zz.Int) zz.Mat {
		gram := construct.Z(2)
		gram.Set(1, 1, det)
		return gram
	}
	mersenne := func(exponent int) zz.Int { return zz.Of(2).Pow(exponent).Sub(zz.One) }
	// The first determinant is a prime too large for the mass, and the second is hard to factor.
	noMass, noGenus := withDet(mersenne(89)), withDet(mersenne(107).Mul(mersenne(127)))
	c := masscheck.NewCollection()
	testkit.Must(t, add(t.Context(), t, c, noMass, 4))
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	testkit.Must(t, add(expired, t, c, noGenus, 4))
	genera, err := c.Genera()
	if err != nil || c.Undecided != 1 || len(genera) != 1 || genera[0].Mass != nil || genera[0].Complete() {
		t.Errorf("got %v and %v, with %d undecided", genera, err, c.Undecided)
	}
	if (masscheck.Coverage{Mass: big.NewRat(1, 2)}).Complete() {
		t.Error("a genus without a class is complete")
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, gram := range []zz.Mat{noGenus, withDet(mersenne(31))} {
		if err := add(cancelled, t, masscheck.NewCollection(), gram, 4); !errors.Is(err, context.Canceled) || errors.Is(err, budget.ErrUndecided) {
			t.Errorf("an interruption gives %v", err)
		}
	}
}
