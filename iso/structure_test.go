package iso_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

func product(t testkit.Failer, factors ...lattice.Matrix) lattice.Matrix {
	m := factors[0]
	for _, factor := range factors[1:] {
		var err error
		m, err = m.Mul(context.Background(), factor)
		testkit.Must(t, err)
	}
	return m
}

// takes is the definition of a transform that preserves structure, in plain matrix products.
func takes(t testkit.Failer, u lattice.Matrix, a, b lattice.Structure) bool {
	for i, f := range a.Forms {
		if !product(t, u.Transpose(), f, u).Equal(b.Forms[i]) {
			return false
		}
	}
	for i, x := range a.Operators {
		if !product(t, x, u).Equal(product(t, u, b.Operators[i])) {
			return false
		}
	}
	rows, _ := a.Vectors.Dims()
	return rows == 0 || a.Vectors.Transpose().Equal(product(t, u, b.Vectors.Transpose()))
}

// determinant expands along the first row.
func determinant(m [][]int64) (det int64) {
	if len(m) == 0 {
		return 1
	}
	for j, x := range m[0] {
		if x == 0 {
			continue
		}
		var minor [][]int64
		for _, row := range m[1:] {
			minor = append(minor, slices.Delete(slices.Clone(row), j, j+1))
		}
		det += int64(1-2*(j%2)) * x * determinant(minor)
	}
	return det
}

// drawStructure returns one with so many items of each kind. They are sparse, or made from
// automorphisms, so that many keep some symmetry.
func drawStructure(t testkit.Failer, l *lattice.Lattice, group []lattice.Matrix, counts [3]int, random *rand.Rand) (s lattice.Structure) {
	sparse := func(rows int) lattice.Matrix {
		m := zz.NewMat(rows, l.Rank())
		for range random.IntN(3 * rows) {
			m.E[random.IntN(len(m.E))] = zz.Of(random.Int64N(5) - 2).Mul([]zz.Int{zz.One, zz.One, zz.Of(8191), zz.Of(2).Pow(70)}[random.IntN(4)])
		}
		return lattice.Matrix(form.Over(m, zz.Of(1+random.Int64N(2))))
	}
	operator := func() lattice.Matrix {
		switch random.IntN(4) {
		case 0:
			return sparse(l.Rank())
		case 1:
			v := sparse(1)
			return product(t, v.Transpose(), v, l.Gram())
		}
		return group[random.IntN(len(group))]
	}
	for range counts[0] {
		s.Forms = append(s.Forms, product(t, l.Gram(), operator()))
	}
	for range counts[1] {
		s.Operators = append(s.Operators, operator())
	}
	if counts[2] > 0 {
		s.Vectors = sparse(counts[2])
	}
	return s
}

// inRandomBasis keeps the orientation, as it does all else.
func inRandomBasis(t *testing.T, l *lattice.Lattice, random *rand.Rand) *lattice.Lattice {
	t.Helper()
	u := construct.Z(l.Rank())
	for step := 0; step < 2*l.Rank() && l.Rank() > 1; step++ {
		pair := random.Perm(l.Rank())
		zz.AddMul(u.Row(pair[0]), u.Row(pair[1]), zz.Of(1-2*random.Int64N(2)))
	}
	moved, err := l.Transformed(t.Context(), lattice.Matrix(form.Integer(u)))
	testkit.Must(t, err)
	return moved
}

// A structureCase is a small lattice whose whole group has been listed.
type structureCase struct {
	plain    *lattice.Lattice
	group    []lattice.Matrix
	oriented bool
}

func (c structureCase) with(t *testing.T, s lattice.Structure) *lattice.Lattice {
	t.Helper()
	l, err := c.plain.WithStructure(s)
	if testkit.Must(t, err); c.oriented {
		return l.Oriented()
	}
	return l
}

// count filters the group for the transforms from one structure to another.
func (c structureCase) count(t *testing.T, a, b lattice.Structure) (count int64) {
	t.Helper()
	for _, u := range c.group {
		if takes(t, u, a, b) {
			if entries, _ := u.Ints(); !c.oriented || determinant(entries) == 1 {
				count++
			}
		}
	}
	return count
}

