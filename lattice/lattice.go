package lattice

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// MaxRank is the greatest rank of a lattice.
const MaxRank = form.MaxRank

// A Lattice is a positive or negative definite rational Gram matrix. It may have a
// [Structure]. It is immutable, and so safe to share. The zero value is not a lattice.
type Lattice form.Form

func (l *Lattice) form() *form.Form { return (*form.Form)(l) }

// New returns the lattice with the given Gram matrix. If it is none, the error wraps
// [ErrNotSquare], [ErrRank], [ErrNotSymmetric], [ErrSingular] or [ErrIndefinite].
func New(ctx context.Context, gram Matrix) (*Lattice, error) {
	f, err := form.New(ctx, form.Matrix(gram))
	return (*Lattice)(f), err
}

// FromInts is New for a Gram matrix of machine integers.
func FromInts(gram [][]int64) (*Lattice, error) {
	m, err := MatrixFromInts(gram)
	if err != nil {
		return nil, err
	}
	return New(context.Background(), m)
}

// Rank returns the number of basis vectors.
func (l *Lattice) Rank() int { return l.form().Rank() }

// Gram returns the Gram matrix.
func (l *Lattice) Gram() Matrix { return Matrix(l.form().Gram()) }

// String returns the Gram matrix as nested lists, or for a lattice with structure what
// MarshalJSON writes.
func (l *Lattice) String() string {
	if !l.HasStructure() {
		return l.Gram().String()
	}
	text, _ := l.MarshalJSON() // it cannot fail
	return string(text)
}

// Equal reports whether l and m have the very same Gram matrix, structure and orientation.
func (l *Lattice) Equal(m *Lattice) bool { return l.form().Equal(m.form()) }

// Det returns the determinant of the Gram matrix, as a new value. It is negative for a
// negative definite lattice of odd rank.
func (l *Lattice) Det() *big.Rat {
	num, den := l.form().Scale()
	return zz.Ratio(num.Pow(l.Rank()).Mul(l.form().PrimitiveDet()), den.Pow(l.Rank()))
}

// Scale returns the number by which l is a multiple of its Primitive. It is
// negative for a negative definite lattice.
func (l *Lattice) Scale() *big.Rat { return zz.Ratio(l.form().Scale()) }

// Primitive returns the multiple of l that is positive definite with coprime
// integer entries.
func (l *Lattice) Primitive() *Lattice {
	return (*Lattice)(l.form().AtScale(zz.One, zz.One))
}

// Scaled returns l with its Gram matrix multiplied by factor. A factor of zero
// gives ErrSingular.
func (l *Lattice) Scaled(factor *big.Rat) (*Lattice, error) {
	if factor.Sign() == 0 {
		return nil, ErrSingular
	}
	return (*Lattice)(l.form().Scaled(zz.FromBig(factor.Num()), zz.FromBig(factor.Denom()))), nil
}

// Dual returns the lattice whose Gram matrix is the inverse of l's. It lies in the same
// space, and so has the same structure, written in the dual basis.
func (l *Lattice) Dual(ctx context.Context) (*Lattice, error) {
	var dual *form.Form
	err := form.Compute(ctx, func(s *zz.Space) (err error) {
		gram, den := l.form().Gram().Parts()
		inverse, det := s.Inverse(gram)
		zz.Scale(inverse.E, den)
		dual, err = form.NewIn(s, form.Over(inverse.Clone(), det))
		return err
	})
	if err != nil {
		return nil, err
	}
	return l.structureFrom(ctx, Matrix(dual.Gram()), (*Lattice)(dual))
}

// Carries reports whether u is an isometry from a to b: an integer matrix of
// determinant ±1 with uᵀ·a·u = b, which preserves any structure and orientation.
func Carries(u Matrix, a, b *Lattice) bool {
	num, den := form.Matrix(u).Parts()
	if num.Rows != a.Rank() || num.Cols != a.Rank() || !den.Is(1) || !a.form().Comparable(b.form()) {
		return false
	}
	carries := false
	err := form.Compute(context.Background(), func(s *zz.Space) error {
		rows := s.Transpose(num)
		carries = s.Carries(rows, a.form().Primitive(), b.form().Primitive()) && form.CarriesStructure(s, rows, a.form(), b.form())
		return nil
	})
	return err == nil && carries
}

// MarshalJSON writes the Gram matrix, as [Matrix.MarshalJSON] does. A lattice with structure
// becomes an object with the fields gram and preserve. An orientation is not written.
func (l *Lattice) MarshalJSON() ([]byte, error) {
	gram, err := l.Gram().MarshalJSON()
	if !l.HasStructure() {
		return gram, err
	}
	return append(l.form().AppendPreserved(fmt.Appendf(nil, `{"gram":%s,"preserve":`, gram)), '}'), err
}

// UnmarshalJSON reads that into a Lattice that is not yet in use, and fails where [New] or
// [Lattice.WithStructure] would.
func (l *Lattice) UnmarshalJSON(text []byte) (err error) {
	var object struct {
		Gram     Matrix
		Preserve Structure
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.DisallowUnknownFields()
		err = decoder.Decode(&object)
	} else {
		err = object.Gram.UnmarshalJSON(text)
	}
	if err != nil {
		return err
	}
	read, err := New(context.Background(), object.Gram)
	if err == nil {
		read, err = read.WithStructure(object.Preserve)
	}
	if err == nil {
		*l = *read
	}
	return err
}
