package iso_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
)

func TestTheVersionIsKnownBeforeTheClass(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		random, lowered := testkit.Random(t), rules.Released()
		lowered.Form = testkit.LoweredForm(random)
		gram := construct.Sum(testkit.SparselyGenerated(6, random), testkit.Layered(3, random))
		p, err := iso.Prepare(rules.With(t.Context(), lowered), testkit.Lattice(t, gram))
		testkit.Must(t, err)
		defer p.Close()
		version, versionErr := p.Version()
		if class, _, err := p.Class(); err != nil || versionErr != nil || version != class.Version {
			t.Fatalf("got %d, %v, and then %d, %v", version, versionErr, class.Version, err)
		}
	})
}

func TestAClassThatCannotDifferHasTheFirstVersion(t *testing.T) {
	blind := zz.MatOf([][]int64{{1, 0, 0}, {0, 2 * 8191, 8191}, {0, 8191, 2 * 8191}})
	if class, _, err := iso.Classify(t.Context(), testkit.Lattice(t, blind)); err != nil || class.Version == 1 || !classid.MayDiffer(1, (*form.Form)(class.Canonical)) {
		t.Errorf("a small lattice with another prime: %+v, %v", class, err)
	}
	testkit.Check(t, func(t *rapid.T) {
		class, _, err := iso.Classify(t.Context(), testkit.Lattice(t, testkit.Gram(t, 8)))
		if err != nil || class.Version > 1 && !classid.MayDiffer(1, (*form.Form)(class.Canonical)) {
			t.Fatalf("got %+v, %v", class, err)
		}
	})
}
