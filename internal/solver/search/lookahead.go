package search

import (
	"math"

	"github.com/latcat/latcat/internal/arith/zz"
)

// Only the children of least trace can lead to the best leaf. Taking children as
// they come explores a whole subtree for each new record, and that waste
// multiplies from level to level. So before it explores a record, a node looks
// for a ceiling: a low trace, above which children wait. It changes no result.

const (
	// Looking ahead stops after lookAheadWork. While all children agree it stops sooner: at
	// so many of them, or so much work.
	lookAheadWork    = 20 << 20
	agreeingChildren = 6
	agreementWork    = 1 << 19

	noCeiling = math.MaxUint64
)

// recallCeiling takes the ceiling from a node that looked like this one, if there was any.
func (s *Search) recallCeiling(b *branching) {
	b.ceiling, b.ceilingIsFinal = noCeiling, s.lattice.Set.Len() < s.lattice.Rules.LookAheadSet || len(b.cell) <= 2
	if known, ok := s.leastChild[b.node.Trace]; ok && !b.ceilingIsFinal {
		b.ceiling, b.ceilingIsFinal, b.isRecalled = known, true, true
	}
}

// lookAhead sets the ceiling if a child, which took some work, has a record trace.
func (s *Search) lookAhead(b *branching, trace uint64, work int) {
	best := b.step.Below
	if b.ceilingIsFinal || best != nil && trace >= best.trace {
		return
	}
	refiner, seen := &s.lattice.Refiner, 1
	began := refiner.Work - work
	b.ceiling, b.ceilingIsFinal = trace, best != nil
	for i := range zz.Scattered(len(b.cell) - 1) {
		spent := refiner.Work - began
		if s.hasGivenUp() || spent > lookAheadWork || !b.ceilingIsFinal && (seen == agreeingChildren || spent > agreementWork) {
			break
		}
		member := int32(len(b.cell) - 1 - i)
		if b.root(member) != member {
			continue // its trace is that of the first in its orbit
		}
		other := refiner.ChildTrace(&b.node, b.cell[member])
		b.ceiling, b.ceilingIsFinal = min(b.ceiling, other), b.ceilingIsFinal || other != trace
		s.noteChild(len(s.path), other)
		seen++
	}
}

// maxLeastChild bounds the nodes that are remembered.
const maxLeastChild = 1 << 16

// rememberCeiling notes the best child's trace for nodes that look like this one.
func (s *Search) rememberCeiling(step *Step) {
	if s.lattice.Set.Len() < s.lattice.Rules.LookAheadSet || len(s.leastChild) == maxLeastChild {
		return
	}
	if s.leastChild == nil {
		s.leastChild = map[uint64]uint64{}
	}
	s.leastChild[step.trace] = step.Below.trace
}
