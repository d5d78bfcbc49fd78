package solver

import (
	"cmp"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/charset"
)

// An orthogonalSum is the solution for a decomposable lattice. The summands are
// unique (Eichler), so the group is a product of wreath products, and the
// canonical form is the summands' forms in order.
type orthogonalSum struct {
	canonical  basis
	order      zz.Int
	generators []zz.Mat
	novelty    charset.Novelty // of the canonical form
}

type summand struct {
	at         int // its first row in the basis that splits the lattice
	canonical  basis
	items      []form.Matrix // of its structure, in that basis
	order      zz.Int
	generators []zz.Mat
	novelty    charset.Novelty // of the canonical form
}

// summands returns a basis that runs through the summands, and their ranks. It returns at
// most one rank for a lattice that is better solved whole.
func (v *Solver) summands() (split zz.Mat, ranks []int) {
	switch l := &v.lattice; {
	case v.ranks != nil:
	case l.Set.Forms != nil:
		v.split, v.ranks = v.structuredSummands()
	case l.Set.Len() >= l.Rules.ApartVectors || l.Form.Rank() >= l.Rules.ApartRank:
		v.split, v.ranks = l.Set.Summands(v.space)
	}
	return v.split, v.ranks
}

// eachSummand loads each summand into another solver and visits that, unless the lattice
// is better solved whole. The summand is the rows from at in the basis that splits the lattice.
func (v *Solver) eachSummand(visit func(inner *Solver, at int)) {
	s := v.space
	split, ranks := v.summands()
	if len(ranks) <= 1 {
		return
	}
	blocks, inner, at := s.Gram(split, v.lattice.Form.Primitive()), new(Solver), 0
	structure := v.inBasis(split)
	for _, rank := range ranks {
		mark := s.Mark()
		f, err := form.NewIn(s, form.Integer(s.Block(blocks, at, at, rank, rank)))
		if err != nil {
			budget.Abort(form.ErrUnverified)
		}
		inner.Load(s, v.lattice.Rules, withBlockOf(s, f, structure, at))
		visit(inner, at)
		s.Release(mark)
		at += rank
	}
}

// noveltyOfSplit says which solvers found the summands that this one finds.
func (v *Solver) noveltyOfSplit() charset.Novelty {
	if v.lattice.Set.Forms != nil && len(v.ranks) > 1 {
		return charset.OfSolver3
	}
	if v.lattice.Set.GlueDropped && len(v.ranks) > 2 {
		return charset.OfSolver2 // solver 1 found only two parts here
	}
	return 0
}

// noveltyOfSum returns that of the sum which solveApart would give, if any.
func (v *Solver) noveltyOfSum() (novelty charset.Novelty) {
	v.eachSummand(func(inner *Solver, _ int) { novelty |= inner.lattice.Set.Novelty })
	return novelty | v.noveltyOfSplit()
}

// solveApart returns nil if the lattice is better solved whole.
func (v *Solver) solveApart() *orthogonalSum {
	var parts []summand
	v.eachSummand(func(inner *Solver, at int) { parts = append(parts, inner.asSummand(at)) })
	if parts == nil {
		return nil
	}
	slices.SortStableFunc(parts, compareSummands)
	sum := join(v.space, v.split, parts)
	sum.novelty |= v.noveltyOfSplit()
	return sum
}

func (v *Solver) asSummand(at int) summand {
	s, f := v.space, v.lattice.Form
	if v.best == nil {
		v.best = v.search.Explore()
	}
	b := v.canonical()
	part := summand{at: at, canonical: basis{b.rows.Clone(), b.gram.Clone()}, order: v.order(), novelty: v.novelty()}
	if f.Structure() != nil {
		lists := f.Carried(s, b.rows, b.gram).Preserved()
		part.items = slices.Concat(lists[:]...)
	}
	scale, _ := f.Scale()
	zz.Scale(part.canonical.gram.E, scale)
	for _, u := range v.generators() {
		columns, _ := u.Parts()
		part.generators = append(part.generators, s.Transpose(columns).Clone())
	}
	return part
}

func compareSummands(a, b summand) int {
	x, y := a.canonical.gram, b.canonical.gram
	if order := cmp.Or(x.E[0].Cmp(y.E[0]), cmp.Compare(x.Rows, y.Rows), zz.Compare(x.E, y.E)); order != 0 {
		return order
	}
	return compareItems(a.items, b.items)
}

// join assembles the sorted summands.
func join(s *zz.Space, split zz.Mat, parts []summand) *orthogonalSum {
	n := split.Rows
	sum := &orthogonalSum{canonical: basis{zz.NewMat(n, n), zz.NewMat(n, n)}, order: zz.One}
	row := 0
	for _, part := range parts {
		rank := part.canonical.gram.Rows
		sum.canonical.rows.Paste(row, 0, s.Mul(part.canonical.rows, split.Slice(part.at, part.at+rank)))
		sum.canonical.gram.Paste(row, row, part.canonical.gram)
		sum.novelty |= part.novelty
		row += rank
	}
	splitInverse, canonicalInverse := s.InverseBasis(split), s.InverseBasis(sum.canonical.rows)
	add := func(block zz.Mat, at int, in, inverse zz.Mat) {
		defer s.Release(s.Mark())
		s.Reserve(16 * n * n)
		g := s.Identity(n)
		g.Paste(at, at, block)
		sum.generators = append(sum.generators, s.Mul(inverse, s.Mul(g, in)).Clone())
	}
	for row = 0; len(parts) > 0; {
		part, copies := parts[0], 1
		for copies < len(parts) && compareSummands(part, parts[copies]) == 0 {
			copies++
		}
		rank := part.canonical.gram.Rows
		sum.order = sum.order.Mul(part.order.Pow(copies)).Mul(zz.Factorial(copies))
		for _, g := range part.generators {
			add(g, part.at, split, splitInverse)
		}
		// A swap and a full cycle generate all permutations of the copies.
		if copies > 1 {
			add(cycle(s, rank, 2), row, sum.canonical.rows, canonicalInverse)
		}
		if copies > 2 {
			add(cycle(s, rank, copies), row, sum.canonical.rows, canonicalInverse)
		}
		parts, row = parts[copies:], row+rank*copies
	}
	return sum
}

// cycle returns the matrix that moves each of several blocks to the next.
func cycle(s *zz.Space, rank, copies int) zz.Mat {
	m := s.Mat(rank*copies, rank*copies)
	for i := range m.Rows {
		m.Set(i, (i+rank)%m.Rows, zz.One)
	}
	return m
}
