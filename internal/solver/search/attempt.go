package search

import "slices"

// A patience says when a search gives up. The zero value never does.
type patience struct {
	work       int64
	mostTraces int
	traces     []uint64 // of the root's children
}

// TryExplore starts afresh, and is Explore. But it returns nil after so much work, or if
// the root has children with so many different traces, unless that is 0.
func (s *Search) TryExplore(work int64, traces int) *Step {
	s.Reset(s.space, s.lattice)
	s.patience = patience{work: int64(s.lattice.Refiner.Work) + work + 1, mostTraces: traces}
	best := s.Explore()
	if best == nil {
		s.Reset(s.space, s.lattice)
	}
	s.patience = patience{}
	return best
}

func (s *Search) noteChild(depth int, trace uint64) {
	if p := &s.patience; depth == 1 && p.mostTraces > 0 && !slices.Contains(p.traces, trace) {
		p.traces = append(p.traces, trace)
	}
}

func (s *Search) hasGivenUp() bool {
	p := &s.patience
	return p.work > 0 && (int64(s.lattice.Refiner.Work) > p.work || p.mostTraces > 0 && len(p.traces) >= p.mostTraces)
}
