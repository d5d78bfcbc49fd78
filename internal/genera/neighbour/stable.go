package neighbour

import (
	"math/rand/v2"
	"slices"

	"github.com/latcat/latcat/internal/form"
)

// A uniformly random neighbour lies in a class about as often as that class has mass, so a
// class with a huge group is never met. The remedy is Jerrum's Burnside process: draw an
// automorphism g of the lattice uniformly, and then a line that g maps to itself. The
// neighbour has g as an automorphism too, so the step stays among the pairs (L, g), and meets
// each in proportion to 1/|centraliser of g in Aut L|. Over the conjugacy classes of any
// finite group those fractions add up to 1. So every class of lattices is met about equally
// often, whatever its mass, and whether its group comes from roots or not.
//
// This only steers the search; the mass says when it is over.

// A modularMap is a linear map modulo p. Row i is the image of basis vector i.
type modularMap []int64

func (q *Quadric) modularMaps(generators []form.Matrix) []modularMap {
	maps := make([]modularMap, len(generators))
	for i, g := range generators {
		entries, _ := g.Parts()
		maps[i] = residues(q.space.Transpose(entries), q.p)
	}
	return maps
}

// compose sets product, which must be neither of the others, to the map that applies first and then second.
func (q *Quadric) compose(product, first, second modularMap) {
	q.space.Tick(q.n * q.n * q.n)
	for at := 0; at < len(first); at += q.n {
		q.apply(product[at:at+q.n], second, first[at:at+q.n])
	}
}

// A shaker draws nearly uniform elements of a group, by product replacement with an accumulator.
type shaker struct {
	quadric        *Quadric
	random         *rand.Rand
	slots          []modularMap
	drawn, scratch modularMap
}

const (
	// leastSlots and shakesPerSlot are about the least that mix a Weyl group. An element that is
	// not well mixed fixes more lines than it should, which does little harm.
	leastSlots    = 6
	shakesPerSlot = 4
)

// newShaker needs at least one generator.
func (q *Quadric) newShaker(generators []modularMap, random *rand.Rand) *shaker {
	s := &shaker{quadric: q, random: random, drawn: slices.Clone(generators[0]), scratch: make(modularMap, q.n*q.n)}
	for i := range max(leastSlots, len(generators)) {
		s.slots = append(s.slots, slices.Clone(generators[i%len(generators)]))
	}
	for range shakesPerSlot * len(s.slots) {
		s.shake()
	}
	return s
}

func (s *shaker) multiply(target *modularMap, factor modularMap) {
	s.quadric.compose(s.scratch, factor, *target)
	*target, s.scratch = s.scratch, *target
}

// shake multiplies a slot by another, and returns it.
func (s *shaker) shake() modularMap {
	i := s.random.IntN(len(s.slots))
	s.multiply(&s.slots[i], s.slots[(i+1+s.random.IntN(len(s.slots)-1))%len(s.slots)])
	return s.slots[i]
}

// draw returns an element, which is valid until the next call.
func (s *shaker) draw() modularMap {
	s.multiply(&s.drawn, s.shake())
	s.multiply(&s.drawn, s.shake())
	return s.drawn
}

// fixedSpace returns a basis of the vectors that g fixes.
func (q *Quadric) fixedSpace(g modularMap) (basis [][]int64) {
	n := q.n
	q.space.Tick(2 * n * n * n)
	// A row is (g - 1)·v followed by v. Elimination makes the first half 0 where it can.
	rows := make([][]int64, n)
	for i := range rows {
		rows[i] = append(append(make([]int64, 0, 2*n), g[i*n:(i+1)*n]...), make([]int64, n)...)
		rows[i][i], rows[i][n+i] = (rows[i][i]+q.p-1)%q.p, 1
	}
	for i, row := range rows {
		q.reduce(row)
		pivot := firstNonZero(row[:n], -1)
		if pivot < 0 {
			basis = append(basis, row[n:])
			continue
		}
		q.normalize(row, pivot)
		for _, later := range rows[i+1:] {
			if factor := later[pivot] % q.p; factor != 0 {
				addMultiple(later, row, q.p-factor)
			}
		}
	}
	return basis
}

// isotropicIn returns a random isotropic vector in a span, or nil if a short search meets none.
func (q *Quadric) isotropicIn(basis [][]int64, random *rand.Rand) []int64 {
	v := make([]int64, q.n)
	for range min(len(basis), 6) * int(q.p) {
		clear(v)
		for _, member := range basis {
			addMultiple(v, member, random.Int64N(q.p))
		}
		if q.reduce(v); q.isotropic(v) {
			q.normalize(v, firstNonZero(v, -1))
			return v
		}
	}
	return nil
}

const (
	// drawsPerLine bounds the search in a group whose elements seldom fix an isotropic line.
	drawsPerLine = 4
	// One element in drawsPerSquare is squared. A square fixes more lines, which helps where
	// those of a typical element only lead back to the same class.
	drawsPerSquare = 4
)

// stableLines returns up to count isotropic lines, each mapped to itself by a random element of a group.
func (q *Quadric) stableLines(generators []form.Matrix, count int, random *rand.Rand) (lines [][]int64) {
	group, square := q.newShaker(q.modularMaps(generators), random), make(modularMap, q.n*q.n)
	for draws := 0; len(lines) < count && draws < drawsPerLine*count; draws++ {
		g := group.draw()
		if random.IntN(drawsPerSquare) == 0 {
			q.compose(square, g, g)
			g = square
		}
		// The eigenvalue -1 is not needed, since -g is drawn as often as g.
		line := q.isotropicIn(q.fixedSpace(g), random)
		if line != nil && !slices.ContainsFunc(lines, func(other []int64) bool { return slices.Equal(other, line) }) {
			lines = append(lines, line)
		}
	}
	return lines
}
