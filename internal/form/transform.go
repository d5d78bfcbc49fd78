package form

import (
	"context"
	"errors"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// ErrUnverified would be a fault in this module. It takes the place of a wrong answer.
var ErrUnverified = errors.New("internal error: a transform failed its exact check; please report this lattice")

type unreadKey struct{}

// WithoutTransforms returns a context for a caller that reads no transform. Each is still
// found and verified, but may then be left out of a result. For small lattices that spares
// a third of the memory that dedup goes through.
func WithoutTransforms(ctx context.Context) context.Context {
	return context.WithValue(ctx, unreadKey{}, true)
}

// WantsTransforms reports whether ctx is free of WithoutTransforms.
func WantsTransforms(ctx context.Context) bool { return ctx.Value(unreadKey{}) == nil }

// Transform returns a basis, given by rows, in the public convention and on the heap.
func Transform(rows zz.Mat) Matrix {
	columns := zz.NewMat(rows.Cols, rows.Rows)
	columns.SetTranspose(rows)
	return Integer(columns)
}

// Verified is Transform after a check that the basis takes a to b, which are
// comparable.
func Verified(s *zz.Space, rows zz.Mat, a, b *Form) Matrix {
	if !s.Carries(rows, a.primitive, b.primitive) || !CarriesStructure(s, rows, a, b) {
		budget.Abort(ErrUnverified)
	}
	return Transform(rows)
}

// CheckDet aborts unless a Gram matrix has f's determinant. Vectors with that
// Gram matrix are then a basis.
func (f *Form) CheckDet(s *zz.Space, gram zz.Mat) {
	defer s.Release(s.Mark())
	minors := s.Copy(gram)
	positivePivots := s.Eliminate(minors, minors.Rows)
	if positivePivots < minors.Rows || !minors.E[len(minors.E)-1].Equal(f.det) {
		budget.Abort(ErrUnverified)
	}
}

// InBasis returns f in another basis, which it checks, and the transform to it.
func (f *Form) InBasis(s *zz.Space, rows zz.Mat) (*Form, Matrix) {
	gram := s.Gram(rows, f.primitive).Clone()
	f.CheckDet(s, gram)
	return f.Carried(s, rows, gram), Transform(rows)
}

// Carried returns f in a basis whose Gram matrix is known, and takes ownership of that.
// The structure comes along, and is checked.
func (f *Form) Carried(s *zz.Space, rows, gram zz.Mat) *Form {
	moved := &Form{gram, f.num, f.den, f.det, f.structure.inBasis(s, rows), f.oriented}
	if f.structure != nil && !CarriesStructure(s, rows, f.Bearing(f.structure, false), moved) {
		budget.Abort(ErrUnverified)
	}
	return moved
}

// Comparable reports whether f and g agree in rank, scale and determinant, and in
// the kind of their structure and orientation.
func (f *Form) Comparable(g *Form) bool {
	return f.Rank() == g.Rank() && f.SameScale(g) && f.det.Equal(g.det) &&
		(f.IsPlain() && g.IsPlain() || f.structure.Counts() == g.structure.Counts() && f.oriented == g.oriented)
}
