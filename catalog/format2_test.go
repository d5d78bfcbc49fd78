package catalog_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
)

// testdata/format2 must never be regenerated. It has data, structure, a class with more names than
// its record holds, a note, a pending lattice, removed records, and the marks of a whole split.
func TestFormat2StaysReadable(t *testing.T) {
	c := open(t, copyOf(t, "testdata/format2"), catalog.Options{})
	var got strings.Builder
	for class, err := range c.Search(t.Context(), catalog.Query{Text: "status:any"}) {
		testkit.Must(t, err)
		fmt.Fprintln(&got, class.Label, class.ID(), class.Pending, class.Lattice.Det(), class.Minimum, class.Kissing, class.Order, class.Names, class.Notes, class.Sources)
		if class.Lattice.HasStructure() {
			fmt.Fprintln(&got, " ", class.Lattice.Gram(), class.Lattice.Structure())
		}
		for _, o := range class.Occurrences {
			fmt.Fprintf(&got, "  %q %v %q\n", o.Name, o.Source, o.Data)
		}
		if !class.Pending {
			scrambled, _, err := iso.Scramble(t.Context(), class.Lattice, nil, testkit.Seeded(1))
			testkit.Must(t, err)
			found, err := c.Lookup(t.Context(), scrambled)
			if err != nil || found.Class == nil || found.Class.Label != class.Label {
				t.Errorf("%s: got %+v, %v", class.Label, found, err)
			}
		}
	}
	stats, err := c.Stats(t.Context())
	testkit.Must(t, err)
	fmt.Fprintln(&got, stats.Classes, stats.Pending, stats.Mass, stats.Ranks, stats.Sources, labels(t, c, catalog.Query{Text: "data.run:7"}))
	want, err := os.ReadFile("testdata/format2.txt")
	testkit.Must(t, err)
	if _, err = c.Verify(t.Context(), catalog.Checks{Deep: true}); got.String() != strings.ReplaceAll(string(want), "\r", "") || err != nil {
		t.Errorf("got\n%s%v", &got, err)
	}
}
