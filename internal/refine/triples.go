package refine

import (
	"math"
	"math/bits"

	"github.com/latcat/latcat/internal/simd"
	"github.com/latcat/latcat/internal/zz"
)

// splitByTriples joins the members of the target cell that are at the smallest
// angle, and colours each by how many neighbours it shares with each other
// member. In a strong spherical design, such as the minimal vectors of an
// extremal lattice, all counts of pairs are forced, and this is the first that is not.
func (r *Refiner) splitByTriples(n *Node) bool {
	defer r.Release(r.Mark())
	positions := r.Target(n)
	size, words := len(positions), (len(positions)+63)/64
	products := r.productsWithin(n, positions)
	stride, nearest := len(products)/size, int16(math.MinInt16)
	for i := range size {
		for _, product := range products[i*stride:][:i] {
			nearest = max(nearest, product)
		}
	}
	adjacent := make([]uint64, size*words)
	for i := range size {
		for j, product := range products[i*stride:][:size] {
			if product == nearest {
				adjacent[i*words+j/64] |= 1 << (j % 64)
			}
		}
	}
	for i, position := range positions {
		mine := adjacent[i*words:][:words]
		for j, product := range products[i*stride:][:i] {
			shared := 0
			for k, word := range adjacent[j*words:][:words] {
				shared += bits.OnesCount64(word & mine[k])
			}
			hash := uint32(zz.Mix(uint64(uint16(product))<<32, uint64(shared)))
			n.colours[position] += hash
			n.colours[positions[j]] += hash
		}
		r.space.Tick(i * (words + 4))
	}
	r.Work += size * size * (words + 8) / 3
	before := n.cells
	r.census.take(n)
	return n.cells > before
}

// productsWithin returns the products among some vectors, in padded rows.
func (r *Refiner) productsWithin(n *Node, positions []int32) []int16 {
	stride := simd.Padded(len(positions))
	table := simd.Table{Width: n.table.Width, Entries: r.entries.Take(n.table.Width * stride)}
	for i, position := range positions {
		table.Put(i, r.set.At(n.ID(position))) // it fitted the node's table
	}
	products := r.entries.Take(len(positions) * stride)
	for i, position := range positions {
		r.centre(n.ID(position))
		table.Products(products[i*stride:], r.dual())
	}
	return products
}
