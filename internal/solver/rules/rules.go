package rules

import (
	"context"
	"math"
)

// Rules are all that steers the solver.
type Rules struct {
	Form
	Effort
	Hashes
}

// Form holds the thresholds that shape fingerprints and canonical forms. Each is
// compared only with a quantity that is the same in every basis. Any values give
// right answers, but other ids, so a released value never changes.
// iso/testdata/thresholds.txt pins an id on either side of most, and the value of the others.
//
// The ratios below are from BenchmarkThresholds in package iso: the time of a canonical
// form with the threshold moved past the lattice, over that with the released value.
// They show what a threshold trades, not that its value is the best.
type Form struct {
	// GluePairs is the most pairs of shortest vectors outside a sublattice that join
	// the characteristic set. Without them the search meets the glue only at its
	// leaves, which is correct but can be very slow. With them, 2^19 pairs take seconds.
	GluePairs int
	// DualPairs is the number of pairs of minimal vectors from which the dual is
	// considered in place of the lattice. Looking costs a second enumeration, and on
	// Craig's A22^(4) not looking costs 3.6.
	DualPairs int
	// Above DualRank, the dual is not looked at if the minimal vectors span: its own may be
	// out of reach, as for Craig's lattices. DualRootRank is the same for root lattices,
	// whose duals are easy until the entries grow long.
	DualRank, DualRootRank int
	// Above StructureGlueRank with structure, and above DualRank without, glue of an index up
	// to RestrictIndex is not enumerated. Roots may not be divided out, and D_n+ has 2^(n-1)
	// glue vectors.
	StructureGlueRank int
	// Such glue is needed all the same if the sublattice may have more than MostRivals other
	// overlattices. It is then kept if the sublattice is a sum of parts of at most PartRank,
	// which are enumerated apart, and if it has at most RegainedPairs pairs.
	MostRivals, PartRank, RegainedPairs int
	// DualSetPairs is the most pairs of the dual's short vectors that join a set which goes
	// without its glue. They cost every node a pass.
	DualSetPairs int
	// Beyond HeavyGluePairs, glue gives way to those, if they are enough.
	HeavyGluePairs int
	// A vector with more than MostLifts lifts is left out, if such lifts exceed GluePairs.
	MostLifts int
	// If such vectors stay, and have more than DualLifts lifts in all, the dual is tried.
	// So it is if the layers after the first have more than MostLifted vectors.
	DualLifts, MostLifted int
	// From ApartVectors vectors in the set, or rank ApartRank, orthogonal summands
	// are solved apart. Solving whole costs 2.4 on K12+K12, and
	// solving apart 5.5 on a sum of rank 8.
	ApartVectors, ApartRank int
	// With structure that takes StructureApartVectors vectors, and two summands of at least
	// StructureApartRank. Two Barnes-Wall lattices are quickly solved whole, and three are not.
	StructureApartVectors, StructureApartRank int
	// AllPairs is the largest set whose root compares every vector with every other.
	// That is quadratic: going without costs 1.4 on a sublattice of K12, and doing it 1.9 on BW16.
	AllPairs int
	// PairProducts bounds the inner products in one round against small cells, which
	// may split nothing. No bound costs 1.5 on Leech.
	PairProducts int
	// SmallNode is the largest node that is not refined once it has a cell of two,
	// as trying both members is about as cheap. It is worth a few per cent on A7*.
	SmallNode int
	// A target cell between these sizes is refined by Bacher's polynomial, once one
	// vector is fixed. That is cubic: no upper bound costs 6.7 on Leech. A small cell is
	// as quickly searched.
	LeastBacher, MostBacher int
	// RestrictFrom is the least node that drops its largest cells. Finding which takes
	// linear algebra, which only a large node repays; without it Leech takes over ten seconds.
	RestrictFrom int
	// RestrictIndex bounds the index of the lattice that the kept cells generate, in
	// that of the whole set.
	RestrictIndex int
	// From StalledCell vectors in the root's target cell, the invariants of package shell
	// recolour it if they take LeastValues values. A smaller cell is searched in
	// milliseconds, and with fewer values the group usually does the work.
	StalledCell, LeastValues int
	// Up to GlobalLines lines get the invariant that is cubic in their number, and up to
	// MostLines the one that is quadratic. That counts triangles among at most
	// MostNeighbours neighbours, which is cubic in those.
	GlobalLines, MostLines, MostNeighbours int
	// ComparedSet is the largest set in which all products are compared with their residues,
	// to see whether the prime hides them. That is quadratic.
	ComparedSet int
}

