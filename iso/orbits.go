package iso

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver"
	"github.com/latcat/latcat/lattice"
)

// An Orbit is a set of minimal vectors that the automorphism group permutes transitively.
type Orbit struct {
	// Size counts v and -v, if the orbit has both.
	Size int
	// Vector is one row: a member, in the lattice's own basis.
	Vector lattice.Matrix
}

// Orbits returns the orbits of the automorphism group on the minimal vectors, smallest first.
func (p *Prepared) Orbits() (orbits []Orbit, err error) {
	group, err := p.Group()
	if err != nil {
		return nil, err
	}
	minimal, err := p.MinimalVectors()
	if err != nil {
		return nil, err
	}
	rows, _ := form.Matrix(minimal).Parts()
	err = p.do(func(*solver.Solver) {
		for first, size := range orbitSizes(&p.work.space, rows, group.Generators) {
			if size == 0 {
				continue
			}
			member := zz.Mat{Rows: 1, Cols: rows.Cols, E: slices.Clone(rows.Row(first / 2))}
			if first%2 == 1 {
				zz.Negate(member.E)
			}
			orbits = append(orbits, Orbit{size, lattice.Matrix(form.Integer(member))})
		}
	})
	slices.SortStableFunc(orbits, func(a, b Orbit) int { return a.Size - b.Size })
	return orbits, err
}

// orbitSizes numbers the vectors so that 2i is row i and 2i+1 its negative. It returns
// the size of each orbit at its first vector, and 0 at the others.
//
// A vector is known by the value of a linear form h modulo 2^64, so its image under U costs
// one product with h·U. That is exact: h is checked to tell the vectors apart, and the
// image is among them, since U is an automorphism.
func orbitSizes(s *zz.Space, rows zz.Mat, generators []lattice.Matrix) []int {
	s.Reserve(8*len(rows.E) + 128*rows.Rows)
	vectors, weights := lowWords(rows), make([]uint64, rows.Cols)
	value := func(weights []uint64, vector int) (sum uint64) {
		s.Tick(len(weights) + 30)
		for j, x := range vectors[vector/2*rows.Cols:][:rows.Cols] {
			sum += weights[j] * x
		}
		return sum * uint64(1-2*(vector%2))
	}
	var numbers map[uint64]int
	for random, tries := rand.NewPCG(1, 1), 0; len(numbers) < 2*rows.Rows; tries++ {
		if tries == mostLinearForms {
			budget.Abort(budget.ErrPrecision)
		}
		for j := range weights {
			weights[j] = random.Uint64()
		}
		numbers = make(map[uint64]int, 2*rows.Rows)
		for vector := range 2 * rows.Rows {
			numbers[value(weights, vector)] = vector
		}
	}
	moved := make([][]uint64, len(generators))
	for g, generator := range generators {
		u, _ := form.Matrix(generator).Parts()
		moved[g] = make([]uint64, u.Cols)
		for at, x := range lowWords(u) {
			moved[g][at%u.Cols] += weights[at/u.Cols] * x
		}
	}
	sizes, isReached := make([]int, len(numbers)), make([]bool, len(numbers))
	for first := range sizes {
		if isReached[first] {
			continue
		}
		isReached[first] = true
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			sizes[first]++
			for _, weights := range moved {
				if image := numbers[value(weights, queue[0])]; !isReached[image] {
					isReached[image], queue = true, append(queue, image)
				}
			}
		}
	}
	return sizes
}

// mostLinearForms bounds the tries. Two minimal vectors that agree modulo 2 are equal or
// opposite, so a random form fails with a probability of at most their number squared over 2^63.
const mostLinearForms = 16

// lowWords returns the entries of a matrix modulo 2^64.
func lowWords(m zz.Mat) []uint64 {
	words := make([]uint64, len(m.E))
	for i, x := range m.E {
		if word, ok := x.Word(); ok {
			words[i] = uint64(word)
		} else {
			words[i] = new(big.Int).And(x.Big(), new(big.Int).SetUint64(math.MaxUint64)).Uint64()
		}
	}
	return words
}

// FactoredOrder returns the order as a product of prime powers, such as 2^14*3^5*5^2*7.
func (g Group) FactoredOrder() string {
	var text []byte
	// A prime that divides the order of a finite group of integer matrices is at most their size plus 1.
	rest := zz.FromBig(g.Order)
	for prime := int64(2); rest.Cmp(zz.One) > 0 && prime <= lattice.MaxRank+1; prime++ {
		exponent := 0
		for ; rest.Residue(prime) == 0; exponent++ {
			rest = rest.Quo(zz.Of(prime))
		}
		if exponent > 0 {
			text = strconv.AppendInt(append(text, '*'), prime, 10)
		}
		if exponent > 1 {
			text = strconv.AppendInt(append(text, '^'), int64(exponent), 10)
		}
	}
	if text == nil || !rest.Is(1) {
		text = rest.Append(append(text, '*'))
	}
	return string(text[1:])
}
