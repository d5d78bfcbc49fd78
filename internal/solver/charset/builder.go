package charset

import (
	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/roots"
	"github.com/latcat/latcat/internal/solver/rules"
)

// A Builder makes one Set at a time, reusing its memory. The zero value is
// ready to use.
type Builder struct {
	// GroupOnly allows a set that every automorphism preserves, but that is not a
	// function of the class.
	GroupOnly bool
	// Structure, unless it is nil, is that of the lattice; see structure.go.
	Structure *form.Structure

	space   *zz.Space
	rules   *rules.Rules
	set     Set
	novelty Novelty // of the decisions before the set is begun
	det     zz.Int  // of the lattice of the set, or 0 if not known
	input   zz.Mat  // the Gram matrix that Build was given, or that of the dual basis
	forms   *Forms  // in that basis, or nil
	layers  []layer
	finder  enum.Finder
	system  roots.System

	// projected is the primitive Gram matrix of basis vectors start and up,
	// projected away from the layers so far. It is always LLL-reduced.
	projected zz.Mat
	start     int
	rebased   bool       // whether set.Gram lags behind set.Basis
	shortest  zz.Vectors // in the coordinates of projected
	compact   zz.Compact // in place of shortest, until tryPairing is called
	span      zz.Span    // of the newest layer's vectors so far
	x         []int32    // the vector being lifted

	// While it may give up, the builder gets stuck on a set that would be too large, or
	// that lacks glue which the search needs.
	mayGiveUp, stuck bool
	heavyLifts       int // so far, of the vectors with more than MostLifts
}

// Build returns the set of the lattice with the given primitive Gram matrix.
//
// It is the set of the lattice or of its dual, whichever betterDual prefers. If that one gets
// the builder stuck, it is the other: duality turns much glue into little, and reverses the
// order of the layers. If both do, it is the first after all, whatever that costs.
func (b *Builder) Build(s *zz.Space, r *rules.Rules, gram zz.Mat, det zz.Int) *Set {
	b.space, b.rules, b.novelty, b.finder.Method = s, r, 0, enum.BySize
	if r.BatchAll {
		b.finder.Method = enum.Batched
	}
	lattice := side{gram: gram, det: det}
	if b.Structure != nil {
		lattice.forms, b.novelty = FormsOf(s, b.Structure, gram), OfSolver2
	}
	first, norm := lattice, b.begin(lattice)
	b.set.Minimum, b.set.Kissing = norm, 2*b.minimalPairs()
	if b.betterDual(gram, det, norm) {
		first = lattice.dual(s)
		b.compact.Free(&s.Meter)
		norm = b.begin(first)
	}
	if b.finish(first, norm, b.novelty, !det.Is(1)) {
		return &b.set
	}
	second := lattice
	if !first.isDual {
		second = lattice.dual(s)
	}
	if !b.finish(second, b.begin(second), OfSolver3, true) {
		b.finish(first, b.begin(first), b.novelty, false)
	}
	return &b.set
}

// finish builds the set of a side from its minimal vectors, and reports false if it got stuck.
func (b *Builder) finish(of side, norm zz.Int, novelty Novelty, mayGiveUp bool) bool {
	s, set := b.space, &b.set
	set.Dual, set.Hash, set.Novelty = of.isDual, set.Minimum.Hash(uint64(set.Kissing)), novelty
	b.det, b.mayGiveUp, b.stuck, b.heavyLifts = of.det, mayGiveUp, false, 0
	paired := b.tryPairing(norm)
	if paired {
		return true
	}
	for {
		rank := b.addLayer(norm)
		if b.stuck {
			return false
		}
		b.start += rank
		if b.start == of.gram.Rows {
			break
		}
		b.projected = s.Project(b.projected, rank)
		norm = b.findShortest(nil)
	}
	set.OneLayer = len(b.layers) == 1
	if b.rebased {
		set.Gram = s.Gram(set.Basis, of.gram)
	}
	b.mendGlue()
	if b.forms != nil {
		set.Forms, set.Hash = b.forms.InBasis(s, set.Basis), zz.Mix(set.Hash, b.forms.Hash)
	}
	return true
}

// measureIndex replaces set.Index, which so far is the product of the layers'
// indices, by the index of what the finished set generates. That can be less: two
// lifts of one vector of a later layer differ by a vector of an earlier layer, and
// it may be the very glue that the earlier layer went without.
//
// Solver 1 took the product for the index. Only restriction depends on it, so only a
// set that is large enough for that gets a new version.
func (b *Builder) measureIndex() {
	s, set := b.space, &b.set
	defer s.Release(s.Mark())
	span := s.NewSpan(set.Gram.Rows)
	span.AddAll(s, &set.vectors)
	if !span.Index().Equal(set.Index) && set.Len() >= b.rules.RestrictFrom {
		set.Novelty |= OfSolver2
	}
	set.Index = span.Index()
}

