package catalog_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

// The first release wrote twins, and it must never be regenerated. It holds one class
// of rank 41 as r41-1 and as r41-2, under these ids, and A2 as r2-3.
const (
	twins    = "testdata/twins"
	firstID  = "c1-rv0m1kykxmk6rrh1jayj1s24"
	secondID = "c1-6zfe7zsaxmk6rrh1jayj1s24"
)

func find(t *testing.T, c *catalog.Catalog, reference string) *catalog.Class {
	t.Helper()
	classes, err := c.Find(t.Context(), reference)
	if err != nil || len(classes) != 1 {
		t.Fatalf("%s: got %v, %v", reference, classes, err)
	}
	return classes[0]
}

// expectJoined checks that the references, and both old ids, lead to the whole class.
func expectJoined(t *testing.T, c *catalog.Catalog, references ...string) {
	t.Helper()
	const want = "r41-1 false 637009920 [glued41/A glued41/B] [first second] [a.jsonl:1: record 1 b.jsonl:1: record 1]"
	for _, reference := range append(references, firstID, secondID, "glued41/B") {
		class := find(t, c, reference)
		if got := fmt.Sprintln(class.Label, class.Pending, class.Order, class.Names, class.Notes, class.Sources); got != want+"\n" {
			t.Errorf("%s: got %s", reference, got)
		}
	}
	if got := labels(t, c, catalog.Query{Text: "status:any rank:41"}); got != "r41-1" {
		t.Errorf("got %q", got)
	}
}

func TestAnUpgradeJoinsTwins(t *testing.T) {
	path := copyOf(t, twins)
	c := open(t, path, catalog.Options{ReadOnly: true})
	expectJoined(t, c, "r41-1", "r41-2", find(t, c, "r41-1").ID())
	for _, text := range []string{"label:r41-2", "id:" + secondID} {
		if got := labels(t, c, catalog.Query{Text: text}); got != "r41-1" {
			t.Errorf("%s: got %q", text, got)
		}
	}
	if a2 := find(t, c, "r2-3"); a2.ID() != "c1-ppdch2swfgkv42gwanv45zcs" || a2.FormerIDs != nil {
		t.Errorf("A2 has the ids %s and %v", a2.ID(), a2.FormerIDs)
	}
	_, err := c.Verify(t.Context(), catalog.Checks{Deep: true})
	testkit.Must(t, errors.Join(err, c.Close()))

	c = open(t, path, catalog.Options{Notify: func(message string) { t.Errorf("opening it again: %s", message) }})
	if err := c.Remove(t.Context(), "r2-3", "r41-2"); err == nil || !strings.Contains(err.Error(), "r41-1") {
		t.Errorf("removing the joined label gave %v", err)
	}
	expectJoined(t, c, "r41-2")
	testkit.Must(t, c.Remove(t.Context(), "r41-2", "r41-1"))
	if _, err := c.Find(t.Context(), "r41-2"); !errors.Is(err, catalog.ErrNotFound) {
		t.Errorf("got %v", err)
	}
}

func TestFormerIDsSurviveMergeAndSalvage(t *testing.T) {
	source, merged := copyOf(t, twins), t.TempDir()
	for range 2 { // from format 1, and then from the upgraded file
		salvaged := t.TempDir()
		if got, err := catalog.Salvage(t.Context(), source, salvaged); err != nil || got != (catalog.Salvaged{Classes: 2}) {
			t.Fatalf("got %+v, %v", got, err)
		}
		expectJoined(t, open(t, salvaged, catalog.Options{}), "r41-2")
		testkit.Must(t, catalog.Join(t.Context(), merged, []string{source}, catalog.JoinOptions{}))
	}
	expectJoined(t, open(t, merged, catalog.Options{}))
}

// hurried opens a copy of twins with no time to solve anything.
func hurried(t *testing.T) *catalog.Catalog {
	t.Helper()
	c, err := catalog.Open(lattice.WithBudget(t.Context(), lattice.Budget{Timeout: time.Nanosecond}), copyOf(t, twins), catalog.Options{})
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, c.Close()) })
	return c
}

