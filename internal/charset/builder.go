package charset

import (
	"github.com/latcat/latcat/internal/enum"
	"github.com/latcat/latcat/internal/reduce"
	"github.com/latcat/latcat/internal/roots"
	"github.com/latcat/latcat/internal/zz"
)

// gluePairs is the most shortest vectors outside a sublattice that are worth
// having. Without them the search meets the glue only at its leaves, which is
// correct but can be very slow. It shapes canonical forms.
const gluePairs = 1 << 19

// A Builder makes one Set at a time, reusing its memory. The zero value is
// ready to use.
type Builder struct {
	space  *zz.Space
	set    Set
	det    zz.Int // of the lattice of the set, or 0 if not known
	layers []layer
	finder enum.Finder
	system roots.System

	// projected is the primitive Gram matrix of basis vectors start and up,
	// projected away from the layers so far. It is always LLL-reduced.
	projected zz.Mat
	start     int
	rebased   bool       // whether set.Gram lags behind set.Basis
	shortest  zz.Vectors // in the coordinates of projected
	x         []int32    // the vector being lifted
}

// Build returns the set of the lattice with the given primitive Gram matrix.
func (b *Builder) Build(s *zz.Space, gram zz.Mat, det zz.Int) *Set {
	b.space = s
	norm := b.begin(gram)
	minimum, kissing := norm, 2*b.shortest.Len()
	dual, useDual := b.betterDual(gram, det, minimum)
	if useDual {
		gram = dual
		norm = b.begin(gram)
	}
	set := &b.set
	set.Dual, set.Minimum, set.Kissing = useDual, minimum, kissing
	set.Hash = minimum.Hash(uint64(kissing))
	if b.det = det; useDual {
		b.det = zz.Int{}
	}
	for {
		rank := b.addLayer(norm)
		if b.start += rank; b.start == gram.Rows {
			break
		}
		b.projected = s.Project(b.projected, rank)
		norm = b.findShortest()
	}
	set.OneLayer = len(b.layers) == 1
	b.settlePairs()
	if b.rebased {
		set.Gram = s.Gram(set.Basis, gram)
	}
	return set
}

// Trim lets go of the memory of a large lattice.
func (b *Builder) Trim() {
	b.set.Stored.Trim()
	b.set.Mirrors.Trim()
	b.shortest.Trim()
	for i := range b.layers {
		b.layers[i].closest.Trim()
	}
}

// begin reduces the lattice, finds its minimal vectors and returns their norm.
func (b *Builder) begin(gram zz.Mat) zz.Int {
	s, set, n := b.space, &b.set, gram.Rows
	set.Gram, set.Basis = s.Copy(gram), s.Identity(n)
	reduce.LLL(s, set.Gram, set.Basis, 0)
	set.Stored.Reset(n)
	set.Mirrors.Reset(n)
	set.Groups, set.WeylOrder, set.Index, set.Paired = set.Groups[:0], zz.One, zz.One, true
	b.layers, b.projected, b.start, b.rebased, b.x = b.layers[:0], set.Gram, 0, false, s.Coords.Take(n)
	return b.findShortest()
}

func (b *Builder) findShortest() zz.Int {
	s, g := b.space, b.projected
	if g.Rows == 1 {
		b.shortest.Reset(1)
		b.shortest.PushScalar(1)
		return g.E[0]
	}
	if g.Rows >= reduce.StrongRank {
		mark := s.Mark()
		if change := s.Identity(g.Rows); reduce.Strengthen(s, g, change, zz.Int{}) {
			b.follow(change)
		}
		s.Release(mark)
	}
	return b.finder.Shortest(s, g, &b.shortest)
}

// addLayer turns the minimal vectors of the projection into a layer, adds the
// layer's vectors to the set and returns its rank.
func (b *Builder) addLayer(norm zz.Int) int {
	s, set := b.space, &b.set
	reflective := b.keepReflective(norm)
	count := b.shortest.Len()
	span := b.adapt()
	l := b.newLayer(reflective, norm)
	set.Hash = norm.Hash(zz.Mix(zz.Mix(set.Hash, uint64(l.rank)), uint64(count)))
	if reflective {
		b.addWalls(l, norm)
	} else if len(b.layers) == 1 && l.rank == set.Gram.Rows {
		set.Stored, b.shortest = b.shortest, set.Stored // nothing to lift
		set.Groups = append(set.Groups, Group{End: set.Len()})
	} else {
		b.addGroup(&b.shortest, true)
	}
	for !span.Whole() {
		if reflective {
			l.chamber.Closest(s.Ints.Take(l.rank), &span, &b.shortest)
		} else {
			b.finder.ShortestOutside(s, l.gram, l.rank, &span, gluePairs, &b.shortest)
		}
		if b.shortest.Len() == 0 {
			set.Index = set.Index.Mul(span.Index())
			break
		}
		b.addGroup(&b.shortest, !reflective)
		span.AddAll(s, &b.shortest)
	}
	return l.rank
}

// addWalls adds the simple roots of the newest layer.
func (b *Builder) addWalls(l *layer, norm zz.Int) {
	b.unpair()
	set, first := &b.set, b.set.Len()
	add := func(root []int32) {
		b.reflects(root, norm, len(b.layers)-1)
		set.Mirrors.Push(&b.space.Meter, b.x)
		b.lift(root)
	}
	if l.rank == 1 {
		add([]int32{1})
		set.WeylOrder = set.WeylOrder.Add(set.WeylOrder)
	} else {
		for _, root := range b.system.Simple {
			add(root.Vector)
		}
		for _, t := range b.system.Types {
			set.WeylOrder = set.WeylOrder.Mul(t.WeylOrder())
		}
	}
	set.Groups = append(set.Groups, Group{first, set.Stored.Len(), true})
	set.Hash = set.WeylOrder.Hash(set.Hash)
}

// addGroup adds vectors of the newest layer, and their negatives if asked.
func (b *Builder) addGroup(vectors *zz.Vectors, negatives bool) {
	set := &b.set
	first := set.Len()
	set.Stored.Grow(&b.space.Meter, vectors.Len())
	for i := range vectors.Len() {
		b.lift(vectors.At(i))
	}
	if negatives && !set.Paired { // the chamber is not symmetric, so these lift differently
		for i := range vectors.Len() {
			negate(vectors.At(i))
			b.lift(vectors.At(i))
		}
	}
	set.Groups = append(set.Groups, Group{Start: first, End: set.Len()})
}

func negate(x []int32) {
	for i := range x {
		x[i] = -x[i]
	}
}
