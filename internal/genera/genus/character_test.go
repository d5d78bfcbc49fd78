package genus

import (
	"math/big"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// The character of d = 1 is 1 everywhere, so at the greatest radius its limbs come closest to overflow.
func TestMomentsAgreeWithPlainSums(t *testing.T) {
	const orders, centre = 12, maxRadius + 2
	meter := new(budget.Meter)
	table := newPowerTable(meter, maxRadius, orders)
	for _, d := range []int64{1, -1003} {
		wanted := make([]big.Int, orders)
		for offset := -table.radius(); offset <= table.radius(); offset++ {
			odd, sign := int64(centre+offset), 1
			for ; odd%2 == 0; odd /= 2 {
				sign *= big.Jacobi(big.NewInt(2), big.NewInt(max(d, -d)))
			}
			term := big.NewInt(int64(sign * big.Jacobi(big.NewInt(d), big.NewInt(odd))))
			for j := range wanted {
				wanted[j].Add(&wanted[j], term)
				term.Mul(term, big.NewInt(int64(offset)))
			}
		}
		got := table.moments(newCharacter(meter, zz.Of(d), centre+maxRadius), centre, table.radius(), orders)
		for j := range wanted {
			if got[j].Cmp(&wanted[j]) != 0 {
				t.Errorf("d = %d, order %d: got %v, want %v", d, j, &got[j], &wanted[j])
			}
		}
	}
}