// Trim lets go of the memory of a large lattice.
func (b *Builder) Trim() {
	b.set.vectors.Trim()
	b.set.pairs, b.set.room, b.compact = zz.Compact{}, nil, zz.Compact{}
	b.set.Mirrors.Trim()
	if cap(b.set.lines) > 1<<12 {
		b.set.lines = nil
	}
	b.shortest.Trim()
	for i := range b.layers {
		b.layers[i].closest.Trim()
	}
}

// begin reduces the lattice, finds its minimal vectors and returns their norm.
func (b *Builder) begin(of side) zz.Int {
	s, set, n := b.space, &b.set, of.gram.Rows
	b.input, b.forms, set.Forms = of.gram, of.forms, nil
	set.Gram, set.Basis = s.Copy(of.gram), s.Identity(n)
	reduce.Basis(s, set.Gram, set.Basis)
	set.vectors.Reset(n)
	set.Mirrors.Reset(n)
	set.lines, set.blocks = set.lines[:0], set.blocks[:0]
	set.pairs, b.compact = zz.Compact{}, zz.Compact{}
	set.Groups, set.WeylOrder, set.Index = set.Groups[:0], zz.One, zz.One
	set.GlueDropped, set.TracksGlue, set.HasDualMinima = false, false, false
	b.layers, b.projected, b.start, b.rebased, b.x = b.layers[:0], set.Gram, 0, false, s.Coords.Take(n)
	return b.findShortest(&b.compact)
}

func (b *Builder) minimalPairs() int { return b.shortest.Len() + b.compact.Len() }

// findShortest lists the minimal vectors of the projection, in b.shortest or else in
// compact, and returns their norm.
func (b *Builder) findShortest(compact *zz.Compact) zz.Int {
	s, g := b.space, b.projected
	if g.Rows == 1 {
		b.shortest.Reset(1)
		b.shortest.PushScalar(1)
		return g.E[0]
	}
	if g.Rows >= reduce.StrongRank {
		mark := s.Mark()
		change := s.Identity(g.Rows)
		changed := reduce.Strengthen(s, g, change, zz.Int{})
		if changed {
			b.changeBasis(change)
		}
		s.Release(mark)
	}
	return b.finder.Shortest(s, g, &b.shortest, compact)
}

// addLayer turns the minimal vectors of the projection into a layer, adds the
// layer's vectors to the set and returns its rank.
func (b *Builder) addLayer(norm zz.Int) int {
	set := &b.set
	reflective := b.keepReflective(norm)
	count := b.shortest.Len()
	b.span = b.moveLayerToFront()
	span := &b.span
	l := b.newLayer(reflective, norm)
	set.blocks = append(set.blocks, layerBlock{l.start, l.rank, l.gram})
	b.hashLayer(norm, l.rank, count)
	if reflective {
		b.addWalls(l, norm)
	} else {
		b.addGroup(&b.shortest, true)
		set.Groups[len(set.Groups)-1].IsMinimal = true
	}
	b.addGlue(l, span)
	return l.rank
}

func (b *Builder) hashLayer(norm zz.Int, rank, pairs int) {
	b.set.Hash = norm.Hash(zz.Mix(zz.Mix(b.set.Hash, uint64(rank)), uint64(pairs)))
}

// addWalls adds the simple roots of the newest layer.
func (b *Builder) addWalls(l *layer, norm zz.Int) {
	set, first := &b.set, b.set.vectors.Len()
	add := func(root []int32) {
		b.reflects(root, norm, len(b.layers)-1) // true; it leaves the mirror in b.x
		set.Mirrors.Push(&b.space.Meter, b.x)
		b.lift(root)
		b.noteLine(0)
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
	set.Groups = append(set.Groups, Group{Start: first, End: set.vectors.Len(), Walls: true})
	set.Hash = set.WeylOrder.Hash(set.Hash)
}

// addGroup adds vectors of the newest layer, and their negatives if asked.
func (b *Builder) addGroup(vectors *zz.Vectors, negatives bool) {
	all, meter := &b.set.vectors, &b.space.Meter
	first := all.Len()
	all.Grow(meter, 2*vectors.Len())
	complete := b.addLifts(vectors)
	switch {
	case !negatives || b.stuck:
	case b.set.Mirrors.Len() == 0:
		for i, end := first, all.Len(); i < end; i++ {
			negate(all.Push(meter, all.At(i)))
			b.noteLine(b.set.lines[i])
		}
	default: // the chamber is not symmetric, so these lift differently
		for i := range vectors.Len() {
			negate(vectors.At(i))
			b.lift(vectors.At(i))
			b.noteLine(int32(i))
		}
	}
	b.checkSize()
	group := Group{Start: first, End: all.Len(), layer: len(b.layers) - 1}
	if negatives && complete { // otherwise some lines have no vector here
		group.Lines = vectors.Len()
	}
	b.set.Groups = append(b.set.Groups, group)
}

func negate(x []int32) {
	for i := range x {
		x[i] = -x[i]
	}
}
