package genus

import (
	"fmt"
	"math"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// This file finds L(1-s, χ) in about √f steps, for the quadratic character χ of conductor f and
// the parity of s. For f > 2s+2 that value is an integer (Carlitz), so an error below 1/2 gives
// it exactly. Put a = s mod 2, c = π/f, z = (s+a)/2, z' = (1-s+a)/2, and let E(z, x) be the
// integral of e^(-xt)·t^(z-1) over t ≥ 1. The functional equation of the theta series of χ gives
//
//	|L(1-s, χ)| = K · Σ χ(n)·g(n),  where  g(n) = n^a·(E(z, cn²) + E(z', cn²))
//	and  K = 2·(s-1)!·f^(s-1/2)·c^z / ((2π)^s·Γ(z)).
//
// g is smooth, so in a block of n around m it is replaced by its Taylor polynomial. The block
// then needs only the sums of χ(m+t)·t^j, which are exact and cost a few additions for each n.
//
// There are three errors, and each changes the result by at most 2^-marginBits:
//
//   - The tail. Once cn² ≥ z, each E is at most e^(-cn²), so the terms beyond N add up to at most
//     e^(-cN²)/c.
//   - The Taylor remainder. On the disc |n-m| ≤ m/2 the real part of n² is at least m²/4, and
//     |E(z', x)| and |E(z, x)| are at most Γ(z)/(Re x)^z. So |g| ≤ M = 2·(2m)^a·Γ(z)·(4/cm²)^z there.
//     By Cauchy's estimate, J terms leave at most 2M·(2r/m)^J within a radius r ≤ m/4.
//   - Rounding. No number that is added in exceeds N^a·Γ(z)·(e^(cN²) + c^-z) by more than a few
//     bits, and the precision is guardBits beyond what that needs. The recurrences for the Taylor
//     coefficients are stable, since r is at most m/blockRatio.
const (
	marginBits = 16
	guardBits  = 96
	blockRatio = 512
)

// An lSeries is that sum, with its sizes chosen. Names that begin with log are logarithms to base 2.
type lSeries struct {
	s, a, z   int
	precision uint
	c         *big.Float
	logC      float64
	// terms is N, and logError is the error that each of them may have.
	terms    int
	logError float64
	// The series of e^-x and, for z and z', of Γ(z)·x^-z - E(z, x); and Γ(z) and Γ(z').
	exponential []*big.Float
	lower       [2][]*big.Float
	gamma       [2]*big.Float
	factor      *big.Float // K
}

func logGamma(x int) float64 {
	value, _ := math.Lgamma(float64(x))
	return value / math.Ln2
}

func (l *lSeries) number(x int) *big.Float {
	return new(big.Float).SetPrec(l.precision).SetInt64(int64(x))
}

func (l *lSeries) power(x *big.Float, exponent int) *big.Float {
	result := l.number(1)
	for range max(exponent, -exponent) {
		result.Mul(result, x)
	}
	if exponent < 0 {
		result.Quo(l.number(1), result)
	}
	return result
}

// pi sums 2·Σ k!/(1·3·…·(2k+1)), in which each term is less than half the last.
func (l *lSeries) pi() *big.Float {
	sum, term := l.number(0), l.number(2)
	for k := 1; k <= int(l.precision); k++ {
		sum.Add(sum, term)
		term.Quo(term.Mul(term, l.number(k)), l.number(2*k+1))
	}
	return sum
}

func newLSeries(f int64, s int) *lSeries {
	l := &lSeries{s: s, a: s % 2, z: (s + 1) / 2, logC: math.Log2(math.Pi / float64(f))}
	logK := 1 + logGamma(s) + (float64(s)-0.5)*math.Log2(float64(f)) + float64(l.z)*l.logC - float64(s)*math.Log2(2*math.Pi) - logGamma(l.z)
	lastX := max(float64(l.z), (logK+marginBits-l.logC)*math.Ln2)
	l.terms = int(math.Sqrt(lastX*float64(f)/math.Pi)) + 1
	logTerms := math.Log2(float64(l.terms))
	l.logError = -marginBits - logK - logTerms - 1
	l.precision = uint(logTerms + logGamma(l.z) + max(1.1*lastX/math.Ln2, -float64(l.z)*l.logC) - l.logError + guardBits)

	pi, conductor := l.pi(), l.number(0).SetInt64(f)
	l.c = l.number(0).Quo(pi, conductor)
	l.gamma = [2]*big.Float{l.number(0).SetInt(zz.Factorial(l.z - 1).Big()), l.number(0).Sqrt(pi)}
	for twice := -1; twice >= l.twiceZ(1); twice -= 2 { // Γ(z) = Γ(z+1)/z
		l.gamma[1].Quo(l.gamma[1].Add(l.gamma[1], l.gamma[1]), l.number(twice))
	}
	l.factor = l.number(0).SetInt(zz.Factorial(s - 1).Mul(two).Big())
	l.factor.Mul(l.factor, l.power(conductor, s)).Quo(l.factor, l.number(0).Sqrt(conductor)).Mul(l.factor, l.power(l.c, l.z))
	l.factor.Quo(l.factor, l.power(l.number(0).Add(pi, pi), s)).Quo(l.factor, l.gamma[0])

	term := l.number(1) // (-1)^k/k!
	for k := range l.seriesLength(1.1 * lastX) {
		l.exponential = append(l.exponential, term)
		for i := range l.lower {
			twice := l.number(0).Add(term, term)
			l.lower[i] = append(l.lower[i], twice.Quo(twice, l.number(l.twiceZ(i)+2*k)))
		}
		term = l.number(0).Quo(term, l.number(-k-1))
	}
	return l
}

// twiceZ returns 2z for 0, and 2z' for 1.
func (l *lSeries) twiceZ(which int) int { return [2]int{l.s + l.a, 1 - l.s + l.a}[which] }

// seriesLength returns from which k on the x^k/k! halve at each step, and are too small to matter.
func (l *lSeries) seriesLength(x float64) int {
	k, logTerm := 0, 0.0
	for float64(k) < 2*x || logTerm > l.logError-math.Log2(float64(l.terms))-guardBits/2 {
		k++
		logTerm += math.Log2(x / float64(k))
	}
	return k
}

// polynomial evaluates one at x, by Horner's rule.
func (l *lSeries) polynomial(coefficients []*big.Float, x *big.Float) *big.Float {
	sum, product := l.number(0), l.number(0)
	for k := len(coefficients) - 1; k >= 0; k-- {
		sum.Add(product.Mul(sum, x), coefficients[k])
	}
	return sum
}

// orders returns how many Taylor coefficients a block needs.
func (l *lSeries) orders(centre, radius int) int {
	if radius == 0 {
		return 1
	}
	logM := math.Log2(float64(centre))
	logBound := 2 + float64(l.a)*(logM+1) + logGamma(l.z) + float64(l.z)*(2-l.logC-2*logM)
	return max(1, int(math.Ceil((logBound-l.logError)/math.Log2(float64(centre)/float64(2*radius)))))
}

// block returns the sum of χ(n)·g(n) around m, from the moments of χ there. With w = n^a·e^(-cn²),
// the halves of g satisfy n·g' = (a-2z)·g - 2w, and that gives each coefficient from the last.
func (l *lSeries) block(m int, moments []big.Int) *big.Float {
	centre := l.number(m)
	x := l.number(0).Mul(l.c, l.power(centre, 2))
	roughly, _ := x.Float64()
	length, weight := l.seriesLength(roughly), l.power(centre, l.a)
	g := [2]*big.Float{l.power(x, -l.z), l.power(l.number(0).Sqrt(x), -l.twiceZ(1))}
	for i, half := range g {
		half.Mul(half, l.gamma[i]).Sub(half, l.polynomial(l.lower[i][:length], x)).Mul(half, weight)
	}
	// The coefficients of e^(-cn²) for this j and the one before.
	gaussian, before := l.polynomial(l.exponential[:length], x), l.number(0)
	sum, term, next := l.number(0), l.number(0), l.number(0)
	for j := range moments {
		sum.Add(sum, term.Add(g[0], g[1]).Mul(term, next.SetInt(&moments[j])))
		next.Add(next.Mul(centre, gaussian), before) // the coefficient of n·e^(-cn²)
		w := [2]*big.Float{gaussian, next}[l.a]
		for i, half := range g {
			half.Mul(half, l.number(l.a-l.twiceZ(i)-j)).Sub(half, term.Add(w, w)).Quo(half, l.number(m*(j+1)))
		}
		before.Set(gaussian)
		gaussian.Mul(next, l.c).Quo(gaussian.Add(gaussian, gaussian), l.number(-j-1))
	}
	return sum
}

// blocksPerTask is the unit in which threads share the blocks.
const blocksPerTask = 64

// absoluteLValue returns |L(1-s, χ)| for the character of a fundamental discriminant d with the sign
// (-1)^s. |d| must be above 2s+2, and fit in a word.
func absoluteLValue(meter *budget.Meter, d zz.Int, s int) *big.Int {
	f, _ := d.Abs().Word()
	l := newLSeries(f, s)
	widest := min(maxRadius, l.terms/blockRatio)
	chi := newCharacter(meter, d, l.terms+2*widest+1)
	// Of all blocks with a radius, none needs more orders than the first.
	table := newPowerTable(meter, widest, l.orders(blockRatio, 1))
	type span struct{ centre, radius int }
	var blocks []span
	for first := 1; first <= l.terms; {
		radius := min(table.radius(), first/blockRatio)
		blocks, first = append(blocks, span{first + radius, radius}), first+2*radius+1
		meter.Reserve(32)
	}
	sums := make([]*big.Float, (len(blocks)+blocksPerTask-1)/blocksPerTask)
	meter.Parallel(len(sums), func(fork *budget.Meter, _, task int) {
		sums[task] = l.number(0)
		for _, b := range blocks[task*blocksPerTask : min(len(blocks), (task+1)*blocksPerTask)] {
			fork.Tick(int(l.precision) * (len(l.exponential) + b.radius))
			sums[task].Add(sums[task], l.block(b.centre, table.moments(chi, b.centre, b.radius, l.orders(b.centre, b.radius))))
		}
	})
	value := l.number(0)
	for _, sum := range sums {
		value.Add(value, sum)
	}
	value.Mul(value, l.factor)
	rounded, _ := l.number(0).Add(value, big.NewFloat(0.5)).Int(nil)
	if off, _ := value.Sub(value, l.number(0).SetInt(rounded)).Float64(); math.Abs(off) > 4.0/(1<<marginBits) {
		budget.Abort(fmt.Errorf("internal error: an L-value for the discriminant %v is %g from an integer", d, off))
	}
	return rounded
}
