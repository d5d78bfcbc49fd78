package charset

import (
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
)

// A set that generates only a sublattice may have far more symmetry than the
// lattice, and the search finds that out only at its leaves. The short vectors
// of the dual hem the lattice in from above, and usually remove the excess. For a
// lattice made from a code they are the words of least weight in the dual code.
//
// Whether they are added depends on their number, the index and the exponent of the
// discriminant group, which are properties of the class. It never depends on what
// they cost to find.

// mostExponentBits bounds the multiple of the dual that lies in the lattice, so that
// its short vectors have coordinates of moderate size.
const mostExponentBits = 10

// addDualMinima adds the minimal vectors of the dual, scaled into the lattice, to a
// finished set without mirrors. While they generate only a sublattice of the
// dual, it adds the shortest outside that too, as for glue.
func (b *Builder) addDualMinima() {
	s, set, n := b.space, &b.set, b.set.Gram.Rows
	defer s.Release(s.Mark())
	dual := s.Dual(set.Gram) // its rows are also the dual basis, scaled
	if zz.Dot(dual.Row(0), set.Gram.Row(0)).BitLen() > mostExponentBits {
		return
	}
	reduced, basis := s.Copy(dual), s.Identity(n)
	reduce.LLL(s, reduced, basis, 0)
	reduce.Strengthen(s, reduced, basis, zz.Int{})
	rows, image, found := s.Mul(basis, dual), s.Ints.Take(n), s.NewSpan(n)
	for left := b.rules.DualSetPairs; left > 0 && !found.Whole(); left -= b.shortest.Len() {
		b.finder.ShortestOutside(s, reduced, n, &found, left, &b.shortest)
		if b.shortest.Len() == 0 {
			break
		}
		first := set.Len()
		for i := range b.shortest.Len() {
			s.Tick(n * n * image[0].Cost())
			zz.Combine(image, b.shortest.At(i), rows)
			for j, c := range image {
				b.x[j] = c.Coord()
			}
			set.vectors.Push(&s.Meter, b.x)
			negate(set.vectors.Push(&s.Meter, b.x))
		}
		set.Groups = append(set.Groups, Group{Start: first, End: set.vectors.Len()})
		set.HasDualMinima = true
		set.Novelty |= OfSolver2
		found.AddAll(s, &b.shortest)
		if b.shortest.Len() > n*n || found.Corank() > 0 {
			break // enough to tell a code from the whole space, or the next may be far longer
		}
	}
}
