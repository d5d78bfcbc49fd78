package form

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/latcat/latcat/internal/arith/zz"
)

// MaxRank is the greatest rank of a lattice.
const MaxRank = 256

// The ways in which a matrix fails to be a Gram matrix.
var (
	ErrNotSquare    = errors.New("the matrix is not square")
	ErrNotSymmetric = errors.New("the matrix is not symmetric")
	ErrIndefinite   = errors.New("the matrix is indefinite")
	ErrSingular     = errors.New("the matrix is singular")
	ErrRank         = fmt.Errorf("the rank must be from 1 to %d", MaxRank)
)

// A Matrix is an immutable rational matrix: integers over one positive denominator.
type Matrix struct {
	num zz.Mat
	den zz.Int // may be 0 if there are no entries
}

// EntryBytes estimates the memory of a matrix entry that is so many bits long.
func EntryBytes(bits int) int {
	const word, bigHeader = 16, 48
	if bits < 62 {
		return word
	}
	return word + bigHeader + bits/8
}

// Over returns num/den, and takes ownership of num.
func Over(num zz.Mat, den zz.Int) Matrix { return Matrix{num, den} }

// Integer returns num as a Matrix, and takes ownership of it.
func Integer(num zz.Mat) Matrix { return Matrix{num, zz.One} }

// Parts returns the numerators, which must not be changed, and the denominator.
func (m Matrix) Parts() (zz.Mat, zz.Int) { return m.num, m.den }

// IsSame reports whether two matrices in lowest terms are equal.
func (m Matrix) IsSame(other Matrix) bool { return m.den.Equal(other.den) && m.num.Equal(other.num) }

// A Form is an immutable definite Gram matrix, split into a rational scale,
// which carries the sign, and a primitive positive definite integer matrix. It may
// bear a structure and an orientation; see structure.go.
type Form struct {
	primitive zz.Mat
	num, den  zz.Int     // the scale, in lowest terms with den > 0
	det       zz.Int     // of primitive
	structure *Structure // nil for none
	oriented  bool
}

// Primitive returns the integer matrix, which must not be changed.
func (f *Form) Primitive() zz.Mat { return f.primitive }

// Rank returns the size of the matrix.
func (f *Form) Rank() int { return f.primitive.Rows }

// Scale returns the scale in lowest terms, with a positive denominator.
func (f *Form) Scale() (num, den zz.Int) { return f.num, f.den }

// PrimitiveDet returns the determinant of the integer matrix.
func (f *Form) PrimitiveDet() zz.Int { return f.det }

// SameScale reports whether f and g have one scale.
func (f *Form) SameScale(g *Form) bool { return f.num.Equal(g.num) && f.den.Equal(g.den) }

// Equal reports whether f and g are the same Gram matrix, structure and orientation.
func (f *Form) Equal(g *Form) bool {
	return f.SameScale(g) && f.primitive.Equal(g.primitive) && f.structure.equal(g.structure) && f.oriented == g.oriented
}

// Gram returns the whole Gram matrix.
func (f *Form) Gram() Matrix {
	if f.num.Is(1) {
		return Matrix{f.primitive, f.den}
	}
	scaled := f.primitive.Clone()
	zz.Scale(scaled.E, f.num)
	return Matrix{scaled, f.den}
}

// Assemble returns the Form with these parts, which the caller vouches for.
func Assemble(primitive zz.Mat, num, den, det zz.Int) *Form {
	return &Form{primitive: primitive, num: num, den: den, det: det}
}

// Rebased returns the plain lattice of f, with the primitive matrix that it has in another basis.
func (f *Form) Rebased(primitive zz.Mat) *Form { return Assemble(primitive, f.num, f.den, f.det) }

// AtScale returns the multiple of f with the scale num/den, which is in lowest terms.
func (f *Form) AtScale(num, den zz.Int) *Form {
	return &Form{f.primitive, num, den, f.det, f.structure, f.oriented}
}

// Scaled returns f times the non-zero fraction num/den, where den is positive.
func (f *Form) Scaled(num, den zz.Int) *Form {
	num, den = num.Mul(f.num), den.Mul(f.den)
	common := zz.GCD(num, den)
	return f.AtScale(num.Quo(common), den.Quo(common))
}

var spaces = sync.Pool{New: func() any { return new(zz.Space) }}

// Compute runs work in a pooled Space under the budget of ctx.
func Compute(ctx context.Context, work func(s *zz.Space) error) (err error) {
	s, _ := spaces.Get().(*zz.Space)
	defer spaces.Put(s)
	defer s.Finish(&err)
	s.Release(zz.Mark{})
	s.Start(ctx)
	return work(s)
}

// New checks that m is a definite Gram matrix. It may share m's entries.
func New(ctx context.Context, m Matrix) (f *Form, err error) {
	err = Compute(ctx, func(s *zz.Space) error {
		f, err = NewIn(s, m)
		return err
	})
	return f, err
}

// NewIn is New in the caller's Space.
func NewIn(s *zz.Space, m Matrix) (*Form, error) {
	g := m.num
	if g.Rows == g.Cols {
		if err := CheckRank(g.Rows); err != nil {
			return nil, err
		}
	}
	if err := CheckSymmetric(g); err != nil {
		return nil, err
	}
	content := zz.Content(g.E)
	if content.IsZero() {
		return nil, ErrSingular
	}
	if g.E[0].Sign() < 0 {
		content = content.Neg()
	}
	if !content.Is(1) {
		g = g.Clone()
		zz.Divide(g.E, content)
	}
	defer s.Release(s.Mark())
	minors := s.Copy(g)
	positivePivots := s.Eliminate(minors, g.Rows)
	if positivePivots < g.Rows {
		if _, det := s.Inverse(g); det.IsZero() {
			return nil, ErrSingular
		}
		return nil, ErrIndefinite
	}
	common := zz.GCD(m.den, content)
	return Assemble(g, content.Quo(common), m.den.Quo(common), minors.E[len(minors.E)-1]), nil
}

// CheckRank returns an error unless a lattice may have this rank.
func CheckRank(rank int) error {
	if rank < 1 || rank > MaxRank {
		return fmt.Errorf("%w, not %d", ErrRank, rank)
	}
	return nil
}

// CheckSymmetric returns an error that says why g is not symmetric, or nil if it is.
func CheckSymmetric(g zz.Mat) error {
	if g.Rows != g.Cols {
		return fmt.Errorf("%w: it is %d×%d", ErrNotSquare, g.Rows, g.Cols)
	}
	for i := range g.Rows {
		for j := range i {
			if !g.At(i, j).Equal(g.At(j, i)) {
				return fmt.Errorf("%w: entries (%d,%d) and (%d,%d) differ", ErrNotSymmetric, j+1, i+1, i+1, j+1)
			}
		}
	}
	return nil
}
