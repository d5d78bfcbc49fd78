package charset

import (
	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
)

// A side is a lattice or its dual, which have the same automorphisms.
type side struct {
	gram   zz.Mat // primitive
	det    zz.Int // or 0 if not known
	forms  *Forms
	isDual bool
}

// dual returns the dual of a lattice, in the dual basis.
func (l side) dual(s *zz.Space) side {
	dual := side{gram: s.Dual(l.gram), isDual: true}
	if l.forms != nil {
		dual.forms = l.forms.InBasis(s, dual.gram) // whose rows are the dual basis, scaled
		dual.forms.makePrimitive()
	}
	return dual
}

// betterDual reports whether the lattice has many minimal vectors and the dual is spanned by
// far fewer. Only a dual with a smaller Hermite invariant is looked at, which is much cheaper
// to rule out than its minimal vectors are to list.
func (b *Builder) betterDual(gram zz.Mat, det, minimum zz.Int) bool {
	if b.minimalPairs() < b.rules.DualPairs || det.Is(1) || b.forms != nil {
		return false
	}
	if b.GroupOnly && (minimum.Is(1) || minimum.Is(2)) {
		return false // roots cost nothing, however many
	}
	s, n := b.space, gram.Rows
	if b.ignoresDual(minimum) {
		b.novelty |= OfSolver2
		return false
	}
	defer s.Release(s.Mark())
	reduced, basis := s.Dual(b.set.Gram), s.Identity(n)
	reduce.LLL(s, reduced, basis, 0)
	if !isSparser(s, reduced, det, minimum) {
		return false
	}
	reduce.Strengthen(s, reduced, basis, zz.Int{})
	var minimal zz.Vectors
	defer minimal.Free(&s.Meter)
	b.finder.Shortest(s, reduced, &minimal, nil)
	span := s.NewSpan(n)
	if 2*minimal.Len() >= b.minimalPairs() {
		return false
	}
	span.AddAll(s, &minimal)
	if span.Corank() > 0 {
		return false
	}
	if b.needsLessGlue(span.Index()) {
		b.novelty |= OfSolver2
		return false
	}
	return true
}

// needsLessGlue reports whether the dual's minimal vectors generate a sublattice of so high
// an index that its glue may not be kept, while those at hand give a lower one.
func (b *Builder) needsLessGlue(dualIndex zz.Int) bool {
	if dualIndex.Cmp(zz.Of(int64(b.rules.GluePairs))) <= 0 {
		return false
	}
	span := b.space.NewSpan(b.set.Gram.Rows)
	b.addMinimalUntil(&span, span.Whole)
	return span.Corank() == 0 && span.Index().Cmp(dualIndex) < 0
}

// addMinimalUntil adds minimal vectors to a span, and reports whether it came to be done.
func (b *Builder) addMinimalUntil(span *zz.Span, done func() bool) bool {
	s, n := b.space, b.set.Gram.Rows
	at, room := b.shortest.At, s.Coords.Take(n+simd.Overrun)
	if b.compact.Len() > 0 {
		at = func(i int) []int32 { return b.compact.Widen(room, i, i+1)[:n] }
	}
	return span.AddUntil(s, b.minimalPairs(), at, done)
}

// ignoresDual reports whether the rank is so high that the dual's minimal vectors may be
// out of reach, while those at hand will do: they span, and so make the only layer.
func (b *Builder) ignoresDual(minimum zz.Int) bool {
	s, n, rank := b.space, b.set.Gram.Rows, b.rules.DualRank
	if minimum.Is(1) || minimum.Is(2) {
		rank = b.rules.DualRootRank
	}
	if n <= rank {
		return false
	}
	defer s.Release(s.Mark())
	span := s.NewSpan(n)
	return b.addMinimalUntil(&span, func() bool { return span.Corank() == 0 })
}

// isSparser reports whether a reduced lattice has a smaller Hermite invariant
// than one with the given determinant and minimum.
func isSparser(s *zz.Space, reduced zz.Mat, det, minimum zz.Int) bool {
	n, minors := reduced.Rows, s.Copy(reduced)
	s.Eliminate(minors, n)
	// A norm t is small enough if tⁿ/det(dual) < minimumⁿ/det.
	limit := minimum.Pow(n).Mul(minors.At(n-1, n-1))
	small := func(t zz.Int) bool { return t.Pow(n).Mul(det).Cmp(limit) < 0 }
	low, high := zz.Int{}, reduced.At(0, 0)
	if small(high) {
		return true
	}
	for !high.Sub(low).Is(1) {
		s.Tick(limit.Cost())
		if middle := low.Add(high).Quo(zz.Of(2)); small(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	if reduced.IsEven() {
		low = low.Sub(zz.Of(low.Residue(2)))
	}
	found := false
	if low.Sign() > 0 {
		reduce.Strengthen(s, reduced, s.Identity(n), low)
		enum.Within(s, reduced, low, func([]int32, zz.Int) bool {
			found = true
			return false
		})
	}
	return found
}
