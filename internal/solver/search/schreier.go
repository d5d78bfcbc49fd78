package search

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// A node that is not on the first path would have to find its stabiliser all over again,
// although the nodes above it already know much of Γ. How often that happens depends on the
// order of the children, and so on the basis. So a dear node asks its parent for known
// automorphisms that fix the node's own vector. They are made as in Schreier's lemma: take a
// random known element, and follow it by others that lead the vector back to where it was.
// They need not generate all that is known, as the search finds whatever they miss.

// handedDown is how many random elements a node gets. So many nearly always have the orbits of
// the group that they are drawn from.
const handedDown = 8

// isWorthAsking reports whether a node is dear enough to ask its parent for automorphisms.
// It is if it has taken, or is expected to take, more work than the answer does.
func (s *Search) isWorthAsking(b *branching) bool {
	if b.parent == nil || b.hasAsked || b.isTwo() {
		return false
	}
	n := s.lattice.Set.Gram.Rows
	price := s.lattice.Rules.SchreierPrice * (n*n*n + 4*(len(b.parent.cell)+len(b.cell)) + 1000)
	return max(s.lattice.Refiner.Work-b.began, b.parent.child.cost*min(len(b.cell), handedDown)) >= price
}

// askParent joins the children of a node by automorphisms that the nodes above it know.
func (s *Search) askParent(b *branching) {
	b.hasAsked = true
	for _, g := range s.fromAbove(b) {
		s.offer(b, generator{matrix: g})
	}
}

// fromAbove returns elements of the stabiliser of a node, made from what its ancestors know.
func (s *Search) fromAbove(b *branching) []zz.Mat {
	if parent := b.parent; parent != nil && b.received == nil {
		if known := parent.step.AppendGenerators(slices.Concat(s.fromAbove(parent), parent.salvaged)); len(known) > 0 {
			b.received = s.stabilise(parent.orbits, parent.child.member, known)
		}
	}
	return b.received
}

// stabilise returns, on the heap, random elements of the group that known generates which fix a
// member of a cell. It works on a copy of o, since an index made here is released here.
func (s *Search) stabilise(o orbits, member int32, known []zz.Mat) []zz.Mat {
	space := s.space
	defer space.Release(space.Mark())
	draws := uint64(s.lattice.Refiner.Work)
	draw := func(below int) int {
		draws++
		return int(zz.Mix(11, draws) % uint64(below))
	}
	// Each element of the pool is the one before, times a random half of the known ones.
	var (
		pool   [handedDown]zz.Mat
		images [handedDown][]int32
	)
	g := space.Identity(known[0].Rows)
	for i := range pool {
		for _, factor := range known {
			if draw(2) == 0 {
				g = space.Mul(g, factor)
			}
		}
		pool[i], images[i] = g, s.permutation(&o, g)
	}
	homeward := stepsTowards(member, images[:])
	fixing := make([]zz.Mat, handedDown)
	g, at := pool[0], images[0][member]
	for i := range fixing {
		for _, k := range [...]int{i, draw(handedDown), draw(handedDown)} {
			g, at = space.Mul(g, pool[k]), images[k][at]
		}
		for at != member {
			k := homeward[at]
			g, at = space.Mul(g, pool[k]), images[k][at]
		}
		fixing[i] = g.Clone()
		if o.pairs && !s.fixes(g, o.node.ID(o.cell[member])) {
			zz.Negate(fixing[i].E) // g fixes the pair, so it negates the vector
		}
	}
	return fixing
}

// stepsTowards returns, for each other point in the orbit of home under some permutations,
// the number of one that takes it a step nearer to home.
func stepsTowards(home int32, permutations [][]int32) []int {
	size := len(permutations[0])
	inverses := make([]int32, size*len(permutations))
	for k, images := range permutations {
		for point, image := range images {
			inverses[k*size+int(image)] = int32(point)
		}
	}
	steps := slices.Repeat([]int{-1}, size)
	for queue := []int32{home}; len(queue) > 0; queue = queue[1:] {
		for k := range permutations {
			if point := inverses[k*size+int(queue[0])]; steps[point] < 0 && point != home {
				steps[point], queue = k, append(queue, point)
			}
		}
	}
	return steps
}

// fixes reports whether g fixes the vector with a given ID.
func (s *Search) fixes(g zz.Mat, id int) bool {
	vector := s.space.Mat(1, g.Rows)
	zz.SetCoords(vector.E, s.lattice.Set.At(id))
	return s.space.Mul(vector, g).Equal(vector)
}
