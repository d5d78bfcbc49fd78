package testkit

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/solver/rules"
)

func oneOf[T int | int64 | uint64](random *rand.Rand, values ...T) T {
	return values[random.IntN(len(values))]
}

// LoweredForm draws thresholds under which lattices of rank 3 to 8 fall on either
// side of each.
func LoweredForm(random *rand.Rand) rules.Form {
	return rules.Form{
		GluePairs: oneOf(random, 1, 1, 2, 6, 1000), DualPairs: oneOf(random, 1, 8, 1000),
		DualRank: oneOf(random, 4, 44), DualRootRank: oneOf(random, 4, 64), DualSetPairs: oneOf(random, 0, 20, 1000),
		HeavyGluePairs: oneOf(random, 0, 1<<17), MostLifts: oneOf(random, 1, 256), StructureGlueRank: oneOf(random, 2, 12),
		MostRivals: oneOf(random, 1, 4, 64), PartRank: oneOf(random, 1, 3, 20), RegainedPairs: oneOf(random, 1, 4, 1000), DualLifts: oneOf(random, 1, 8, 1<<14),
		MostLifted: oneOf(random, 4, 20, 1<<20, 1<<20), StructureApartVectors: oneOf(random, 1, 1, 10000), StructureApartRank: oneOf(random, 1, 2),
		ApartVectors: oneOf(random, 1, 20, 512, 512), ApartRank: oneOf(random, 5, 32, 32),
		AllPairs: oneOf(random, 1, 8, 256), PairProducts: oneOf(random, 1, 200, 1<<22), SmallNode: oneOf(random, 1, 12, 64),
		LeastBacher: oneOf(random, 2, 6), MostBacher: oneOf(random, 10, 2500),
		RestrictFrom: oneOf(random, 1, 1, 16, 4096), RestrictIndex: oneOf(random, 1, 3, 6),
		StalledCell: oneOf(random, 3, 3, 512), LeastValues: oneOf(random, 1, 2, 3), GlobalLines: oneOf(random, 1, 5000),
		MostLines: oneOf(random, 30, 1<<17), MostNeighbours: oneOf(random, 4, 200), ComparedSet: oneOf(random, 1, 1024),
	}
}

// LoweredEffort draws which shortcuts small lattices take.
func LoweredEffort(random *rand.Rand) rules.Effort {
	return rules.Effort{
		BatchAll: random.IntN(3) > 0, HalvedRank: oneOf(random, 2, 36), PairedFrom: oneOf(random, 1, 1, 1024), GuessedSet: oneOf(random, 1, 1024),
		NotedCell: oneOf(random, 1, 16), LookAheadSet: oneOf(random, 1, 128), EagerCell: oneOf(random, 1, 4096),
		PartedRank: oneOf(random, 2, 2, 16), RememberedEntries: oneOf(random, 0, 2000, 1<<21),
		ReviewWork: oneOf(random, 0, 0, 100, 1<<20), SchreierPrice: oneOf(random, 0, 0, 1, 1<<10), HuntedLines: oneOf(random, 1, 1, 1<<20),
	}
}

// WeakHashes draws hashes that keep all, two or none of their bits.
func WeakHashes(random *rand.Rand) rules.Hashes {
	mask := func() uint64 { return oneOf[uint64](random, 0, 3, math.MaxUint64) }
	return rules.Hashes{FingerprintMask: mask(), TraceMask: mask(), LeafMask: mask()}
}

// Layered draws a lattice whose layers have glue of their own and are glued to
// each other: a sum of blocks without roots, at different scales, with a few
// vectors added that have halves or thirds for coordinates.
func Layered(maxRank int, random *rand.Rand) zz.Mat {
	var parts []zz.Mat
	n, p := 0, 2+random.Int64N(2)
	for scale := int64(1); n < maxRank; scale += random.Int64N(2) * (1 + random.Int64N(12)) {
		part := [...]zz.Mat{
			construct.Z(1), construct.Z(4), construct.Z(5), zz.MatOf([][]int64{{5, 2}, {2, 5}}), construct.Root('A', 2),
			construct.Dual(construct.Root('A', 3)), construct.Dual(construct.Root('A', 4)), construct.Root('D', 4),
		}[random.IntN(8)]
		if n+part.Rows > maxRank {
			part = construct.Z(1)
		}
		parts, n = append(parts, construct.Scaled(part, 60*scale/int64(part.At(0, 0).Coord()))), n+part.Rows
	}
	rows := construct.Rows(construct.Scaled(construct.Z(n), p))
	for range 1 + random.IntN(3) {
		row := make([]int64, n)
		for j := range oneOf(random, n, n, n-1, 1+random.IntN(n)) {
			row[j] = min(random.Int64N(5), p-1)
		}
		rows = append(rows, row)
	}
	return construct.Spanned(rows, construct.Sum(parts...))
}

// SparselyGenerated draws a lattice of rank 5 to about maxRank whose minimal vectors
// are nearly orthogonal and give no reflections. They generate only a sublattice,
// since half their sum is a longer vector, with several signs to choose from. A
// later layer may lie over a quarter of the sum, so that its lifts supply that glue.
func SparselyGenerated(maxRank int, random *rand.Rand) zz.Mat {
	var parts []zz.Mat
	n := 0
	for n < 5 || n < maxRank-2 && random.IntN(2) == 0 {
		size := min(2+random.IntN(4), max(2, maxRank-n))
		cycle := construct.Scaled(construct.Z(size), 20)
		for i, product := 0, zz.Of(1+random.Int64N(2)); i < size; i++ {
			cycle.Set(i, (i+1)%size, product)
			cycle.Set((i+1)%size, i, product)
		}
		parts, n = append(parts, cycle), n+size
	}
	later := random.IntN(3)
	rows := construct.Rows(construct.Scaled(construct.Z(n+later), 4))
	rows = append(rows, append(slices.Repeat([]int64{2}, n), make([]int64, later)...))
	for i := range later {
		row := append(slices.Repeat([]int64{oneOf[int64](random, 1, 1, 0)}, n), make([]int64, later)...)
		row[0], row[n+i] = row[0]+2*random.Int64N(2), 2
		parts, rows = append(parts, zz.MatOf([][]int64{{400 + 100*random.Int64N(2)}})), append(rows, row)
	}
	return construct.Spanned(rows, construct.Sum(parts...))
}
