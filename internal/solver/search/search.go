package search

import (
	"cmp"

	"github.com/latcat/latcat/internal/arith/scratch"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/analysis"
	"github.com/latcat/latcat/internal/solver/refine"
)

// A Search serves one lattice at a time and reuses its memory. The zero value is
// ready for Reset.
type Search struct {
	space     *zz.Space
	lattice   *analysis.Lattice
	path      []int32  // IDs of the fixed vectors
	inherited []zz.Mat // scratch
	found     Leaf     // what the last successful probe reached

	met        []*Leaf // leaves met so far, no two equal
	repeat     repeat
	reviewed   int // the work at the last review
	patience   patience
	leastChild map[uint64]uint64 // by the trace of a node, that of its best child

	kept       scratch.Stack[zz.Int]
	paths      scratch.Stack[int32]
	words      scratch.Stack[uint64]
	steps      scratch.Stack[Step]
	leaves     scratch.Stack[Leaf]
	generators scratch.Stack[generator]
	branchings scratch.Stack[branching]
}

// A Step is a node on a best path, with its stabiliser: the elements of Γ that
// fix the vectors fixed so far. The steps from the root form a stabiliser chain.
type Step struct {
	// Leaf is the best leaf under the node.
	Leaf *Leaf
	// Below is the best child, or nil at a leaf. It fixes the vector whose ID is
	// Base, which has an orbit of length Orbit.
	Below       *Step
	Base, Orbit int

	trace      uint64     // of the node
	work       int        // what exploring the node took
	generators *generator // with those of Below, they generate the stabiliser
}

// A generator is an element of Γ in a list.
type generator struct {
	matrix zz.Mat
	origin *Step // the child whose stabiliser supplied it, if any
	next   *generator
}

// Reset starts on a loaded lattice, and ends the life of all earlier results.
func (s *Search) Reset(space *zz.Space, f *analysis.Lattice) {
	s.space, s.lattice, s.path, s.met = space, f, s.path[:0], s.met[:0]
	s.leastChild, s.patience, s.reviewed = nil, patience{}, f.Refiner.Work
	s.kept.Release(scratch.Mark{})
	s.paths.Release(scratch.Mark{})
	s.words.Release(scratch.Mark{})
	s.steps.Release(scratch.Mark{})
	s.leaves.Release(scratch.Mark{})
	s.generators.Release(scratch.Mark{})
}

// Explore walks the whole tree, up to symmetry, and returns its best path.
func (s *Search) Explore() *Step {
	defer s.lattice.Refiner.Release(s.lattice.Refiner.Mark())
	return s.explore(&s.lattice.Root, nil)
}

// Order returns the order of the stabiliser.
func (step *Step) Order() zz.Int {
	order := zz.One
	for ; step.Below != nil; step = step.Below {
		order = order.Mul(zz.Of(int64(step.Orbit)))
	}
	return order
}

// AppendGenerators appends generators of the stabiliser, as maps x ↦ x·g in the
// coordinates of the set.
func (step *Step) AppendGenerators(all []zz.Mat) []zz.Mat {
	for ; step != nil; step = step.Below {
		for g := step.generators; g != nil; g = g.next {
			all = append(all, g.matrix)
		}
	}
	return all
}

// compareSteps orders two paths by their traces, a shorter one first, and then by
// their leaves. Paths tie exactly if an element of Γ takes one to the other.
func compareSteps(a, b *Step) int {
	for ; a.trace == b.trace; a, b = a.Below, b.Below {
		switch {
		case a.Below == nil && b.Below == nil:
			return compareLeaves(a.Leaf, b.Leaf)
		case a.Below == nil:
			return -1
		case b.Below == nil:
			return 1
		}
	}
	return cmp.Compare(a.trace, b.trace)
}

// descend returns the child that fixes the vector at a position. The caller
// undoes it with ascend.
func (s *Search) descend(node *refine.Node, position int32) (refine.Node, refine.Mark) {
	mark := s.lattice.Refiner.Mark()
	s.path = append(s.path, int32(node.ID(position)))
	return s.lattice.Refiner.Child(node, position), mark
}

func (s *Search) ascend(mark refine.Mark) {
	s.path = s.path[:len(s.path)-1]
	s.lattice.Refiner.Release(mark)
}
