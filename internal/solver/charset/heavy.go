package charset

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// Some lattices have sets of a million vectors, nearly all of which only say how the others
// are glued. The rules in this file leave those out. Each is decided by counts and indices,
// which are properties of the class, and gives the class a new version.

// goWithoutGlue notes that the set may generate only a sublattice, by a rule of this file.
func (b *Builder) goWithoutGlue() {
	b.set.GlueDropped, b.set.TracksGlue = true, true
	b.set.Novelty |= OfSolver2
}

// addLifts adds the lifts of vectors of the newest layer, and reports whether it added all.
// It leaves out the vectors with very many lifts, if those are too many in all and the
// other vectors span the layer.
func (b *Builder) addLifts(vectors *zz.Vectors) (complete bool) {
	var heavy []int
	for i := range vectors.Len() {
		if count := b.liftUpTo(vectors.At(i), b.rules.MostLifts); count > b.rules.MostLifts {
			heavy = append(heavy, i)
		}
		b.noteLine(int32(i))
		if b.checkSize(); b.stuck {
			return false
		}
	}
	// Without mirrors, v and -v have as many lifts.
	if heavy != nil && b.set.Mirrors.Len() == 0 && b.spansWithout(vectors, heavy) && b.haveMoreLifts(vectors, heavy, b.rules.GluePairs) {
		b.goWithoutGlue()
		return false
	}
	for _, i := range heavy {
		b.lift(vectors.At(i))
		b.noteLine(int32(i))
	}
	return true
}

// checkSize gets the builder stuck if the layers after the first have too many vectors. Those
// are never taken out again, so it does not matter in which order they come.
func (b *Builder) checkSize() {
	if b.mayGiveUp && len(b.layers) > 1 && b.set.vectors.Len()-b.layers[1].firstID > b.rules.MostLifted {
		b.stuck = true
	}
}

// spansWithout reports whether the vectors span, but for those at some ascending positions.
func (b *Builder) spansWithout(vectors *zz.Vectors, omitted []int) bool {
	s := b.space
	defer s.Release(s.Mark())
	var kept []int
	for i := range vectors.Len() {
		if len(omitted) > 0 && omitted[0] == i {
			omitted = omitted[1:]
		} else {
			kept = append(kept, i)
		}
	}
	span := s.NewSpan(vectors.Dim)
	return span.AddUntil(s, len(kept), func(i int) []int32 { return vectors.At(kept[i]) }, func() bool { return span.Corank() == 0 })
}

// haveMoreLifts reports whether the vectors at some positions have more than limit lifts in all.
func (b *Builder) haveMoreLifts(vectors *zz.Vectors, positions []int, limit int) bool {
	before := b.set.vectors.Len()
	for _, i := range positions {
		limit -= b.liftUpTo(vectors.At(i), limit)
		b.set.vectors.Truncate(before)
		if limit < 0 {
			return true
		}
	}
	return false
}

// tradeGlueForDual replaces very many glue vectors by the dual's short vectors, if those
// are enough to show the structure. The set has one layer and no mirrors.
func (b *Builder) tradeGlueForDual() {
	set := &b.set
	minimal, end, groups, novelty := set.Groups[0].End, set.Len(), len(set.Groups), set.Novelty
	b.addDualMinima()
	if n := set.Gram.Rows; set.Len()-end <= 2*n*n {
		set.vectors.Truncate(end)
		set.Groups, set.Novelty, set.HasDualMinima = set.Groups[:groups], novelty, false
		return
	}
	count := set.Len() - (end - minimal)
	copy(set.vectors.Coords[minimal*set.vectors.Dim:], set.vectors.Coords[end*set.vectors.Dim:])
	set.vectors.Truncate(count)
	set.Groups = slices.Delete(set.Groups, 1, groups)
	for i := 1; i < len(set.Groups); i++ {
		set.Groups[i].Start -= end - minimal
		set.Groups[i].End -= end - minimal
	}
	b.goWithoutGlue()
}

// mendGlue applies those of the rules that look at the finished set.
func (b *Builder) mendGlue() {
	set := &b.set
	mayUseDual := set.Mirrors.Len() == 0 && !b.det.Is(1)
	if mayUseDual && set.OneLayer && set.Len()-set.Groups[0].End > 2*b.rules.HeavyGluePairs {
		b.tradeGlueForDual()
	}
	if !set.GlueDropped {
		return
	}
	b.measureIndex()
	if !set.HasDualMinima && set.Index.Cmp(zz.Of(int64(b.rules.RestrictIndex))) > 0 && set.Mirrors.Len() == 0 && (set.OneLayer || b.GroupOnly) {
		b.goWithoutGlue()
		if mayUseDual {
			b.addDualMinima()
			b.measureIndex()
		}
	}
}
