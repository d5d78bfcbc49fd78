package genus_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/genus"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// eachForm visits a form in every class of a rank from 2 to 4 up to a determinant, and some
// more than once. A class has a Minkowski-reduced form, whose diagonal ascends, has a product
// of at most 4/3, 2 or 4 times the determinant, and is at least twice each entry to its right.
// The signs of the basis can make the first row positive.
func eachForm(rank int, mostDet int64, visit func(*form.Form)) {
	var s zz.Space
	gram, mostProduct := zz.NewMat(rank, rank), mostDet*[]int64{2: 4, 3: 6, 4: 12}[rank]/3
	var fill func(i, j int, product int64)
	fill = func(i, j int, product int64) {
		switch {
		case j == rank:
			if f, err := form.NewIn(&s, form.Integer(gram.Clone())); err == nil && f.PrimitiveDet().Cmp(zz.Of(mostDet)) <= 0 && zz.Content(gram.E).Is(1) {
				visit(f)
			}
		case i == j:
			norm := int64(1)
			if i > 0 {
				norm, _ = gram.At(i-1, i-1).Word()
			}
			for ; zz.Of(norm).Pow(rank-i).Mul(zz.Of(product)).Cmp(zz.Of(mostProduct)) <= 0; norm++ {
				gram.Set(i, i, zz.Of(norm))
				fill(0, j+1, product*norm)
			}
		default:
			norm, _ := gram.At(i, i).Word()
			for entry := -norm / 2 * int64(min(i, 1)); entry <= norm/2; entry++ {
				gram.Set(i, j, zz.Of(entry))
				gram.Set(j, i, zz.Of(entry))
				fill(i+1, j, product)
			}
		}
	}
	fill(0, 0, 1)
}

func TestMassIsTheSumOverAllSmallClasses(t *testing.T) {
	for rank, mostDet := range map[int]int64{2: 100, 3: 64, 4: 27} {
		cache, seen := genus.Cache{}, map[string]bool{}
		missing := map[string]*big.Rat{} // of the mass, by symbol
		eachForm(rank, mostDet, func(f *form.Form) {
			class, _, err := iso.Classify(t.Context(), (*lattice.Lattice)(f))
			testkit.Must(t, err)
			if seen[class.ID()] {
				return
			}
			seen[class.ID()] = true
			g, err := cache.Of(t.Context(), f)
			testkit.Must(t, err)
			symbol := g.Symbol()
			if missing[symbol] == nil {
				missing[symbol], err = g.Mass(t.Context())
				testkit.Must(t, err)
			}
			missing[symbol].Sub(missing[symbol], new(big.Rat).SetFrac(big.NewInt(1), class.Order))
		})
		if len(missing) < int(mostDet) {
			t.Errorf("rank %d has only %d genera", rank, len(missing))
		}
		for symbol, rest := range missing {
			if rest.Sign() != 0 {
				t.Errorf("the mass of %s is off by %v", symbol, rest)
			}
		}
	}
}

// massOf returns the mass of x² + xy + (p+1)/4·y², for a prime p that is 3 modulo 4.
func massOf(ctx context.Context, t *testing.T, p zz.Int) (*big.Rat, error) {
	gram := construct.Root('A', 2)
	gram.Set(1, 1, p.Add(zz.One).Quo(zz.Of(2)))
	g, err := genus.Cache{}.Of(t.Context(), (*form.Form)(testkit.Lattice(t, gram)))
	testkit.Must(t, err)
	return g.Mass(ctx)
}

// A prime discriminant has one genus, whose mass is a quarter of the class number. PARI's
// qfbclassno gives 105.
func TestMassByTheSeries(t *testing.T) {
	if mass, err := massOf(t.Context(), t, zz.Of(1000003)); err != nil || mass.RatString() != "105/4" {
		t.Errorf("got %v, %v", mass, err)
	}
}

func TestAMassOutOfReachIsUndecided(t *testing.T) {
	mersenne := func(exponent int) zz.Int { return zz.Of(2).Pow(exponent).Sub(zz.One) }
	small := budget.With(t.Context(), 0, 1<<20, 1)
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if _, err := massOf(small, t, mersenne(89)); !errors.Is(err, budget.ErrUndecided) || !strings.Contains(err.Error(), "below 2^60") {
		t.Errorf("a conductor beyond a word gives %v", err)
	}
	if _, err := massOf(small, t, mersenne(61)); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("a conductor beyond the memory gives %v", err)
	}
	for _, p := range []int64{131071, 1000003} { // summed over the residues, and by the series
		if _, err := massOf(expired, t, zz.Of(p)); !errors.Is(err, budget.ErrTimeout) {
			t.Errorf("%d without time gives %v", p, err)
		}
	}

	gram, cache := construct.Z(2), genus.Cache{}
	gram.Set(1, 1, mersenne(107).Mul(mersenne(127)))
	for _, ctx := range []context.Context{expired, t.Context()} { // the second call recalls the failure
		if _, err := cache.Of(ctx, (*form.Form)(testkit.Lattice(t, gram))); !errors.Is(err, budget.ErrTimeout) {
			t.Errorf("a determinant that is not factored gives %v", err)
		}
	}
}

// These root lattices are alone in their genera, so the mass is one over the order of the
// group, which is 2·(n+1)! for A_n and 2ⁿ·n! for D_n.
func TestMassesOfGeneraWithOneClass(t *testing.T) {
	for want, gram := range map[string]zz.Mat{
		"1/1440": construct.Root('A', 5), "1/10080": construct.Root('A', 6), "1/80640": construct.Root('A', 7),
		"1/3840": construct.Root('D', 5), "1/46080": construct.Root('D', 6), "1/103680": construct.Root('E', 6),
	} {
		g, err := genus.Cache{}.Of(t.Context(), (*form.Form)(testkit.Lattice(t, gram)))
		testkit.Must(t, err)
		if mass, err := g.Mass(t.Context()); err != nil || mass.RatString() != want {
			t.Errorf("%s: got %v, %v, want %s", g.Symbol(), mass, err, want)
		}
	}
}
