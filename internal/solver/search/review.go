package search

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// A child that does not have the least trace may have a subtree dozens of times dearer than
// the one that matters, and which child comes first depends on the basis. Looking at all of them
// beforehand would be dearer still where they are alike. So while a subtree runs long, the nodes
// above it go on looking at their other children, for a share of its work. If one has a lower
// trace the subtree is abandoned, and only the automorphisms that it found are kept.

const (
	// A subtree is reviewed once it has taken reviewsBefore times rules.ReviewWork.
	reviewsBefore = 8
	// A node may spend one part in reviewShare of the work in its open child on looking at others.
	reviewShare = 3
)

// An opened is the child of a node whose subtree is being explored.
type opened struct {
	member int32
	trace  uint64
	cost   int // the work that refining it took
	began  int // the work before its subtree, moved on by that of reviews
}

// A review is what a node has learnt of the children that it has not come to.
type review struct {
	// orbits is a copy of the node's, on the heap, that is also joined by what open nodes below know.
	orbits
	applied map[*zz.Int]bool // automorphisms, by their first entry

	next         int // in the order of zz.Scatter
	looks, spent int // children looked at, and the work of that
	hasDiffered  bool
}

// reviewAbove lets the nodes above b review their open children, from time to time, and reports
// whether one of those is abandoned. s.repeat then says which.
func (s *Search) reviewAbove(b *branching) (unwound bool) {
	work := s.lattice.Refiner.Work
	if work < s.reviewed+s.lattice.Rules.ReviewWork {
		return false
	}
	var open []*branching
	for at := b; at != nil; at = at.parent {
		open = append(open, at)
	}
	slices.Reverse(open)
	for depth, a := range open[:len(open)-1] {
		isFutile := s.review(a, open[depth+1:], work-a.child.began)
		if isFutile {
			s.repeat = repeat{depth: depth, isAbandoned: true, salvaged: knownTo(open[depth+1:])}
			unwound = true
			break
		}
	}
	s.reviewed = s.lattice.Refiner.Work
	for _, a := range open {
		a.child.began += s.reviewed - work
	}
	return unwound
}

// knownTo returns the automorphisms that some nodes have found.
func knownTo(nodes []*branching) (known []zz.Mat) {
	for _, b := range nodes {
		known = b.step.AppendGenerators(append(known, b.salvaged...))
	}
	return known
}

// review reports whether to abandon the open child of a, whose subtree has taken some work and
// has the open nodes below. If that is for a child of lower trace, it sets a.lower and the ceiling.
func (s *Search) review(a *branching, below []*branching, work int) (isFutile bool) {
	if work < reviewsBefore*s.lattice.Rules.ReviewWork {
		return false
	}
	if !a.mayBeBest(a.child.trace) { // it is explored only in the hope of automorphisms
		return work > a.step.Below.work
	}
	if a.isRecalled || a.isTwo() || !a.mayLook(work) {
		return false
	}
	r, refiner := s.updateReview(a, below), &s.lattice.Refiner
	for ; r.next < len(a.cell) && a.mayLook(work); r.next++ {
		member := int32(zz.Scatter(r.next, len(a.cell)))
		if member <= a.reached || r.root(member) != member || a.root(member) != member || r.root(a.child.member) == member {
			continue
		}
		began := refiner.Work
		trace := refiner.ChildTrace(&a.node, a.cell[member])
		r.looks, r.spent, r.hasDiffered = r.looks+1, r.spent+refiner.Work-began, r.hasDiffered || trace != a.child.trace
		if trace < a.child.trace {
			a.lower, a.ceiling, a.ceilingIsFinal = member, trace, true
			return true
		}
	}
	return false
}

// mayLook reports whether the work in a node's open child pays for a look at another. While all
// children agree, the looks grow only as the square root of that work.
func (b *branching) mayLook(work int) bool {
	r := b.review
	switch {
	case r == nil:
		return reviewShare*b.child.cost <= work
	case r.next == len(b.cell):
		return false
	case r.hasDiffered:
		return reviewShare*r.spent <= work
	default:
		return reviewShare*(r.spent+b.child.cost) <= work/(r.looks+1)
	}
}

// updateReview returns the review of a, after applying what the nodes below it have found since.
// A large cell goes without, as applying an automorphism to it costs about as much as a look.
func (s *Search) updateReview(a *branching, below []*branching) *review {
	isSmall := len(a.cell) <= s.lattice.Rules.EagerCell
	if a.review == nil {
		a.review = &review{applied: map[*zz.Int]bool{}}
		if isSmall {
			a.review.orbits = s.detached(a.orbits)
		}
	}
	if r := a.review; isSmall {
		for _, g := range knownTo(below) {
			if !r.applied[&g.E[0]] {
				r.applied[&g.E[0]] = true
				s.merge(&r.orbits, g)
			}
		}
	}
	return a.review
}

// detached returns a copy of o that is ready for merging, and outlives the nodes below o's own.
func (s *Search) detached(o orbits) orbits {
	defer s.space.Release(s.space.Mark())
	s.needIndex(&o)
	o.parent, o.ids, o.weights = slices.Clone(o.parent), slices.Clone(o.ids), slices.Clone(o.weights)
	return o
}

// resume goes on with a node whose open child was abandoned, and reports whether the search unwinds
// past the node. A child of lower trace is visited at once, out of turn.
func (s *Search) resume(b *branching) (unwound bool) {
	b.salvaged = append(b.salvaged, s.repeat.salvaged...)
	if !b.isTwo() {
		for _, g := range s.repeat.salvaged {
			s.offer(b, generator{matrix: g})
		}
	}
	lower := b.lower
	if lower == 0 {
		return false
	}
	b.lower, b.early = 0, append(b.early, lower)
	return s.visit(b, lower)
}

// wasVisitedEarly reports whether a member is joined to one that was visited out of turn.
func (b *branching) wasVisitedEarly(member int32) bool {
	return slices.ContainsFunc(b.early, func(early int32) bool { return b.root(early) == member })
}
