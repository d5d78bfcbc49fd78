package iso

import (
	"context"
	"fmt"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver"
	"github.com/latcat/latcat/internal/solver/direct"
	"github.com/latcat/latcat/lattice"
)

// A Group is the automorphism group of a lattice.
type Group struct {
	// Order is the number of automorphisms. Those of a lattice with structure or
	// orientation are the ones that preserve it.
	Order *big.Int
	// Generators generate the group, and need not be the fewest that do. Each is a
	// U with Uᵀ·G·U = G, in the lattice's own basis.
	Generators []lattice.Matrix
}

// A Verdict says whether two lattices are isometric.
type Verdict struct {
	// Isometric is proved, whether true or false, if the error beside it is nil.
	Isometric bool
	// Transform, if they are, is a U with Uᵀ·A·U = B. Otherwise it has no rows.
	Transform lattice.Matrix
	// Reason, if they are not, says in words what proves it. Otherwise it is empty.
	Reason string
}

// Aut returns the automorphism group of l.
func Aut(ctx context.Context, l *lattice.Lattice) (Group, error) {
	if group, ok := smallGroup(l); ok {
		factsheet.Of(ctx, (*form.Form)(l)).NoteOrder(group.Order)
		return group, nil
	}
	p, err := prepare(ctx, l, (*solver.Solver).LoadForGroup)
	if err != nil {
		return Group{}, err
	}
	defer p.Close()
	return p.Group()
}

// smallGroup finds the group by package direct. It returns false if l is beyond that
// package's limits, and needs the general solver.
func smallGroup(l *lattice.Lattice) (Group, bool) {
	if l.HasStructure() {
		order, generators, ok := direct.GroupWithStructure((*form.Form)(l))
		return newGroup(big.NewInt(order), generators), ok
	}
	small := direct.Open((*form.Form)(l))
	if small == nil {
		return Group{}, false
	}
	defer small.Close()
	order, generators, ok := small.Group()
	return newGroup(big.NewInt(order), generators), ok
}

func newGroup(order *big.Int, generators []form.Matrix) Group {
	group := Group{Order: order, Generators: make([]lattice.Matrix, len(generators))}
	for i, u := range generators {
		group.Generators[i] = lattice.Matrix(u)
	}
	return group
}

// Classify returns the class of l, and the transform from l to its canonical form.
func Classify(ctx context.Context, l *lattice.Lattice) (Class, lattice.Matrix, error) {
	p, err := Prepare(ctx, l)
	if err != nil {
		return Class{}, lattice.Matrix{}, err
	}
	defer p.Close()
	return p.Class()
}

// Isometry decides whether a and b are isometric.
func Isometry(ctx context.Context, a, b *lattice.Lattice) (Verdict, error) {
	if reason := plainDifference(a, b); reason != "" {
		return Verdict{Reason: reason}, nil
	}
	// One lattice is open at a time, so that neither waits for the other's memory.
	first, err := Prepare(ctx, a)
	if err != nil {
		return Verdict{}, err
	}
	minimum, kissing, fingerprint := first.Minimum(), first.Kissing(), first.Fingerprint()
	class, fromA, classErr := first.Class()
	first.Close()
	second, err := Prepare(ctx, b)
	if err != nil {
		return Verdict{}, err
	}
	defer second.Close()
	switch {
	case minimum.Cmp(second.Minimum()) != 0:
		return Verdict{Reason: differ("minima", minimum.RatString(), second.Minimum().RatString())}, nil
	case kissing != second.Kissing():
		return Verdict{Reason: differ("kissing numbers", kissing, second.Kissing())}, nil
	case fingerprint != second.Fingerprint() && a.HasStructure():
		return Verdict{Reason: "the short vectors differ in their configuration, or under the structure"}, nil
	case fingerprint != second.Fingerprint():
		return Verdict{Reason: "the configurations of short vectors differ"}, nil
	case classErr != nil:
		return Verdict{}, classErr
	}
	fromB, matches, err := second.Match(class)
	if err != nil {
		return Verdict{}, err
	}
	if !matches && (*form.Form)(a).IsOriented() {
		return Verdict{Reason: "the invariants agree, but a complete search finds no isometry of determinant +1"}, nil
	} else if !matches {
		return Verdict{Reason: "the invariants agree, but a complete search finds no isometry"}, nil
	}
	second.sheet.NoteOrder(class.Order)
	var u lattice.Matrix
	err = second.do(func(*solver.Solver) { u = between(&second.work.space, fromA, fromB, a, b) })
	return Verdict{Isometric: err == nil, Transform: u}, err
}

// between returns fromA·fromB⁻¹, verified to take a to b.
func between(s *zz.Space, fromA, fromB lattice.Matrix, a, b *lattice.Lattice) lattice.Matrix {
	left, _ := form.Matrix(fromA).Parts()
	right, _ := form.Matrix(fromB).Parts()
	return lattice.Matrix(form.Verified(s, s.Transpose(s.Mul(left, s.InverseBasis(right))), (*form.Form)(a), (*form.Form)(b)))
}

// plainDifference names a difference that needs no enumeration, if there is one.
func plainDifference(a, b *lattice.Lattice) string {
	f, g := (*form.Form)(a), (*form.Form)(b)
	switch {
	case a.Rank() != b.Rank():
		return differ("ranks", a.Rank(), b.Rank())
	case f.Comparable(g):
		return ""
	case f.Structure().Counts() != g.Structure().Counts():
		return differ("numbers of forms, operators and vectors to preserve", fmt.Sprint(f.Structure().Counts()), fmt.Sprint(g.Structure().Counts()))
	case f.IsOriented() != g.IsOriented():
		return "one is oriented and the other not"
	case a.Scale().Sign() != b.Scale().Sign():
		return "one is positive definite and the other negative"
	case a.Det().Cmp(b.Det()) != 0:
		return differ("determinants", a.Det().RatString(), b.Det().RatString())
	}
	return differ("greatest common divisors of the entries", a.Scale().RatString(), b.Scale().RatString())
}

func differ[T int | string](what string, a, b T) string {
	return fmt.Sprintf("the %s differ: %v and %v", what, a, b)
}