func TestAClassPastTheUpgradeBudgetIsKeptUntilRetry(t *testing.T) {
	c := hurried(t)
	class := find(t, c, secondID)
	if got := fmt.Sprintln(class.Pending, class.Label, class.ID(), class.Order, class.Names, class.Notes); got != "true r41-2 "+secondID+" 637009920 [glued41/B] [second]\n" {
		t.Errorf("got %s", got)
	}
	if got := labels(t, c, catalog.Query{Text: "aut:637009920"}) + "; " + labels(t, c, catalog.Query{Text: "status:class"}); got != "r41-1 r41-2; r2-3" {
		t.Errorf("got %q", got)
	}
	if found, err := c.Lookup(t.Context(), testkit.Scrambled(class.Lattice, testkit.Seeded(1))); !errors.Is(err, lattice.ErrUndecided) {
		t.Errorf("got %+v, %v", found, err)
	}
	testkit.Must(t, c.Retry(t.Context(), nil))
	expectJoined(t, c, "r41-2")
}

func TestAnImportDoesNotAddAgainWhatAnUpgradeLeftPending(t *testing.T) {
	c := hurried(t)
	l := testkit.Scrambled(find(t, c, secondID).Lattice, testkit.Seeded(1))
	if got, err := c.Add(t.Context(), l, ""); err != nil || got.Status != catalog.Duplicate || got.Class.Label != "r41-1" {
		t.Errorf("got %+v, %v", got, err)
	}
	expectJoined(t, c, "r41-2")

	c = hurried(t) // whose one try at each now fails
	_, _ = c.Add(lattice.WithBudget(t.Context(), lattice.Budget{Timeout: time.Nanosecond}), find(t, c, secondID).Lattice, "")
	if got, err := c.Add(t.Context(), l, ""); got.Status != catalog.Pending || !errors.Is(err, lattice.ErrUndecided) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnUpgradeInMemoryKeepsNoWriterOut(t *testing.T) {
	path := copyOf(t, twins)
	reader := open(t, path, catalog.Options{ReadOnly: true, Untouched: true})
	expectJoined(t, reader, "r41-2")
	known := func(l *lattice.Lattice) {
		t.Helper()
		if found, err := reader.Lookup(t.Context(), l); err != nil || found.Status != catalog.Known || found.Class.Builtin {
			t.Errorf("got %+v, %v", found, err)
		}
	}
	// An earlier release puts another catalogue in its place, and then this one upgrades that.
	release := hold(t, path, true)
	testkit.Must(t, os.Rename(filepath.Join(copyOf(t, "testdata/format1"), store.FileName), filepath.Join(path, store.FileName)))
	release()
	known(find(t, reader, "r3-4").Lattice)
	_, err := open(t, path, catalog.Options{Wait: 20 * time.Second}).Add(t.Context(), distinct(t, 1), "")
	testkit.Must(t, err)
	known(distinct(t, 1))
	known(find(t, reader, "r3-4").Lattice)
}

func TestAnInterruptedUpgradeGoesOn(t *testing.T) {
	for _, stopAt := range []string{"upgrading", "they are joined"} {
		path := copyOf(t, twins)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := catalog.Open(ctx, path, catalog.Options{Notify: func(message string) {
			if strings.Contains(message, stopAt) {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Fatalf("%s: got %v", stopAt, err)
		}
		expectJoined(t, open(t, path, catalog.Options{ReadOnly: true}), "r41-2")
	}
}

// Another reader keeps the file from being written, as a read-only folder would.
func TestAReaderThatCannotWriteUpgradesInMemory(t *testing.T) {
	path := copyOf(t, twins)
	hold(t, path, false)
	expectJoined(t, open(t, path, catalog.Options{ReadOnly: true, Wait: -1}), "r41-2")
	before, err := os.ReadFile(filepath.Join(twins, store.FileName))
	testkit.Must(t, err)
	after, err := os.ReadFile(filepath.Join(path, store.FileName))
	if _, noIndex := os.Stat(filepath.Join(path, "index")); err != nil || noIndex == nil || !bytes.Equal(before, after) {
		t.Errorf("the catalogue was changed: %v", err)
	}
}

// withLargeEntries returns a catalogue whose one class has entries that an upgrade must look at.
func withLargeEntries(t *testing.T) (path string, l *lattice.Lattice) {
	t.Helper()
	path, l = t.TempDir(), distinct(t, 5000)
	c := open(t, path, catalog.Options{})
	_, err := c.Add(t.Context(), l, "")
	testkit.Must(t, errors.Join(err, c.Close()))
	return path, l
}

func TestARecordOfAnEarlierSolverIsSolvedAgain(t *testing.T) {
	path, l := withLargeEntries(t)
	formerID := ""
	catalog.Tamper(t, path, 1, func(h *store.Header, r *store.Record) {
		h.Solver, r.Solver, r.Fingerprint, r.Route = 1, 1, 1, nil
		r.Form = (*form.Form)(testkit.Scrambled(l, testkit.Seeded(1)))
		formerID = classid.Of(1, r.Fingerprint, r.Form)
	})
	c := open(t, path, catalog.Options{ReadOnly: true})
	_, err := c.Verify(t.Context(), catalog.Checks{Deep: true})
	if class := find(t, c, formerID); err != nil || class.Label != "r3-1" || class.ID() == formerID {
		t.Errorf("got %+v, %v", class, err)
	}
}

func TestRetryLeavesNoIDAmongTheFormerOnes(t *testing.T) {
	path, _ := withLargeEntries(t)
	catalog.Tamper(t, path, 1, func(_ *store.Header, r *store.Record) {
		r.State, r.FormerIDs = store.Pending, []string{r.Solved().ID()}
	})
	c := open(t, path, catalog.Options{})
	id := find(t, c, "r3-1").ID()
	testkit.Must(t, c.Retry(t.Context(), nil))
	if class := find(t, c, id); class.Pending || class.Label != "r3-1" || class.ID() != id || len(class.FormerIDs) > 0 {
		t.Errorf("got %+v", class)
	}
}

func TestAnUpgradeLeavesPendingLatticesDistinguishable(t *testing.T) {
	path, _ := withLargeEntries(t)
	fingerprint := uint64(0)
	catalog.Tamper(t, path, 1, func(h *store.Header, r *store.Record) {
		fingerprint = r.Fingerprint
		h.Solver, r.Solver, r.State, r.Fingerprint = 1, 1, store.Pending, 1
	})
	testkit.Must(t, open(t, path, catalog.Options{}).Close())
	catalog.Tamper(t, path, 1, func(_ *store.Header, r *store.Record) {
		if r.State != store.Pending || r.Fingerprint != fingerprint {
			t.Errorf("got %+v", r)
		}
	})
}

func TestANewerSolverIsRefused(t *testing.T) {
	for name, change := range map[string]func(*store.Header, *store.Record){
		"header": func(h *store.Header, _ *store.Record) { h.Solver = classid.Solver + 1 },
		"record": func(_ *store.Header, r *store.Record) { r.Solver = classid.Solver + 1 },
	} {
		path := filled(t, t.TempDir(), 2)
		catalog.Tamper(t, path, 1, change)
		readErr, writeErr := knowsAll(t, path, catalog.Options{ReadOnly: true}, 2), knowsAll(t, path, catalog.Options{}, 2)
		_, salvageErr := catalog.Salvage(t.Context(), path, t.TempDir())
		if !errors.Is(readErr, catalog.ErrNewer) || !errors.Is(writeErr, catalog.ErrNewer) || !errors.Is(salvageErr, catalog.ErrNewer) {
			t.Errorf("%s: got %v; %v; %v", name, readErr, writeErr, salvageErr)
		}
	}
}