func (c structureCase) check(t *testing.T, a, b lattice.Structure, random *rand.Rand) {
	t.Helper()
	form, hashes := rules.Released().Form, rules.Released().Hashes
	if random.IntN(2) == 0 {
		form = testkit.LoweredForm(random)
	}
	if random.IntN(4) == 0 && len(c.group) < 100 {
		hashes = testkit.WeakHashes(random)
	}
	ctx := func() context.Context { return lowered(t.Context(), form, hashes, random) }
	first, again, second := inRandomBasis(t, c.with(t, a), random), inRandomBasis(t, c.with(t, a), random), inRandomBasis(t, c.with(t, b), random)
	order, between := c.count(t, a, a), c.count(t, a, b)
	group, err := iso.Aut(ctx(), first)
	testkit.Must(t, err)
	if group.Order.Int64() != order || testkit.GeneratedOrder(group.Generators) != order {
		t.Fatalf("%v: the order is %v, want %d", first, group.Order, order)
	}
	p, err := iso.Prepare(ctx(), first) // which takes no shortcut
	testkit.Must(t, err)
	group, err = p.Group()
	if p.Close(); err != nil || group.Order.Int64() != order || testkit.GeneratedOrder(group.Generators) != order {
		t.Fatalf("%v: the solver's order is %v, want %d; %v", first, group.Order, order, err)
	}
	var ids []string
	for _, l := range []*lattice.Lattice{first, again, second} {
		class, u, err := iso.Classify(ctx(), l)
		testkit.Must(t, err)
		if !takes(t, u, l.Structure(), class.Canonical.Structure()) || !lattice.Carries(u, l, class.Canonical) || l != second && class.Order.Int64() != order {
			t.Fatalf("%v has a wrong transform, or the order %v", l, class.Order)
		}
		ids = append(ids, class.ID())
	}
	listed := int64(0)
	for u, err := range iso.All(ctx(), first, second) {
		if listed++; err != nil || !takes(t, u, first.Structure(), second.Structure()) {
			t.Fatalf("%v to %v: got %v, %v", first, second, u, err)
		}
	}
	if ids[0] != ids[1] || (ids[0] == ids[2]) != (between > 0) || listed != between {
		t.Fatalf("%v and %v: ids %q and %d isometries, want %d", first, second, ids, listed, between)
	}
}

func TestStructureAgreesWithFilteringTheWholeGroup(t *testing.T) {
	seeds := 500
	if more, err := strconv.Atoi(os.Getenv("SEEDS")); err == nil {
		seeds = more
	}
	for seed := range uint64(seeds) {
		random := testkit.Seeded(seed)
		c := structureCase{plain: testkit.Lattice(t, smallGram(2+random.IntN(6), random)), oriented: random.IntN(3) == 0}
		if group, err := iso.Aut(t.Context(), c.plain); err != nil || group.Order.Cmp(big.NewInt(1200)) > 0 {
			continue
		}
		for u, err := range iso.All(t.Context(), c.plain, c.plain) {
			testkit.Must(t, err)
			c.group = append(c.group, u)
		}
		counts := [][3]int{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 2, 0}, {0, 0, 2}, {1, 1, 1}, {}}[random.IntN(7)]
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c.check(t, drawStructure(t, c.plain, c.group, counts, random), drawStructure(t, c.plain, c.group, counts, random), random)
		})
	}
}

func TestProperClassesAreThoseOfGauss(t *testing.T) {
	for discriminant, want := range map[int64]int{3: 1, 23: 3, 47: 5, 56: 4, 84: 4, 199: 9} {
		ids := map[string]bool{}
		for a := int64(1); a < 30; a++ {
			for b := int64(-30); b < 30; b++ {
				if (b*b+discriminant)%(4*a) != 0 {
					continue
				}
				l := testkit.Lattice(t, zz.MatOf([][]int64{{2 * a, b}, {b, (b*b + discriminant) / (2 * a)}}))
				class, _, err := iso.Classify(t.Context(), l.Oriented())
				testkit.Must(t, err)
				ids[class.ID()] = true
			}
		}
		if len(ids) != want {
			t.Errorf("discriminant -%d has %d classes, want %d", discriminant, len(ids), want)
		}
	}
}

// These ids are released, like those of plain lattices.
func TestStructuredIdsAndLargeGroups(t *testing.T) {
	unit := func(n int) lattice.Matrix {
		identity := construct.Z(n)
		return lattice.Matrix(form.Integer(identity.Slice(0, 1)))
	}
	var got []string
	for _, gram := range []zz.Mat{construct.Root('A', 2), construct.Root('E', 8), construct.BarnesWall(16), construct.Leech()} {
		reduced, _, err := iso.Classify(t.Context(), testkit.Lattice(t, gram))
		testkit.Must(t, err)
		l, err := reduced.Canonical.WithStructure(lattice.Structure{Vectors: unit(gram.Rows)})
		testkit.Must(t, err)
		class, _, err := iso.Classify(t.Context(), inRandomBasis(t, l, testkit.Seeded(1)))
		testkit.Must(t, err)
		got = append(got, fmt.Sprint(class.Order, " ", class.ID()))
	}
	// The stabilisers of a minimal vector: W(A1), W(E7), one of index 4320, and Co2.
	if want := []string{
		"2 s2-byvfv017fm3q1yrrkhdx9hca", "2903040 s2-1qh3hbr30r0jhezn8kc3bw1c",
		"20643840 s2-bh04hgxr8evcc3p0yspaqjf4", "42305421312000 s2-gstm3n6ar1bp519tdn50rk0w",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
