package reduce

import (
	"math"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
)

// In high rank most of the time of LLL and BKZ goes to adding dozens of rows to one. That is the
// product of a vector and a matrix, which a kernel does many times faster on 32-bit words. It is
// exact whenever a bound shows that the result fits, so the basis comes out the same.

const (
	// shadowRank is the least rank in which that repays keeping the words.
	shadowRank = 64
	// rowsPerStep is how many rows the kernel goes through in the time of one plain step.
	rowsPerStep = 16
)

// A shadow is a Gram matrix and its basis modulo 2^32.
type shadow struct {
	gram, basis  []int32
	sizes        []float64 // of the largest entry in each row of the basis
	factors, sum []int32   // scratch
}

// newShadow returns the shadow of g and basis.
func newShadow(g, basis zz.Mat) *shadow {
	words := func(count int) []int32 { return make([]int32, count, count+simd.Overrun) }
	w := &shadow{words(len(g.E)), words(len(basis.E)), make([]float64, g.Rows), words(g.Rows), words(max(g.Rows, basis.Cols))}
	w.refresh(g, basis, 0, g.Rows)
	return w
}

// refresh takes in a change to vectors lo to hi-1. A nil shadow does nothing.
func (w *shadow) refresh(g, basis zz.Mat, lo, hi int) {
	if w == nil {
		return
	}
	for k, n := lo, g.Rows; k < hi; k++ {
		for i, x := range g.Row(k) {
			w.gram[k*n+i], w.gram[i*n+k] = int32(x.Low()), int32(x.Low())
		}
		var size int64
		for i, x := range basis.Row(k) {
			w.basis[k*basis.Cols+i] = int32(x.Low())
			size = max(size, sizeOf(x))
		}
		w.sizes[k] = float64(size)
	}
}

// moveDown moves vector k to an earlier place, and those from there one up. A nil shadow does nothing.
func (w *shadow) moveDown(k, to int) {
	if w == nil {
		return
	}
	n := len(w.sizes)
	cols := len(w.basis) / n
	lastToFront(w.gram[to*n:(k+1)*n], w.sum[:n])
	lastToFront(w.basis[to*cols:(k+1)*cols], w.sum[:cols])
	lastToFront(w.sizes[to:k+1], []float64{0})
	for i := range n {
		lastToFront(w.gram[i*n+to:i*n+k+1], w.sum[:1])
	}
}

// lastToFront moves the last len(spare) entries to the front, by way of spare.
func lastToFront[T int32 | float64](entries, spare []T) {
	copy(spare, entries[len(entries)-len(spare):])
	copy(entries[len(spare):], entries)
	copy(entries, spare)
}

// sizeOf returns the absolute value of x, or the greatest word if that is less.
func sizeOf(x zz.Int) int64 {
	if v, isWord := x.Word(); isWord {
		return max(v, -v)
	}
	return math.MaxInt64
}

// add is l2.add for steps on distinct vectors, but it leaves the entry (k, k) as the product of
// the new vector with the old, and the column unwritten. It reports false, and changes nothing,
// if w is nil, the steps are few, or the result might not fit the words. w needs a refresh after.
func (w *shadow) add(g, basis zz.Mat, k int, steps []step) bool {
	if w == nil || len(steps)*rowsPerStep < k || !w.fits(g, k, steps) {
		return false
	}
	clear(w.factors)
	w.factors[k] = 1
	for _, s := range steps {
		w.factors[s.vector] = int32(s.factor.Low())
	}
	simd.Multiply(w.sum, w.factors, w.gram, 1, k+1, g.Rows)
	zz.SetCoords(g.Row(k), w.sum[:g.Rows])
	simd.Multiply(w.sum, w.factors, w.basis, 1, k+1, basis.Cols)
	zz.SetCoords(basis.Row(k), w.sum[:basis.Cols])
	return true
}

// fits reports whether steps on vector k surely leave its products and coordinates below 2^30,
// which is far enough from overflow to cover the rounding here. No product exceeds the greatest norm.
func (w *shadow) fits(g zz.Mat, k int, steps []step) bool {
	var norm int64
	for i := range g.Rows {
		norm = max(norm, sizeOf(g.At(i, i)))
	}
	weight, size := 1.0, w.sizes[k]
	for _, s := range steps {
		factor := float64(sizeOf(s.factor))
		weight, size = weight+factor, size+factor*w.sizes[s.vector]
	}
	return max(weight*float64(norm), size) < 1<<30
}
