package catalog

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"testing"
	"time"
	"weak"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func enumerated(ctx context.Context, t testkit.Failer, seeds ...*lattice.Lattice) (all []*lattice.Lattice, last Coverage) {
	testkit.Must(t, Enumerate(lattice.WithBudget(ctx, lattice.Budget{Timeout: time.Minute, Jobs: 1 + len(seeds)%3}), seeds, func(classes []*Class, c Coverage) error {
		for _, class := range classes {
			all = append(all, class.Lattice)
		}
		last = c
		return nil
	}))
	return all, last
}

func tallyOf(ctx context.Context, t testkit.Failer, lattices []*lattice.Lattice) *Tally {
	var records []*importers.Record
	for _, l := range lattices {
		records = append(records, importers.NewRecord(l, ""))
	}
	tally, err := Dedup(ctx, slices.Values(records), nil)
	testkit.Must(t, err)
	return tally
}

func TestPublishedClassNumbers(t *testing.T) {
	for name, c := range map[string]struct {
		gram    zz.Mat
		classes int
	}{
		"Z":                 {construct.Z(1), 1},
		"Z^16":              {construct.Z(16), 6},
		"Z^20":              {construct.Z(20), 28},
		"D16+":              {construct.DPlus(16), 2},
		"K12":               {construct.CoxeterTodd(), 10},
		"BW16":              {construct.BarnesWall(16), 24},
		"even determinant":  {construct.Sum(construct.Root('E', 8), construct.Root('E', 8), construct.Root('A', 5)), 64},
		"discriminant -71":  {zz.MatOf([][]int64{{2, 1}, {1, 36}}), 4},
		"two spinor genera": {zz.MatOf([][]int64{{2, 1, 0}, {1, 2, 0}, {0, 0, 18}}), 2},
	} {
		if all, last := enumerated(t.Context(), t, testkit.Lattice(t, c.gram)); len(all) != c.classes || !last.Complete() {
			t.Errorf("%s: %d classes, want %d", name, len(all), c.classes)
		}
	}
}

// dyadic draws a sum of small blocks at nearby scales, where 2-adic symbols are hardest.
func dyadic(t *rapid.T) zz.Mat {
	blocks := []zz.Mat{construct.Z(1), construct.Z(1), construct.Z(1), construct.Root('A', 2), zz.MatOf([][]int64{{2, 1}, {1, 4}})}
	var parts []zz.Mat
	for rank, most := 0, rapid.IntRange(2, 5).Draw(t, "rank"); rank < most; rank += parts[len(parts)-1].Rows {
		scale := rapid.SampledFrom([]int64{1, 1, 1, 2, 2, 3, 4, 4, 5, 6, 8, 16}).Draw(t, "scale")
		parts = append(parts, construct.Scaled(rapid.SampledFrom(blocks).Draw(t, "block"), scale))
	}
	return construct.Sum(parts...)
}

// Neighbours and group orders are independent of symbol and mass. A symbol that is
// not canonical, or a wrong mass, makes the enumeration fail.
func TestNeighboursMeetTheMass(t *testing.T) {
	testkit.Check(t, func(rt *rapid.T) {
		l := testkit.Scrambled(testkit.Lattice(rt, dyadic(rt)), testkit.Random(rt))
		all, _ := enumerated(t.Context(), rt, l)
		for range 5 {
			neighbour, err := l.RandomNeighbour(t.Context(), 0, testkit.Random(rt))
			testkit.Must(rt, err)
			all = append(all, neighbour)
		}
		census, err := tallyOf(t.Context(), rt, all).Census(t.Context(), 0)
		if testkit.Must(rt, err); len(census.Genera) != 1 || !census.Genera[0].Complete() || census.Genera[0].Classes != len(all)-5 {
			rt.Fatalf("the classes of %v give %v", l, census)
		}
	})
}

