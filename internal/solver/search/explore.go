package search

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/refine"
)

// A branching is the state of the walk over one node's children.
type branching struct {
	orbits
	step Step
	best int32 // the member of the target cell that leads to step.Below
	// ceiling is the greatest trace for which a child is explored: see lookahead.go.
	ceiling        uint64
	ceilingIsFinal bool
	isRecalled     bool // the ceiling is that of a similar node
	// pending holds generators of children's stabilisers that are not yet applied.
	pending []generator

	// seen has the traces of children that were passed over, and skipped the work
	// that refining them took. See worthExploring.
	seen    map[uint64]bool
	skipped int

	began, wasted int // the work before this node, and that of wrong guesses

	parent *branching // nil at the root
	child  opened

	// These hand automorphisms down the tree: see schreier.go.
	received []zz.Mat // from the parent
	hasAsked bool

	// These abandon a dear child for a lower one: see review.go.
	review   *review
	reached  int32    // the last member whose turn has come
	lower    int32    // a later member that is to be visited out of turn, or 0
	early    []int32  // those that were
	salvaged []zz.Mat // the automorphisms from abandoned subtrees
}

// explore returns the best path under node. It returns nil, to unwind the search, if it
// meets a leaf that equals an earlier one, or abandons a subtree. s.repeat then says how far.
// The node is the root, or the open child of parent.
func (s *Search) explore(node *refine.Node, parent *branching) *Step {
	work := &s.lattice.Refiner.Work
	step, began := Step{trace: node.Trace}, *work
	if node.Discrete() {
		step.Leaf = s.meet(node)
	} else {
		step = s.branch(node, parent)
	}
	if step.Leaf == nil {
		return nil
	}
	kept := &s.steps.Take(1)[0]
	*kept, kept.work = step, *work-began
	return kept
}

// branch returns the step for a node that has children. Its Leaf is nil if the search
// unwinds past the node.
func (s *Search) branch(node *refine.Node, parent *branching) Step {
	defer s.words.Release(s.words.Mark())
	defer s.branchings.Release(s.branchings.Mark())
	b := &s.branchings.Take(1)[0]
	*b = branching{orbits: s.newOrbits(node), step: Step{trace: node.Trace}, began: s.lattice.Refiner.Work, parent: parent}
	step := &b.step
	if parent == nil && s.hasMinusOne() {
		s.addMinusOne(b)
	}
	s.recallCeiling(b)
	for step.Below == nil { // twice, if the ceiling lets no child through soon
		unwound := s.visitChildren(b)
		if unwound {
			return Step{}
		}
		b.ceiling, b.isRecalled = noCeiling, false
	}
	s.rememberCeiling(step)
	step.Leaf, step.Base, step.Orbit = step.Below.Leaf, node.ID(b.cell[b.best]), b.length(b.best)
	step.dropInherited()
	return *step
}

// hasMinusOne reports whether -1 is in Γ. It is unless there is a chamber or marked vector,
// which it would move.
func (s *Search) hasMinusOne() bool {
	return s.lattice.Set.Mirrors.Len() == 0 && s.lattice.Set.Forms.KeepsMinusOne()
}

func (s *Search) minusOne() zz.Mat {
	minusOne := s.keep(s.space.Identity(s.lattice.Set.Gram.Rows))
	zz.Negate(minusOne.E)
	return minusOne
}

// addMinusOne supplies the root with the one automorphism that is known in advance.
func (s *Search) addMinusOne(b *branching) {
	minusOne := s.minusOne()
	if b.pairs {
		s.adopt(b, generator{matrix: minusOne}) // it has joined each pair already
	} else {
		s.offer(b, generator{matrix: minusOne})
	}
}

// dropInherited removes the generators that came from the best child, whose own
// generate them.
func (step *Step) dropInherited() {
	for link := &step.generators; *link != nil; {
		if (*link).origin == step.Below {
			*link = (*link).next
		} else {
			link = &(*link).next
		}
	}
}

