package refine

import "github.com/latcat/latcat/internal/simd"

// The root of a paired set gets no table until one is needed. Its children are
// coloured from the stored vectors, and if they all narrow it never is.

// pairsChunk is how many pairs go through the kernel at once.
const pairsChunk = 512

func (n *Node) isPacked() bool { return n.table.Entries != nil }

// needTable gives a node that still has every vector the table of the whole set.
func (r *Refiner) needTable(n *Node) {
	if n.isPacked() {
		return
	}
	if r.whole.Entries == nil {
		r.space.Reserve(2 * n.table.Width * len(n.colours))
		r.whole = simd.Table{Width: n.table.Width, Entries: make([]int16, n.table.Width*len(n.colours))}
		r.fill(r.whole, n.ids)
	}
	n.table = r.whole
}

// colourPairs is Table.Colour, by one vector, for a node without a table.
func (r *Refiner) colourPairs(n *Node, dual []int16, salt uint32) {
	defer r.space.Release(r.space.Mark())
	stored := &r.set.Stored
	weights := simd.Weights(r.space.Coords.Take(simd.WeightsLen(stored.Dim)))
	for j, entry := range dual[:stored.Dim] {
		weights.Set(j, int32(entry), -int32(entry))
	}
	var products [pairsChunk]uint64
	for from := 0; from < stored.Len(); from += pairsChunk {
		picks := n.ids[from:min(from+pairsChunk, stored.Len())] // IDs count up from 0
		weights.Evaluate(products[:], stored.Coords, picks, stored.Dim)
		colours := n.colours[2*from:][:2*len(picks)]
		for i, both := range products[:len(picks)] {
			colours[2*i] += simd.Hash(int32(both), salt)
			colours[2*i+1] += simd.Hash(int32(both>>32), salt)
		}
		r.space.Tick(8 * len(picks))
	}
}
