package solver

import (
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/search"
)

// Match reports whether a canonical form is that of the lattice, and if so returns
// the transform that Class would. It first follows the route, which usually finds
// the form without computing the group; a "no" always takes the whole search.
func (v *Solver) Match(canonical *form.Form, route search.Route) (form.Matrix, bool) {
	if !canonical.Comparable(v.lattice.Form) {
		return form.Matrix{}, false
	}
	rows, matches := v.follow(canonical, route)
	if !matches {
		v.solve()
		b := v.canonical()
		rows, matches = b.rows, v.leadsTo(b, canonical)
	}
	if !matches {
		return form.Matrix{}, false
	}
	return form.Transform(rows), true
}

// leadsTo reports whether the lattice has a given Gram matrix and structure in a basis.
func (v *Solver) leadsTo(b basis, target *form.Form) bool {
	return b.gram.Equal(target.Primitive()) && form.CarriesStructure(v.space, b.rows, v.lattice.Form, target)
}

// follow returns a verified basis with the canonical form, if the route leads to one. False
// proves nothing. An orientation is settled by the group, which a route does not give.
func (v *Solver) follow(canonical *form.Form, route search.Route) (zz.Mat, bool) {
	if v.solved() || canonical.IsOriented() {
		return zz.Mat{}, false
	}
	v.search.Reset(v.space, &v.lattice)
	defer v.search.Reset(v.space, &v.lattice)
	leaf := v.search.Follow(route)
	if leaf == nil {
		return zz.Mat{}, false
	}
	b := v.reduced(leaf)
	if !v.leadsTo(b, canonical) {
		return zz.Mat{}, false
	}
	v.verify(b.rows, b.gram)
	return b.rows, true
}

// MatchAnyBasis is Match for a target that need not be a canonical form. It solves
// the target too, under the same budget.
func (v *Solver) MatchAnyBasis(target *form.Form) (form.Matrix, bool) {
	if !target.Comparable(v.lattice.Form) {
		return form.Matrix{}, false
	}
	s, other := v.space, new(Solver)
	v.solve()
	mine := v.canonical()
	other.Load(s, v.lattice.Rules, target)
	other.solve()
	theirs := other.canonical()
	if !v.leadsTo(mine, target.Carried(s, theirs.rows, theirs.gram)) {
		return form.Matrix{}, false
	}
	return form.Verified(s, s.Mul(s.InverseBasis(theirs.rows), mine.rows), v.lattice.Form, target), true
}

// Automorphisms visits every automorphism once, as a matrix U with Uᵀ·G·U = G that is
// valid during the call, and not yet verified. The time limit ends once the group is known.
func (v *Solver) Automorphisms(visit func(u zz.Mat)) {
	s, set := v.space, v.lattice.Set
	v.search.Reset(s, &v.lattice)
	chain := v.search.Chain(v.search.Explore())
	v.best, v.sum = nil, nil
	s.Untimed()
	conjugator := s.NewConjugator(set.Basis, v.lattice.Form.Primitive())
	chain.Each(func(g zz.Mat) {
		mark := s.Mark()
		u := s.Mat(g.Rows, g.Cols)
		conjugator.Conjugate(&u, &g, set.Dual)
		if !v.lattice.Form.IsOriented() || form.IsProper(s, u) {
			visit(u)
		}
		s.Release(mark)
	})
}
