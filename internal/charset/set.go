package charset

import "github.com/latcat/latcat/internal/zz"

// A Set is a characteristic set. It lives in the Builder and Space that made it.
type Set struct {
	// Dual says that all but Minimum and Kissing describe the dual lattice.
	Dual bool
	// Basis is the basis in which the vectors are written, in the coordinates of
	// the input (or of its dual basis), and Gram is its Gram matrix.
	Basis, Gram zz.Mat
	// Vectors generate the lattice.
	Vectors zz.Vectors
	// Groups cuts Vectors into runs that every isometry preserves.
	Groups []Group
	// Mirrors are normal to the walls of the chamber.
	Mirrors zz.Vectors
	// WeylOrder is the order of the group that their reflections generate.
	WeylOrder zz.Int
	// Minimum and Kissing are those of the input.
	Minimum zz.Int
	Kissing int
	// Hash is a function of the class.
	Hash uint64
}

// A Group is the vectors from Start to End-1.
type Group struct {
	Start, End int
	// Walls marks lifts of simple roots. An automorphism keeps the chamber
	// exactly if it permutes these.
	Walls bool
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

// Reflection returns the mirror r and the functional c for which reflection i
// is x ↦ x - (x·c)·r.
func (set *Set) Reflection(s *zz.Space, i int) (r, c zz.Mat) {
	n := set.Gram.Rows
	r, c = s.Mat(1, n), s.Mat(n, 1)
	zz.SetCoords(r.E, set.Mirrors.At(i))
	zz.Divide(r.E, zz.Content(r.E))
	for j := range n {
		c.E[j] = zz.Dot(r.E, set.Gram.Row(j))
	}
	norm := zz.Dot(r.E, c.E)
	zz.Scale(c.E, zz.Of(2))
	zz.Divide(c.E, norm)
	return r, c
}
