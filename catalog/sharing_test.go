package catalog_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/filelock"
	"github.com/latcat/latcat/internal/testkit"
)

// hold keeps a catalogue's file locked, as a process in a long transaction would.
func hold(t *testing.T, path string, writable bool) (release func()) {
	t.Helper()
	file, err := os.Open(filepath.Join(path, store.FileName))
	testkit.Must(t, errors.Join(err, filelock.Lock(t.Context(), file, writable)))
	release = func() { _ = file.Close() }
	t.Cleanup(release)
	return release
}

func TestOpenCataloguesSeeEachOthersWork(t *testing.T) {
	catalog.FlushOften(t)
	path := filepath.Join(t.TempDir(), "new")
	reader := open(t, path, catalog.Options{ReadOnly: true, MissingIsEmpty: true, NoBuiltin: true})
	writers := []*catalog.Catalog{open(t, path, catalog.Options{}), open(t, path, catalog.Options{})}
	for i := range 150 {
		before, err := reader.Lookup(t.Context(), distinct(t, i))
		testkit.Must(t, err)
		added, err := writers[i%2].Add(t.Context(), distinct(t, i), "")
		testkit.Must(t, err)
		again, err := writers[1-i%2].Add(t.Context(), distinct(t, i), "")
		testkit.Must(t, err)
		after, err := reader.Lookup(t.Context(), distinct(t, i))
		testkit.Must(t, err)
		if got := fmt.Sprint(before.Status, added.Status, again.Status, after.Status); got != "unknownaddedduplicateknown" {
			t.Fatalf("lattice %d: %s", i, got)
		}
	}
	// Far more than a reader follows in memory, and then a removal.
	testkit.Must(t, errors.Join(writers[0].Import(t.Context(), collection(t, 3000, 1), nil), writers[1].Remove(t.Context(), "r3-7")))
	if count, err := reader.Count(t.Context(), catalog.Query{Text: "rank:3"}); count != 2999 || err != nil {
		t.Errorf("got %d, %v", count, err)
	}
	if _, err := reader.Add(t.Context(), distinct(t, 9), ""); !errors.Is(err, catalog.ErrReadOnly) {
		t.Errorf("adding gave %v", err)
	}
}

func TestACatalogueThatIsReplacedIsNotMixedUpWithTheOld(t *testing.T) {
	path, other := filled(t, t.TempDir(), 5), t.TempDir()
	c := open(t, other, catalog.Options{})
	_, err := c.Add(t.Context(), distinct(t, 77), "")
	testkit.Must(t, errors.Join(err, c.Close()))
	c = open(t, path, catalog.Options{})
	release := hold(t, path, true) // so that c has let go of the old file
	testkit.Must(t, os.Rename(filepath.Join(other, store.FileName), filepath.Join(path, store.FileName)))
	release()
	for i, want := range map[int]catalog.Status{0: catalog.Added, 77: catalog.Duplicate} {
		if got, err := c.Add(t.Context(), distinct(t, i), ""); err != nil || got.Status != want {
			t.Errorf("lattice %d: got %s, %v", i, got.Status, err)
		}
	}
}

func TestAWaitEnds(t *testing.T) {
	path := filled(t, t.TempDir(), 3)
	impatient, patient := open(t, path, catalog.Options{Wait: 20 * time.Millisecond}), open(t, path, catalog.Options{})
	release := hold(t, path, true)
	if err := impatient.Import(t.Context(), collection(t, 3, 500), nil); !errors.Is(err, catalog.ErrBusy) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := patient.Stats(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	testkit.Must(t, impatient.Close())
	time.AfterFunc(20*time.Millisecond, release)
	if stats, err := patient.Stats(t.Context()); stats.Classes != 3 || err != nil {
		t.Errorf("got %+v, %v", stats, err)
	}
}
