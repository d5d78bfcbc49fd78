package iso_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
)

func TestOrbitsAgreeWithApplyingEveryAutomorphism(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l := testkit.Lattice(t, testkit.Gram(t, 4))
		p, err := iso.Prepare(t.Context(), l)
		testkit.Must(t, err)
		defer p.Close()
		orbits, err := p.Orbits()
		testkit.Must(t, err)
		reached := map[string]bool{}
		for _, orbit := range orbits {
			before := len(reached)
			for u, err := range iso.All(t.Context(), l, l) {
				image, mulErr := u.Mul(t.Context(), orbit.Vector.Transpose())
				testkit.Must(t, errors.Join(err, mulErr))
				reached[image.String()] = true
			}
			if len(reached)-before != orbit.Size {
				t.Fatalf("%v: the orbit of %v has %d new vectors, not %d", l, orbit.Vector, len(reached)-before, orbit.Size)
			}
		}
		if len(reached) != p.Kissing() {
			t.Fatalf("%v: the orbits have %d vectors", l, len(reached))
		}
	})
}

func TestFactoredOrder(t *testing.T) {
	for order, want := range map[int64]string{1: "1", 2: "2", 696729600: "2^14*3^5*5^2*7", 2 * 1009: "2*1009"} {
		if got := (iso.Group{Order: big.NewInt(order)}).FactoredOrder(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
