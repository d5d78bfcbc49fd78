package iso

import (
	"errors"
	"iter"

	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/frame"
	"github.com/latcat/latcat/internal/reduce"
	"github.com/latcat/latcat/internal/zz"
	"github.com/latcat/latcat/iso/internal/search"
)

var errUnverified = errors.New("internal error: a transform failed its exact check; please report this lattice")

// A solver works on the primitive form of one lattice, with bases as rows.
type solver struct {
	space  *zz.Space
	frame  frame.Frame
	search search.Search

	// After solve, exactly one of these is set.
	best *search.Step
	sum  *orthogonalSum
}

// A basis is a basis of the input lattice, with its Gram matrix.
type basis struct{ rows, gram zz.Mat }

func (v *solver) load(s *zz.Space, f *form.Form) {
	v.space, v.best, v.sum = s, nil, nil
	v.frame.Load(s, f)
	v.search.Reset(s, &v.frame)
}

func (v *solver) solved() bool { return v.best != nil || v.sum != nil }

func (v *solver) solve() {
	if v.solved() {
		return
	}
	if v.sum = v.solveApart(); v.sum == nil {
		v.best = v.search.Explore()
	}
}

func (v *solver) order() zz.Int {
	if v.sum != nil {
		return v.sum.order
	}
	return v.frame.Set.WeylOrder.Mul(v.best.Order())
}

// canonical returns the canonical basis, verified.
func (v *solver) canonical() basis {
	s := v.space
	var b basis
	if v.sum != nil {
		b = v.sum.canonical
	} else {
		b = v.reduced(v.best.Leaf)
	}
	defer s.Release(s.Mark())
	minors := s.Copy(b.gram)
	s.Eliminate(minors, minors.Rows)
	if !minors.E[len(minors.E)-1].Equal(v.frame.Form.PrimitiveDet()) {
		budget.Abort(errUnverified)
	}
	v.verify(b.rows, b.gram)
	return b
}

// reduced makes a leaf's basis short, in a way that depends on its Gram matrix alone.
func (v *solver) reduced(leaf *search.Leaf) basis {
	s, set := v.space, v.frame.Set
	b := basis{rows: set.InputBasis(s, leaf.Basis)}
	if set.Dual {
		b.gram = s.Dual(leaf.Gram)
	} else {
		b.gram = s.Copy(leaf.Gram)
	}
	reduce.ExactLLL(s, b.gram, b.rows, 0)
	return b
}

func (v *solver) verify(rows, gram zz.Mat) {
	if !v.space.Carries(rows, v.frame.Form.Primitive(), gram) {
		budget.Abort(errUnverified)
	}
}

// generators yields verified generators of the group, as maps x ↦ x·g. Each is
// valid until the next.
func (v *solver) generators() iter.Seq[zz.Mat] {
	return func(yield func(zz.Mat) bool) {
		s, set, gram := v.space, v.frame.Set, v.frame.Form.Primitive()
		if v.sum != nil {
			for _, g := range v.sum.generators {
				if v.verify(g, gram); !yield(g) {
					return
				}
			}
			return
		}
		defer s.Release(s.Mark())
		inverse := s.InverseBasis(set.Basis)
		mark := s.Mark()
		emit := func(g zz.Mat) bool {
			defer s.Release(mark)
			if set.Dual {
				g = s.Transpose(g) // the inverse of the same map on the input
			}
			v.verify(g, gram)
			return yield(g)
		}
		for i := range set.Mirrors.Len() {
			r, c := set.Reflection(s, i)
			g := s.Identity(gram.Rows)
			r, c = s.Mul(r, set.Basis), s.Mul(inverse, c)
			for j, factor := range c.E {
				zz.AddMul(g.Row(j), r.E, factor.Neg())
			}
			if !emit(g) {
				return
			}
		}
		for g := range v.best.Generators() {
			if !emit(s.Mul(inverse, s.Mul(g, set.Basis))) {
				return
			}
		}
	}
}

// transform returns a basis in the public convention, on the heap.
func transform(rows zz.Mat) form.Matrix {
	columns := zz.NewMat(rows.Cols, rows.Rows)
	columns.SetTranspose(rows)
	return form.Integer(columns)
}
