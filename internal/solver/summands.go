package solver

import (
	"cmp"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/rules"
)

// An orthogonalSum is the solution for a decomposable lattice. The summands are
// unique (Eichler), so the group is a product of wreath products, and the
// canonical form is the summands' forms in order.
type orthogonalSum struct {
	canonical  basis
	order      zz.Int
	generators []zz.Mat
	version    int // of the canonical form
}

type summand struct {
	at         int // its first row in the basis that splits the lattice
	canonical  basis
	order      zz.Int
	generators []zz.Mat
	version    int // of the canonical form
}

// summands returns a basis that runs through the summands, and their ranks. It returns no
// ranks for a lattice that is too small to be solved apart, or has a structure that may join them.
func (v *Solver) summands() (split zz.Mat, ranks []int) {
	l := &v.lattice
	if v.ranks == nil && l.Set.Forms == nil && (l.Set.Len() >= l.Rules.ApartVectors || l.Form.Rank() >= l.Rules.ApartRank) {
		v.split, v.ranks = l.Set.Summands(v.space)
	}
	return v.split, v.ranks
}

// solveApart returns nil if the lattice is better solved whole.
func (v *Solver) solveApart() *orthogonalSum {
	s, set, gram := v.space, v.lattice.Set, v.lattice.Form.Primitive()
	split, ranks := v.summands()
	if len(ranks) <= 1 {
		return nil
	}
	blocks, parts, at := s.Gram(split, gram), make([]summand, len(ranks)), 0
	inner := new(Solver)
	for i, rank := range ranks {
		parts[i] = inner.solveSummand(s, v.lattice.Rules, s.Block(blocks, at, at, rank, rank))
		parts[i].at = at
		at += rank
	}
	slices.SortStableFunc(parts, compareSummands)
	sum := join(s, split, parts)
	if set.GlueDropped && len(parts) > 2 {
		sum.version = max(sum.version, 2) // solver 1 found only two parts here
	}
	return sum
}

func (v *Solver) solveSummand(s *zz.Space, r *rules.Rules, gram zz.Mat) summand {
	defer s.Release(s.Mark())
	f, err := form.NewIn(s, form.Integer(gram))
	if err != nil {
		budget.Abort(form.ErrUnverified)
	}
	v.Load(s, r, f)
	if v.best == nil {
		v.best = v.search.Explore()
	}
	b := v.canonical()
	part := summand{canonical: basis{b.rows.Clone(), b.gram.Clone()}, order: v.order(), version: v.version()}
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
	return cmp.Or(x.E[0].Cmp(y.E[0]), cmp.Compare(x.Rows, y.Rows), zz.Compare(x.E, y.E))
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
		sum.version = max(sum.version, part.version)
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
