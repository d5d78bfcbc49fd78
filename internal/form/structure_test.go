package form_test

import (
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

func TestEveryPartOfAFormCountsInAComparison(t *testing.T) {
	one, other := over(rows{{1, 0}, {0, 0}}, 1), over(rows{{0, 0}, {0, 1}}, 1)
	// The forms are all different, and comparable exactly if they are in one group.
	groups := func() [][]*form.Form {
		f := formOf(t, rows{{1, 0}, {0, 1}})
		return [][]*form.Form{
			{f, formOf(t, rows{{1, 1}, {1, 2}})},
			{formOf(t, rows{{1}})}, {formOf(t, rows{{1, 0}, {0, 2}})},
			{f.Scaled(zz.Of(-1), zz.One)}, {f.Scaled(zz.One, zz.Of(2))}, {oriented(f)},
			{with(t, f, forms, one), with(t, f, forms, other), with(t, f, forms, over(rows{{1, 0}, {0, 0}}, 2))},
			{with(t, f, forms, one, other), with(t, f, forms, other, one)},
			{oriented(with(t, f, forms, one))},
			{with(t, f, operators, one), with(t, f, operators, other)},
			{with(t, f, vectors, over(rows{{1, 0}}, 1)), with(t, f, vectors, over(rows{{0, 1}}, 1))},
		}
	}
	for i, group := range groups() {
		for k, a := range group {
			for j, others := range groups() {
				for l, b := range others {
					if a.Comparable(b) != (i == j) || a.Equal(b) != (i == j && k == l) {
						t.Errorf("%d.%d and %d.%d: comparable %t, equal %t", i, k, j, l, a.Comparable(b), a.Equal(b))
					}
				}
			}
		}
	}
}

func TestPlainDropsStructureAndOrientation(t *testing.T) {
	f := formOf(t, rows{{2}})
	if !f.IsPlain() || !with(t, f, forms).IsPlain() || !f.Plain().Equal(f) {
		t.Error("a form with empty lists is not plain")
	}
	for _, g := range []*form.Form{oriented(f), with(t, f, vectors, over(rows{{1}}, 1)), with(t, oriented(f), forms)} {
		if g.IsPlain() || !g.Plain().Equal(f) {
			t.Errorf("%+v is plain, or does not become so", g)
		}
	}
}

func TestItemsOfTheWrongShapeAreNamed(t *testing.T) {
	f, vector := formOf(t, rows{{1, 0}, {0, 1}}), over(rows{{1, 0}}, 1)
	most := slices.Repeat([]form.Matrix{vector}, form.MostItems)
	with(t, f, vectors, most...)
	for want, lists := range map[string][3][]form.Matrix{
		"form 1 is 1×2, and the lattice has rank 2":         {forms: {vector}},
		"operator 2 is 2×1, and the lattice has rank 2":     {operators: {f.Gram(), over(rows{{1}, {0}}, 1)}},
		"vector 2 has length 3, and the lattice has rank 2": {vectors: {vector, over(rows{{1, 0, 0}}, 1)}},
		"there are more than 1024 vectors":                  {vectors: append(most, vector)},
	} {
		if _, err := f.WithStructure(lists); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// Ids are hashes of this text, so it must never change.
func TestOnlyTheFormsAreScaledWithTheLattice(t *testing.T) {
	item := over(rows{{2, 0}, {4, 6}}, 4)
	f, err := formOf(t, rows{{-3, 0}, {0, -3}}).WithStructure([3][]form.Matrix{{item}, {item}, {over(rows{{2, 1}}, 2), over(rows{{0, 1}}, 1)}})
	if err != nil {
		t.Fatal(err)
	}
	const rest = `"operators":[[["1/2",0],[1,"3/2"]]],"vectors":[[1,"1/2"],[0,1]]}`
	for want, f := range map[string]*form.Form{
		`{"forms":[[["1/2",0],[1,"3/2"]]],` + rest:    f,
		`{"forms":[[["-1/3",0],["-2/3",-1]]],` + rest: f.Scaled(zz.Of(-2), zz.Of(3)),
		`{"vectors":[[0,1]]}`:                         with(t, f, vectors, over(rows{{0, 1}}, 1)),
	} {
		for range 2 { // writing changes nothing
			if got := string(f.AppendPreserved(nil)); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestTimesGivesLowestTerms(t *testing.T) {
	for _, c := range []struct {
		m        form.Matrix
		num, den int64
		want     form.Matrix
	}{
		{over(rows{{2, 4}}, 1), 1, 1, over(rows{{2, 4}}, 1)},
		{over(rows{{2, 4}}, 1), 3, 1, over(rows{{6, 12}}, 1)},
		{over(rows{{2, 4}}, 1), 1, -4, over(rows{{-1, -2}}, 2)},
		{over(rows{{2, 4}}, 6), 1, 1, over(rows{{1, 2}}, 3)},
		{over(rows{{0, 0}}, 6), 5, 7, over(rows{{0, 0}}, 1)},
	} {
		if got := c.m.Times(zz.Of(c.num), zz.Of(c.den)); !got.IsSame(c.want) {
			t.Errorf("%s times %d/%d is %+v", written(c.m), c.num, c.den, got)
		}
	}
}
