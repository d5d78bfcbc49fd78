package refine

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
)

// restrict drops the largest cells of n, if that at least halves it. A set with the
// dual's minimal vectors has a rule of its own, since they generate nothing new and yet
// rule out symmetry.
func (r *Refiner) restrict(n *Node) {
	if len(n.ids) < r.rules.RestrictFrom {
		return
	}
	if r.set.HasDualMinima {
		r.dropDualMinima(n)
		return
	}
	var needed []int32
	key := n.key(restrictStep)
	if count, known := r.notes.restricted[key]; !known || !r.guessing {
		needed, count = r.neededCells(n)
		if r.takesNotes() {
			r.roomForNote(0)
			r.notes.restricted[key] = count
		}
	} else if count > 0 {
		needed = r.counter.members(n, r.counter.bySize()[:min(count, n.cells)])
	}
	if needed == nil {
		return
	}
	r.keepOnly(n, r.withWalls(n, needed))
}

// signCell is the size of the cell of ±e ± f, for two fixed lines e and f.
const signCell = 4

// dropDualMinima restricts n to the first group, once little but signs is left to decide
// there. The dual's vectors say nothing about those, and hashGlue does.
func (r *Refiner) dropDualMinima(n *Node) {
	end := r.set.Groups[0].End
	if !r.set.OneLayer || n.depth == 0 || len(n.ids) < r.set.Len() {
		return
	}
	kept := make([]int32, end)
	for position, colour := range n.colours[:end] {
		if r.counter.slots[r.counter.slotOf(colour)].size > signCell {
			return
		}
		kept[position] = int32(position)
	}
	r.keepOnly(n, kept)
}

// keepOnly cuts a node down to some positions, which ascend.
func (r *Refiner) keepOnly(n *Node, kept []int32) {
	ids, colours := r.space.Coords.Take(len(kept)), r.colours.Take(simd.Padded(len(kept)))
	for i, position := range kept {
		ids[i], colours[i] = n.ids[position], n.colours[position]
	}
	n.ids, n.colours = ids, colours
	r.pack(n)
	r.Work += 2 * len(n.table.Entries)
	r.counter.count(n)
}

// neededCells takes cells in order of size until they generate a sublattice of
// small index, and returns the positions in them and how many they are, or
// nothing if that needs more than half the vectors.
func (r *Refiner) neededCells(n *Node) (positions []int32, count int) {
	cells := r.counter.bySize()
	affordable, total := 0, 0
	for affordable < len(cells) && total+int(cells[affordable].size) <= len(n.ids)/2 {
		total += int(cells[affordable].size)
		affordable++
	}
	s, dim := r.space, r.set.Gram.Rows
	if total < dim {
		return nil, 0
	}
	if r.lieInHyperplane(n, cells[affordable].rank()) {
		return nil, 0
	}
	defer r.Release(r.Mark())
	span := s.NewSpan(dim)
	cells = cells[:affordable]
	r.Work += 4 * len(n.ids)
	positions = r.counter.members(n, cells)
	start := 0 // of cells[count]
	seek := func(i int) {
		for ; i < start; start -= int(cells[count].size) {
			count--
		}
		for ; i >= start+int(cells[count].size); count++ {
			start += int(cells[count].size)
		}
	}
	last := span.AddInOrder(s, total, func(i int) []int32 {
		seek(i)
		return r.set.At(n.ID(positions[start+zz.Scatter(i-start, int(cells[count].size))]))
	}, func() bool { return r.generatesEnough(span.Index()) })
	if last < 0 {
		r.Work += 4 * total * dim
		return nil, 0
	}
	seek(last)
	return positions[:start+int(cells[count].size)], count + 1
}

// screenedNode is the least node for which lieInHyperplane is quicker than finding out by
// linear algebra. It changes no result.
const screenedNode = 1 << 15

// lieInHyperplane reports whether the cells before a given rank are far from generating,
// because a primitive linear form vanishes on them modulo 2^32. False proves nothing. The
// form is one that vanishes on a sample, so one pass of a kernel settles the usual case of
// a lattice with several parts.
func (r *Refiner) lieInHyperplane(n *Node, rank uint64) bool {
	if len(n.ids) < screenedNode {
		return false
	}
	s, dim := r.space, r.set.Gram.Rows
	defer s.Release(s.Mark())
	isKept := func(position int) bool {
		return r.counter.slots[r.counter.slotOf(n.colours[position])].rank() < rank
	}
	flag := s.NewFlag(dim)
	for i := 0; i < 12*dim && !flag.Full(); i++ {
		if position := int(zz.Mix(10, uint64(i)) % uint64(len(n.ids))); isKept(position) {
			flag.Add(r.set.At(int(n.ids[position])))
		}
	}
	if flag.Full() {
		return false
	}
	form := simd.Weights(s.Coords.Take(simd.WeightsLen(dim)))
	for j, x := range flag.Dual.Row(dim - 1) {
		form.Set(j, int32(x.Low()), 0)
	}
	var values [1024]uint64
	for from := 0; from < len(n.ids); from += len(values) {
		ids := n.ids[from:min(from+len(values), len(n.ids))]
		s.Tick(8 * len(ids))
		r.set.Evaluate(values[:], ids, form)
		for i, value := range values[:len(ids)] {
			if value != 0 && isKept(from+i) {
				return false
			}
		}
	}
	return true
}

// generatesEnough reports whether a sublattice of this index has few overlattices
// like the lattice. The symmetries of the kept cells permute those, and the
// search could tell them apart only at its leaves. They correspond to subgroups
// of the discriminant group, whose part at a prime outside the determinant is small.
//
// Vectors are added in an order that depends on the basis, until this holds. The
// cell in which that happens does not depend on the order, because whatever
// contains such a sublattice is one too.
func (r *Refiner) generatesEnough(index zz.Int) bool {
	index = index.Quo(r.set.Index)
	return index.Is(1) || index.Sign() > 0 && index.Cmp(zz.Of(int64(r.rules.RestrictIndex))) <= 0 && zz.GCD(index, r.det).Is(1)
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
	return simd.AppendBits(positions[:0], present)
}
