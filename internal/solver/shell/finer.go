package shell

import (
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// Finer returns a second invariant of a line, which tells apart most orbits that the number of
// triangles does not, at some ten times the cost. It squares the adjacency matrix of the line's
// neighbours, and hashes the multiset of the rows' sums of fourth powers.
// It enters no colour, and only steers effort.
// It is 0 where there are so few lines that the first invariant is of that kind already.
func (h *Shell) Finer(meter *budget.Meter, line int32) uint64 {
	if h.lines <= h.rules.GlobalLines {
		return 0
	}
	if h.finer == nil {
		h.finer = &worker{Shell: h}
	}
	w, least, words := h.finer, h.leastProduct(4), (h.lines+63)/64
	w.needLocal(meter)
	h.table.Outside(w.near, words, words, h.duals[int(line)*h.table.Width:], smallerThan(least), h.isSmall)
	_, count, isHalved := w.neighbours(meter, line, w.near[:words])
	if count <= 0 || isHalved && least < 2 {
		return 0
	}
	stride, used := simd.SetWords(count), (count+63)/64
	graph, common := make([]uint64, stride*(count+simd.Queries)), make([]int32, count)
	for i := 0; i < count; i += simd.Queries {
		w.local.Outside(graph[i*stride:], stride, used, w.localDuals[i*w.local.Width:], unjoined(least, isHalved), w.isSmall)
	}
	for i := range count { // the table has earlier neighbourhoods past the end of this one
		graph[i*stride+used-1] &= ^uint64(0) >> (64*used - count)
	}
	meter.Tick(count * count * stride / 4)
	sums := make([]uint64, count)
	for i := range count {
		simd.CommonBits(common[:i], graph, graph[i*stride:][:stride])
		for j, shared := range common[:i] {
			term := uint64(shared) * uint64(shared)
			term *= term
			sums[i], sums[j] = sums[i]+term, sums[j]+term
		}
	}
	var hash uint64
	for _, sum := range sums {
		hash += zz.Mix(12, sum)
	}
	return hash
}
