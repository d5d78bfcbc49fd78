package refine

import (
	"math/big"
	"slices"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/charset"
)

// Colours see products modulo a prime, which the kernels want to be simd.Prime. A lattice
// can be blind to any one prime: if a layer is scaled by it, all its products look like 0,
// and the search must try every order of its vectors. Such a lattice takes the next prime
// down to which it is not blind, and the portable kernels. Both tests for blindness are
// properties of the class, and seldom hold by chance.

const (
	// Two groups are compared if they have so many pairs of vectors between them.
	leastComparedPairs = 16
	// mostResidues is the number of residues from which two groups are told apart well enough.
	mostResidues = 256
)

// chooseModulus sets the prime of the colours, and returns further forms for them to take in.
// The prime is the greatest up to simd.Prime to which the set is not blind. If there is none,
// the forms are those of the layers, each in its own scale.
func (r *Refiner) chooseModulus() (hidden []zz.Mat) {
	set := r.set
	// No vector of the set is longer than this many basis vectors together, by Babai's bound.
	longest := int64(set.Gram.Rows+4) << min(set.Gram.MaxDiagonalBits(), 20) / 4
	hidesLattice := func(prime int64) bool {
		return 4*longest >= prime && (r.confusesVectors(prime) || r.confusesProducts(set.Gram, prime))
	}
	prime, found := greatestPrime(simd.Prime, hidesLattice)
	if prime != simd.Prime {
		set.Novelty |= charset.OfSolver2
	}
	if !found && !set.OneLayer {
		prime, hidden = simd.Prime, r.saturation(append(r.structureForms(), set.Projections(r.space)...))
	} else if hidden = r.hiddenInStructure(prime); hidden == nil && r.hidesStructure(prime) {
		if lower, found := greatestPrime(prime, func(p int64) bool { return r.hidesStructure(p) || hidesLattice(p) }); found {
			prime = lower
			set.Novelty |= charset.OfSolver3
		}
	}
	if hidden != nil {
		set.Novelty |= charset.OfSolver3
	}
	r.modulus = simd.ModulusOf(prime)
	return hidden
}

// greatestPrime returns the greatest prime up to a given one that hides nothing, or else
// false and the least prime that the kernels take.
func greatestPrime(prime int64, hides func(prime int64) bool) (int64, bool) {
	for hides(prime) {
		if prime <= simd.Prime/2 {
			return prime, false
		}
		prime -= 2
		for !big.NewInt(prime).ProbablyPrime(0) { // which is exact below 2^64
			prime -= 2
		}
	}
	return prime, true
}

// hidesStructure reports whether the prime confuses the values of a bilinear form of the structure.
func (r *Refiner) hidesStructure(prime int64) bool {
	set := r.set
	if set.Forms == nil || set.Gram.Rows < leastHidingRank || set.Len() > r.rules.ComparedSet {
		return false
	}
	return slices.ContainsFunc(set.Forms.Bilinear, func(m zz.Mat) bool {
		return r.mayReach(m, prime/2) && r.confusesProducts(m, prime)
	})
}

// mayReach reports false if all values of a form on the set are less than a bound in size.
func (r *Refiner) mayReach(m zz.Mat, bound int64) bool {
	var weight, entry int64
	for id := range r.set.Len() {
		var sum int64
		for _, c := range r.set.At(id) {
			sum += int64(max(c, -c))
		}
		weight = max(weight, min(sum, bound))
	}
	for _, x := range m.E {
		if x.Abs().Cmp(zz.Of(bound)) >= 0 {
			return true
		}
		entry = max(entry, int64(x.Abs().Coord()))
	}
	return entry*weight*weight >= bound
}

// dualsModulo returns, by rows, the values of a form on the basis and the set's vectors.
func (r *Refiner) dualsModulo(form zz.Mat, modulus int64) zz.Mat {
	s, n := r.space, r.set.Gram.Rows
	s.Reserve(16 * n * r.set.Len())
	gram, duals := s.Mat(n, n), s.Mat(r.set.Len(), n)
	for i, x := range form.E {
		gram.E[i] = zz.Of(x.Residue(modulus))
	}
	for id := range duals.Rows {
		s.Tick(n * n)
		zz.DotRows(duals.Row(id), &gram, r.set.At(id))
		for j, x := range duals.Row(id) {
			duals.Set(id, j, zz.Of(x.Residue(modulus)))
		}
	}
	return duals
}

// confusesVectors reports whether two vectors have the same products with every vector,
// modulo the prime. The form is then degenerate modulo it.
func (r *Refiner) confusesVectors(prime int64) bool {
	if r.det.Residue(prime) != 0 {
		return false
	}
	defer r.space.Release(r.space.Mark())
	duals, seen := r.dualsModulo(r.set.Gram, prime), map[string]bool{}
	for id := range duals.Rows {
		var key []byte
		for _, x := range duals.Row(id) {
			key = append(key, byte(x.Low()), byte(x.Low()>>8))
		}
		seen[string(key)] = true
	}
	return len(seen) < duals.Rows
}

// confusesProducts reports whether the products in a form between two groups take few values, and
// a quarter fewer modulo the prime. It compares with a far larger modulus, which depends on
// the determinant so that no lattice can be built against it.
func (r *Refiner) confusesProducts(form zz.Mat, prime int64) bool {
	largest := 0
	for _, g := range r.set.Groups {
		largest = max(largest, g.End-g.Start)
	}
	if largest*largest < leastComparedPairs || r.set.Len() > r.rules.ComparedSet {
		return false
	}
	defer r.space.Release(r.space.Mark())
	modulus := prime * int64(r.det.Hash(8)>>38|1<<26|1)
	duals, symmetric := r.dualsModulo(form, modulus), form.Equal(r.space.Transpose(form))
	for _, g := range r.set.Groups {
		for _, h := range r.set.Groups {
			if symmetric && h.Start > g.Start || (g.End-g.Start)*(h.End-h.Start) < leastComparedPairs {
				continue
			}
			if values, residues := r.countProducts(duals, g, h, symmetric, modulus, prime); residues <= mostResidues && 4*residues <= 3*values {
				return true
			}
		}
	}
	return false
}

// countProducts counts the products between two groups modulo the modulus and modulo the
// prime. It stops once the latter are more than mostResidues.
func (r *Refiner) countProducts(duals zz.Mat, g, h charset.Group, symmetric bool, modulus, prime int64) (values, residues int) {
	seenValues, seenResidues := map[int64]bool{}, map[int64]bool{}
	for a := g.Start; a < g.End && len(seenResidues) <= mostResidues; a++ {
		r.space.Tick((h.End - h.Start) * (duals.Cols + 20))
		for b := h.Start; b < h.End && (b <= a || !symmetric); b++ {
			if product := zz.DotCoords(duals.Row(a), r.set.At(b)).Residue(modulus); !seenValues[product] {
				seenValues[product], seenResidues[product%prime] = true, true
			}
		}
	}
	return len(seenValues), len(seenResidues)
}
