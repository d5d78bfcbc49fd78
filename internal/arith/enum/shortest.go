package enum

import (
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// A Method chooses between the two floating-point enumerators. They find the same
// vectors, which tests check by forcing each.
type Method int

// The methods.
const (
	BySize Method = iota // depth first in a small tree, batched in a large one
	DepthFirst
	Batched // wherever the coordinates are small enough
)

// A Finder finds shortest and closest vectors, reusing its memory. The zero
// value is ready to use.
type Finder struct {
	Method Method

	walker   Walker
	shortest shortestVisitor
	closest  closestVisitor
}

// A record is the least norm so far, and how many vectors have it. Past the
// limit they are no longer wanted, and only a shorter vector matters.
type record struct {
	norm         zz.Int
	count, limit int // a limit of 0 is none
}

func (r *record) overLimit() bool { return r.limit > 0 && r.count > r.limit }

// floatBound returns the computed norm up to which vectors matter.
func (r *record) floatBound(gso *GSO) float64 {
	if r.overLimit() {
		return gso.floatBound(r.norm.Sub(zz.One))
	}
	return gso.floatBound(r.norm)
}

// shortestVisitor keeps the vectors of least norm outside a sublattice.
type shortestVisitor struct {
	record
	gram    zz.Mat
	exclude *zz.Span    // nil if every vector counts
	found   *zz.Vectors // those of the record's norm; empty while it is over its limit
	x       []int32     // scratch
}

func (v *shortestVisitor) Visit(w *Walker, computed float64) {
	if computed == 0 { // the origin
		return
	}
	w.Coords(v.x, 0, len(v.x))
	if v.exclude != nil && v.exclude.Contains(v.x) {
		return
	}
	norm := w.gso.exactNorm(v.gram, v.x, computed)
	switch order := norm.Cmp(v.norm); {
	case order < 0:
		v.norm, v.count = norm, 0
		w.Bound = v.floatBound(&w.gso)
		v.found.Truncate(0)
	case order > 0 || v.overLimit():
		return
	}
	v.found.Push(w.meter, v.x)
	v.count++
	if v.overLimit() {
		w.Bound = v.floatBound(&w.gso)
		v.found.Truncate(0)
	}
}

// Shortest returns the minimum of the LLL-reduced Gram matrix g. It sets found
// to the minimal vectors, one of each ± pair, in an order that does not depend on
// the number of threads. Given an empty compact list, it may fill that instead,
// leaving out trailing coordinates that are zero.
func (f *Finder) Shortest(s *zz.Space, g zz.Mat, found *zz.Vectors, compact *zz.Compact) zz.Int {
	defer s.Release(s.Mark())
	f.begin(s, g, g.Rows, nil, 0, found)
	f.run(&s.Meter, compact)
	return f.shortest.norm
}

// Minimum is Shortest without the vectors.
func (f *Finder) Minimum(s *zz.Space, g zz.Mat) zz.Int {
	return f.ShortestOutside(s, g, g.Rows, nil, 1, new(zz.Vectors))
}

// ShortestOutside is Shortest among the combinations of the first n basis
// vectors that are not in exclude. If there are more pairs than a positive
// limit, it leaves found empty.
func (f *Finder) ShortestOutside(s *zz.Space, g zz.Mat, n int, exclude *zz.Span, limit int, found *zz.Vectors) zz.Int {
	defer s.Release(s.Mark())
	f.begin(s, g, n, exclude, limit, found)
	f.run(&s.Meter, nil)
	return f.shortest.norm
}

// usesBatches reports whether the tree that begin has set up is for the batched enumerator.
func (f *Finder) usesBatches() bool {
	gso, bound := &f.walker.gso, f.walker.Bound
	switch f.Method {
	case DepthFirst:
		return false
	case Batched:
		return gso.N > 1 && gso.canPack(bound)
	default:
		return gso.N >= branchedRank && gso.canPack(bound) && gso.Nodes(bound) > branchedNodes
	}
}

// run goes through the tree that begin has set up.
func (f *Finder) run(meter *budget.Meter, compact *zz.Compact) {
	gso := &f.walker.gso
	if !f.usesBatches() {
		f.walker.Walk(0, gso.N, nil, 0, &f.shortest)
		return
	}
	list := f.shortestByBranches(meter, gso.Nodes(f.walker.Bound))
	if compact != nil {
		*compact = list
	} else {
		list.MoveTo(meter, f.shortest.found)
	}
}

// begin sets up the walk, with the shortest basis vector that counts as its bound.
func (f *Finder) begin(s *zz.Space, g zz.Mat, n int, exclude *zz.Span, limit int, found *zz.Vectors) {
	found.Reset(n)
	x := s.Coords.Take(n)
	var bound zz.Int
	for i := range n {
		x[i] = 1
		if norm := g.At(i, i); (bound.IsZero() || norm.Cmp(bound) < 0) && (exclude == nil || !exclude.Contains(x)) {
			bound = norm
		}
		x[i] = 0
	}
	gso := Factor(s, g, n, bound)
	f.shortest = shortestVisitor{record: record{norm: bound, limit: limit}, gram: g, exclude: exclude, found: found, x: x[:gso.N]}
	f.walker.Attach(&s.Meter, &gso)
	f.walker.Bound = gso.floatBound(bound)
}

// ErrTooMany is the error of a ball that [IsEndless].
var ErrTooMany = budget.TooLarge("over a thousand million multiples of one vector are within the norm")

// IsEndless reports whether the multiples of the first basis vector of g that are within
// bound have coordinates that no walk can reach.
func IsEndless(g zz.Mat, bound zz.Int) bool {
	return bound.BitLen() > 60 && bound.Cmp(g.E[0].Mul(zz.Of(coordLimit*coordLimit))) >= 0
}

// beginEndless is Within for an endless ball. It visits those multiples, as a walk would at
// first, which serves a visitor that wants only some vectors.
func beginEndless(s *zz.Space, g zz.Mat, visit func(x []int32, norm zz.Int) bool) {
	x := s.Coords.Take(g.Rows)
	for k := int64(1); k < coordLimit; k++ {
		s.Tick(20 * g.E[0].Cost())
		x[0] = int32(k)
		more := visit(x, g.E[0].Mul(zz.Of(k*k)))
		if !more {
			return
		}
	}
	budget.Abort(ErrTooMany)
}

// Within hands visit each non-zero vector of norm at most bound, one of each ±
// pair, until it returns false. g must be LLL-reduced. x is reused. If the ball
// IsEndless, it aborts with ErrTooMany unless visit ends it.
func Within(s *zz.Space, g zz.Mat, bound zz.Int, visit func(x []int32, norm zz.Int) bool) {
	if bound.Sign() <= 0 {
		return
	}
	defer s.Release(s.Mark())
	if IsEndless(g, bound) {
		beginEndless(s, g, visit)
		return
	}
	gso := Factor(s, g, g.Rows, bound)
	if gso.N == 0 {
		return
	}
	x := s.Coords.Take(g.Rows)
	walker := Walker{Bound: gso.floatBound(bound)}
	walker.Attach(&s.Meter, &gso)
	walker.Walk(0, gso.N, nil, 0, VisitorFunc(func(w *Walker, computed float64) {
		if computed == 0 { // the origin
			return
		}
		w.Coords(x, 0, gso.N)
		norm := gso.exactNorm(g, x, computed)
		if norm.Cmp(bound) > 0 {
			return
		}
		more := visit(x, norm)
		if !more {
			w.Bound = -1
		}
	}))
}
