package genus

import (
	"context"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
)

// The mass of a genus of rank n is
//
//	2·π^(-n(n+1)/4) · ∏ Γ(j/2) · ∏ 2·m_p
//
// over j from 1 to n and all primes p. Away from 2·det, the product is values of ζ
// and, for even n, of an L-function, with Euler factors taken out. Those values
// are Bernoulli numbers times powers of π, which cancel and are left out here.

// A product is a rational number times the square root of an integer.
type product struct {
	meter              *budget.Meter
	num, den, radicand zz.Int
}

func (m *product) times(num, den zz.Int) {
	m.meter.Tick(4 * m.num.Cost())
	m.num, m.den = m.num.Mul(num), m.den.Mul(den)
}

func (m *product) timesRat(r *big.Rat) { m.times(zz.FromBig(r.Num()).Abs(), zz.FromBig(r.Denom())) }

// euler returns 1 - sign/p^k as a fraction.
func euler(p zz.Int, k, sign int) (num, den zz.Int) {
	den = p.Pow(k)
	return den.Sub(zz.Of(int64(sign))), den
}

var two = zz.Of(2)

// Mass returns the sum of 1/|Aut| over the classes in the genus. In even rank it
// takes time in proportion to the square root of the determinant's square-free part.
func (g *Genus) Mass(ctx context.Context) (mass *big.Rat, err error) {
	err = form.Compute(ctx, func(s *zz.Space) error {
		mass = g.mass(&s.Meter)
		return nil
	})
	return mass, err
}

func (g *Genus) mass(meter *budget.Meter) *big.Rat {
	if g.rank == 1 {
		return big.NewRat(1, 2)
	}
	m := &product{meter, two, zz.One, zz.One}
	for j := 3; j <= g.rank; j++ { // Γ(j/2)
		for k := j - 2; k > 0; k -= 2 {
			m.times(zz.Of(int64(k)), two)
		}
	}
	numbers := bernoulli(meter, g.rank)
	for k := 2; k < g.rank; k += 2 { // ζ(k)
		m.timesRat(numbers[k])
		m.times(two.Pow(k-1), zz.Factorial(k))
		for _, l := range g.locals {
			m.times(euler(l.p, k, 1))
		}
	}
	if s := g.rank / 2; g.rank%2 == 0 { // L(s, χ)
		d := g.discriminant()
		m.timesRat(twistedBernoulli(meter, d, numbers[:s+1]))
		m.times(two.Pow(s-1), zz.Factorial(s).Mul(d.Abs().Pow(s)))
		m.radicand = d.Abs()
		for _, l := range g.locals {
			m.times(euler(l.p, s, kronecker(d, l.p)))
		}
	}
	for _, l := range g.locals {
		m.timesLocal(l)
	}
	return zz.Ratio(m.num.Mul(m.radicand.Sqrt()), m.den)
}

// discriminant returns the fundamental discriminant of (-1)^(n/2)·det.
func (g *Genus) discriminant() zz.Int {
	d := zz.Of(int64(1 - g.rank%4))
	for _, l := range g.locals {
		exponent := 0
		for k, part := range l.parts {
			exponent += k * part.rank
		}
		d = d.Mul(l.p.Pow(exponent % 2))
	}
	if d.Residue(4) != 1 {
		d = d.Mul(zz.Of(4))
	}
	return d
}

// timesLocal multiplies by 2·m_p.
func (m *product) timesLocal(l local) {
	m.times(two, zz.One)
	halves, ranksBelow, weightBelow := 0, 0, 0
	for k := -1; k <= len(l.parts); k++ {
		part := l.part(k)
		halves += part.rank * (k*ranksBelow - weightBelow)
		ranksBelow, weightBelow = ranksBelow+part.rank, weightBelow+k*part.rank
		switch {
		case !l.p.Is(2):
			m.timesSpecies(l.p, part.rank, part.minus != (part.rank%4 == 2 && l.p.Residue(4) == 3))
			continue
		case !part.odd:
			m.times(zz.One, two.Pow(part.rank))
		case l.part(k + 1).odd:
			m.times(two, zz.One)
		}
		species := part.rank
		if part.odd {
			species = (part.rank - 1) &^ 1
		}
		if bound := l.part(k-1).odd || l.part(k+1).odd; bound || part.octane%4 == 2 {
			species++
		}
		m.timesSpecies(two, species, 3 <= part.octane && part.octane <= 5)
	}
	m.times(l.p.Pow(halves/2), zz.One)
	m.radicand = m.radicand.Mul(l.p.Pow(halves % 2))
}

// timesSpecies multiplies by the diagonal factor of a constituent: up to a power
// of p, the inverse of the order of an orthogonal group. minus matters in even rank.
func (m *product) timesSpecies(p zz.Int, species int, minus bool) {
	if species == 0 {
		return
	}
	divide := func(num, den zz.Int) { m.times(den, num) }
	m.times(zz.One, two)
	for k := 2; k < species; k += 2 {
		divide(euler(p, k, 1))
	}
	if species%2 == 0 && minus {
		divide(euler(p, species/2, -1))
	} else if species%2 == 0 {
		divide(euler(p, species/2, 1))
	}
}