// All the reduced ternary forms of small determinant are whole genera, so a symbol
// that joined two of them would go above the mass.
func TestAllSmallFormsAreCompleteGenera(t *testing.T) {
	const most = 130
	var all []*lattice.Lattice
	for a := int64(1); a*a*a <= 2*most; a++ {
		for b := a; a*b*b <= 2*most; b++ {
			for c := b; a*b*c <= 2*most; c++ {
				for i := range (a/2 + 1) * (a/2 + 1) * (b + 1) {
					x, y, z := i%(a/2+1), i/(a/2+1)%(a/2+1), i/(a/2+1)/(a/2+1)-b/2
					if l, err := lattice.FromInts([][]int64{{a, x, y}, {x, b, z}, {y, z, c}}); err == nil && l.Det().Cmp(big.NewRat(most, 1)) <= 0 {
						all = append(all, l)
					}
				}
			}
		}
	}
	census, err := tallyOf(t.Context(), t, all).Census(t.Context(), 0)
	if testkit.Must(t, err); len(census.Genera) < 500 {
		t.Errorf("only %d genera", len(census.Genera))
	}
	for _, c := range census.Genera {
		if !c.Complete() {
			t.Errorf("%s: found %v of %v", c.Genus, c.Found, c.Mass)
		}
	}
}

func TestEnumerationDoesNotDependOnThreads(t *testing.T) {
	l := testkit.Lattice(t, construct.Z(18))
	one, _ := enumerated(t.Context(), t, l, l, l)
	three, _ := enumerated(t.Context(), t, l, l)
	if !slices.EqualFunc(one, three, (*lattice.Lattice).Equal) {
		t.Error("the classes come in another order")
	}
}

func TestAboveTheMassIsAnError(t *testing.T) {
	tally := tallyOf(t.Context(), t, []*lattice.Lattice{testkit.Lattice(t, construct.Root('E', 8))})
	tally.entries = append(tally.entries, tally.entries[0])
	if _, err := tally.Census(t.Context(), 0); !errors.Is(err, ErrAboveMass) {
		t.Errorf("a class counted twice gives %v", err)
	}
}

func TestEnumerationResumes(t *testing.T) {
	c, err := Open(t.Context(), t.TempDir(), Options{})
	testkit.Must(t, err)
	defer c.Close()
	seeds, stop := []*lattice.Lattice{testkit.Lattice(t, construct.Z(17))}, errors.New("stop")
	if err := c.Enumerate(t.Context(), seeds, func(_ []*Class, c Coverage) error {
		return map[bool]error{true: stop}[c.Classes > 1]
	}); !errors.Is(err, stop) {
		t.Fatal(err)
	}
	labels := map[string]bool{}
	testkit.Must(t, c.Enumerate(t.Context(), seeds, func(classes []*Class, _ Coverage) error {
		for _, class := range classes {
			labels[class.Label] = true
		}
		return nil
	}))
	if stored, err := c.Count(t.Context(), Query{Text: "genus:I_17"}); err != nil || stored != 9 || len(labels) != 9 {
		t.Errorf("%d labels and %d stored classes, want 9: %v", len(labels), stored, err)
	}
}

// Unpacked, the classes of a large genus would take gigabytes.
func TestEnumerationDoesNotHoldItsSeeds(t *testing.T) {
	var given []weak.Pointer[lattice.Lattice]
	seeds := func(yield func(*lattice.Lattice) bool) {
		for range 3 {
			l := testkit.Lattice(t, construct.Z(12))
			if given = append(given, weak.Make(l)); !yield(l) {
				return
			}
		}
	}
	found := 0
	testkit.Must(t, EnumerateFrom(t.Context(), seeds, func(classes []*Class, _ Coverage) error {
		runtime.GC()
		if slices.ContainsFunc(given, func(seed weak.Pointer[lattice.Lattice]) bool { return seed.Value() != nil }) {
			t.Error("a seed is still in memory")
		}
		found += len(classes)
		return nil
	}))
	if found != 3 {
		t.Errorf("%d classes, want 3", found)
	}
}