// Effort holds the thresholds of shortcuts. They change the time, and perhaps which
// generators are found, but no order, fingerprint or canonical form.
type Effort struct {
	// BatchAll sends even small enumeration trees through the batched enumerator,
	// whose output alone can become a paired set.
	BatchAll bool
	// HalvedRank is the least root system whose glue is searched from both ends. Below it
	// one pass takes milliseconds at most.
	HalvedRank int
	// PartedRank is the least layer that is searched part by part.
	PartedRank int
	// PairedFrom is the least number of pairs of which only one vector each is stored.
	PairedFrom int
	// GuessedSet is the least set on which the outcomes of refinement are noted.
	GuessedSet int
	// NotedCell is the least cell whose pairs cost more than recalling them.
	NotedCell int
	// LookAheadSet is the least set on which a node looks ahead for its least trace.
	LookAheadSet int
	// EagerCell is the largest cell to which a child's stabiliser is applied at
	// once. A larger one gets a generator per child, as a few usually suffice.
	EagerCell int
	// RememberedEntries bounds the matrix entries of the leaves that a search keeps.
	RememberedEntries int
	// SchreierPrice is the work, in products of two matrices, from which a node is given
	// automorphisms that the nodes above it know. An eighth of it slows the classical lattices by a fifth.
	SchreierPrice int
	// ReviewWork is the work between two reviews, in which the nodes above a dear subtree look
	// for a reason to abandon it.
	ReviewWork int
	// HuntedLines is the least number of lines in a stalled root among which automorphisms are
	// sought by sampling. Fewer lines get all their invariants in a tenth of a second.
	HuntedLines int
}

// Hashes holds masks of the bits that each hash keeps. Tests clear most or all of
// them, to show that a collision costs time and never an answer.
type Hashes struct {
	// FingerprintMask covers the fingerprint and the key of a small lattice.
	FingerprintMask uint64
	// TraceMask and LeafMask cover the hashes of a node and of a leaf.
	TraceMask, LeafMask uint64
}

var released = Rules{
	Form{
		GluePairs: 1 << 19, DualPairs: 1000, DualRank: 44, DualRootRank: 64, DualSetPairs: 1 << 16, HeavyGluePairs: 1 << 17, MostLifts: 256,
		StructureGlueRank: 12, MostRivals: 64, PartRank: 20, RegainedPairs: 1 << 12, DualLifts: 1 << 14,
		MostLifted: 1 << 20, StructureApartVectors: 10000, StructureApartRank: 14,
		ApartVectors: 512, ApartRank: 32,
		AllPairs: 256, PairProducts: 1 << 22, SmallNode: 64, LeastBacher: 256, MostBacher: 2500,
		RestrictFrom: 4096, RestrictIndex: 3,
		StalledCell: 512, LeastValues: 8, GlobalLines: 5000, MostLines: 1 << 17, MostNeighbours: 1536, ComparedSet: 1024,
	},
	Effort{
		HalvedRank: 36, PairedFrom: 1024, GuessedSet: 1024, NotedCell: 16, LookAheadSet: 128, EagerCell: 4096, RememberedEntries: 1 << 21,
		SchreierPrice: 256, ReviewWork: 1 << 20, HuntedLines: 4096, PartedRank: 16,
	},
	Hashes{math.MaxUint64, math.MaxUint64, math.MaxUint64},
}

// Released returns a copy of the rules under which ids are computed.
func Released() *Rules {
	r := released
	return &r
}

type contextKey struct{}

// With returns a context under which the solver follows r. It is for tests.
func With(ctx context.Context, r *Rules) context.Context {
	return context.WithValue(ctx, contextKey{}, r)
}

// From returns the rules of a context, which must not be changed.
func From(ctx context.Context) *Rules {
	if r, ok := ctx.Value(contextKey{}).(*Rules); ok {
		return r
	}
	return &released
}
