package lattice

import (
	"context"
	"fmt"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// FromBasis returns the lattice whose basis is the rows of B, under the standard inner
// product: its Gram matrix is B·Bᵀ. There may be fewer rows than columns. The error
// wraps [ErrSingular] if the rows are dependent, and [ErrRank] if they are none or too many.
func FromBasis(ctx context.Context, basis Matrix) (*Lattice, error) {
	return fromProduct(ctx, basis, basis.Transpose())
}

// FromBasisIn is [FromBasis] in a space whose inner product is the symmetric matrix
// ambient: the Gram matrix is B·ambient·Bᵀ. The ambient form may be indefinite or
// singular, so long as it is definite on the span of the rows. The error wraps
// [ErrShape] unless ambient has a row for each column of B.
func FromBasisIn(ctx context.Context, basis, ambient Matrix) (*Lattice, error) {
	entries, _ := form.Matrix(ambient).Parts()
	if err := form.CheckSymmetric(entries); err != nil {
		return nil, fmt.Errorf("the ambient form: %w", err)
	}
	images, err := ambient.Mul(ctx, basis.Transpose())
	if err != nil {
		return nil, err
	}
	return fromProduct(ctx, basis, images)
}

// fromProduct returns the lattice with the Gram matrix left·right. It checks the rank
// first, since the product of too many rows could be huge.
func fromProduct(ctx context.Context, left, right Matrix) (*Lattice, error) {
	rank, _ := left.Dims()
	if err := form.CheckRank(rank); err != nil {
		return nil, err
	}
	gram, err := left.Mul(ctx, right)
	if err != nil {
		return nil, err
	}
	return New(ctx, gram)
}

// Transformed returns the lattice with the Gram matrix uᵀ·G·u, where G is that of l.
// So the columns of u are the new basis, in the coordinates of l.
//
// The result is l in another basis if u is an integer matrix of determinant ±1. Any
// other rational u with independent columns is allowed too: an integer one gives a
// sublattice. The error wraps [ErrShape] unless u has l.Rank() rows, and [ErrSingular]
// if its columns are dependent. A structure comes along, for which u must be square.
func (l *Lattice) Transformed(ctx context.Context, u Matrix) (*Lattice, error) {
	if l.isZero() {
		return nil, form.Errorf(ErrArgument, "the lattice is nil or the zero value")
	}
	image, err := FromBasisIn(ctx, u.Transpose(), l.Gram())
	if err != nil {
		return nil, err
	}
	return l.structureFrom(ctx, u, image)
}

// DirectSum returns the orthogonal sum, whose Gram matrix has those of the summands down
// its diagonal, in order. The error wraps [ErrIndefinite] if they differ in sign, and
// [ErrRank] if there are none or their ranks add up to more than MaxRank.
func DirectSum(summands ...*Lattice) (*Lattice, error) {
	// The scale of the sum, num/den, is the greatest common divisor of the scales.
	rank, num, den := 0, zz.Int{}, zz.One
	for i, l := range summands {
		if l.isZero() {
			return nil, form.Errorf(ErrArgument, "summand %d is nil or the zero value", i+1)
		}
		if !l.form().IsPlain() {
			return nil, fmt.Errorf("summand %d: %w", i+1, ErrStructure)
		}
		if l.Scale().Sign() != summands[0].Scale().Sign() {
			return nil, fmt.Errorf("%w: summands 1 and %d differ in sign", ErrIndefinite, i+1)
		}
		lNum, lDen := l.form().Scale()
		rank, num, den = rank+l.Rank(), zz.GCD(num, lNum), zz.LCM(den, lDen)
	}
	if err := form.CheckRank(rank); err != nil {
		return nil, err
	}
	if summands[0].Scale().Sign() < 0 {
		num = num.Neg()
	}
	primitive, det, at := zz.NewMat(rank, rank), zz.One, 0
	for _, l := range summands {
		lNum, lDen := l.form().Scale()
		factor, block := lNum.Quo(num).Mul(den.Quo(lDen)), l.form().Primitive().Clone()
		zz.Scale(block.E, factor)
		primitive.Paste(at, at, block)
		det = det.Mul(factor.Pow(l.Rank())).Mul(l.form().PrimitiveDet())
		at += l.Rank()
	}
	return (*Lattice)(form.Assemble(primitive, num, den, det)), nil
}

func (l *Lattice) isZero() bool { return l == nil || l.Rank() == 0 }
