package catalog_test

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

// described yields records of one class, each with a name, data and one of many files.
func described(t testkit.Failer, count int) iter.Seq[*importers.Record] {
	return func(yield func(*importers.Record) bool) {
		for i := range count {
			record := importers.NewRecord(distinct(t, 0), fmt.Sprint("n", i))
			record.Source = importers.Source{File: fmt.Sprint("file", i%40), Line: i + 1, Record: i + 1}
			if record.Data = fmt.Appendf(nil, `{"i": %d}`, i); !yield(record) {
				return
			}
		}
	}
}

func expectHistory(t *testing.T, c *catalog.Catalog, count int) {
	t.Helper()
	class := find(t, c, fmt.Sprint("n", count-1))
	if len(class.Names) != count || len(class.Sources) != 40 || len(class.Occurrences) != count {
		t.Fatalf("%d names, %d sources, %d occurrences", len(class.Names), len(class.Sources), len(class.Occurrences))
	}
	for i, o := range class.Occurrences {
		if name := fmt.Sprint("n", i); o.Name != name || class.Names[i] != name || string(o.Data) != fmt.Sprintf(`{"i":%d}`, i) || o.Source.Line != i+1 {
			t.Fatalf("occurrence %d is %+v", i, o)
		}
	}
	if stats, err := c.Stats(t.Context()); err != nil || len(stats.Sources) != 40 || stats.Sources["file39"] != 1 {
		t.Errorf("got %+v, %v", stats, err)
	}
}

func TestEveryOccurrenceIsKeptOnce(t *testing.T) {
	catalog.FlushOften(t)
	for _, count := range []int{40, 3000} { // indexed, and too many for that
		path := t.TempDir()
		c := open(t, path, catalog.Options{})
		for range 2 {
			testkit.Must(t, c.Import(t.Context(), described(t, count), nil))
			expectHistory(t, c, count)
		}
		testkit.Must(t, c.Close())
		merged := t.TempDir()
		testkit.Must(t, errors.Join(join(t, false, merged, path), join(t, false, merged, path)))
		for _, copied := range []string{path, merged, salvage(t, path)} {
			c := open(t, copied, catalog.Options{})
			expectHistory(t, c, count)
			for text, want := range map[string]string{"data.i:39": "r3-1", "data.i:>2999": "", "source:file39": "r3-1", "n3?": "r3-1", "n3000": ""} {
				if got := labels(t, c, catalog.Query{Text: text}); got != want {
					t.Errorf("%s: got %q", text, got)
				}
			}
		}
		c = open(t, path, catalog.Options{})
		found, err := c.Lookup(t.Context(), distinct(t, 0))
		if err != nil || len(found.Class.Names) != 16 || !found.Class.Abridged {
			t.Errorf("got %+v, %v", found.Class, err)
		}
		edited, err := c.Annotate(t.Context(), "r3-1", catalog.Edit{RemoveNames: []string{"n0", "n30"}})
		if err != nil || len(edited.Names) != count-2 || len(edited.Occurrences) != count || labels(t, c, catalog.Query{Text: "n30"}) != "" {
			t.Errorf("%d names are left, and %v", len(edited.Names), err)
		}
		testkit.Must(t, c.Remove(t.Context(), "r3-1"))
		if stats, err := c.Stats(t.Context()); err != nil || stats.Classes+len(stats.Sources) > 0 || stats.Mass.Sign() != 0 {
			t.Errorf("got %+v, %v", stats, err)
		}
	}
}

func TestADamagedOccurrenceIsAnError(t *testing.T) {
	path := t.TempDir()
	c := open(t, path, catalog.Options{})
	testkit.Must(t, errors.Join(c.Import(t.Context(), described(t, 40), nil), c.Close()))
	rewrite(t, path, func(data []byte) { copy(data, bytes.ReplaceAll(data, []byte(`{"i":33}`), []byte(`{"i":44}`))) })
	c, err := catalog.Open(t.Context(), path, catalog.Options{ReadOnly: true})
	testkit.Must(t, err)
	defer c.Close()
	_, findErr := c.Find(t.Context(), "r3-1")
	_, verifyErr := c.Verify(t.Context(), catalog.Checks{})
	salvaged, err := catalog.Salvage(t.Context(), path, t.TempDir())
	if !errors.Is(findErr, catalog.ErrDamaged) || !errors.Is(verifyErr, catalog.ErrDamaged) || err != nil || salvaged.LostOccurrences != 1 {
		t.Errorf("got %v; %v; %+v, %v", findErr, verifyErr, salvaged, err)
	}
}

func TestAPendingLatticeHandsItsHistoryToItsClass(t *testing.T) {
	path := t.TempDir()
	c := open(t, path, catalog.Options{})
	testkit.Must(t, errors.Join(c.Import(t.Context(), described(t, 100), nil), c.Close()))
	catalog.Tamper(t, path, 1, func(h *store.Header, r *store.Record) { r.State, h.IsSummarized = store.Pending, false })
	c = open(t, path, catalog.Options{})
	if stats, err := c.Stats(t.Context()); err != nil || stats.Pending != 1 || len(stats.Sources) > 0 {
		t.Errorf("got %+v, %v", stats, err)
	}
	testkit.Must(t, c.Retry(t.Context(), nil))
	expectHistory(t, c, 100)
}
