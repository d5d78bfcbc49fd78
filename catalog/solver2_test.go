package catalog_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
)

// testdata/solver2 must never be regenerated. Release 620db72 wrote it. With and without structure, it
// has a class that keeps its id and two that get a new one, and it has a lattice that was undecided.
func TestClassesOfSolver2AreFoundByBothIDs(t *testing.T) {
	c := open(t, copyOf(t, "testdata/solver2"), catalog.Options{})
	for _, want := range []struct{ label, name, order, stored, id string }{
		{"r5-1", "kept", "144", "c1-63hdky133tyr6acmgmzedmge", "c1-63hdky133tyr6acmgmzedmge"},
		{"r13-2", "kept-structure", "174356582400", "s2-g79tbcyz08tqeexzmeeh0sqe", "s2-g79tbcyz08tqeexzmeeh0sqe"},
		{"r46-3", "lifts", "3015291799780735415627022336000", "c1-cerh658beczjg2wecn6s98te", "c3-g56s7awyxz1wj20v5zem2ckn"},
		{"r5-4", "primes", "576", "c2-nhy7vpm0c8d75srtcneh51ze", "c3-sjjz1rbnn2srebs6rr8wpmk4"},
		{"r15-5", "glue-structure", "5308416", "s2-tvq9xnng9p8j4skcvz4xf040", "s3-869a4jqh1zgqv5fetege5t4q"},
		{"r4-6", "form", "4", "s2-q2ea2zzh48s95snwfhfmd0rm", "s3-qbpy0e3ab9s8ky564q91rpfm"},
	} {
		class := find(t, c, want.stored)
		if fmt.Sprintln(class.Label, class.Names[0], class.Order, class.ID()) != fmt.Sprintln(want.label, want.name, want.order, want.id) ||
			slices.Contains(class.FormerIDs, want.stored) == (want.stored == want.id) {
			t.Errorf("%s: got %s, %v, %v and the ids %s and %v", want.label, class.Label, class.Names, class.Order, class.ID(), class.FormerIDs)
		}
		scrambled, _, err := iso.Scramble(t.Context(), class.Lattice, nil, testkit.Seeded(1))
		testkit.Must(t, err)
		if found, err := c.Lookup(t.Context(), scrambled); err != nil || found.Class == nil || found.Class.Label != want.label {
			t.Errorf("%s: got %+v, %v", want.label, found, err)
		}
	}
	testkit.Must(t, c.Retry(t.Context(), nil))
	if class := find(t, c, "r24-7"); class.Pending || class.Order.String() != "3869835264000" {
		t.Errorf("the undecided lattice has order %v", class.Order)
	}
	_, err := c.Verify(t.Context(), catalog.Checks{Deep: true})
	testkit.Must(t, err)
}
