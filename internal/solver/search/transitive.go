package search

import (
	"math/bits"

	"github.com/latcat/latcat/internal/arith/scratch"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// The largest cells are usually one orbit, and two automorphisms nearly always
// show it. That is cheaper to test than to list the orbits.
//
// If two minimal vectors are congruent modulo 2L, half their sum and half their
// difference are lattice vectors whose norms add up to the minimum, so one of
// them is zero. A pair of minimal vectors is thus known by its class modulo 2L,
// which is a word, and on which an automorphism acts by a few table lookups.

// wordRank is the greatest rank in which a class modulo 2L is a word.
const wordRank = 64

// A word holds a class modulo 2L, a bit for each coordinate.
type word interface{ uint32 | uint64 }

// An action maps each byte of a class to its part of the image.
type action[W word] [][256]W

func newAction[W word](g zz.Mat) action[W] {
	a := make(action[W], (g.Rows+7)/8)
	for i := range g.Rows {
		var image W
		for j, x := range g.Row(i) {
			image |= W(x.Low()&1) << j
		}
		table, bit := &a[i/8], 1<<(i%8)
		for lower := range bit {
			table[bit+lower] = table[lower] ^ image
		}
	}
	return a
}

func (a action[W]) apply(class W) (image W) {
	for i := range a {
		image, class = image^a[i][byte(class)], class>>8
	}
	return image
}

// partners is how many automorphisms that fix a child are tried with the first that moves it.
const partners = 3

// mayTest reports whether a node is at the point for testTransitivity.
func (s *Search) mayTest(b *branching) bool {
	return b.pairs && b.count == len(b.cell) && len(b.pending) > 0 && s.lattice.Set.Gram.Rows <= wordRank
}

// testTransitivity makes the cell one orbit, if g and a partner show that it is.
func (s *Search) testTransitivity(b *branching, g generator) {
	for _, partner := range b.pending[:min(partners, len(b.pending))] {
		if s.isTransitive(&b.orbits, g.matrix, partner.matrix) {
			s.adopt(b, g)
			s.adopt(b, partner)
			b.count = 1
			return
		}
	}
}

// isTransitive reports whether two automorphisms have one orbit on a cell of pairs.
func (s *Search) isTransitive(o *orbits, g, h zz.Mat) bool {
	first := s.firstClass(o)
	if g.Rows <= 32 { // half the memory, which is most of the cost
		return orbitReaches(&s.space.Meter, uint32(first), g, h, len(o.cell))
	}
	return orbitReaches(&s.space.Meter, first, g, h, len(o.cell))
}

// firstClass returns the class modulo 2L of a cell's first member.
func (s *Search) firstClass(o *orbits) (class uint64) {
	for j, c := range s.lattice.Set.At(o.node.ID(o.cell[0])) {
		class |= uint64(c) & 1 << j
	}
	return class
}

// orbitReaches reports whether the orbit of a non-zero class under g and h, which has at
// most size members, has that many.
func orbitReaches[W word](meter *budget.Meter, first W, g, h zz.Mat, size int) bool {
	actions := [2]action[W]{newAction[W](g), newAction[W](h)}
	// seen is an open hash table, at most half full. A map makes Leech 13% slower.
	orbit, seen := scratch.Fresh[W](size+1), scratch.Fresh[W](1<<bits.Len(uint(2*size)))
	mask := uint64(len(seen) - 1)
	// add puts a class in the orbit, and returns the orbit's length.
	add := func(class W, length int) int {
		at := uint64(class) * 0x9e3779b97f4a7c15 >> 32 & mask
		for min(seen[at], seen[at]^class) != 0 {
			at = (at + 1) & mask
		}
		orbit[length] = class
		if seen[at] == 0 {
			length++
		}
		seen[at] = class
		return length
	}
	length := add(first, 0)
	for next := 0; next < length && length < size; next++ {
		meter.Tick(20)
		length = add(actions[1].apply(orbit[next]), add(actions[0].apply(orbit[next]), length))
	}
	return length == size
}
