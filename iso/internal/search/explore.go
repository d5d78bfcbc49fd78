package search

import (
	"github.com/latcat/latcat/internal/refine"
	"github.com/latcat/latcat/internal/zz"
)

const (
	// maxRivals bounds the explored children that a node remembers besides its best.
	maxRivals = 256
	// eagerCell is the largest cell to which a child's stabiliser is applied at
	// once. A larger one gets a generator per child, as a few usually suffice.
	eagerCell = 4096
)

// A branching is the state of the walk over one node's children.
type branching struct {
	orbits
	step    *Step
	best    int32 // the member of the cell that leads to step.Below
	rivals  *Step // explored children, no two known to be equivalent
	nRivals int
	pending []generator // of children's stabilisers, not yet applied

	// A child with a worse trace than the best cannot matter, but may reveal
	// automorphisms that spare the rest. One whose trace was seen before is
	// explored when skipping has cost as much as exploring would.
	seen    map[uint64]bool
	skipped int
}

func (s *Search) explore(node *refine.Node) *Step {
	work := &s.frame.Refiner.Work
	step, began := &s.steps.Take(1)[0], *work
	step.trace = node.Trace
	if node.Discrete() {
		leaf := s.describe(node)
		step.Leaf = s.keepLeaf(&leaf)
	} else {
		s.branch(node, step)
	}
	step.work = *work - began
	return step
}

func (s *Search) branch(node *refine.Node, step *Step) {
	defer s.words.Release(s.words.Mark())
	b := branching{orbits: s.newOrbits(node), step: step}
	if set := s.frame.Set; len(s.path) == 0 && set.Mirrors.Len() == 0 {
		minusOne := s.keep(s.space.Identity(set.Gram.Rows))
		zz.Negate(minusOne.E)
		s.offer(&b, generator{matrix: minusOne})
	}
	for member := int32(0); int(member) < len(b.cell); member++ {
		if b.root(member) == member && len(b.pending) > 0 {
			s.offer(&b, b.pending[0])
			b.pending = b.pending[1:]
		}
		if b.root(member) == member {
			began := s.frame.Refiner.Work
			child, mark := s.descend(node, b.cell[member])
			if s.deserves(&b, &child, s.frame.Refiner.Work-began) {
				s.visit(&b, &child, member)
			}
			s.ascend(mark)
		}
	}
	step.Leaf, step.Base, step.Orbit = step.Below.Leaf, node.ID(b.cell[b.best]), b.length(b.best)
	for link := &step.generators; *link != nil; {
		if (*link).origin == step.Below {
			*link = (*link).next
		} else {
			link = &(*link).next
		}
	}
}

func (s *Search) deserves(b *branching, child *refine.Node, cost int) bool {
	best := b.step.Below
	if best == nil || child.Trace <= best.trace {
		return true
	}
	if b.skipped += cost; b.skipped < best.work/2 {
		return false
	}
	if b.seen == nil {
		b.seen = map[uint64]bool{}
	}
	if !b.seen[child.Trace] {
		b.seen[child.Trace] = true
		return false
	}
	b.skipped -= best.work / 2
	return true
}

// visit places a child among its rivals.
func (s *Search) visit(b *branching, child *refine.Node, member int32) {
	if rival := b.rivalWith(child.Trace); rival != nil &&
		s.probe(child, rival, s.frame.Refiner.Work+rival.work) && compareLeaves(&s.found, rival.Leaf) == 0 {
		s.offer(b, generator{matrix: s.automorphism(rival.Leaf, &s.found)})
		return
	}
	explored := s.explore(child)
	s.inherit(b, explored)
	for rival := b.rivals; rival != nil; rival = rival.sibling {
		if compareSteps(explored, rival) == 0 {
			s.offer(b, generator{matrix: s.automorphism(rival.Leaf, explored.Leaf)})
			return
		}
	}
	if b.step.Below == nil || compareSteps(explored, b.step.Below) < 0 {
		b.step.Below, b.best = explored, member
	} else if b.nRivals >= maxRivals {
		return
	}
	explored.sibling, b.rivals = b.rivals, explored
	b.nRivals++
}

// rivalWith returns an explored child with the given trace, the best if possible.
func (b *branching) rivalWith(trace uint64) *Step {
	if best := b.step.Below; best != nil && best.trace == trace {
		return best
	}
	rival := b.rivals
	for rival != nil && rival.trace != trace {
		rival = rival.sibling
	}
	return rival
}

// inherit applies the stabiliser of a child to the cell.
func (s *Search) inherit(b *branching, child *Step) {
	if len(b.cell) == 2 {
		return // it fixes both members
	}
	s.inherited = child.AppendGenerators(s.inherited[:0])
	for _, g := range s.inherited {
		if len(b.cell) > eagerCell {
			b.pending = append(b.pending, generator{matrix: g, origin: child})
		} else {
			s.offer(b, generator{matrix: g, origin: child})
		}
	}
}

// offer keeps an automorphism of the node if it joins two orbits.
func (s *Search) offer(b *branching, g generator) {
	if b.count > 1 && s.merge(&b.orbits, g.matrix) {
		kept := &s.generators.Take(1)[0]
		*kept = generator{g.matrix, g.origin, b.step.generators}
		b.step.generators = kept
	}
}
