//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
)

const leastRank, greatestRank = 10, 48

// A recipe draws a lattice of about the given rank, and names it. The shape has two operators:
// the family's own symmetry, and a change of sign. Its vectors are its glue, if it has any.
type recipe func(rank int, random *rand.Rand) (string, shape)

var recipes = []recipe{
	gluedRoots(false, false), gluedRoots(true, false), gluedRoots(false, true), gluedRoots(true, true), halfVector,
	codeLattice(integers, 2), codeLattice(integers, 3), codeLattice(eisenstein, 2),
	hermitian(gaussian), hermitian(eisenstein), tensorProduct, cyclotomicIdeal, permutationLattice,
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// rootLattice draws Z or an irreducible root lattice, of a rank up to most, which is at least 2.
func rootLattice(most int, random *rand.Rand) (string, zz.Mat) {
	n, letter := 1+random.IntN(most), oneOf[byte](random, 'A', 'A', 'D', 'E')
	if n == 1 {
		return "Z", construct.Z(1)
	}
	if letter == 'D' && n < 4 || letter == 'E' && (n < 6 || n > 8) {
		letter = 'A'
	}
	return fmt.Sprintf("%c%d", letter, n), construct.Root(letter, n)
}

// withSign gives a lattice its symmetry, and the operator that negates the first coordinates.
func withSign(gram, symmetry zz.Mat, negated int) shape {
	sign := construct.Sum(construct.Scaled(construct.Z(negated), -1), construct.Z(gram.Rows-negated))
	return shape{gram: gram, operators: []zz.Mat{symmetry, sign}}
}

// power is the sum of copies of block, which its symmetry permutes cyclically.
func power(block zz.Mat, copies int) shape {
	return withSign(tensor(construct.Z(copies), block), tensor(shift(copies), construct.Z(block.Rows)), block.Rows)
}

// gluedRoots glues copies of a root lattice, or of its dual, by a small code. A long summand
// of rank 1 takes part in every word.
func gluedRoots(dual, long bool) recipe {
	return func(rank int, random *rand.Rand) (string, shape) {
		name, block := rootLattice(min(rank/2, 12), random)
		q, count := oneOf[int64](random, 2, 2, 3, 4), 1+random.IntN(3)
		words := randomRows(count, rank/block.Rows*block.Rows, q, random)
		if dual {
			name, block = name+"*", construct.Dual(block)
		} else if adjugate, det := new(zz.Space).Inverse(block); !det.Is(1) && random.IntN(2) == 0 {
			// These words lie in the dual lattice, as the glue of an integral lattice does.
			q, words = int64(det.Coord()), product(words, tensor(construct.Z(rank/block.Rows), adjugate))
		}
		s := power(block, rank/block.Rows)
		name = fmt.Sprintf("%s^%d", name, rank/block.Rows)
		if long {
			norm := int64(block.At(0, 0).Coord()) * oneOf[int64](random, 3, 5, 7, 20, 101)
			name, s.gram = fmt.Sprintf("%s+<%d>", name, norm), construct.Sum(s.gram, construct.Scaled(construct.Z(1), norm))
			for i, x := range s.operators {
				s.operators[i] = construct.Sum(x, construct.Z(1))
			}
			words = transposed(stacked(transposed(words), randomRows(1, count, 1, random)))
		}
		return fmt.Sprintf("%s+glue(q%d,k%d)", name, q, count), s.glued(words, q)
	}
}

// halfVector adds half of one vector to a sum of copies of the dual of Aₙ.
func halfVector(rank int, random *rand.Rand) (string, shape) {
	copies := 1 + random.IntN(5)
	s := power(construct.Dual(construct.Root('A', rank/copies)), copies)
	return fmt.Sprintf("A%d*^%d+half", rank/copies, copies), s.glued(randomRows(1, s.gram.Rows, 2, random), 2)
}

// A ring is Z or a quadratic order: its norm form, and multiplication by a unit that generates it.
type ring struct {
	name       string
	gram, unit zz.Mat
}

var (
	integers   = ring{"Z", construct.Z(1), construct.Z(1)}
	gaussian   = ring{"Z[i]", construct.Z(2), zz.MatOf([][]int64{{0, 1}, {-1, 0}})}
	eisenstein = ring{"Z[w]", construct.Root('A', 2), zz.MatOf([][]int64{{0, 1}, {-1, -1}})}
)

// structuredCode draws words of zeros and ones that generate a code with many symmetries.
func structuredCode(length int, random *rand.Rand) (string, zz.Mat) {
	name, rows, has := "repetition", 1, func(_, _ int) bool { return true }
	switch step := 2 + random.IntN(3); random.IntN(4) {
	case 0:
		name, rows, has = "ReedMuller", 7, func(i, j int) bool { return i == 0 || j>>(i-1)&1 == 1 }
	case 1:
		name, rows, has = fmt.Sprint("overlap", step), max(1, length/step-1), func(i, j int) bool { return j/step == i || j/step == i+1 }
	case 2:
		isSquare := make([]bool, length)
		for x := 1; x < length; x++ {
			isSquare[x*x%length] = true
		}
		name, rows, has = "residues", length, func(i, j int) bool { return isSquare[(i+j)%length] }
	}
	words := zz.NewMat(rows, length)
	for at := range words.E {
		if has(at/length, at%length) {
			words.E[at] = zz.One
		}
	}
	return name, words
}

// codeLattice is construction A or B of a code over the field r/q. Construction B keeps
// the vectors whose coordinates have a sum divisible by q².
func codeLattice(r ring, q int64) recipe {
	return func(rank int, random *rand.Rand) (string, shape) {
		degree := r.gram.Rows
		length := rank / degree
		s, unit := power(r.gram, length), tensor(construct.Z(length), r.unit)
		if degree > 1 {
			s.operators[0] = unit
		}
		name, words := structuredCode(length, random)
		if words = tensor(words, construct.Z(degree)); random.IntN(2) == 0 {
			count := 1 + random.IntN(length/2)
			name, words = fmt.Sprint("random", count), orbit(randomRows(count, length*degree, q, random), unit, degree)
		}
		name, s = fmt.Sprintf("(%s/%d,n%d,%s)", r.name, q, length, name), s.glued(words, q)
		if random.IntN(2) == 0 {
			return "ConstructionA" + name, s
		}
		sums := tensor(zz.MatOf([][]int64{slices.Repeat([]int64{1}, length)}), construct.Z(degree))
		basis := new(zz.Space).Overlattice(words, zz.Of(q))
		return "ConstructionB" + name, s.kernel(product(sums, transposed(basis)), q*q)
	}
}

// hermitian glues r^k + <norm> by a code that is linear over r.
func hermitian(r ring) recipe {
	return func(rank int, random *rand.Rand) (string, shape) {
		length, norm := rank/2, oneOf[int64](random, 1, 2, 3, 5, 5, 13)
		gram := construct.Sum(tensor(construct.Z(length-1), r.gram), construct.Scaled(r.gram, norm))
		unit, q, count := tensor(construct.Z(length), r.unit), oneOf[int64](random, 2, 2, 3), oneOf(random, 1, 1, 2, 3, length/2)
		words := randomRows(count, 2*length, q, random)
		if random.IntN(3) == 0 {
			copy(words.Row(0), slices.Repeat([]zz.Int{zz.One}, words.Cols))
		}
		return fmt.Sprintf("%s^%d+<%d>+glue(q%d,k%d)", r.name, length-1, norm, q, count), withSign(gram, unit, 2).glued(orbit(words, unit, 2), q)
	}
}

// tensorProduct has for its symmetry a reflection of the first factor.
func tensorProduct(rank int, random *rand.Rand) (string, shape) {
	n := 2 + random.IntN(4)
	name, second := fmt.Sprint("A", rank/n), construct.Root('A', rank/n)
	if rank/n >= 4 && random.IntN(2) == 0 {
		name, second = fmt.Sprint("D", rank/n), construct.Root('D', rank/n)
	}
	if random.IntN(2) == 0 {
		name, second = name+"*", construct.Dual(second)
	}
	first, reflection := construct.Root('A', n), construct.Z(n)
	for i := range n {
		reflection.Set(i, 0, reflection.At(i, 0).Sub(first.At(i, 0)))
	}
	return fmt.Sprintf("A%d(x)%s", n, name), withSign(tensor(first, second), tensor(reflection, construct.Z(second.Rows)), second.Rows)
}

// cyclotomicIdeal is a principal ideal under the trace form, with multiplication by a root of
// unity. The conductor is a product of powers of different primes, so that the ring of
// integers is the tensor product of theirs.
func cyclotomicIdeal(rank int, random *rand.Rand) (string, shape) {
	gram, root, conductor := construct.Z(1), construct.Z(1), 1
	primes := []int{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47}
	random.Shuffle(len(primes), func(i, j int) { primes[i], primes[j] = primes[j], primes[i] })
	for _, p := range primes {
		if gram.Rows*(p-1) > rank {
			continue
		}
		step := 1
		for gram.Rows*(p-1)*step*p <= rank && random.IntN(3) > 0 {
			step *= p
		}
		n := (p - 1) * step
		trace, companion := zz.NewMat(n, n), shift(n)
		for i := range n {
			for j := i % step; j < n; j += step {
				trace.Set(i, j, zz.Of(-1))
			}
			if trace.Set(i, i, zz.Of(int64(p-1))); i%step == 0 {
				companion.Set(n-1, i, zz.Of(-1))
			}
		}
		gram, root, conductor = tensor(gram, trace), tensor(root, companion), conductor*p*step
	}
	n := gram.Rows
	generator, term, exponents := construct.Z(n), construct.Z(n), []int{0}
	for e := 1; e < n; e++ { // A polynomial of degree below n does not vanish at the root.
		if term = product(term, root); random.IntN(n) < 2 {
			zz.AddMul(generator.E, term.E, zz.Of(-1))
			exponents = append(exponents, e)
		}
	}
	return fmt.Sprintf("Cyclotomic%d(terms%d)", conductor, len(exponents)), withSign(gram, root, 1).on(generator)
}

// permutationLattice has the form a·I + b·J on each of some cycles of coordinates, and is glued
// by a code that the permutation preserves.
func permutationLattice(rank int, random *rand.Rand) (string, shape) {
	cycle, q := 2+random.IntN(min(7, rank/2)), oneOf[int64](random, 2, 2, 3)
	a, b, copies := 1+random.Int64N(4), random.Int64N(3), rank/cycle
	block := construct.Scaled(construct.Z(cycle), a)
	for at, x := range block.E {
		block.E[at] = x.Add(zz.Of(b))
	}
	s, count := power(block, copies), 1+random.IntN(2)
	s.operators[0] = tensor(construct.Z(copies), shift(cycle))
	words := orbit(randomRows(count, s.gram.Rows, q, random), s.operators[0], cycle)
	return fmt.Sprintf("Perm%d(%dI+%dJ)^%d+glue(q%d,k%d)", cycle, a, b, copies, q, count), s.glued(words, q)
}
