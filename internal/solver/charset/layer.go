package charset

import (
	"math"
	"slices"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/solver/roots"
)

// A layer is basis vectors start to start+rank-1, projected away from the
// vectors before them.
type layer struct {
	start, rank int
	pairs       int // of minimal vectors
	firstID     int // of its vectors in the set
	reflective  bool
	gram        zz.Mat // its leading block is the layer's Gram matrix
	cross       zz.Mat // products of the layer's basis with all later basis vectors
	products    []zz.Int
	closest     zz.Vectors
	gso         enum.GSO      // for a plain layer of rank above 1
	chamber     roots.Chamber // for a reflective one
	parted      *partedLayer  // nil unless it is plain, and may be searched by parts
}

func (b *Builder) newLayer(reflective bool, norm zz.Int) *layer {
	s, g, rank := b.space, b.projected, b.shortest.Dim
	b.layers = slices.Grow(b.layers, 1)[:len(b.layers)+1]
	l := &b.layers[len(b.layers)-1]
	l.start, l.rank, l.reflective, l.gram = b.start, rank, reflective, g
	l.pairs, l.firstID, l.parted = b.shortest.Len(), b.set.vectors.Len(), nil
	l.cross, l.products = s.Block(g, 0, rank, rank, g.Rows-rank), s.Ints.Take(rank)
	switch {
	case rank == 1:
	case reflective:
		b.system.Set(s, g, &b.shortest)
		l.chamber.HalvedRank = b.rules.HalvedRank
		l.chamber.Set(s, g, &b.system, norm)
	case rank < g.Rows:
		l.gso = enum.Factor(s, g, rank, norm)
	}
	if rank > 1 && !reflective && (rank >= b.rules.PartedRank || rank > b.glueRank()) && (rank < g.Rows || !b.span.Whole()) {
		l.parted = b.partLayer(l, &b.shortest, norm, &b.span)
	}
	return l
}

// searchesByParts reports whether that is likely to be quicker than enumeration: the rank is
// high enough, and there are at most 2^(rank/thinning) cosets.
func (l *layer) searchesByParts(leastRank, thinning int) bool {
	return l.parted != nil && l.rank >= leastRank && len(l.parted.parts) > 1 && l.parted.cosets>>(l.rank/thinning) <= 1
}

// findClosest sets l.closest to the coordinates in l that make b.x, whose later
// coordinates are set, shortest there. A reflective layer keeps the dominant ones.
// If they are more than limit it reports false, and may not have listed them.
func (b *Builder) findClosest(l *layer, limit int) bool {
	switch {
	case b.findClosestAtOnce(l):
	case l.searchesByParts(b.rules.PartedRank, 6):
		return l.parted.closest(b.space, &b.finder, l.products, nil, limit, &l.closest)
	default:
		b.finder.Closest(b.space, l.gram, &l.gso, l.products, &l.closest)
	}
	return l.closest.Len() <= limit
}

// findOrthogonal returns the coordinates in l that make b.x orthogonal to it, or nil.
func (b *Builder) findOrthogonal(l *layer) []int32 {
	if found := b.findClosestAtOnce(l); !found {
		b.finder.Coincident(b.space, l.gram, &l.gso, l.products, &l.closest)
	}
	if l.closest.Len() == 0 {
		return nil
	}
	nearest := l.closest.At(0)
	for i, product := range l.products {
		if !zz.DotCoords(l.gram.Row(i), nearest).Add(product).IsZero() {
			return nil
		}
	}
	return nearest
}

// findClosestAtOnce sets l.products for b.x. It also sets l.closest, and reports true, if
// that needs no enumeration.
func (b *Builder) findClosestAtOnce(l *layer) bool {
	later, meter := b.x[l.start+l.rank:], &b.space.Meter
	zz.DotRows(l.products, &l.cross, later)
	meter.Tick(len(l.cross.E) * l.products[0].Cost())
	l.closest.Reset(l.rank)
	switch {
	case l.rank == 1:
		q, rest := l.products[0].RoundDiv(l.gram.E[0])
		l.closest.PushScalar(-q.Coord())
		if !l.reflective && rest.Add(rest).Equal(l.gram.E[0]) {
			l.closest.PushScalar(-q.Coord() - 1)
		}
	case zz.IsZero(l.products):
		l.closest.Push(meter, nil)
	case l.reflective:
		l.chamber.Closest(l.products, nil, &l.closest)
	default:
		return false
	}
	return true
}

// lift adds to the set all the lifts of a vector of the newest layer, unless they get the
// builder stuck.
func (b *Builder) lift(y []int32) {
	if !b.mayGiveUp {
		if limit := math.MaxInt32 / 2; b.liftUpTo(y, limit) > limit {
			budget.Abort(errTooManyLifts)
		}
		return
	}
	if b.stuck {
		return
	}
	if count := b.liftUpTo(y, max(b.rules.MostLifts, b.rules.DualLifts)); count > b.rules.MostLifts {
		b.heavyLifts += count
		b.stuck = b.heavyLifts > b.rules.DualLifts
	}
}

var errTooManyLifts = budget.TooLarge("one vector of the characteristic set has over a thousand million lifts")

// liftUpTo adds the lifts of a vector and counts them. If they are more than limit, it adds
// none and returns limit+1.
func (b *Builder) liftUpTo(y []int32, limit int) int {
	rest, before := b.x[b.start:], b.set.vectors.Len()
	clear(rest[copy(rest, y):])
	if !b.liftThrough(len(b.layers)-1, before+limit) {
		b.set.vectors.Truncate(before)
		return limit + 1
	}
	return b.set.vectors.Len() - before
}

// liftThrough reports false if the set would grow beyond a size.
func (b *Builder) liftThrough(layers, size int) bool {
	if layers == 0 {
		b.space.Tick(len(b.x))
		b.set.vectors.Push(&b.space.Meter, b.x)
		return b.set.vectors.Len() <= size
	}
	l := &b.layers[layers-1]
	if !b.findClosest(l, size-b.set.vectors.Len()) {
		return false
	}
	for i := range l.closest.Len() {
		copy(b.x[l.start:], l.closest.At(i))
		if !b.liftThrough(layers-1, size) {
			return false
		}
	}
	return true
}
