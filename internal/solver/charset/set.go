package charset

import "github.com/latcat/latcat/internal/arith/zz"

// A Set is a characteristic set. It lives in the Builder and Space that made it.
type Set struct {
	// Dual says that all but Minimum and Kissing describe the dual lattice.
	Dual bool
	// Basis is the basis in which the vectors are written, in the coordinates of
	// the input (or of its dual basis), and Gram is its Gram matrix.
	Basis, Gram zz.Mat
	// The vectors generate a sublattice of this Index: 1, unless that would have
	// taken too many.
	Index zz.Int
	// GlueDropped says that some layer went without its glue. Index may still be 1.
	GlueDropped bool
	// TracksGlue asks refinement to make up for that, in its traces.
	TracksGlue bool
	// HasDualMinima says that the last group comes from the dual. The groups then restrain
	// the symmetry together, even if some generate as much as all.
	HasDualMinima bool
	// Groups cuts the vectors' IDs into runs that every isometry preserves.
	Groups []Group
	// OneLayer says that no vector was lifted, so the norm is constant on a group.
	OneLayer bool
	// Forms are the lattice's structure in this basis, or nil.
	Forms *Forms
	// Mirrors are normal to the walls of the chamber.
	Mirrors zz.Vectors
	// WeylOrder is the order of the group that their reflections generate.
	WeylOrder zz.Int
	// Minimum and Kissing are those of the input.
	Minimum zz.Int
	Kissing int
	// Hash is a function of the class.
	Hash uint64
	// Novelty has the newer rules by which this set was built and coloured.
	Novelty Novelty

	// One of these is empty.
	vectors zz.Vectors
	pairs   zz.Compact

	lines  []int32 // by ID, for a set that is not paired
	blocks []layerBlock
	room   []int32 // into which pairs are read
}

// A Group is the vectors from Start to End-1.
type Group struct {
	Start, End int
	// Walls marks lifts of simple roots. An automorphism keeps the chamber
	// exactly if it permutes these.
	Walls bool
	// Lines counts the ± pairs of the layer that the vectors lie over; it is 0 for walls and
	// for the dual's minima. IsMinimal says that they are the layer's minimal vectors.
	Lines     int
	IsMinimal bool

	layer int
}

// InputBasis rewrites a basis given in the set's coordinates as the basis of
// the input lattice that corresponds to it.
func (set *Set) InputBasis(s *zz.Space, basis zz.Mat) zz.Mat {
	basis = s.Mul(basis, set.Basis)
	if set.Dual {
		return s.Transpose(s.InverseBasis(basis))
	}
	return basis
}

// Reflection returns the map x ↦ x·g that reflects in mirror i.
func (set *Set) Reflection(s *zz.Space, i int) zz.Mat {
	n, mirror := set.Gram.Rows, set.Mirrors.At(i)
	g, r, products := s.Identity(n), s.Ints.Take(n), s.Ints.Take(n)
	zz.SetCoords(r, mirror)
	content := zz.Content(r)
	zz.Divide(r, content)
	zz.DotRows(products, &set.Gram, mirror)
	norm := zz.Dot(r, products).Neg()
	for j, product := range products {
		if !product.IsZero() {
			zz.AddMul(g.Row(j), r, product.Add(product).Quo(norm))
		}
	}
	return g
}
