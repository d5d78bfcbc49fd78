package refine

import (
	"math/bits"
	"slices"

	"github.com/latcat/latcat/internal/simd"
	"github.com/latcat/latcat/internal/zz"
)

// Like the limits of settle.go, these shape fingerprints and canonical forms.
const (
	// narrowFrom is the least node worth narrowing.
	narrowFrom = 4096
	// narrowIndex bounds the index of the lattice that the kept cells generate.
	narrowIndex = 3
)

// narrow drops the largest cells of n, if that at least halves it.
func (r *Refiner) narrow(n *Node) {
	if len(n.ids) < narrowFrom || r.set.Braced {
		return
	}
	needed := r.neededCells(n)
	if needed == nil {
		return
	}
	kept := r.withWalls(n, needed)
	ids, colours := r.space.Coords.Take(len(kept)), r.colours.Take(simd.Padded(len(kept)))
	for i, position := range kept {
		ids[i], colours[i] = n.ids[position], n.colours[position]
	}
	n.ids, n.colours = ids, colours
	r.pack(n)
	r.Work += 2 * len(n.table.Entries)
	r.census.take(n)
}

// neededCells takes cells in order of size until they generate a sublattice of
// small index, and returns the positions in them, or nil if that needs more than
// half the vectors.
func (r *Refiner) neededCells(n *Node) []int32 {
	cells := r.census.bySize()
	affordable, total := 0, 0
	for affordable < len(cells) && total+int(cells[affordable].size) <= len(n.ids)/2 {
		total += int(cells[affordable].size)
		affordable++
	}
	s, dim := r.space, r.set.Gram.Rows
	if total < dim {
		return nil
	}
	defer r.Release(r.Mark())
	span := s.NewSpan(dim)
	cells = cells[:affordable]
	positions := r.census.members(n, cells)
	ids, end := s.Coords.Take(total)[:0], 0
	for _, c := range cells {
		members := positions[len(ids):][:c.size]
		for i := range zz.Scattered(len(members)) {
			ids = append(ids, n.ids[members[i]])
		}
	}
	last := span.AddInOrder(s, total, func(i int) []int32 { return r.set.At(int(ids[i])) }, func() bool { return r.isHarmless(span.Index()) })
	if last < 0 {
		return nil
	}
	for ; end <= last; cells = cells[1:] {
		end += int(cells[0].size)
	}
	return positions[:end]
}

// isHarmless reports whether a sublattice of this index has few overlattices
// like the lattice. The symmetries of the kept cells permute those, and the
// search could tell them apart only at its leaves. They correspond to subgroups
// of the discriminant group, whose part at a prime outside the determinant is small.
func (r *Refiner) isHarmless(index zz.Int) bool {
	index = index.Quo(r.set.Index)
	return index.Is(1) || index.Sign() > 0 && index.Cmp(zz.Of(narrowIndex)) <= 0 && zz.GCD(index, r.det).Is(1)
}

// withWalls adds the positions of the walls to a list, and sorts it.
func (r *Refiner) withWalls(n *Node, positions []int32) []int32 {
	present := make([]uint64, len(n.ids)/64+1)
	for _, position := range positions {
		present[position/64] |= 1 << (position % 64)
	}
	for _, group := range r.set.Groups {
		if group.Walls {
			first, _ := slices.BinarySearch(n.ids, int32(group.Start))
			for position := first; position < first+group.End-group.Start; position++ {
				present[position/64] |= 1 << (position % 64)
			}
		}
	}
	positions = positions[:0]
	for i, word := range present {
		for ; word != 0; word &= word - 1 {
			positions = append(positions, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return positions
}