// visitChildren visits the first child of each known orbit, and reports whether the
// search unwinds past the node.
func (s *Search) visitChildren(b *branching) (unwound bool) {
	for member := int32(0); int(member) < len(b.cell) && (member == 0 || b.count > 1) && !unwound; member++ {
		if s.isWorthAsking(b) {
			s.askParent(b)
		}
		if b.root(member) == member && len(b.pending) > 0 && (member > 1 || !s.mayTest(b)) {
			s.offer(b, b.pending[0])
			b.pending = b.pending[1:]
		}
		if b.root(member) != member || b.wasVisitedEarly(member) {
			continue
		}
		b.reached = member
		joined := s.guess(b, member)
		if !joined {
			unwound = s.visit(b, member)
		}
		if b.step.Below == nil && b.skipped > lookAheadWork {
			b.skipped = 0
			break // the children below the ceiling are too rare to wait for
		}
	}
	return unwound
}

// visit refines one child, explores it if it may matter, and reports whether the search
// unwinds past the node.
func (s *Search) visit(b *branching, member int32) (unwound bool) {
	unwound = s.reviewAbove(b)
	if unwound {
		return true
	}
	began := s.lattice.Refiner.Work
	child, mark := s.descend(&b.node, b.cell[member])
	cost := s.lattice.Refiner.Work - began
	s.noteChild(len(s.path), child.Trace)
	s.lookAhead(b, child.Trace, cost)
	if s.hasGivenUp() {
		s.ascend(mark)
		s.repeat.depth = -1
		return true
	}
	wanted := b.mayBeBest(child.Trace)
	if !wanted && b.step.Below != nil {
		wanted = b.passOver(child.Trace, cost)
	} else if !wanted {
		b.skipped += cost
	}
	if !wanted {
		s.ascend(mark)
		return false
	}
	b.child = opened{member, child.Trace, cost, s.lattice.Refiner.Work}
	explored := s.explore(&child, b)
	s.ascend(mark)
	if explored == nil {
		if s.repeat.depth < len(s.path) {
			return true
		}
		if s.repeat.isAbandoned {
			return s.resume(b)
		}
		s.offer(b, generator{matrix: s.repeat.automorphism})
		return false
	}
	s.inherit(b, explored)
	order := -1
	if b.step.Below != nil {
		order = compareSteps(explored, b.step.Below)
	}
	if order < 0 {
		b.step.Below, b.best = explored, member
	} else if order == 0 { // the best leaf came too late to be remembered
		s.offer(b, generator{matrix: s.automorphism(b.step.Below.Leaf, explored.Leaf)})
	}
	return false
}

// mayBeBest reports whether a child with this trace can still be the best one.
func (b *branching) mayBeBest(trace uint64) bool {
	return trace <= b.ceiling && (b.step.Below == nil || trace <= b.step.Below.trace)
}

// passOver accounts for a child that cannot be the best, and returns whether to explore
// it all the same. Its subtree may reveal automorphisms that spare the refining of many
// like it. That is tried for a trace that has come before, once passing over children
// has cost half as much as exploring one.
func (b *branching) passOver(trace uint64, cost int) (explore bool) {
	price := b.step.Below.work / 2
	b.skipped += cost
	if b.skipped < price {
		return false
	}
	if b.seen == nil {
		b.seen = map[uint64]bool{}
	}
	if !b.seen[trace] {
		b.seen[trace] = true
		return false
	}
	b.skipped -= price
	return true
}

// inherit applies the stabiliser of a child to the cell.
func (s *Search) inherit(b *branching, child *Step) {
	if b.isTwo() {
		return
	}
	s.inherited = child.AppendGenerators(s.inherited[:0])
	if len(b.cell) <= s.lattice.Rules.EagerCell {
		for _, g := range s.inherited {
			s.offer(b, generator{matrix: g, origin: child})
		}
		return
	}
	// The running products generate the same group, and the longer have longer cycles.
	for i := 1; i < len(s.inherited); i++ {
		s.inherited[i] = s.keep(s.space.Mul(s.inherited[i-1], s.inherited[i]))
	}
	for _, g := range slices.Backward(s.inherited) {
		b.pending = append(b.pending, generator{matrix: g, origin: child})
	}
}

// offer keeps an automorphism of the node if it joins two orbits.
func (s *Search) offer(b *branching, g generator) {
	if g.origin == nil && s.mayTest(b) {
		s.testTransitivity(b, g)
	}
	if b.count == 1 {
		return
	}
	joined := s.merge(&b.orbits, g.matrix)
	if joined {
		s.adopt(b, g)
	}
}

// adopt makes g one of the generators of the node.
func (s *Search) adopt(b *branching, g generator) {
	kept := &s.generators.Take(1)[0]
	*kept = generator{g.matrix, g.origin, b.step.generators}
	b.step.generators = kept
}
