package reduce

import (
	"math"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/zz"
)

// These trade the time of reduction against that of the enumeration after it.
const (
	// StrongRank is the least rank in which block reduction can pay.
	StrongRank = 20
	// nodesPerTour is what one tour costs, in enumeration nodes per n³.
	nodesPerTour = 6
	// The block grows from firstBlock to lastBlock. Z^160 in a bad basis needs about 42.
	firstBlock = 12
	lastBlock  = 54
	maxTours   = 120
)

// Strengthen improves an LLL-reduced g by tours of Schnorr and Euchner's BKZ with
// growing blocks, for as long as they cost less than listing the vectors up to maxNorm
// would. A zero maxNorm stands for the first basis vector. It reports whether g changed.
func Strengthen(s *zz.Space, g, basis zz.Mat, maxNorm zz.Int) bool {
	n := g.Rows
	if n < StrongRank || g.MaxDiagonalBits() > enum.FloatBits {
		return false
	}
	defer s.Release(s.Mark())
	least, changed := treeSize(s, g, maxNorm), false
	trialGram, trialBasis := s.Copy(g), s.Copy(basis)
	for tours := range maxTours {
		if least < float64((tours+1)*(tours+1)*nodesPerTour*n*n*n) {
			break
		}
		improved := tour(s, trialGram, trialBasis, blockOf(tours, n))
		if nodes := treeSize(s, trialGram, maxNorm); nodes < least {
			least, changed = nodes, true
			copy(g.E, trialGram.E)
			copy(basis.E, trialBasis.E)
		}
		if !improved && blockOf(tours, n) == min(lastBlock, n-4) {
			break
		}
	}
	return changed
}

func treeSize(s *zz.Space, g zz.Mat, maxNorm zz.Int) float64 {
	defer s.Release(s.Mark())
	if maxNorm.IsZero() {
		maxNorm = g.At(0, 0)
	}
	gso, isAccurate := enum.Approximate(s, g, g.Rows, maxNorm)
	if !isAccurate { // then no tree can be walked, and any progress towards one counts
		return 1e100 * min(gso.Slack/1e-4, 1e100)
	}
	return gso.Nodes(maxNorm.Float(0))
}

// blockOf returns the size of the blocks in a tour. Small ones cost next to nothing and
// are passed quickly.
func blockOf(tour, n int) int {
	return min(firstBlock+2*tour, 20+tour/2, lastBlock, n-4)
}

// tour puts a short vector at the head of each block in turn, and reports whether any was
// shorter than the one it replaced. Only the vectors up to the block's end are kept reduced.
func tour(s *zz.Space, g, basis zz.Mat, block int) (improved bool) {
	defer s.Release(s.Mark())
	n, bits, l := g.Rows, g.MaxDiagonalBits(), newL2(s, g, basis)
	search := blockSearch{x: s.Coords.Take(block), mu: s.Floats.Take(block * block), shares: s.Floats.Take(block)}
	reduced := 0
	for lo := range n {
		hi := min(lo+block, n)
		sound := l.reduce(reduced, hi, 0, bits)
		if !sound {
			LLL(s, g, basis, 0)
			return improved
		}
		reduced = hi
		if x := search.shorter(&l, lo, hi); x != nil {
			Insert(g, basis, lo, x)
			l.shadow.refresh(g, basis, lo, hi)
			reduced, improved = lo, true
		}
	}
	return improved
}

// A blockSearch is the memory for finding a short vector in one block after another.
type blockSearch struct {
	walker     enum.Walker
	x          []int32
	mu, shares []float64
}

// prunedBlock is the least block whose tree is pruned.
const prunedBlock = 22

// shorter returns a combination of vectors lo to hi-1 whose projection is shorter than
// that of the first, or nil. In a large block it may miss one: it prunes linearly, as
// Schnorr and Hörner do, and looks no further than just past the Gaussian heuristic.
func (b *blockSearch) shorter(l *l2, lo, hi int) (x []int32) {
	size, n := hi-lo, l.gram.Rows
	if size < 2 {
		return nil
	}
	logVolume := 0.0
	for i := range size {
		logVolume += math.Log(l.r[lo+i])
		b.shares[i] = min(1, (float64(size-i)+float64(size)/12)/float64(size))
		for j := i + 1; j < size; j++ {
			b.mu[i*size+j] = l.mu[(lo+j)*n+lo+i]
		}
	}
	b.walker.Attach(&l.space.Meter, &enum.GSO{N: size, Mu: b.mu, R: l.r[lo:hi]})
	b.walker.Bound, b.walker.Shares = lovasz*l.r[lo], nil
	if size >= prunedBlock {
		logGamma, _ := math.Lgamma(float64(size)/2 + 1)
		expected := math.Exp((logVolume+2*logGamma)/float64(size)) / math.Pi
		b.walker.Bound, b.walker.Shares = min(b.walker.Bound, 1.25*expected), b.shares
	}
	b.walker.Walk(0, size, nil, 0, enum.VisitorFunc(func(w *enum.Walker, norm float64) {
		if norm > 0 {
			x = b.x[:size]
			w.Coords(x, 0, size)
			w.Bound = norm * lovasz
		}
	}))
	return x
}

// Insert makes the primitive combination x of basis vectors at, at+1, … the
// vector number at, up to sign, by Euclid's algorithm on x, which it destroys.
func Insert(g, basis zz.Mat, at int, x []int32) {
	for i := len(x) - 1; i > 0; i-- {
		for lower, upper := at+i-1, at+i; x[i] != 0; {
			if q := x[i-1] / x[i]; q != 0 {
				x[i-1] -= q * x[i]
				g.AddBasis(upper, lower, zz.Of(int64(q)))
				zz.AddMul(basis.Row(upper), basis.Row(lower), zz.Of(int64(q)))
			}
			x[i-1], x[i] = x[i], x[i-1]
			g.SwapBasis(lower, upper)
			basis.SwapRows(lower, upper)
		}
	}
}
