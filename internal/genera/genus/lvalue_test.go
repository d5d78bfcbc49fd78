package genus

import (
	"math/big"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

func TestLValueSeriesAgreesWithTheSumOverResidues(t *testing.T) {
	meter := new(budget.Meter)
	for parity, discriminants := range [2][]int64{{101, 104, 1005, 40012, 70001}, {-103, -104, -1003, -40004, -70003}} {
		for _, d := range discriminants {
			for _, s := range []int{2 - parity, 4 - parity, 12 - parity, 30 - parity} {
				wanted := sumOverResidues(meter, zz.Of(d), bernoulli(meter, s))
				got := new(big.Rat).SetInt(absoluteLValue(meter, zz.Of(d), s))
				if got.Mul(got, big.NewRat(int64(s), 1)).Cmp(wanted.Abs(wanted)) != 0 {
					t.Errorf("d = %d, s = %d: got %v, want %v", d, s, got, wanted)
				}
			}
		}
	}
}

// The values are those of PARI's qfbclassno and lfun.
func TestLValuesOfLargeConductors(t *testing.T) {
	for _, c := range []struct {
		d      int64
		s      int
		wanted string
	}{{-10000000019, 1, "39809"}, {1000000009, 2, "2530327999324"}, {-1000000007, 3, "602100489421335662064"}} {
		if got := absoluteLValue(new(budget.Meter), zz.Of(c.d), c.s); got.String() != c.wanted {
			t.Errorf("d = %d, s = %d: got %v, want %s", c.d, c.s, got, c.wanted)
		}
	}
}
