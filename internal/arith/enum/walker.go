package enum

import (
	"math"

	"github.com/latcat/latcat/internal/budget"
)

// A Visitor receives the leaves of a walk. It may lower the walker's Bound, and
// ends the walk by making it negative.
type Visitor interface {
	Visit(w *Walker, computedNorm float64)
}

// VisitorFunc makes a function a Visitor.
type VisitorFunc func(w *Walker, computedNorm float64)

// Visit calls f.
func (f VisitorFunc) Visit(w *Walker, computedNorm float64) { f(w, computedNorm) }

// A level is the state of one coordinate on the path to the current node.
type level struct {
	x, centre float64 // x is an integer
	step      float64 // to the next sibling, zigzagging away from the centre
	above     float64 // the partial norm of the levels above
	share     float64 // of Bound, that the norm from this level up may take
	r         float64 // the Gram-Schmidt norm
	stale     int     // the highest coordinate changed since this level's sums were made
}

// A Walker does Fincke-Pohst enumeration depth first, in the order of Schnorr and
// Euchner: the children nearest the centre come first, so that a bound which falls
// with each find falls soon. The zero value is ready for Attach.
type Walker struct {
	// Bound is the greatest computed norm to visit, on the scale of the GSO. To miss
	// no vector it must allow for rounding, as floatBound does.
	Bound float64
	// Shares, if set, prunes the tree for reduction: level i keeps within Shares[i]·Bound.
	// A walk with it proves nothing.
	Shares []float64

	gso    GSO
	meter  *budget.Meter
	levels []level
	sums   []float64 // sums[i*(N+1)+j] is level i's centre as coordinates j and up make it
}

// Attach points the walker at a basis, whose slices it shares. It leaves Bound alone.
func (w *Walker) Attach(meter *budget.Meter, gso *GSO) {
	n := gso.N
	w.gso, w.meter = *gso, meter
	if len(w.levels) < n {
		w.levels, w.sums = make([]level, n), make([]float64, n*(n+1))
	}
}

// coordLimit is above the size of any coordinate that a walk hands out.
const coordLimit = 1 << 30

// Coords writes coordinates from to to-1 of the current leaf into x. It aborts with
// budget.ErrPrecision if one reaches coordLimit.
func (w *Walker) Coords(x []int32, from, to int) {
	for i := from; i < to; i++ {
		c := w.levels[i].x
		if math.Abs(c) >= coordLimit {
			budget.Abort(budget.ErrPrecision)
		}
		x[i] = int32(c)
	}
}

// Walk visits every choice of coordinates lo to hi-1 whose computed norm, on
// top of base, is within Bound. Level i is centred on centres[i]. With nil
// centres, base must be 0 and the walk is about the origin. It visits that first, as
// the only leaf whose computed norm is 0, and then only that one of ±x whose last
// non-zero coordinate is positive.
func (w *Walker) Walk(lo, hi int, centres []float64, base float64, visitor Visitor) {
	n, levels := w.gso.N, w.levels[:hi]
	for i := lo; i < hi; i++ {
		levels[i].r, levels[i].stale = w.gso.R[i], hi-1
		w.sums[i*(n+1)+hi], levels[i].share = 0, 1
		if w.Shares != nil {
			levels[i].share = w.Shares[i]
		}
		if centres != nil {
			w.sums[i*(n+1)+hi] = centres[i]
		}
	}
	k, nodes := hi-1, 0
	levels[k].enter(w.sums[k*(n+1)+hi], base)
	for {
		at := &levels[k]
		offset := at.x - at.centre
		norm := at.above + offset*offset*at.r
		switch {
		case norm > w.Bound*at.share:
			k++
			if k == hi {
				w.meter.Tick(10 * nodes)
				return
			}
			at = &levels[k]
		case k > lo:
			k--
			at = &levels[k]
			sums, mu := w.sums[k*(n+1):][:hi+1], w.gso.Mu[k*n:][:hi]
			centre := sums[at.stale+1]
			for j := at.stale; j > k; j-- {
				centre -= levels[j].x * mu[j]
				sums[j] = centre
			}
			if k > lo {
				levels[k-1].stale = max(levels[k-1].stale, at.stale)
			}
			at.stale = k + 1
			at.enter(centre, norm)
			continue
		default:
			visitor.Visit(w, norm)
		}
		nodes++
		if nodes == 1<<12 {
			w.meter.Tick(20 * nodes)
			nodes = 0
		}
		if at.above == 0 && centres == nil {
			at.x++ // all later coordinates are zero, so -x is not wanted
		} else {
			at.x += at.step
			at.step = -at.step - math.Copysign(1, at.step)
		}
	}
}

// enter starts a level at the integer nearest its centre.
func (l *level) enter(centre, above float64) {
	l.centre, l.above = centre, above
	l.x = math.RoundToEven(centre)
	l.step = math.Copysign(1, centre-l.x)
}

// WalkBelow visits the vectors that end in x[split:], which is not zero and has the
// computed norm base. It needs split floats of room in centres.
func (w *Walker) WalkBelow(split int, x []int32, base float64, centres []float64, visitor Visitor) {
	n := w.gso.N
	for j := split; j < n; j++ {
		w.levels[j].x = float64(x[j])
	}
	for i := range split {
		centres[i] = 0
		for j := n - 1; j >= split; j-- { // as Walk adds them, so that ties round alike
			centres[i] -= float64(x[j]) * w.gso.Mu[i*n+j]
		}
	}
	w.Walk(0, split, centres, base, visitor)
}
