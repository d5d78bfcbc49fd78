package charset

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// A component is some vectors that are orthogonal to all the others.
type component [][]int32

// Summands returns a basis of the input lattice that runs through its
// indecomposable orthogonal summands one after another, and their ranks.
//
// Each vector of the set lies in one summand, since a part in another would
// only lengthen it. So if the set generates, the summands are its connected
// components under "not orthogonal" (Eichler), and otherwise unions of them.
func (set *Set) Summands(s *zz.Space) (basis zz.Mat, ranks []int) {
	parts := components(s, set.Gram, generators(s, set.Gram.Rows, set.Groups, set.At, set.Index))
	if !set.Index.Is(1) {
		parts = set.glue(s, parts)
	}
	basis = s.Mat(set.Gram.Rows, set.Gram.Rows)
	row := 0
	for _, part := range parts {
		mark := s.Mark()
		rows := set.saturated(s, part)
		basis.Paste(row, 0, rows)
		row, ranks = row+rows.Rows, append(ranks, rows.Rows)
		s.Release(mark)
	}
	return set.InputBasis(s, basis), ranks
}

// generators returns a few vectors of some groups that generate as much as all do, which is
// a sublattice of Zⁿ with the given index.
func generators(s *zz.Space, n int, groups []Group, at func(id int) []int32, index zz.Int) (few component) {
	span := s.NewSpan(n)
	for _, group := range groups {
		for i := range zz.Scattered(group.End - group.Start) {
			s.Tick(n * n)
			x := at(group.Start + i)
			enlarged := span.Add(x)
			if !enlarged {
				continue
			}
			few = append(few, slices.Clone(x))
			if span.Index().Equal(index) {
				return few
			}
		}
	}
	return few
}

// components sorts vectors into those of the graph "not orthogonal".
func components(s *zz.Space, gram zz.Mat, vectors component) (parts []component) {
	products := s.Ints.Take(gram.Rows)
	for len(vectors) > 0 {
		reached := 1
		for next := 0; next < reached; next++ {
			zz.Combine(products, vectors[next], gram)
			s.Tick(len(gram.E) * products[0].Cost())
			for i := reached; i < len(vectors); i++ {
				if !zz.DotCoords(products, vectors[i]).IsZero() {
					vectors[reached], vectors[i] = vectors[i], vectors[reached]
					reached++
				}
			}
		}
		parts, vectors = append(parts, vectors[:reached]), vectors[reached:]
	}
	return parts
}

// saturated returns a basis of all the lattice vectors in a component's span.
func (set *Set) saturated(s *zz.Space, part component) zz.Mat {
	flag := s.NewFlag(set.Gram.Rows)
	for _, x := range part {
		s.Tick(len(set.Gram.E))
		flag.Add(x)
	}
	return flag.Basis.Slice(0, flag.Rank)
}

// glue joins components into the smallest unions that split off.
//
// Write the lattice in a basis that runs through the components. If it is a sum of
// two parts that share no coordinates, the Hermite forms of the parts together are
// a Hermite form of the whole, and that is unique. So no row of the Hermite form
// meets two summands, and the rows show which components belong together.
func (set *Set) glue(s *zz.Space, parts []component) []component {
	defer s.Release(s.Mark())
	n := set.Gram.Rows
	basis, owners := s.Mat(n, n), make([]int, 0, n) // the union that owns each coordinate
	for i, part := range parts {
		rows := set.saturated(s, part)
		basis.Paste(len(owners), 0, rows)
		owners = append(owners, slices.Repeat([]int{i}, rows.Rows)...)
	}
	joined := slices.Clone(parts)
	hermite := s.Overlattice(s.Inverse(basis))
	s.Echelon(hermite, n)
	for i := range n {
		for j, x := range hermite.Row(i) {
			if keep, absorb := owners[i], owners[j]; !x.IsZero() && keep != absorb {
				joined[keep], joined[absorb] = slices.Concat(joined[keep], joined[absorb]), nil
				for k, owner := range owners {
					if owner == absorb {
						owners[k] = keep
					}
				}
			}
		}
	}
	return slices.DeleteFunc(joined, func(part component) bool { return part == nil })
}
