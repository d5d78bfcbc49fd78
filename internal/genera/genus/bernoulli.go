package genus

import (
	"fmt"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

const (
	// From seriesBits bits of the conductor on, the series of lvalue.go is faster than a sum over the residues.
	seriesBits = 18
	// maxConductorBits keeps the conductor in a word. Memory ends the series not far below.
	maxConductorBits = 62
)

var errConductor = budget.TooLarge(fmt.Sprintf("in even rank the mass needs a determinant whose square-free part is below 2^%d", maxConductorBits-2))

func binomial(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}

// bernoulli returns B₀ to Bₙ, with B₁ = -1/2.
func bernoulli(meter *budget.Meter, n int) []*big.Rat {
	numbers := []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 2)}
	for m := 2; m <= n; m++ {
		sum := new(big.Rat)
		for k := 0; k < m && m%2 == 0; k++ {
			meter.Tick(100 * m)
			if numbers[k].Sign() != 0 {
				term := binomial(m+1, k)
				sum.Add(sum, term.Mul(term, numbers[k]))
			}
		}
		numbers = append(numbers, sum.Quo(sum, big.NewRat(int64(-m-1), 1)))
	}
	return numbers
}

// twistedBernoulli returns B_{s,χ} up to its sign, given B₀ to B_s, for the character of the
// fundamental discriminant d = (-1)^s·f. It equals -s·L(1-s, χ).
func twistedBernoulli(meter *budget.Meter, d zz.Int, numbers []*big.Rat) *big.Rat {
	s := len(numbers) - 1
	switch {
	case d.Is(1):
		return numbers[s]
	case d.BitLen() < seriesBits:
		return sumOverResidues(meter, d, numbers)
	case d.BitLen() > maxConductorBits:
		budget.Abort(errConductor)
	}
	value := absoluteLValue(meter, d, s)
	return new(big.Rat).SetInt(value.Mul(value, big.NewInt(int64(s))))
}

// sumOverResidues returns B_{s,χ} = f^(s-1)·Σ χ(a)·B_s(a/f). The terms for a and f-a are
// equal, so half of them are enough.
func sumOverResidues(meter *budget.Meter, d zz.Int, numbers []*big.Rat) *big.Rat {
	s := len(numbers) - 1
	f, _ := d.Abs().Word()
	sums := make([]zz.Int, s+1) // of χ(a)·a^k
	for a := int64(1); 2*a < f; a++ {
		meter.Tick(200 + s*sums[s].Cost())
		odd, sign := a, 1
		for ; odd%2 == 0; odd /= 2 {
			sign *= kronecker(d, two)
		}
		power := zz.Of(int64(sign * jacobi(uint64(d.Residue(odd)), uint64(odd))))
		for k := 0; k <= s && !power.IsZero(); k++ {
			sums[k], power = sums[k].Add(power), power.Mul(zz.Of(a))
		}
	}
	total := new(big.Rat)
	for k, number := range numbers {
		term := binomial(s, k)
		total.Add(total, term.Mul(term.Mul(term, number), zz.Ratio(two.Mul(sums[s-k]).Mul(d.Abs().Pow(k)), d.Abs())))
	}
	return total
}
