package invariants

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/analysis"
	"github.com/latcat/latcat/lattice"
)

// A Parity says whether a lattice is integral, and if so whether all its norms are even.
type Parity string

// The parities.
const (
	Even        Parity = "even"
	Odd         Parity = "odd"
	NotIntegral Parity = "not integral"
)

// A Profile is all the invariants that describe a lattice to a person.
type Profile struct {
	Basic
	// IsNegative says that the lattice is negative definite.
	IsNegative bool
	// Parity is that of the Gram matrix as given, not of its primitive multiple.
	Parity Parity
	// Level is the least N for which N·G⁻¹ is integral with even diagonal, the
	// level of the theta series of an even lattice. Discriminant lists the orders
	// above 1 of the cyclic factors of L*/L, each dividing the next. Both are nil
	// unless the lattice is integral.
	Level        *big.Int
	Discriminant []*big.Int
	// Hermite is Minimum/|Det|^(1/Rank), rounded.
	Hermite float64
	// RootSystem is the type of the vectors of norm 2, such as "A5^4 D4", or empty.
	// For a lattice that is not integral, it is that of the least integral multiple.
	RootSystem string
	// SuccessiveMinima are the least norms up to which 1, 2, … independent vectors exist.
	SuccessiveMinima []*big.Rat
	// Summands are the indecomposable orthogonal summands, in reduced bases.
	Summands []*lattice.Lattice
}

// Describe returns the profile of l.
func Describe(ctx context.Context, l *lattice.Lattice) (p Profile, err error) {
	err = analyse(ctx, l.Plain(), func(s *zz.Space, f *analysis.Lattice) error {
		p.Basic, p.IsNegative = basicOf(f), l.Scale().Sign() < 0
		p.Hermite = math.Exp2(f.Set.Minimum.Log2() - f.Form.PrimitiveDet().Log2()/float64(p.Rank))
		reduced := reducedGram(s, f.Form)
		p.describeArithmetic(s, f.Form, reduced)
		if num, _ := f.Form.Scale(); f.Set.Minimum.Mul(num.Abs()).Cmp(zz.Of(2)) <= 0 {
			p.RootSystem = rootSystem(s, reduced, zz.Of(2).Quo(num.Abs()))
		}
		p.Summands, err = summands(s, f)
		for _, part := range p.Summands {
			gram := s.Copy((*form.Form)(part).Primitive())
			reduce.Strengthen(s, gram, s.Identity(gram.Rows), zz.Int{})
			for _, norm := range successiveMinima(s, gram) {
				p.SuccessiveMinima = append(p.SuccessiveMinima, scaledNorm(part, norm))
			}
		}
		slices.SortFunc(p.SuccessiveMinima, (*big.Rat).Cmp)
		return err
	})
	return p, err
}

// ParityOf returns [Profile].Parity.
func ParityOf(l *lattice.Lattice) Parity {
	gram := (*form.Form)(l).Primitive()
	switch scale, den := (*form.Form)(l).Scale(); {
	case !den.Is(1):
		return NotIntegral
	case scale.Residue(2) == 0 || gram.IsEven():
		return Even
	}
	return Odd
}

// Level returns [Profile].Level, and lists no vectors.
func Level(ctx context.Context, l *lattice.Lattice) (*big.Int, error) {
	var p Profile
	err := form.Compute(ctx, func(s *zz.Space) error {
		p.describeArithmetic(s, (*form.Form)(l), reducedGram(s, (*form.Form)(l)))
		return nil
	})
	return p.Level, err
}

// RootSystem returns [Profile].RootSystem, and lists no vector of a norm above 2.
func RootSystem(ctx context.Context, l *lattice.Lattice) (name string, err error) {
	err = form.Compute(ctx, func(s *zz.Space) error {
		if num, _ := (*form.Form)(l).Scale(); num.Abs().Cmp(zz.Of(2)) <= 0 {
			name = rootSystem(s, reducedGram(s, (*form.Form)(l)), zz.Of(2).Quo(num.Abs()))
		}
		return nil
	})
	return name, err
}

func reducedGram(s *zz.Space, f *form.Form) zz.Mat {
	reduced := s.Copy(f.Primitive())
	reduce.LLL(s, reduced, s.Identity(f.Rank()), 0)
	return reduced
}

func (p *Profile) describeArithmetic(s *zz.Space, f *form.Form, reduced zz.Mat) {
	if p.Parity = ParityOf((*lattice.Lattice)(f)); p.Parity == NotIntegral {
		return
	}
	scale, _ := f.Scale()
	scale = scale.Abs()
	var exponent zz.Int
	for _, divisor := range s.ElementaryDivisors(reduced, f.PrimitiveDet()) {
		exponent = divisor.Mul(scale)
		if !exponent.Is(1) {
			p.Discriminant = append(p.Discriminant, exponent.Big())
		}
	}
	// The exponent times G⁻¹ is the primitive dual.
	if dual := s.Dual(reduced); !dual.IsEven() {
		exponent = exponent.Add(exponent)
	}
	p.Level = exponent.Big()
}

func summands(s *zz.Space, f *analysis.Lattice) (parts []*lattice.Lattice, err error) {
	basis, ranks := f.Set.Summands(s)
	blocks, at := s.Gram(basis, f.Form.Primitive()), 0
	for _, rank := range ranks {
		block := s.Block(blocks, at, at, rank, rank).Clone()
		reduce.LLL(s, block, s.Identity(rank), 0)
		part, err := form.NewIn(s, form.Integer(block))
		if err != nil {
			return nil, err
		}
		parts, at = append(parts, (*lattice.Lattice)(part.Scaled(f.Form.Scale()))), at+rank
	}
	slices.SortStableFunc(parts, func(a, b *lattice.Lattice) int {
		if a.Rank() != b.Rank() {
			return a.Rank() - b.Rank()
		}
		return new(big.Rat).Abs(a.Det()).Cmp(new(big.Rat).Abs(b.Det()))
	})
	return parts, nil
}

// Summands returns the indecomposable orthogonal summands of l, in reduced
// bases, by rank and then by size of determinant.
func Summands(ctx context.Context, l *lattice.Lattice) (parts []*lattice.Lattice, err error) {
	err = analyse(ctx, l.Plain(), func(s *zz.Space, f *analysis.Lattice) error {
		parts, err = summands(s, f)
		return err
	})
	return parts, err
}
