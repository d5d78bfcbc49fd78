package genus

import (
	"math/big"
	"math/bits"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// A character has the values of the Kronecker symbol (d/n) for n from 1 to a bound.
type character struct {
	atTwo int8
	atOdd []int8 // that of n is at n/2
}

// sieveSegment is how many odd numbers are sieved at once; they should fit in the cache.
const sieveSegment = 1 << 17

// newCharacter computes the symbol at primes only. The others are products, and a segment
// ends before three times its start, so that both factors are known.
func newCharacter(meter *budget.Meter, d zz.Int, bound int) character {
	const unknown = 2
	meter.Reserve(bound / 2)
	values := make([]int8, bound/2+1)
	values[0] = 1
	var primes []int
	for start := 1; start < len(values); {
		end := min(3*start, start+sieveSegment, len(values))
		meter.Tick(20 * (end - start))
		for at := start; at < end; at++ {
			values[at] = unknown
		}
		for _, p := range primes {
			cofactor := max(p, (2*start+p)/p|1)
			for at, from := p*cofactor/2, cofactor/2; at < end; at, from = at+p, from+1 {
				values[at] = values[p/2] * values[from]
			}
		}
		for at := start; at < end; at++ {
			if n := 2*at + 1; values[at] == unknown {
				if values[at] = int8(jacobi(uint64(d.Residue(int64(n))), uint64(n))); n <= bound/n {
					primes = append(primes, n)
				}
			}
		}
		start = end
	}
	return character{int8(kronecker(d, two)), values}
}

func (c character) at(n int) int64 {
	twos := bits.TrailingZeros(uint(n))
	value := c.atOdd[n>>twos/2]
	if twos > 0 {
		value *= c.atTwo
	}
	if twos > 0 && twos%2 == 0 {
		value *= c.atTwo
	}
	return int64(value)
}

// A powerTable has the powers of 1 to a radius, cut into limbs so short that twice the radius of
// them add up within a word. Sums of powers then need no carries until the end.
type powerTable struct {
	// limbs[j%2][t] has the limbs of t^j, lowest first, for one j after another.
	limbs [2][][]int64
	// ends[j] is where those of the exponent j end in their row.
	ends []int
}

const (
	limbBits  = 50
	maxRadius = 1<<(62-limbBits) - 1
	// maxLimbs bounds the memory of a table.
	maxLimbs = 1 << 22
)

// newPowerTable holds the exponents below orders. It may cover less than the radius asked for.
func newPowerTable(meter *budget.Meter, radius, orders int) powerTable {
	var table powerTable
	var widths [2]int
	for j := range orders {
		widths[j%2] += j*bits.Len(uint(radius))/limbBits + 1
		table.ends = append(table.ends, widths[j%2])
	}
	radius = min(radius, maxLimbs/(widths[0]+widths[1]))
	meter.Reserve(8 * radius * (widths[0] + widths[1]))
	rest, limb, mask := new(big.Int), new(big.Int), big.NewInt(1<<limbBits-1)
	for t := range radius + 1 {
		meter.Tick(100 * widths[0])
		var rows [2][]int64
		for j, power := 0, big.NewInt(1); j < orders; j++ {
			for rest.Set(power); len(rows[j%2]) < table.ends[j]; rest.Rsh(rest, limbBits) {
				rows[j%2] = append(rows[j%2], limb.And(rest, mask).Int64())
			}
			power.Mul(power, big.NewInt(int64(t)))
		}
		table.limbs[0], table.limbs[1] = append(table.limbs[0], rows[0]), append(table.limbs[1], rows[1])
	}
	return table
}

func (p powerTable) radius() int { return len(p.limbs[0]) - 1 }

// moments returns, for each j below orders, the sum of χ(centre+t)·t^j over |t| ≤ radius.
func (p powerTable) moments(chi character, centre, radius, orders int) []big.Int {
	var sums [2][]int64
	for j := max(0, orders-2); j < orders; j++ {
		sums[j%2] = make([]int64, p.ends[j])
	}
	sums[0][0] = chi.at(centre)
	for t := 1; t <= radius; t++ {
		above, below := chi.at(centre+t), chi.at(centre-t)
		for parity, weight := range [2]int64{above + below, above - below} {
			if sum := sums[parity]; weight != 0 {
				for i, limb := range p.limbs[parity][t][:len(sum)] {
					sum[i] += weight * limb
				}
			}
		}
	}
	moments, limb := make([]big.Int, orders), new(big.Int)
	for j := range moments {
		start := 0
		if j >= 2 {
			start = p.ends[j-2]
		}
		for i := p.ends[j] - 1; i >= start; i-- {
			moments[j].Add(moments[j].Lsh(&moments[j], limbBits), limb.SetInt64(sums[j%2][i]))
		}
	}
	return moments
}
