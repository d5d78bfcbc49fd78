package catalog_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func importText(t *testing.T, c *catalog.Catalog, file, text string) {
	t.Helper()
	testkit.Must(t, c.Import(t.Context(), importers.Read(strings.NewReader(text), file, importers.Options{}), nil))
}

func labels(t *testing.T, c *catalog.Catalog, q catalog.Query) string {
	t.Helper()
	var all []string
	for class, err := range c.Search(t.Context(), q) {
		if err != nil {
			return "error: " + err.Error()
		}
		all = append(all, class.Label)
	}
	return strings.Join(all, " ")
}

func TestSearchIsExact(t *testing.T) {
	path := t.TempDir()
	c := open(t, path, catalog.Options{})
	importText(t, c, "tables/Nipp.txt", "[[2^53]] [[2^53+1]] [[1/3]] [[-5]]")
	importText(t, c, "mine", `["D4*",[[7]]] ["D4 x",[[2,1],[1,2]]] [[2^53]]`)
	for range 2 { // before the index has them, and after
		for text, want := range map[string]string{
			"det:9007199254740993": "r1-2", "det:>2^53": "r1-2", "det:>=2^53": "r1-1 r1-2", "det:1/3..3": "r1-3 r2-6", "det:<1/3": "r1-4",
			"min:..1": "r1-3", "rank:1 aut:>2": "", "kissing:6 aut:12": "r2-6", "source:nipp det:>1": "r1-1 r1-2", "source:mine rank:1": "r1-1 r1-5",
			"name:d4*": "r1-5 r2-6", `name:"D4*"`: "r1-5", `D4\*`: "r1-5", `"D4 x"`: "r2-6", "hexagonal": "r2-6", "label:r1-3": "r1-3", "label:r2-3": "",
			"colour:red": "error", "det:x": "error", "det:5..1": "error", "rank=8": "error", `name:"x`: "error", "min:": "error",
		} {
			if got := labels(t, c, catalog.Query{Text: text}); got != want && (want != "error" || !strings.HasPrefix(got, want)) {
				t.Errorf("%s: got %q, want %q", text, got, want)
			}
		}
		if got := labels(t, c, catalog.Query{Sort: "-det", Limit: 3}); got != "r1-2 r1-1 r1-5" {
			t.Errorf("sorted: got %q", got)
		}
		testkit.Must(t, c.Close())
		c = open(t, path, catalog.Options{})
	}
}

func TestLabelsAreNeverReused(t *testing.T) {
	c := open(t, filled(t, t.TempDir(), 2), catalog.Options{})
	if err := c.Remove(t.Context(), "r3-1", "r3-9"); !errors.Is(err, catalog.ErrNotFound) || labels(t, c, catalog.Query{}) != "r3-1 r3-2" {
		t.Errorf("a failed removal gave %v, and left %q", err, labels(t, c, catalog.Query{}))
	}
	for _, label := range []string{"r3-2", "r3-3"} {
		testkit.Must(t, c.Remove(t.Context(), label))
		found, err := c.Lookup(t.Context(), distinct(t, 1))
		testkit.Must(t, err)
		added, err := c.Add(t.Context(), distinct(t, 1), "")
		if found.Status != catalog.Unknown || added.Status != catalog.Added || added.Class.Label <= label || err != nil {
			t.Errorf("after removing %s: %v, then %+v, %v", label, found.Status, added, err)
		}
	}
}

func TestPendingLatticesAreKeptAndRetried(t *testing.T) {
	path, random := t.TempDir(), testkit.Seeded(1)
	c, tight := open(t, path, catalog.Options{NoBuiltin: true}), lattice.WithBudget(t.Context(), lattice.Budget{Memory: 1000})
	first := testkit.Lattice(t, construct.BarnesWall(16))
	second := testkit.Scrambled(first, random)
	for i, l := range []*lattice.Lattice{first, second, first} {
		if r, err := c.Add(tight, l, fmt.Sprint("name", i)); !errors.Is(err, lattice.ErrMemory) || r.Class.Label != fmt.Sprint("r16-", i%2+1) {
			t.Fatalf("got %+v, %v", r, err)
		}
	}
	testkit.Must(t, c.Close())
	c = open(t, path, catalog.Options{NoBuiltin: true})
	_, mayBe := c.Lookup(t.Context(), testkit.Scrambled(first, random))
	other, err := c.Lookup(t.Context(), distinct(t, 0))
	if stats, _ := c.Stats(t.Context()); !errors.Is(mayBe, lattice.ErrUndecided) || other.Status != catalog.Unknown || err != nil || stats.Classes != 0 || stats.Pending != 2 {
		t.Errorf("got %v; %v, %v; %+v", mayBe, other.Status, err, stats)
	}
	testkit.Must(t, c.Retry(t.Context(), nil))
	if err := c.Remove(t.Context(), "r16-2"); err == nil || !strings.Contains(err.Error(), "r16-1") {
		t.Errorf("removing the joined label gave %v", err)
	}
	classes, err := c.Find(t.Context(), "r16-2")
	testkit.Must(t, err)
	if names := classes[0].Names; labels(t, c, catalog.Query{Text: "status:any"}) != "r16-1" || !slices.Contains(names, "name1") || !slices.Contains(names, "name2") {
		t.Errorf("got %+v", classes[0])
	}
}

