package search

import (
	"math"

	"github.com/latcat/latcat/internal/zz"
)

// Only the children of least trace can lead to the best leaf. Taking children as
// they come explores a whole subtree for each new record, and that waste
// multiplies from level to level. So a node first finds a ceiling: a low trace,
// above which children wait. It is a hint, and changes no result.

const (
	// scoutedSet is the least set on which that is worth the trouble.
	scoutedSet = 128
	// Scouting stops after so many children that all agree, or so much work. Where
	// children are dear, two that agree are enough.
	scoutAgreement = 6
	scoutWork      = 20 << 20
	dearNode       = 1 << 16

	noCeiling = math.MaxUint64
)

func (s *Search) scout(b *branching) (ceiling uint64) {
	if s.frame.Set.Vectors.Len() < scoutedSet || len(b.cell) == 2 {
		return noCeiling
	}
	if known, ok := s.leastChild[b.node.Trace]; ok {
		return known
	}
	ceiling = noCeiling
	agreement := scoutAgreement
	if len(b.cell) >= dearNode {
		agreement = 2
	}
	limit, seen, differ := s.frame.Refiner.Work+scoutWork, 0, false
	for member := range zz.Scattered(len(b.cell)) {
		child, mark := s.descend(b.node, b.cell[member])
		differ = differ || seen > 0 && child.Trace != ceiling
		ceiling = min(ceiling, child.Trace)
		s.ascend(mark)
		if seen++; seen == agreement && !differ || s.frame.Refiner.Work > limit {
			break
		}
	}
	return ceiling
}

// maxLeastChild bounds the nodes that are remembered.
const maxLeastChild = 1 << 16

// remember notes the best child's trace for nodes that look like this one.
func (s *Search) remember(step *Step) {
	if s.frame.Set.Vectors.Len() < scoutedSet || len(s.leastChild) == maxLeastChild {
		return
	}
	if s.leastChild == nil {
		s.leastChild = map[uint64]uint64{}
	}
	s.leastChild[step.trace] = step.Below.trace
}
