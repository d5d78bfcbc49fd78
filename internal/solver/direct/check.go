package direct

import (
	"context"
	"math/bits"
	"slices"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// A checker is the memory in which transforms are made and verified.
type checker struct {
	flatBasis, inverse, left, right, turned square
	images, columns                         [maxPairs*maxRank + simd.Overrun]int32
	// roomBits is what is left of 31 bits by the input's entries and two sums.
	roomBits int
}

func (l *Lattice) beginChecks() {
	flatten(&l.flatBasis, &l.basis, l.n)
	largest := int32(0)
	for i := range l.n {
		largest = max(largest, l.input[i*l.n+i])
	}
	l.roomBits = 31 - bits.Len32(uint32(largest)) - bits.Len(uint(l.n*l.n-1))
}

// carries sets l.turned to the transpose u of change·chosen, written in the input basis,
// and reports whether uᵀ·input·u is exactly the target.
func (l *Lattice) carries(change *square, chosen *[maxRank]pick, target []int32) bool {
	n := l.n
	l.chosenRows(&l.left, chosen)
	simd.Multiply(l.right[:], l.left[:], l.flatBasis[:], n, n, n)
	simd.Multiply(l.left[:], change[:], l.right[:], n, n, n)
	simd.Transpose(l.turned[:], l.left[:], n, n)
	var size uint32
	for _, x := range l.turned[:n*n] {
		size |= uint32(max(x, -x))
	}
	if 2*bits.Len32(size) > l.roomBits {
		return carriesWide(l.form.Primitive(), l.left[:n*n], target)
	}
	simd.Multiply(l.right[:], l.left[:], l.input[:], n, n, n)
	simd.Multiply(l.left[:], l.right[:], l.turned[:], n, n, n)
	return slices.Equal(l.left[:n*n], target)
}

// carriesWide is the check for entries whose products may not fit 32 bits. basis is uᵀ.
func carriesWide(input zz.Mat, basis, target []int32) (carries bool) {
	err := form.Compute(context.Background(), func(s *zz.Space) error { // too small to need a budget
		rows, wanted := s.Mat(input.Rows, input.Rows), s.Mat(input.Rows, input.Rows)
		zz.SetCoords(rows.E, basis)
		zz.SetCoords(wanted.E, target)
		carries = s.Carries(rows, input, wanted)
		return nil
	})
	return err == nil && carries
}
