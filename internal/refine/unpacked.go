package refine

import (
	"github.com/latcat/latcat/internal/charset"
	"github.com/latcat/latcat/internal/simd"
)

// The root of a paired set gets no table until one is needed. Its children are
// coloured from the stored vectors, and if they all narrow it never is.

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
	dim, pairs := r.set.Gram.Rows, r.set.Stored()
	weights := simd.Weights(r.space.Coords.Take(simd.WeightsLen(dim)))
	for j, entry := range dual[:dim] {
		weights.Set(j, int32(entry), -int32(entry))
	}
	var products [charset.PairsChunk]uint64
	for from := 0; from < pairs; from += len(products) {
		count := min(len(products), pairs-from)
		weights.Evaluate(products[:], r.set.Run(from, from+count), n.ids[:count], dim) // IDs count up from 0
		colours := n.colours[2*from:][:2*count]
		for i, both := range products[:count] {
			colours[2*i] += simd.Hash(int32(both), salt)
			colours[2*i+1] += simd.Hash(int32(both>>32), salt)
		}
		r.space.Tick(8 * count)
	}
}
