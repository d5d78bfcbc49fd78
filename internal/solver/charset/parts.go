package charset

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// The minimal vectors of a layer often generate an orthogonal sum M of small lattices. A
// deep hole of M has exponentially many neighbours, and enumeration meets them all before it
// knows that nothing is closer. But the closest vectors of a sum are the sums of the parts'
// closest vectors. So the layer is searched as a union of cosets of M, and each coset part
// by part. That counts the closest vectors without listing them.

// mostCosets bounds the index of M in a layer that is searched by parts.
const mostCosets = 1 << 12

// A part is an indecomposable summand of M, from row at of M's basis.
type part struct {
	at      int
	gram    zz.Mat
	gso     enum.GSO
	closest zz.Vectors
}

// A partedLayer is a layer as cosets of M.
type partedLayer struct {
	parts  []part
	basis  zz.Mat // of M, in the layer's coordinates
	gram   zz.Mat // of the layer
	steps  []int  // the diagonal of M's Hermite form, below which one vector of each coset lies
	cosets int
}

// partLayer returns the layer by parts, given its minimal vectors, their norm and what they
// generate. It returns nil if the index or the rank of a part is too high.
func (b *Builder) partLayer(l *layer, minimal *zz.Vectors, norm zz.Int, span *zz.Span) *partedLayer {
	s, index := b.space, span.Index()
	if index.Cmp(zz.Of(mostCosets)) > 0 {
		return nil
	}
	p := &partedLayer{gram: s.Block(l.gram, 0, 0, l.rank, l.rank), basis: s.Mat(l.rank, l.rank), cosets: int(index.Coord())}
	at := 0
	few := generators(s, l.rank, []Group{{End: minimal.Len()}}, minimal.At, index)
	for _, vectors := range components(s, p.gram, few) {
		rows := s.Mat(len(vectors), l.rank)
		for i, x := range vectors {
			zz.SetCoords(rows.Row(i), x)
		}
		rank := s.Echelon(rows, l.rank)
		if rank > b.rules.PartRank {
			return nil
		}
		rows = rows.Slice(0, rank)
		gram, change := s.Gram(rows, p.gram), s.Identity(rank)
		reduce.LLL(s, gram, change, 0)
		p.basis.Paste(at, 0, s.Mul(change, rows))
		p.parts = append(p.parts, part{at: at, gram: gram, gso: enum.Factor(s, gram, rank, norm)})
		at += rank
	}
	hermite := s.Copy(p.basis)
	s.Echelon(hermite, l.rank)
	for i := range l.rank {
		p.steps = append(p.steps, int(hermite.At(i, i).Abs().Coord()))
	}
	return p
}

// coset sets x to a vector of the coset with a number.
func (p *partedLayer) coset(x []int32, number int) {
	for i, step := range p.steps {
		x[i], number = int32(number%step), number/step
	}
}

// approach finds in each part the closest vectors for the coset of x. It returns the least
// value of (y, y) + 2·y·products on the coset, and how many y have it, up to limit+1.
func (p *partedLayer) approach(s *zz.Space, finder *enum.Finder, x []int32, products []zz.Int, limit int) (value zz.Int, count int) {
	defer s.Release(s.Mark())
	n := len(x)
	moved, own := s.Mat(n, 1), zz.DotCoords(products, x)
	zz.DotRows(moved.E, &p.gram, x)
	value, count = zz.DotCoords(moved.E, x).Add(own).Add(own), 1
	zz.AddMul(moved.E, products, zz.One)
	inParts := s.Mul(p.basis, moved).E
	for i := range p.parts {
		part := &p.parts[i]
		linear := inParts[part.at:][:part.gram.Rows]
		finder.Closest(s, part.gram, &part.gso, linear, &part.closest)
		y := part.closest.At(0)
		half := zz.DotCoords(linear, y)
		value, count = value.Add(part.gram.Norm(y)).Add(half).Add(half), min(count*part.closest.Len(), limit+1)
	}
	return value, count
}

// closest sets found to the y outside exclude, which may be nil and otherwise contains M, that
// minimise (y, y) + 2·y·products. If they are more than limit, it lists none and reports false.
func (p *partedLayer) closest(s *zz.Space, finder *enum.Finder, products []zz.Int, exclude *zz.Span, limit int, found *zz.Vectors) bool {
	defer s.Release(s.Mark())
	defer p.free(&s.Meter)
	var least zz.Int
	var best []int
	x, total := s.Coords.Take(p.gram.Rows), 0
	for number := range p.cosets {
		if p.coset(x, number); exclude != nil && exclude.Contains(x) {
			continue
		}
		value, count := p.approach(s, finder, x, products, limit)
		if best == nil || value.Cmp(least) < 0 {
			least, best, total = value, nil, 0
		}
		if value.Equal(least) {
			best, total = append(best, number), total+count
		}
	}
	if found.Reset(len(x)); total > limit {
		return false
	}
	for _, number := range best {
		p.coset(x, number)
		p.approach(s, finder, x, products, limit)
		p.list(s, x, found)
	}
	return true
}

// list adds to found x plus every sum of one closest vector from each part.
func (p *partedLayer) list(s *zz.Space, x []int32, found *zz.Vectors) {
	defer s.Release(s.Mark())
	first, exact, step := found.Len(), s.Ints.Take(len(x)), s.Coords.Take(len(x))
	found.Push(&s.Meter, x)
	for k := range p.parts {
		part, end := &p.parts[k], found.Len()
		// The sums so far are copied for each vector but the first, which is added to them last.
		for i := part.closest.Len() - 1; i >= 0; i-- {
			zz.Combine(exact, part.closest.At(i), p.basis.Slice(part.at, part.at+part.gram.Rows))
			for j, c := range exact {
				step[j] = c.Coord()
			}
			for at := first; at < end; at++ {
				s.Tick(len(x))
				sum := found.At(at)
				if i > 0 {
					sum = found.Push(&s.Meter, sum)
				}
				addTo(sum, step)
			}
		}
	}
}

// addTo adds y to x, or aborts if a coordinate overflows.
func addTo(x, y []int32) {
	for j, c := range y {
		x[j] = zz.Of(int64(x[j]) + int64(c)).Coord()
	}
}

func (p *partedLayer) free(meter *budget.Meter) {
	for i := range p.parts {
		p.parts[i].closest.Free(meter)
	}
}

// shortestOutside is enum.Finder.ShortestOutside for a sublattice that contains M.
func (p *partedLayer) shortestOutside(s *zz.Space, finder *enum.Finder, exclude *zz.Span, pairs int, found *zz.Vectors) {
	defer s.Release(s.Mark())
	p.closest(s, finder, s.Ints.Take(p.gram.Rows), exclude, 2*pairs, found)
	kept := 0
	for i := range found.Len() {
		if x := found.At(i); x[slices.IndexFunc(x, func(c int32) bool { return c != 0 })] > 0 {
			copy(found.At(kept), x)
			kept++
		}
	}
	found.Truncate(kept)
}
