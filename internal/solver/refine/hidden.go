package refine

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// A form G + p·S looks like G modulo p, for as many primes p as one likes. But whatever
// preserves both preserves S. So where a prime hides something, the colours take in a basis of
// all the integral forms in the span of the known ones. No prime can hide any of those.

// leastHidingRank is the least rank in which hidden forms are looked for. Below it a search
// is quick without colours, and forms have so few entries that they agree by chance.
const leastHidingRank = 4

// structureForms returns the Gram matrix, and the bilinear forms of the structure with those
// of their transposes that say something new.
func (r *Refiner) structureForms() []zz.Mat {
	forms := []zz.Mat{r.set.Gram}
	if r.set.Forms == nil {
		return forms
	}
	for _, m := range r.set.Forms.Bilinear {
		forms = append(forms, m)
		transposed := r.space.Transpose(m)
		isSkew := slices.EqualFunc(m.E, transposed.E, func(x, y zz.Int) bool { return x.Equal(y.Neg()) })
		if !isSkew && !transposed.Equal(m) {
			forms = append(forms, transposed)
		}
	}
	return forms
}

// hiddenInStructure returns the saturation of the structure's forms if they have more
// relations modulo the prime than over the integers, and otherwise nil.
func (r *Refiner) hiddenInStructure(prime int64) []zz.Mat {
	if r.set.Forms == nil || len(r.set.Forms.Bilinear) == 0 || r.set.Gram.Rows < leastHidingRank {
		return nil
	}
	forms := r.structureForms()
	rank := r.rankModulo(forms, prime)
	if rank == len(forms) {
		return nil
	}
	if saturated := r.saturation(forms); len(saturated) > rank {
		return saturated
	}
	return nil
}

// rankModulo returns the dimension of the forms' span modulo a prime.
func (r *Refiner) rankModulo(forms []zz.Mat, prime int64) int {
	var rows [][]int64
	var pivots []int
	for _, m := range forms {
		r.space.Tick(4 * len(m.E) * (len(rows) + 1))
		row := make([]int64, len(m.E))
		for at, x := range m.E {
			row[at] = x.Residue(prime)
		}
		for i, earlier := range rows {
			keep, take := earlier[pivots[i]], prime-row[pivots[i]]
			for at := range row {
				row[at] = (keep*row[at] + take*earlier[at]) % prime
			}
		}
		if pivot := slices.IndexFunc(row, func(x int64) bool { return x != 0 }); pivot >= 0 {
			rows, pivots = append(rows, row), append(pivots, pivot)
		}
	}
	return len(rows)
}

// saturation returns a basis of the integral forms in the span of some, which is the same in
// every basis of the lattice.
//
// The tuples of the forms' values on pairs of vectors generate a lattice that no change of
// basis alters. The new forms are the coordinates of those tuples in its Hermite basis.
func (r *Refiner) saturation(forms []zz.Mat) []zz.Mat {
	s := r.space
	tuples := s.Mat(len(forms[0].E), len(forms))
	for k, m := range forms {
		for at, x := range m.E {
			tuples.Set(at, k, x)
		}
	}
	basis := make([]zz.Mat, s.Echelon(tuples, len(forms)))
	for i := range basis {
		pivot := slices.IndexFunc(tuples.Row(i), func(x zz.Int) bool { return !x.IsZero() })
		basis[i] = s.Copy(forms[pivot])
		for j := range i {
			s.Tick(len(basis[i].E) * tuples.At(j, pivot).Cost())
			zz.AddMul(basis[i].E, basis[j].E, tuples.At(j, pivot).Neg())
		}
		zz.Divide(basis[i].E, tuples.At(i, pivot))
	}
	return basis
}
