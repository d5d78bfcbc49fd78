package refine

import (
	"github.com/latcat/latcat/internal/simd"
	"github.com/latcat/latcat/internal/zz"
)

// squaresChunk is how many vectors go through the matrix kernel at once.
const squaresChunk = 64

// splitBySquares colours each vector x by Σ colour(v)·(x,v)², modulo 2^32. That is
// one quadratic form in x, so it costs n passes rather than one for each v. It
// sees what sums cannot when the cells are symmetric under changes of sign.
func (r *Refiner) splitBySquares(n *Node) bool {
	defer r.Release(r.Mark())
	dim := r.set.Vectors.Dim
	take := func(rows int) []int32 { return r.space.Coords.Take(rows*dim + simd.Overrun)[:rows*dim] }
	vectors, weighted, columns := take(squaresChunk), take(squaresChunk), take(squaresChunk)
	moments, form, product := take(dim), take(dim), take(dim)
	gather := func(from int) int {
		count := min(squaresChunk, len(n.ids)-from)
		for i, id := range n.ids[from : from+count] {
			copy(vectors[i*dim:], r.set.Vectors.At(int(id)))
		}
		r.space.Tick(count * dim * dim / 4)
		return count
	}
	for from := 0; from < len(n.ids); from += squaresChunk {
		count := gather(from)
		for i, colour := range n.colours[from : from+count] {
			row := weighted[i*dim:][:dim]
			for j, c := range vectors[i*dim:][:dim] {
				row[j] = c * int32(colour|1)
			}
		}
		simd.Transpose(columns, vectors, count, dim)
		simd.Multiply(product, columns, weighted, dim, count, dim)
		for i, term := range product {
			moments[i] += term
		}
	}
	for i, x := range r.set.Gram.E {
		form[i] = int32(x.Low())
	}
	simd.Multiply(product, form, moments, dim, dim, dim)
	simd.Multiply(moments, product, form, dim, dim, dim)
	for from := 0; from < len(n.ids); from += squaresChunk {
		count := gather(from)
		simd.Multiply(weighted, vectors, moments, count, dim, dim)
		for i := range count {
			value, row := int32(0), weighted[i*dim:][:dim]
			for j, c := range vectors[i*dim:][:dim] {
				value += c * row[j]
			}
			n.colours[from+i] += uint32(zz.Mix(5, uint64(uint32(value))))
		}
	}
	r.Work += len(n.ids) * dim * (dim + 16) / 6
	before := n.cells
	r.census.take(n)
	return n.cells > before
}
