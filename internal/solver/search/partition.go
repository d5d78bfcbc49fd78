package search

import (
	"github.com/latcat/latcat/internal/solver/refine"
)

// A Partition divides the root's target cell into the orbits of some automorphisms, and so
// refines the orbits of Γ. Its methods number the members of the cell from 0, by position.
// It lives in the Space, and must not be used once the root is recoloured.
type Partition struct {
	search    *Search
	orbits    orbits
	perMember int32 // 2 where a member of orbits stands for a pair, and otherwise 1
}

// NewPartition returns the orbits of what is known in advance, which is at most -1. The cell
// has more than two members.
func (s *Search) NewPartition() *Partition {
	root := &s.lattice.Root
	p := &Partition{search: s, orbits: s.newOrbits(root)}
	p.perMember = int32(root.TargetSize() / len(p.orbits.cell))
	s.needIndex(&p.orbits)
	if !p.orbits.pairs && s.hasMinusOne() {
		s.merge(&p.orbits, s.minusOne())
	}
	return p
}

// First returns the first member of a member's orbit.
func (p *Partition) First(member int) int {
	return int(p.orbits.root(int32(member)/p.perMember) * p.perMember)
}

// Apply joins orbits by the stabiliser of a step.
func (p *Partition) Apply(step *Step) {
	for _, g := range step.AppendGenerators(nil) {
		p.search.merge(&p.orbits, g)
	}
}

// TryJoin looks for an automorphism that takes one member to another, and joins orbits by it.
// It follows one path down from the first member, and probes for its leaf below the second.
// That takes a few times the work of the path, and false proves nothing.
func (p *Partition) TryJoin(from, to int) bool {
	s, refiner := p.search, &p.search.lattice.Refiner
	defer refiner.Release(refiner.Mark())
	root, began := &s.lattice.Root, refiner.Work
	path := s.firstPath(root, p.orbits.cell[int32(from)/p.perMember])
	limit := refiner.Work + probesPerPath*(refiner.Work-began)
	reached := s.probeChild(root, p.orbits.cell[int32(to)/p.perMember], path, limit, true)
	if !reached || compareLeaves(path.Leaf, &s.found) != 0 {
		return false
	}
	return s.merge(&p.orbits, s.automorphism(path.Leaf, &s.found))
}

// probesPerPath is the work that TryJoin allows a probe, over that of the path it looks for.
const probesPerPath = 4

// firstPath returns the path that fixes the vector at a position, and then always the first
// of the target cell. Only its traces and its leaf are set. It releases nothing.
func (s *Search) firstPath(node *refine.Node, position int32) *Step {
	child, _ := s.descend(node, position)
	step := &Step{trace: child.Trace}
	if child.Discrete() {
		leaf := s.describe(&child)
		step.Leaf = &leaf
	} else {
		step.Below = s.firstPath(&child, child.FirstOfTarget())
		step.Leaf = step.Below.Leaf
	}
	s.path = s.path[:len(s.path)-1]
	return step
}
