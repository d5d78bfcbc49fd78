package refine

import (
	"math"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// parallelProducts is the size of a pass from which it is worth
// waking other threads. It changes no colour.
const parallelProducts = 1 << 19

// refineRoot refines the root. Its cells are often symmetric under -1, where
// sums say nothing, so it starts with pairs.
func (r *Refiner) refineRoot(n *Node) {
	r.counter.count(n)
	limit := len(n.ids)
	if limit > r.rules.AllPairs {
		limit = min(r.rules.AllPairs, r.rules.PairProducts/limit)
	}
	split := r.splitByPairs(n, r.smallestCells(n, limit)) || r.set.Forms != nil && n.cells > len(r.set.Groups)
	for again := true; again && len(n.ids) > r.rules.AllPairs && 2*n.cells < len(n.ids); {
		again = r.splitBySquares(n)
		split = split || again
	}
	if split {
		r.refine(n)
	}
}

// refine runs rounds on n until it is discrete, or a round splits no cell.
func (r *Refiner) refine(n *Node) {
	for split := true; split && (!n.Discrete() || n.restricted); n.restricted = false {
		if !n.restricted {
			r.restrict(n)
		}
		split = r.round(n)
	}
}

// round tries the steps in order of cost, until one splits a cell, and reports
// whether one did.
func (r *Refiner) round(n *Node) bool {
	if n.target.size == 2 && len(n.ids) <= r.rules.SmallNode {
		return false // trying both is no dearer than a round that may split nothing
	}
	split := r.splitBySum(n)
	if !split && r.set.TracksGlue && len(n.ids) == r.set.Len() { // its cells stay symmetric under changes of sign
		split = r.splitAndNote(n, squaresStep, func() bool { return r.splitBySquares(n) })
	}
	size := int(n.target.size)
	if !split && size > 2 && size*len(n.ids) <= r.rules.PairProducts {
		split = r.splitByTarget(n)
	}
	// Bacher's polynomials need the true products, which a structure has mixed with others.
	if !split && n.depth == 1 && r.rules.LeastBacher <= size && size <= r.rules.MostBacher && r.set.Forms == nil {
		split = r.splitAndNote(n, bacherStep, func() bool { return r.splitByBacher(n) })
	}
	return split
}

// chooseTarget passes over the very smallest cells of a large node. They are
// often frames of orthogonal vectors, and fixing those one at a time makes a deep
// tree whose branches fail late.
func (r *Refiner) chooseTarget(n *Node) {
	defer r.aimAtUntouchedPart(n)
	orthogonalFrame := int32(2 * r.set.Gram.Rows)
	if len(n.ids) <= r.rules.SmallNode || n.Discrete() || n.target.size > orthogonalFrame {
		return
	}
	n.target = r.counter.leastAbove(orthogonalFrame)
}

// aimAtUntouchedPart makes the largest cell the target, if it has a third of a node that is
// still large. A set without its glue often falls into orthogonal parts, and cannot be
// restricted until a vector has been fixed in each.
func (r *Refiner) aimAtUntouchedPart(n *Node) {
	if !r.set.TracksGlue || r.set.HasDualMinima || len(n.ids) < r.rules.RestrictFrom || n.Discrete() {
		return
	}
	if largest := r.counter.leastAbove(math.MaxInt32); 3*int(largest.size) >= len(n.ids) {
		n.target = largest
	}
}

// colourBy refines n by the products with some vectors, given by their duals,
// and reports whether a cell split.
func (r *Refiner) colourBy(n *Node, duals []int16, salts []uint32) bool {
	products := len(n.colours) * len(salts)
	r.needTable(n)
	if products < parallelProducts {
		n.table.Colour(n.colours, duals, salts)
	} else {
		r.colourInParallel(n.table, n.colours, append([]int16(nil), duals...), append([]uint32(nil), salts...))
	}
	work := 50 + 4*len(n.ids) + products*(n.table.Width+8)/32
	r.Work += work
	r.space.Tick(work)
	return r.counter.recount(n)
}

func (r *Refiner) colourInParallel(table simd.Table, colours []uint32, duals []int16, salts []uint32) {
	chunk := simd.Padded(len(colours)/r.space.Jobs() + 1)
	r.space.Parallel((len(colours)+chunk-1)/chunk, func(_ *budget.Meter, _, task int) {
		from, to := task*chunk, min((task+1)*chunk, len(colours))
		table.Blocks(from, to).Colour(colours[from:to], duals, salts)
	})
}

// splitBySum colours each vector by its product with the sum of all, weighted by colour.
func (r *Refiner) splitBySum(n *Node) bool {
	if n.depth == 0 && r.set.Paired() {
		return false // x and -x cancel
	}
	r.needTable(n)
	clear(r.sums)
	n.table.Sum(r.sums, n.colours)
	var nonZero int16
	for i, sum := range r.sums {
		r.centred[i] = r.modulus.Centre(sum)
		nonZero |= r.centred[i]
	}
	if nonZero == 0 {
		return false
	}
	return r.colourBy(n, r.dual(), []uint32{uint32(zz.Mix(3, n.Trace))})
}

// splitByTarget is splitByPairs against the target cell.
func (r *Refiner) splitByTarget(n *Node) bool {
	if int(n.target.size) < r.rules.NotedCell {
		return r.splitByPairs(n, r.Target(n))
	}
	return r.splitAndNote(n, pairsStep, func() bool { return r.splitByPairs(n, r.Target(n)) })
}

// splitByPairs colours each vector by the multiset of its products with the
// vectors at the given positions, which are whole cells.
func (r *Refiner) splitByPairs(n *Node, positions []int32) bool {
	if len(positions) == 0 {
		return false
	}
	defer r.Release(r.Mark())
	width := n.table.Width
	duals, salts := r.entries.Take(len(positions)*width), r.colours.Take(len(positions))
	for i, position := range positions {
		r.centre(n.ID(position))
		copy(duals[i*width:], r.dual())
		salts[i] = n.colours[position]
	}
	return r.colourBy(n, duals, salts)
}

// smallestCells returns the positions in the root's smallest cells, at most limit in all.
func (r *Refiner) smallestCells(n *Node, limit int) []int32 {
	if limit == len(n.ids) {
		return n.ids // at the root, positions are IDs
	}
	cells, taken := r.counter.bySize(), 0
	for ; taken < len(cells) && int(cells[taken].size) <= limit; taken++ {
		limit -= int(cells[taken].size)
	}
	if taken == 0 {
		return nil
	}
	return r.counter.members(n, cells[:taken])
}
