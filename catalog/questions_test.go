package catalog_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func TestQueriesWithLogicAndData(t *testing.T) {
	catalog.FlushOften(t)
	path := t.TempDir()
	c := open(t, path, catalog.Options{})
	importText(t, c, "f", `{"gram":[[2,1],[1,2]],"author":"Ada Lovelace","label":"1.2.3","year":1843,"tags":["x","y z"]}
{"gram":[[1,0],[0,1]],"author":"Adam","label":"2.3","year":"1900","First Seen":{"at":"here"}}
{"gram":[[2,0,0],[0,2,0],[0,0,4]],"name":"odd","text":"`+strings.Repeat("long ", 40)+`end"}
{"gram":[["1/2"]],"name":"N(x)"}`)
	for range 2 { // before the index has them, and after
		for text, want := range map[string]string{
			"data.author:Ada": "r2-1", "data.AUTHOR:ada*": "r2-1 r2-2", `data.author:"Ada Lovelace"`: "r2-1", "data.label:2.3": "r2-2",
			"data.year:>=1900": "r2-2", "data.year:1800..1850": "r2-1", "data.tags:z": "r2-1", `data."first seen.at":here`: "r2-2",
			"data.text:end": "r3-3", "data:lovelace": "r2-1", "data.author:*": "r2-1 r2-2", "not data.author:*": "r3-3 r1-4",
			"rank:2 even": "r2-1", "odd": "r2-2 r3-3", "parity:none": "r1-4", "unimodular": "r2-2", "level:3": "r2-1", "level:>3": "r3-3",
			"roots:A2": "r2-1", "roots:2A1": "r2-2 r3-3", "roots:A1*": "r2-2 r3-3", "roots:none": "r1-4",
			"rank:1 or rank:2 det:3": "r2-1 r1-4", "(rank:1 or rank:2) det:3": "r2-1", "not(rank:2 or N(x))": "r3-3", "NOT not rank:3 AND even": "r3-3",
			"rank:1 or": "error", "(rank:1": "error", "rank:1 )": "error", "()": "error", "roots:B2": "error", "author:Ada": "error",
		} {
			if got, _, _ := strings.Cut(labels(t, c, catalog.Query{Text: text}), ":"); got != want {
				t.Errorf("%s: got %q, want %q", text, got, want)
			}
		}
		testkit.Must(t, c.Close())
		c = open(t, path, catalog.Options{})
	}
}

func TestLookupUpToScale(t *testing.T) {
	catalog.FlushOften(t)
	path := t.TempDir()
	c := open(t, path, catalog.Options{})
	importText(t, c, "f", "[[-28,7],[7,-42]] [[12,3],[3,18]]")
	for range 2 {
		scaled := open(t, path, catalog.Options{ReadOnly: true, UpToScale: true})
		for gram, want := range map[[3]int64]string{{4, 5, 12}: "r2-2 3", {-56, 14, -84}: "r2-1 1/2", {10, 5, 10}: "A2 1/5"} {
			l, _ := lattice.FromInts([][]int64{{gram[0], gram[1]}, {gram[1], gram[2]}})
			found, err := scaled.Lookup(t.Context(), l)
			testkit.Must(t, err)
			multiple, _ := l.Scaled(found.Scale)
			if got := found.Class.Label + " " + found.Scale.RatString(); got != want || !lattice.Carries(found.Transform, multiple, found.Class.Lattice) {
				t.Errorf("%v: got %s", gram, got)
			}
		}
		testkit.Must(t, c.Close())
	}
}

func TestACatalogueComparesLikeItsRecords(t *testing.T) {
	stored := open(t, filled(t, t.TempDir(), 30), catalog.Options{ReadOnly: true})
	var answers []string
	for _, a := range []catalog.Collection{{Catalog: stored}, {Records: collection(t, 30, 1)}} {
		comparison, err := catalog.Compare(t.Context(), a, catalog.Collection{Records: collection(t, 31, 2)}, nil)
		testkit.Must(t, err)
		answer := ""
		for class, share := range comparison.All() {
			answer += fmt.Sprintln(class.Lattice, share.InA, share.InB, share.Undecided)
		}
		answers = append(answers, answer)
	}
	if answers[0] != answers[1] || strings.Count(answers[0], " 1 2 false") != 30 || !strings.HasSuffix(answers[0], " 0 2 false\n") {
		t.Errorf("got %q", answers)
	}
}

func TestTheFirstMatchesAreThoseOfAWholeSort(t *testing.T) {
	catalog.FlushOften(t)
	catalog.WalkEarly(t)
	path, random := t.TempDir(), testkit.Seeded(1)
	add := func(c *catalog.Catalog, count int) {
		var text strings.Builder
		for range count {
			scale := []string{"1", "1", "-1", "1/3", "(2^30+1)", "2^30", "(2^30+2)/2^30"}[random.IntN(7)]
			fmt.Fprintf(&text, "%s*[%d,%d;%[3]d,%d]\n", scale, 2+random.IntN(4), random.IntN(2), 2+random.IntN(40))
		}
		importText(t, c, "f", text.String())
	}
	c := open(t, path, catalog.Options{})
	add(c, 1500)
	testkit.Must(t, c.Close())
	c = open(t, path, catalog.Options{})
	add(c, 40) // which the index lacks
	testkit.Must(t, c.Remove(t.Context(), "r2-1", "r2-50"))
	for _, field := range []string{"rank", "det", "min", "kissing", "aut"} {
		for _, q := range []catalog.Query{{Sort: field}, {Sort: "-" + field}, {Sort: field, Text: "min:>3"}, {Sort: "-" + field, Text: "odd aut:4"}} {
			all := strings.Fields(labels(t, c, q))
			for _, q.Limit = range []int{1, 7, 100, 5000} {
				if got := labels(t, c, q); len(all) < 100 || got != strings.Join(all[:min(len(all), q.Limit)], " ") {
					t.Fatalf("%+v: got %s", q, got)
				}
			}
		}
	}
}
