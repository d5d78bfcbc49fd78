package solver

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// An oriented lattice is solved like any other, and the results are then adjusted. Either
// every automorphism has the determinant +1, and the class splits into two that are mirror
// images; or half of them have, and the class stays whole.

// improperAutomorphism returns one of determinant -1, by rows, and false if there is none.
// If there is, some generator is one.
func (v *Solver) improperAutomorphism() (zz.Mat, bool) {
	for _, g := range v.generators() {
		if u, _ := g.Parts(); !form.IsProper(v.space, u) {
			return v.space.Transpose(u), true
		}
	}
	return zz.Mat{}, false
}

// orient returns the canonical basis of determinant +1, given that of either sign.
func (v *Solver) orient(b basis) basis {
	s := v.space
	if form.IsProper(s, b.rows) {
		return b
	}
	if improper, exists := v.improperAutomorphism(); exists {
		return basis{s.Mul(b.rows, improper), b.gram}
	}
	rows := s.Copy(b.rows)
	zz.Negate(rows.Row(rows.Rows - 1))
	return basis{rows, s.Gram(rows, v.lattice.Form.Primitive())}
}

// properSubgroup returns the order and the generators of the automorphisms of determinant +1,
// given those of all. They are Schreier's, for the cosets of 1 and an improper t.
func (v *Solver) properSubgroup(order zz.Int, generators []form.Matrix) (zz.Int, []form.Matrix) {
	s, f := v.space, v.lattice.Form
	t, exists := v.improperAutomorphism()
	if !exists {
		return order, generators
	}
	inverse, identity := s.InverseBasis(t), s.Identity(t.Rows)
	var proper []form.Matrix
	add := func(rows zz.Mat) {
		u := form.Verified(s, rows, f, f)
		if !rows.Equal(identity) && !slices.ContainsFunc(proper, u.IsSame) {
			s.Reserve(16 * len(rows.E))
			proper = append(proper, u)
		}
	}
	for _, generator := range generators {
		mark := s.Mark()
		u, _ := generator.Parts()
		if g := s.Transpose(u); form.IsProper(s, g) {
			add(g)
			add(s.Mul(s.Mul(t, g), inverse))
		} else {
			add(s.Mul(g, inverse))
			add(s.Mul(t, g))
		}
		s.Release(mark)
	}
	return order.Quo(zz.Of(2)), proper
}
