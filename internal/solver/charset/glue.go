package charset

import "github.com/latcat/latcat/internal/arith/zz"

// addGlue adds the shortest vectors of the newest layer outside what its vectors so far
// generate, until they generate it or a rule says to go without.
func (b *Builder) addGlue(l *layer, span *zz.Span) {
	for !span.Whole() && !b.stuck {
		if !b.skipsGlue(l, span) {
			b.findGlue(l, span, b.rules.GluePairs)
		} else if !b.regainsGlue(l, span) {
			b.goWithoutGlue()
			return
		}
		if b.shortest.Len() == 0 {
			b.set.Index, b.set.GlueDropped = b.set.Index.Mul(span.Index()), true
			return
		}
		b.addGroup(&b.shortest, !l.reflective)
		span.AddAll(b.space, &b.shortest)
	}
}

// findGlue sets b.shortest to those vectors, or empties it if they are more than so many pairs.
func (b *Builder) findGlue(l *layer, span *zz.Span, pairs int) {
	s := b.space
	switch {
	case l.reflective:
		l.chamber.Closest(s.Ints.Take(l.rank), span, &b.shortest)
	case l.parted != nil && (b.skipsGlue(l, span) || l.searchesByParts(b.rules.PartedRank, 3)):
		l.parted.shortestOutside(s, &b.finder, span, pairs, &b.shortest)
	default:
		b.finder.ShortestOutside(s, l.gram, l.rank, span, pairs, &b.shortest)
	}
}

// skipsGlue reports whether the glue of a layer is not enumerated: the rank is so high that
// it may be out of reach, and the index so low that it usually hides little.
func (b *Builder) skipsGlue(l *layer, span *zz.Span) bool {
	return !l.reflective && l.rank > b.glueRank() && span.Index().Cmp(zz.Of(int64(b.rules.RestrictIndex))) <= 0
}

// glueRank returns the rank above which glue may be skipped.
func (b *Builder) glueRank() int {
	if b.forms != nil {
		return b.rules.StructureGlueRank
	}
	return b.rules.DualRank
}

// regainsGlue reports whether glue that skipsGlue would leave out is needed and within reach,
// and then leaves it in b.shortest. Glue that is needed but not within reach gets the builder
// stuck, unless the dual may be out of reach too.
func (b *Builder) regainsGlue(l *layer, span *zz.Span) bool {
	if !b.hasManyRivals(l, int64(span.Index().Coord())) {
		return false
	}
	if l.parted != nil {
		if b.findGlue(l, span, b.rules.RegainedPairs); b.shortest.Len() > 0 {
			b.set.Novelty |= RegainedGlue
			return true
		}
	}
	const sparse = 4 // pairs for each dimension, as in sums of A_n* or D_4
	b.stuck = b.mayGiveUp && (l.rank <= b.rules.DualRank || l.parted != nil || l.pairs <= sparse*l.rank)
	return false
}

// hasManyRivals reports whether a sublattice M of prime index p in a layer may have many
// other overlattices like the layer. The symmetries of M permute those, and a search without
// the glue meets them one by one. They are integral, so they come from elements of order p in
// M*/M, and the p-rank of that is within 2 of the corank of the layer's form modulo p.
func (b *Builder) hasManyRivals(l *layer, p int64) bool {
	s := b.space
	defer s.Release(s.Mark())
	gram := primitiveBlock(s, l.gram, l.rank)
	// The rows generate a sublattice of index p^corank together with the multiples of p.
	span, x := s.NewSpan(l.rank), s.Coords.Take(l.rank)
	for i := range l.rank {
		clear(x)
		x[i] = int32(p)
		span.Add(x)
	}
	for i := range l.rank {
		for j, entry := range gram.Row(i) {
			x[j] = int32(entry.Residue(p))
		}
		s.Tick(l.rank * l.rank)
		span.Add(x)
	}
	return span.Index().Cmp(zz.Of(int64(b.rules.MostRivals))) > 0
}
