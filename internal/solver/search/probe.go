package search

import "github.com/latcat/latcat/internal/solver/refine"

// probe looks under node for the first leaf with the traces and the hash of a
// path, and leaves it in s.found. It uses no symmetry and gives up when the
// work reaches the limit, so false proves nothing.
func (s *Search) probe(node *refine.Node, path *Step, limit int, guessing bool) bool {
	if node.Trace != path.trace || node.Discrete() != (path.Below == nil) {
		return false
	}
	if node.Discrete() {
		s.found = s.describe(node)
		return s.found.hash == path.Leaf.hash
	}
	for _, position := range s.lattice.Refiner.Target(node) {
		if s.lattice.Refiner.Work > limit {
			break
		}
		found := s.probeChild(node, position, path.Below, limit, guessing)
		if found {
			return true
		}
	}
	return false
}

// probeChild is probe on one child. It releases nothing if it succeeds, as
// s.found lives there.
func (s *Search) probeChild(node *refine.Node, position int32, path *Step, limit int, guessing bool) bool {
	refiner := &s.lattice.Refiner
	mark := refiner.Mark()
	s.path = append(s.path, int32(node.ID(position)))
	var child refine.Node
	if guessing {
		child = refiner.Guess(node, position, path.trace)
	} else {
		child = refiner.Child(node, position)
	}
	found := s.probe(&child, path, limit, guessing)
	s.path = s.path[:len(s.path)-1]
	if !found {
		refiner.Release(mark)
	}
	return found
}

// guess tries to take the best child to another by an automorphism, following the
// best path on guessed nodes, and reports whether it did. It stops trying once the
// failures have cost a good part of the work on the node.
func (s *Search) guess(b *branching, member int32) bool {
	refiner, best := &s.lattice.Refiner, b.step.Below
	began := refiner.Work
	if best == nil || s.lattice.Set.Len() < s.lattice.Rules.GuessedSet || 4*b.wasted > began-b.began {
		return false
	}
	var g generator
	mark := refiner.Mark()
	reached := s.probeChild(&b.node, b.cell[member], best, began+best.work/2, true)
	found := reached && compareLeaves(best.Leaf, &s.found) == 0
	if found {
		g.matrix = s.automorphism(best.Leaf, &s.found)
	}
	refiner.Release(mark)
	if found {
		s.offer(b, g)
	} else {
		b.wasted += refiner.Work - began
	}
	return found
}

// A Route is what it takes to find a best leaf again: the work that exploring
// took, the hash of the leaf, and the traces below the root. It is a hint; a
// wrong one only costs time.
type Route []uint64

// Route returns the route along a best path from the root.
func (step *Step) Route() Route {
	depth := 0
	for at := step.Below; at != nil; at = at.Below {
		depth++
	}
	route := append(make(Route, 0, 2+depth), uint64(step.work), step.Leaf.hash)
	for at := step.Below; at != nil; at = at.Below {
		route = append(route, at.trace)
	}
	return route
}

// Follow returns the first leaf on a route, or nil if it finds none quickly. If
// the route is that of this lattice's class, the leaf is the one that Explore
// would return.
func (s *Search) Follow(route Route) *Leaf {
	if len(route) < 2 {
		return nil
	}
	root, leaf := &s.steps.Take(1)[0], &s.leaves.Take(1)[0]
	leaf.hash, root.trace, root.Leaf = route[1], s.lattice.Root.Trace, leaf
	at := root
	for _, trace := range route[2:] {
		at.Below = &s.steps.Take(1)[0]
		at = at.Below
		at.trace, at.Leaf = trace, leaf
	}
	found := s.probe(&s.lattice.Root, root, s.lattice.Refiner.Work+2*int(route[0]), false)
	if !found {
		return nil
	}
	return &s.found
}
