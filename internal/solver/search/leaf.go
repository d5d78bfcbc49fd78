package search

import (
	"cmp"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/refine"
)

// A Leaf is the basis that a discrete node determines.
type Leaf struct {
	// Basis is in the coordinates of the set, and Gram is its Gram matrix.
	Basis, Gram zz.Mat

	dual  zz.Mat   // the inverse of Basis, transposed
	marks []zz.Int // the fixed vectors, the walls and any structure, written in Basis
	hash  uint64
	path  []int32
}

// describe returns the leaf at a discrete node. It lives in the Space.
func (s *Search) describe(node *refine.Node) Leaf {
	space, set := s.space, s.lattice.Set
	n := set.Gram.Rows
	ordered, walls := s.lattice.Refiner.Ordered(node, true)
	flag := space.NewFlag(n)
	s.extend(&flag, ordered)
	if !flag.Full() {
		all, _ := s.lattice.Refiner.Ordered(node, false)
		s.extend(&flag, all[len(ordered):])
	}
	leaf := Leaf{Basis: flag.Basis, dual: flag.Dual, Gram: space.Gram(flag.Basis, set.Gram)}
	leaf.marks = space.Ints.Take(n * (len(s.path) + len(walls)))[:0]
	for _, ids := range [2][]int32{s.path, walls} {
		for _, id := range ids {
			leaf.marks = leaf.marks[:len(leaf.marks)+n]
			zz.DotRows(leaf.marks[len(leaf.marks)-n:], &flag.Dual, set.At(int(id)))
		}
	}
	if set.Forms != nil {
		forms := set.Forms.InBasis(space, flag.Basis)
		leaf.marks = append(slices.Clip(leaf.marks), forms.Linear.E...)
		for _, m := range forms.Bilinear {
			leaf.marks = append(leaf.marks, m.E...)
		}
		s.lattice.Refiner.Work += 2 * n * n * n * len(forms.Bilinear)
	}
	leaf.hash = zz.HashAll(zz.HashAll(0, leaf.Gram.E), leaf.marks) & s.lattice.Rules.LeafMask
	s.lattice.Refiner.Work += 200 + 2*n*n*n
	return leaf
}

// extend adds vectors to a flag until it is full.
func (s *Search) extend(flag *zz.Flag, ids []int32) {
	for _, id := range ids {
		flag.Add(s.lattice.Set.At(int(id)))
		if flag.Full() {
			return
		}
		s.space.Tick(len(flag.Basis.E))
	}
}

// compareLeaves is a total order in which only equal descriptions tie.
func compareLeaves(a, b *Leaf) int {
	if a.hash != b.hash {
		return cmp.Compare(a.hash, b.hash)
	}
	if zz.Equal(a.Gram.E, b.Gram.E) && zz.Equal(a.marks, b.marks) {
		return 0
	}
	return cmp.Or(zz.Compare(a.Gram.E, b.Gram.E), zz.Compare(a.marks, b.marks))
}

// keep copies m to memory that lasts until the next lattice.
func (s *Search) keep(m zz.Mat) zz.Mat {
	kept := s.kept.Take(len(m.E))
	copy(kept, m.E)
	return zz.Mat{Rows: m.Rows, Cols: m.Cols, E: kept}
}

// A repeat is a leaf that equals an earlier one. Their paths part below the
// node at depth, so the automorphism preserves that node, and takes a child that
// is done with to the one being explored.
type repeat struct {
	depth        int
	automorphism zz.Mat
	// If isAbandoned, there is no such leaf, but the node at depth gives up its open child, below
	// which the salvaged automorphisms were found.
	isAbandoned bool
	salvaged    []zz.Mat
}

// meet returns the leaf at a discrete node, or nil if it is a repeat.
func (s *Search) meet(node *refine.Node) *Leaf {
	leaf := s.describe(node)
	for _, earlier := range s.met {
		if earlier.hash == leaf.hash && len(earlier.path) == len(s.path) && compareLeaves(earlier, &leaf) == 0 {
			s.repeat = repeat{automorphism: s.automorphism(earlier, &leaf)}
			for earlier.path[s.repeat.depth] == s.path[s.repeat.depth] {
				s.repeat.depth++
			}
			return nil
		}
	}
	kept := &s.leaves.Take(1)[0]
	*kept = Leaf{s.keep(leaf.Basis), s.keep(leaf.Gram), s.keep(leaf.dual), s.keep(zz.Mat{E: leaf.marks}).E, leaf.hash, s.paths.Take(len(s.path))}
	copy(kept.path, s.path)
	if len(s.met)*(4*len(leaf.Gram.E)+512+s.structureEntries()) < s.lattice.Rules.RememberedEntries {
		s.met = append(s.met, kept)
	}
	return kept
}

// structureEntries returns how many entries the structure adds to a leaf.
func (s *Search) structureEntries() int {
	if forms := s.lattice.Set.Forms; forms != nil {
		return len(forms.Linear.E) + len(forms.Bilinear)*len(s.lattice.Set.Gram.E)
	}
	return 0
}

// automorphism returns the map x ↦ x·g that takes one leaf to an equal one.
func (s *Search) automorphism(from, to *Leaf) zz.Mat {
	return s.keep(s.space.Mul(s.space.Transpose(from.dual), to.Basis))
}
