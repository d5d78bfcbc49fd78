package form_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
)

type rows = [][]int64

func over(entries rows, den int64) form.Matrix { return form.Over(zz.MatOf(entries), zz.Of(den)) }

func written(m form.Matrix) string { return string(m.Append(nil, &form.Lists)) }

func formOf(t testkit.Failer, gram rows) *form.Form {
	return (*form.Form)(testkit.Lattice(t, zz.MatOf(gram)))
}

// The places of the lists in a structure.
const (
	forms = iota
	operators
	vectors
)

// with returns f with a structure that has only the given items, in the list of one kind.
func with(t testkit.Failer, f *form.Form, kind int, items ...form.Matrix) *form.Form {
	var lists [3][]form.Matrix
	lists[kind] = items
	f, err := f.WithStructure(lists)
	testkit.Must(t, err)
	return f
}

func oriented(f *form.Form) *form.Form { return f.Bearing(f.Structure(), true) }

// aborts returns the error with which work aborts, or nil.
func aborts(work func(*zz.Space)) (err error) {
	defer budget.Catch(&err)
	work(new(zz.Space))
	return nil
}

func TestVerifiedLetsOnlyATrueTransformThrough(t *testing.T) {
	square, sheared := formOf(t, rows{{1, 0}, {0, 1}}), formOf(t, rows{{1, 1}, {1, 2}})
	shear, swap, same := rows{{1, 0}, {1, 1}}, rows{{0, 1}, {1, 0}}, rows{{1, 0}, {0, 1}}
	corner, first := over(rows{{1, 0}, {0, 0}}, 1), over(rows{{1, 0}}, 1)
	for name, c := range map[string]struct {
		a, b         *form.Form
		right, wrong rows
	}{
		"Gram matrix": {square, sheared, shear, rows{{1, 1}, {0, 1}}},
		"orientation": {oriented(square), oriented(square), rows{{0, 1}, {-1, 0}}, swap},
		"form":        {with(t, square, forms, corner), with(t, sheared, forms, over(rows{{1, 1}, {1, 1}}, 1)), shear, rows{{0, 1}, {1, 1}}},
		"operator":    {with(t, square, operators, corner), with(t, sheared, operators, over(rows{{1, 1}, {0, 0}}, 1)), shear, rows{{0, 1}, {1, 1}}},
		"vector":      {with(t, square, vectors, over(rows{{0, 1}}, 1)), with(t, sheared, vectors, over(rows{{-1, 1}}, 1)), shear, rows{{1, 0}, {1, -1}}},
		"later item":  {with(t, square, vectors, over(rows{{1, 1}}, 1), first), with(t, square, vectors, over(rows{{1, 1}}, 1), first), same, swap},
		"oriented, with a vector": {
			oriented(with(t, square, vectors, first)), oriented(with(t, square, vectors, first)), same, rows{{1, 0}, {0, -1}},
		},
	} {
		var u form.Matrix
		err := aborts(func(s *zz.Space) { u = form.Verified(s, zz.MatOf(c.right), c.a, c.b) })
		if columns := over(rows{{c.right[0][0], c.right[1][0]}, {c.right[0][1], c.right[1][1]}}, 1); err != nil || !u.IsSame(columns) {
			t.Errorf("%s: the right basis gives %s, %v", name, written(u), err)
		}
		if err := aborts(func(s *zz.Space) { form.Verified(s, zz.MatOf(c.wrong), c.a, c.b) }); !errors.Is(err, form.ErrUnverified) {
			t.Errorf("%s: the wrong basis gives %v", name, err)
		}
	}
	half := with(t, square, vectors, over(rows{{1, 0}}, 2))
	if err := aborts(func(s *zz.Space) { form.Verified(s, zz.MatOf(same), with(t, square, vectors, first), half) }); !errors.Is(err, form.ErrUnverified) {
		t.Errorf("a vector passes for its half: %v", err)
	}
}

func TestVectorsThatAreNoBasisAreRefused(t *testing.T) {
	square := formOf(t, rows{{1, 0}, {0, 1}})
	for _, vectors := range []rows{{{2, 0}, {0, 1}}, {{1, 1}, {1, 1}}, {{0, 0}, {0, 1}}} {
		if err := aborts(func(s *zz.Space) { square.InBasis(s, zz.MatOf(vectors)) }); !errors.Is(err, form.ErrUnverified) {
			t.Errorf("%v gives %v", vectors, err)
		}
	}
	half := with(t, square, vectors, over(rows{{1, 0}}, 1))
	if err := aborts(func(s *zz.Space) { half.Carried(s, zz.MatOf(rows{{2, 0}, {0, 1}}), square.Primitive()) }); !errors.Is(err, form.ErrUnverified) {
		t.Errorf("a vector is carried into a sublattice that lacks it: %v", err)
	}
}

// randomBasis returns a product of elementary matrices, and whether its determinant is +1.
func randomBasis(n int, random *rand.Rand) (basis zz.Mat, isProper bool) {
	entries, isProper := construct.Rows(construct.Z(n)), true
	for range 4 * n {
		i, j, factor := random.IntN(n), random.IntN(n), random.Int64N(7)-3
		if i == j {
			factor, isProper = -2, !isProper
		}
		for k := range n {
			entries[i][k] += factor * entries[j][k]
		}
	}
	return zz.MatOf(entries), isProper
}

func TestIsProperFollowsTheElementarySteps(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		basis, isProper := randomBasis(rapid.IntRange(1, 7).Draw(t, "rank"), testkit.Random(t))
		if form.IsProper(new(zz.Space), basis) != isProper {
			t.Fatalf("%v: want %t", basis.E, isProper)
		}
	})
}

func TestAChangeOfBasisMovesEachItemByItsOwnRule(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s, f, random := new(zz.Space), (*form.Form)(testkit.Lattice(t, testkit.Gram(t, 4))), testkit.Random(t)
		n := f.Rank()
		var lists [3][]form.Matrix
		for kind, height := range [3]int{n, n, 1} {
			for range random.IntN(3) {
				item := zz.NewMat(height, n)
				for i := range item.E {
					item.E[i] = zz.Of(random.Int64N(9) - 4)
				}
				lists[kind] = append(lists[kind], form.Over(item, zz.Of(1+random.Int64N(3))))
			}
		}
		f, err := f.WithStructure(lists)
		testkit.Must(t, err)
		basis, _ := randomBasis(n, random)
		moved, transform := f.InBasis(s, basis)
		u, _ := transform.Parts()
		if !f.Comparable(moved) || !moved.Primitive().Equal(s.Mul(s.Mul(s.Transpose(u), f.Primitive()), u)) {
			t.Fatalf("the Gram matrix became %v", moved.Primitive().E)
		}
		for kind, list := range f.Preserved() {
			for i, item := range list {
				before, den := item.Parts()
				after, denAfter := moved.Preserved()[kind][i].Parts()
				switch kind {
				case forms:
					before = s.Mul(s.Mul(s.Transpose(u), before), u)
				case operators:
					before, after = s.Mul(before, u), s.Mul(u, after)
				case vectors:
					before, after = s.Transpose(before), s.Mul(u, s.Transpose(after))
				}
				if !before.Equal(after) || !den.Equal(denAfter) {
					t.Fatalf("item %d of the %s is wrong", i+1, form.ListNames[kind])
				}
			}
		}
	})
}

func TestTransformsAreWantedUnlessDeclined(t *testing.T) {
	if !form.WantsTransforms(t.Context()) || form.WantsTransforms(form.WithoutTransforms(t.Context())) {
		t.Error("the context does not carry the choice")
	}
}