func TestMergeKeepsAnnotations(t *testing.T) {
	a, b := open(t, t.TempDir(), catalog.Options{}), open(t, t.TempDir(), catalog.Options{})
	importText(t, a, "a", `["x",[[4,1],[1,6]]]`)
	importText(t, b, "b", `[[9]] ["y",[[4,5],[5,12]]]`)
	_, err := b.Annotate(t.Context(), "r2-2", catalog.Edit{AddNotes: []string{"note"}})
	testkit.Must(t, err)
	_, _ = b.Add(lattice.WithBudget(t.Context(), lattice.Budget{Memory: 1000}), testkit.Lattice(t, construct.BarnesWall(16)), "")
	for _, want := range []catalog.Merged{{Added: 1, Duplicate: 1, Pending: 1}, {Duplicate: 2, Pending: 1}} {
		if merged, err := a.Merge(t.Context(), b); merged != want || err != nil {
			t.Errorf("got %+v, %v", merged, err)
		}
	}
	classes, err := a.Find(t.Context(), "y")
	testkit.Must(t, err)
	if got := fmt.Sprint(classes[0].Names, classes[0].Notes, classes[0].Sources, labels(t, a, catalog.Query{Text: "status:any"})); got != "[x y] [note] [a:1: record 1 b:1: record 2]r2-1 r1-2 r16-3" {
		t.Error(got)
	}
}

func TestHints(t *testing.T) {
	c, root := open(t, t.TempDir(), catalog.Options{}), construct.Root
	importText(t, c, "f", "[[4,1],[1,6]] [[2,0,1],[0,4,1],[1,1,12]]")
	dual, err := testkit.Lattice(t, construct.CoxeterTodd()).Scaled(big.NewRat(1, 3))
	testkit.Must(t, err)
	for want, l := range map[string]*lattice.Lattice{
		"E8 scaled by -1":             testkit.Lattice(t, construct.Scaled(root('E', 8), -1)),
		"K12 scaled by 1/3":           dual,
		"the dual of D5, scaled by 4": testkit.Lattice(t, construct.Dual(root('D', 5))),
		"A2 + E6":                     testkit.Lattice(t, construct.Sum(root('E', 6), root('A', 2))),
		"r2-1 scaled by 2":            testkit.Lattice(t, zz.MatOf([][]int64{{8, 2}, {2, 12}})),
		"no stored class shares":      distinct(t, 0),
	} {
		if found, err := c.Lookup(t.Context(), testkit.Scrambled(l, testkit.Seeded(1))); err != nil || !strings.HasPrefix(found.Hint+found.Remark, want) {
			t.Errorf("got %q, %v; want %q", found.Hint, err, want)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	catalog.FlushOften(t)
	const classes = 900
	c := open(t, t.TempDir(), catalog.Options{})
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			err := c.Import(t.Context(), collection(t, classes, 1), func(results []catalog.Result) error {
				last := results[len(results)-1]
				found, err := c.Lookup(t.Context(), distinct(t, last.Index-1))
				count, countErr := c.Count(t.Context(), catalog.Query{Text: "rank:3"})
				if err = errors.Join(err, countErr); err == nil && (found.Class == nil || found.Class.Label != last.Class.Label || count < last.Index) {
					err = fmt.Errorf("%s was acknowledged, but is %v among %d", last.Class.Label, found.Status, count)
				}
				return err
			})
			if err != nil {
				t.Errorf("worker %d: %v", worker, err)
			}
		})
	}
	group.Wait()
	if count, err := c.Count(t.Context(), catalog.Query{}); count != classes || err != nil {
		t.Errorf("%d classes, and %v", count, err)
	}
}

func TestAQuoteInANameIsNoWildcard(t *testing.T) {
	names := []string{`a"b`, `axb`, `ab`, `"`, `x`, `a\`, `say "hi" *`}
	c := open(t, filled(t, t.TempDir(), len(names)), catalog.Options{})
	for i, name := range names {
		_, err := c.Annotate(t.Context(), fmt.Sprint("r3-", i+1), catalog.Edit{AddNames: []string{name}})
		testkit.Must(t, err)
	}
	for i, name := range names {
		if got := find(t, c, strings.ToUpper(name)).Label; got != fmt.Sprint("r3-", i+1) {
			t.Errorf("%s: got %s", name, got)
		}
	}
	for text, want := range map[string]string{
		`name:a\"b`: "r3-1", `\"`: "r3-4", `*\"* rank:3`: "r3-1 r3-4 r3-7", `"a\"`: "r3-6", `a\\`: "r3-6", `"say "\"hi\"" *"`: "r3-7", `say\ *`: "r3-7",
	} {
		if got := labels(t, c, catalog.Query{Text: text}); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestSearchTakesBothSpellingsOfAGenus(t *testing.T) {
	c := open(t, t.TempDir(), catalog.Options{})
	importText(t, c, "f", "[[2,0],[0,3]] [[1,0],[0,6]]")
	for _, symbol := range []string{"I_2([1^+1,2^-1]_4,3^-1)", "I_2([1^-1,2^+1]_0,3^-1)"} {
		if got := labels(t, c, catalog.Query{Text: "genus:" + symbol}); got != "r2-2" {
			t.Errorf("%s: got %q", symbol, got)
		}
	}
}
