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
	b.set.GlueDropped, b.set.TracksGlue, b.set.Version = true, true, 2
}

// skipsGlue reports whether the glue of a layer is not even looked for: the rank is so
// high that it may be out of reach, and the index so low that it can hide little.
func (b *Builder) skipsGlue(l *layer, span *zz.Span) bool {
	rank := b.rules.DualRank
	if b.forms != nil {
		rank = b.rules.StructureGlueRank
	}
	return !l.reflective && l.rank > rank && span.Index().Cmp(zz.Of(int64(b.rules.RestrictIndex))) <= 0
}

// addLifts adds the lifts of vectors of the newest layer, and reports whether it added all.
// It leaves out the vectors with very many lifts, if those are too many in all and the
// other vectors span the layer.
func (b *Builder) addLifts(vectors *zz.Vectors) (complete bool) {
	s, all := b.space, &b.set.vectors
	var heavy, light []int
	lifts := 0
	for i := range vectors.Len() {
		before := all.Len()
		b.lift(vectors.At(i))
		if count := all.Len() - before; count > b.rules.MostLifts {
			all.Truncate(before)
			heavy, lifts = append(heavy, i), lifts+count
		}
		b.noteLine(int32(i))
	}
	if lifts > b.rules.GluePairs {
		for i, rest := 0, heavy; i < vectors.Len(); i++ {
			if len(rest) > 0 && rest[0] == i {
				rest = rest[1:]
			} else {
				light = append(light, i)
			}
		}
		defer s.Release(s.Mark())
		span := s.NewSpan(vectors.Dim)
		spans := span.AddUntil(s, len(light), func(i int) []int32 { return vectors.At(light[i]) }, func() bool { return span.Corank() == 0 })
		if spans && b.set.Mirrors.Len() == 0 { // so that v and -v have as many lifts
			b.goWithoutGlue()
			return false
		}
	}
	for _, i := range heavy {
		b.lift(vectors.At(i))
		b.noteLine(int32(i))
	}
	return true
}

// tradeGlueForDual replaces very many glue vectors by the dual's short vectors, if those
// are enough to show the structure. The set has one layer and no mirrors.
func (b *Builder) tradeGlueForDual() {
	set := &b.set
	minimal, end, groups, version := set.Groups[0].End, set.Len(), len(set.Groups), set.Version
	b.addDualMinima()
	if n := set.Gram.Rows; set.Len()-end <= 2*n*n {
		set.vectors.Truncate(end)
		set.Groups, set.Version, set.HasDualMinima = set.Groups[:groups], version, false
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
