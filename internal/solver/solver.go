package solver

import (
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/analysis"
	"github.com/latcat/latcat/internal/solver/charset"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/solver/search"
)

// A Solver answers questions about one lattice at a time, and reuses its memory. It
// works on the primitive form, with bases as rows. Like all of internal/, its methods
// unwind through package budget when a limit is passed. The zero value is ready for Load.
type Solver struct {
	space   *zz.Space
	lattice analysis.Lattice
	search  search.Search
	found   []zz.Mat // scratch

	// split and ranks are the result of summands, once it is known.
	split zz.Mat
	ranks []int

	// After solve, exactly one of these is set.
	best *search.Step
	sum  *orthogonalSum
}

// A basis is a basis of the input lattice, with its Gram matrix.
type basis struct{ rows, gram zz.Mat }

// Load analyses a lattice, for any question.
func (v *Solver) Load(s *zz.Space, r *rules.Rules, f *form.Form) { v.load(s, r, f, false) }

// LoadForGroup analyses a lattice of which only Group will be asked. That leaves
// more freedom in the choice of the characteristic set.
func (v *Solver) LoadForGroup(s *zz.Space, r *rules.Rules, f *form.Form) { v.load(s, r, f, true) }

func (v *Solver) load(s *zz.Space, r *rules.Rules, f *form.Form, groupOnly bool) {
	v.space, v.best, v.sum, v.ranks, v.lattice.GroupOnly = s, nil, nil, nil, groupOnly
	v.lattice.Load(s, r, f)
	v.search.Reset(s, &v.lattice)
	v.splitStalledCell()
}

// Lattice returns the analysis of the loaded lattice.
func (v *Solver) Lattice() *analysis.Lattice { return &v.lattice }

// Trim lets go of the lattice, and of the memory of a large one.
func (v *Solver) Trim() {
	v.lattice.Trim()
	v.best, v.sum = nil, nil
}

// Group returns the order of the automorphism group and verified generators, on the heap.
func (v *Solver) Group() (order zz.Int, generators []form.Matrix) {
	v.solve()
	order, generators = v.order(), v.generators()
	if v.lattice.Form.IsOriented() {
		order, generators = v.properSubgroup(order, generators)
	}
	if len(generators) == 0 { // other systems cannot make a group from none
		generators = append(generators, form.Transform(v.space.Identity(v.lattice.Form.Rank())))
	}
	return order, generators
}

// A Class is what identifies the lattice's isometry class. It lives on the heap.
type Class struct {
	classid.Stored
	Order zz.Int
	// Route is empty if summands were solved apart.
	Route search.Route
}

// Class returns the class, and the verified transform to its canonical form.
func (v *Solver) Class() (Class, form.Matrix) {
	v.solve()
	defer v.space.Release(v.space.Mark())
	b := v.canonical()
	class := Class{Order: v.order()}
	if v.lattice.Form.IsOriented() {
		if _, halves := v.improperAutomorphism(); halves {
			class.Order = class.Order.Quo(zz.Of(2))
		}
	}
	class.Stored = classid.Stored{Canonical: v.lattice.Form.Carried(v.space, b.rows, b.gram.Clone()), Fingerprint: v.lattice.Fingerprint(), Version: v.Version()}
	if v.best != nil {
		class.Route = v.best.Route()
	}
	return class, form.Transform(b.rows)
}

func (v *Solver) solved() bool { return v.best != nil || v.sum != nil }

func (v *Solver) solve() {
	if v.solved() {
		return
	}
	v.sum = v.solveApart()
	if v.sum == nil {
		v.best = v.search.Explore()
	}
}

func (v *Solver) order() zz.Int {
	if v.sum != nil {
		return v.sum.order
	}
	return v.lattice.Set.WeylOrder.Mul(v.best.Order())
}

// Version returns the version of the id. It analyses the summands, but solves nothing.
func (v *Solver) Version() int { return v.novelty().Version() }

func (v *Solver) novelty() charset.Novelty {
	switch own := v.lattice.Set.Novelty; {
	case v.sum != nil:
		return own | v.sum.novelty
	case v.best != nil:
		return own
	default:
		return own | v.noveltyOfSum()
	}
}

// canonical returns the canonical basis, verified.
func (v *Solver) canonical() basis {
	s := v.space
	var b basis
	if v.sum != nil {
		b = v.sum.canonical
	} else {
		b = v.reduced(v.best.Leaf)
	}
	if v.lattice.Form.IsOriented() {
		b = v.orient(b)
	}
	v.lattice.Form.CheckDet(s, b.gram)
	v.verify(b.rows, b.gram)
	return b
}

// reduced makes a leaf's basis short, in a way that depends on its Gram matrix alone.
func (v *Solver) reduced(leaf *search.Leaf) basis {
	s, set := v.space, v.lattice.Set
	b := basis{rows: set.InputBasis(s, leaf.Basis)}
	if set.Dual {
		b.gram = s.Dual(leaf.Gram)
	} else {
		b.gram = s.Copy(leaf.Gram)
	}
	reduce.ExactLLL(s, b.gram, b.rows, 0)
	return b
}

func (v *Solver) verify(rows, gram zz.Mat) {
	if !v.space.Carries(rows, v.lattice.Form.Primitive(), gram) {
		budget.Abort(form.ErrUnverified)
	}
}

// generators returns verified generators of the group, as transforms, on the heap. They
// preserve the structure, but need not preserve the orientation.
func (v *Solver) generators() []form.Matrix {
	s, set, gram := v.space, v.lattice.Set, v.lattice.Form.Primitive()
	var unoriented *form.Form
	if f := v.lattice.Form; set.Forms != nil {
		unoriented = f.Bearing(f.Structure(), false)
	}
	verifyStructure := func(rows zz.Mat) {
		if !form.CarriesStructure(s, rows, unoriented, unoriented) {
			budget.Abort(form.ErrUnverified)
		}
	}
	if v.sum != nil {
		all := make([]form.Matrix, len(v.sum.generators))
		for i, g := range v.sum.generators {
			v.verify(g, gram)
			if unoriented != nil {
				verifyStructure(g)
			}
			all[i] = form.Transform(g)
		}
		return all
	}
	defer s.Release(s.Mark())
	n, mirrors := gram.Rows, set.Mirrors.Len()
	v.found = v.best.AppendGenerators(v.found[:0])
	all := make([]form.Matrix, mirrors+len(v.found))
	if bytes := 16 * n * n * len(all); bytes > 1<<20 {
		s.Reserve(bytes)
	}
	entries := zz.NewMat(len(all)*n, n)
	conjugator, mark := s.NewConjugator(set.Basis, gram), s.Ints.Mark()
	for i := range all {
		u := entries.Slice(i*n, (i+1)*n)
		var g zz.Mat
		if i < mirrors {
			g = set.Reflection(s, i)
		} else {
			g = v.found[i-mirrors]
		}
		if verified := conjugator.Conjugate(&u, &g, set.Dual); !verified {
			budget.Abort(form.ErrUnverified)
		}
		if unoriented != nil {
			verifyStructure(s.Transpose(u))
		}
		all[i] = form.Integer(u)
		s.Ints.Release(mark)
	}
	return all
}
