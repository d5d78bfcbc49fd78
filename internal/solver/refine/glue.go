package refine

import (
	"math"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// hashGlue adds to a node's trace how the lattice meets the span of the vectors that have a
// colour of their own. A set without its glue cannot see that by inner products. Two
// children that differ only in a sign that the glue forbids then get different traces at
// once, and not merely different leaves.
func (r *Refiner) hashGlue(n *Node) {
	if !r.set.TracksGlue {
		return
	}
	s, dim := r.space, r.set.Gram.Rows
	defer s.Release(s.Mark())
	r.keys = r.keys[:0]
	for position, colour := range n.colours[:len(n.ids)] {
		if int(n.ids[position]) >= r.set.Groups[0].End && r.set.OneLayer {
			break // the first group spans
		}
		if r.counter.slots[r.counter.slotOf(colour)].size == 1 {
			r.keys = append(r.keys, uint64(colour)<<32|uint64(n.ids[position]))
		}
	}
	if enough := uint64(8 * dim); uint64(len(r.keys)) > enough { // colours are spread evenly
		limit := uint64(math.MaxUint32) / uint64(len(r.keys)) * enough
		r.keys = slices.DeleteFunc(r.keys, func(key uint64) bool { return key>>32 > limit })
	}
	slices.Sort(r.keys)
	flag := s.NewFlag(dim)
	for i := 0; i < len(r.keys) && !flag.Full(); i++ {
		s.Tick(dim * dim)
		r.Work += dim * dim
		flag.Add(r.set.At(int(uint32(r.keys[i]))))
	}
	if flag.Rank > 0 {
		n.Trace = zz.HashAll(n.Trace, s.Gram(flag.Basis.Slice(0, flag.Rank), r.set.Gram).E) & r.rules.TraceMask
	}
}
