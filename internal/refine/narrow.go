package refine

import (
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
	if len(n.ids) < narrowFrom {
		return
	}
	last, ok := r.lastNeededCell(n)
	if !ok {
		return
	}
	kept := r.positionsUpTo(n, last, true)
	ids, colours := r.space.Coords.Take(len(kept)), r.colours.Take(simd.Padded(len(kept)))
	for i, position := range kept {
		ids[i], colours[i] = n.ids[position], n.colours[position]
	}
	n.ids, n.colours = ids, colours
	r.pack(n)
	r.Work += 2 * len(n.table.Entries)
	r.census.take(n)
}

// lastNeededCell takes cells in order of size until they generate a sublattice
// of small index. It reports false if that needs more than half the vectors.
func (r *Refiner) lastNeededCell(n *Node) (cell, bool) {
	cells := r.census.bySize()
	affordable, total := 0, 0
	for affordable < len(cells) && total+int(cells[affordable].size) <= len(n.ids)/2 {
		total += int(cells[affordable].size)
		affordable++
	}
	s, dim := r.space, r.set.Stored.Dim
	if total < dim {
		return cell{}, false
	}
	defer r.Release(r.Mark())
	span := s.NewSpan(dim)
	ids := r.census.members(n, cells[:affordable])
	for _, c := range cells[:affordable] {
		at := func(i int) []int32 { return r.set.Stored.At(r.set.StoredIndex(int(ids[i]))) }
		if span.AddUntil(s, int(c.size), at, func() bool { return r.isHarmless(span.Index()) }) {
			return c, true
		}
		ids = ids[c.size:]
	}
	return cell{}, false
}

// isHarmless reports whether a sublattice of this index has few overlattices
// like the lattice. The symmetries of the kept cells permute those, and the
// search could tell them apart only at its leaves. They correspond to subgroups
// of the discriminant group, whose part at a prime outside the determinant is small.
func (r *Refiner) isHarmless(index zz.Int) bool {
	index = index.Quo(r.set.Index)
	return index.Is(1) || index.Sign() > 0 && index.Cmp(zz.Of(narrowIndex)) <= 0 && zz.GCD(index, r.det).Is(1)
}

// positionsUpTo lists the vectors in cells no later than last, and the walls if asked.
func (r *Refiner) positionsUpTo(n *Node, last cell, walls bool) []int32 {
	var positions []int32
	position := 0
	for _, group := range r.set.Groups {
		for ; position < len(n.ids) && int(n.ids[position]) < group.End; position++ {
			if r.census.cellOf(n, n.colours[position]).rank() <= last.rank() || walls && group.Walls {
				positions = append(positions, int32(position))
			}
		}
	}
	return positions
}
