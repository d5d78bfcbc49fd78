package refine

import (
	"slices"

	"github.com/latcat/latcat/internal/simd"
	"github.com/latcat/latcat/internal/zz"
)

// Like the limits of settle.go, these shape fingerprints and canonical forms.
const (
	// narrowFrom is the least node worth narrowing.
	narrowFrom = 4096
	// narrowIndex bounds the index of the lattice that the kept cells generate.
	// Their symmetries permute its overlattices, and the search has to tell
	// those apart at its leaves, so there must be few.
	narrowIndex = 64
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
	s, dim := r.space, r.set.Vectors.Dim
	if total < dim {
		return cell{}, false
	}
	defer r.Release(r.Mark())
	span := s.NewSpan(dim)
	// Cells go in batches, each with cells up to twice the size of its first.
	for taken := 0; taken < affordable; {
		first := cells[taken]
		for taken < affordable && cells[taken].size < 2*first.size {
			taken++
		}
		batch := slices.DeleteFunc(r.positionsUpTo(n, cells[taken-1], false), func(position int32) bool {
			return compareCells(r.census.cellOf(n, n.colours[position]), first) < 0
		})
		for i := range zz.Scattered(len(batch)) {
			span.Add(r.set.Vectors.At(n.ID(batch[i])))
			s.Tick(dim * dim)
			if index := span.Index(); !index.IsZero() && index.Cmp(zz.Of(narrowIndex)) <= 0 {
				return cells[taken-1], true
			}
		}
	}
	return cell{}, false
}

// positionsUpTo lists the vectors in cells no later than last, and the walls if asked.
func (r *Refiner) positionsUpTo(n *Node, last cell, walls bool) []int32 {
	var positions []int32
	position := 0
	for _, group := range r.set.Groups {
		for ; position < len(n.ids) && int(n.ids[position]) < group.End; position++ {
			c := r.census.cellOf(n, n.colours[position])
			if c.size < last.size || c.size == last.size && c.colour <= last.colour || walls && group.Walls {
				positions = append(positions, int32(position))
			}
		}
	}
	return positions
}
