package search

import (
	"math/bits"

	"github.com/latcat/latcat/internal/refine"
	"github.com/latcat/latcat/internal/zz"
)

// orbits is a union-find forest on a target cell. The root of an orbit is its
// first member.
//
// The image of a vector under g is found by a linear hash: h(x·g) = x·(g·h) costs
// n operations where x·g costs n². The lookup is exact, as g is known to
// permute the cell and h is chosen to be injective on it.
type orbits struct {
	node   *refine.Node
	cell   []int32
	parent []int32
	count  int

	weights []uint64 // h
	hashes  []uint64
	slots   []int32 // open hash table of members, counted from 1
}

func (s *Search) newOrbits(node *refine.Node) orbits {
	cell := s.frame.Refiner.Target(node)
	o := orbits{node: node, cell: cell, parent: s.space.Coords.Take(len(cell)), count: len(cell)}
	for i := range o.parent {
		o.parent[i] = int32(i)
	}
	if len(cell) > 2 {
		o.weights, o.hashes = s.words.Take(s.frame.Set.Vectors.Dim), s.words.Take(len(cell))
		o.slots = s.space.Coords.Take(2 << bits.Len(uint(len(cell))))
		for seed := uint64(0); !s.index(&o, seed); seed++ {
			clear(o.slots)
		}
	}
	return o
}

// index fills the table, and reports false if two members collide.
func (s *Search) index(o *orbits, seed uint64) bool {
	for i := range o.weights {
		o.weights[i] = zz.Mix(zz.Mix(4, seed), uint64(i))
	}
	for member := range o.cell {
		o.hashes[member] = s.hash(o, member, o.weights)
	}
	for member := range o.cell {
		slot := o.slot(o.hashes[member])
		if *slot != 0 {
			return false
		}
		*slot = int32(member + 1)
	}
	return true
}

func (s *Search) hash(o *orbits, member int, weights []uint64) (h uint64) {
	x := s.frame.Set.Vectors.At(o.node.ID(o.cell[member]))
	s.space.Tick(len(x) + 20)
	weights = weights[:len(x)]
	for i, c := range x {
		h += uint64(c) * weights[i]
	}
	return h
}

func (o *orbits) slot(hash uint64) *int32 {
	mask := uint64(len(o.slots) - 1)
	for at := hash * 0x9e3779b97f4a7c15 >> 32 & mask; ; at = (at + 1) & mask {
		if member := o.slots[at]; member == 0 || o.hashes[member-1] == hash {
			return &o.slots[at]
		}
	}
}

func (o *orbits) root(member int32) int32 {
	for o.parent[member] != member {
		o.parent[member] = o.parent[o.parent[member]]
		member = o.parent[member]
	}
	return member
}

func (o *orbits) join(a, b int32) {
	if a, b = o.root(a), o.root(b); a != b {
		o.parent[max(a, b)] = min(a, b)
		o.count--
	}
}

func (o *orbits) length(member int32) (length int) {
	if o.count == 1 {
		return len(o.cell)
	}
	for other := range o.cell {
		if o.root(int32(other)) == o.root(member) {
			length++
		}
	}
	return length
}

const mergeBatch = 256

// merge joins the orbits that g, which preserves the node, connects, and reports
// whether there were any. In a cell of two, g must exchange the members.
func (s *Search) merge(o *orbits, g zz.Mat) bool {
	before := o.count
	if len(o.cell) == 2 {
		o.join(0, 1)
		return o.count < before
	}
	defer s.words.Release(s.words.Mark())
	pulled := s.words.Take(g.Rows)
	for i := range pulled {
		for j, x := range g.Row(i) {
			pulled[i] += x.Low() * o.weights[j]
		}
	}
	// One kind of step at a time, so that the cache misses of a batch overlap.
	images := s.words.Take(min(len(o.cell), mergeBatch))
	for first := 0; first < len(o.cell) && o.count > 1; first += mergeBatch {
		images = images[:min(len(images), len(o.cell)-first)]
		for i := range images {
			images[i] = s.hash(o, first+i, pulled)
		}
		for i, hash := range images {
			images[i] = uint64(*o.slot(hash) - 1)
		}
		for i, image := range images {
			o.join(int32(first+i), int32(image))
		}
	}
	return o.count < before
}
