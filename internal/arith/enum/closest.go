package enum

import (
	"math"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// The closest-vector problem is posed without fractions: for a Gram matrix A
// and an integer vector b, minimise f(y) = y·A·yᵀ + 2·b·yᵀ. That is the norm of
// y+t up to a constant, where t is any vector whose products with the basis are b.
//
// The first leaf is the point of Babai's nearest-plane method, and each better one
// lowers the bound. Closest Vectors in rounding.go derives the margin that it keeps.

// closestVisitor keeps the vectors that rounding cannot tell from the best.
type closestVisitor struct {
	targetNorm float64     // the computed norm of t
	best       float64     // the least computed norm of y+t so far
	found      *zz.Vectors // includes every closest vector visited so far
	y          []int32     // scratch
}

func (v *closestVisitor) Visit(w *Walker, computed float64) {
	if computed < v.best {
		w.Bound = w.gso.closestBound(computed, v.targetNorm)
		if v.best > w.Bound {
			v.found.Truncate(0)
		}
		v.best = computed
	}
	w.Coords(v.y, 0, len(v.y))
	v.found.Push(w.meter, v.y)
}

// Closest sets found to all y that minimise f. A is the leading block of g that
// gso describes. It aborts with budget.ErrPrecision if t is too long for floats to
// tell its neighbours apart.
func (f *Finder) Closest(s *zz.Space, g zz.Mat, gso *GSO, b []zz.Int, found *zz.Vectors) {
	f.approach(s, gso, b, false, found)
	KeepClosest(&s.Meter, g, b, found)
}

// Coincident is Closest for a caller that only wants y = -t, and will test for that exactly.
// If t is not in the lattice, found may be empty. That spares the search around a deep hole.
func (f *Finder) Coincident(s *zz.Space, g zz.Mat, gso *GSO, b []zz.Int, found *zz.Vectors) {
	f.approach(s, gso, b, true, found)
	KeepClosest(&s.Meter, g, b, found)
}

// approach sets found to vectors that include the closest, or only those at distance 0.
func (f *Finder) approach(s *zz.Space, gso *GSO, b []zz.Int, onlyCoincident bool, found *zz.Vectors) {
	defer s.Release(s.Mark())
	centres := s.Floats.Take(gso.N)
	targetNorm := gso.centres(b, centres)
	found.Reset(gso.N)
	f.closest = closestVisitor{targetNorm: targetNorm, best: math.Inf(1), found: found, y: s.Coords.Take(gso.N)}
	// The margin must be less than a step, and the coordinates must be exact as floats.
	if !(gso.closestBound(0, targetNorm) < gso.R[0] && targetNorm*gso.maxDualNorm < 0x1p96) {
		budget.Abort(budget.ErrPrecision)
	}
	f.walker.Attach(&s.Meter, gso)
	f.walker.Bound = math.MaxFloat64
	if onlyCoincident {
		f.walker.Bound = gso.closestBound(0, targetNorm)
	}
	f.walker.Walk(0, gso.N, centres, 0, &f.closest)
}

// centres writes the Gram-Schmidt coordinates of -t and returns the norm of t.
func (o *GSO) centres(b []zz.Int, centres []float64) (norm float64) {
	for i := range o.N {
		product := b[i].Float(o.Shift)
		for j, mu := range o.Mu[i*o.N:][:i] {
			product += mu * centres[j] * o.R[j]
		}
		centres[i] = -product / o.R[i]
		norm -= product * centres[i]
	}
	return norm
}

// KeepClosest removes the candidates on which f, evaluated exactly, is not least.
func KeepClosest(meter *budget.Meter, g zz.Mat, b []zz.Int, candidates *zz.Vectors) {
	if candidates.Len() == 1 {
		return
	}
	var least zz.Int
	kept := 0
	for i := range candidates.Len() {
		y := candidates.At(i)
		linear := zz.DotCoords(b, y)
		value := g.Norm(y).Add(linear).Add(linear)
		meter.Tick(len(y) * len(y) * value.Cost())
		if i == 0 || value.Cmp(least) < 0 {
			least, kept = value, 0
		}
		if value.Equal(least) {
			copy(candidates.At(kept), y)
			kept++
		}
	}
	candidates.Truncate(kept)
}
