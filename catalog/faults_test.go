package catalog_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/testkit"
)

// filled makes a closed catalogue of the first lattices of the family.
func filled(t *testing.T, path string, classes int) string {
	t.Helper()
	c := open(t, path, catalog.Options{})
	testkit.Must(t, c.Import(t.Context(), collection(t, classes, 1), nil))
	testkit.Must(t, c.Close())
	return path
}

func copyOf(t *testing.T, path string) string {
	t.Helper()
	copied := t.TempDir()
	testkit.Must(t, os.CopyFS(copied, os.DirFS(path)))
	return copied
}

// knowsAll fails the test on a wrong answer, and returns an error in place of any other.
func knowsAll(t *testing.T, path string, options catalog.Options, classes int) error {
	t.Helper()
	c, err := catalog.Open(t.Context(), path, options)
	if err != nil {
		return err
	}
	defer c.Close()
	ask, want := c.LookupAll, catalog.Known
	if !options.ReadOnly {
		ask, want = c.Import, catalog.Duplicate
	}
	return ask(t.Context(), collection(t, classes, 1), func(results []catalog.Result) error {
		for _, r := range results {
			if r.Status != want || r.Class.Label != fmt.Sprint("r3-", r.Index) {
				t.Errorf("lattice %d: got %+v", r.Index, r)
			}
		}
		return nil
	})
}

func flip(t *testing.T, path string, bit int) {
	t.Helper()
	data, err := os.ReadFile(path)
	testkit.Must(t, err)
	data[bit/8%len(data)] ^= 1 << (bit % 8)
	testkit.Must(t, os.WriteFile(path, data, 0o666))
}

func TestAFaultyIndexIsRebuilt(t *testing.T) {
	catalog.FlushOften(t)
	older := filled(t, t.TempDir(), 40)
	sound, diverged := filled(t, copyOf(t, older), 1000), filled(t, t.TempDir(), 1000)
	indexFile := func(path, pattern string) string {
		files, _ := filepath.Glob(filepath.Join(path, "index", pattern))
		return files[0]
	}
	flipIn := func(pattern string, bit int) func(string) error {
		return func(path string) error { flip(t, indexFile(path, pattern), bit); return nil }
	}
	for name, damage := range map[string]func(path string) error{
		"missing":        func(path string) error { return os.RemoveAll(filepath.Join(path, "index")) },
		"a run missing":  func(path string) error { return os.Remove(indexFile(path, "*.zap")) },
		"cut off":        func(path string) error { return os.Truncate(indexFile(path, "*.zap"), 100) },
		"flipped run":    flipIn("*.zap", 4000),
		"flipped filter": flipIn("*.filter", 4000),
		"flipped list":   flipIn("runs.json", 300),
		"of another copy": func(path string) error {
			return os.Rename(filepath.Join(copyOf(t, diverged), store.FileName), filepath.Join(path, store.FileName))
		},
	} {
		for _, readOnly := range []bool{true, false} {
			path := copyOf(t, sound)
			testkit.Must(t, damage(path))
			var rebuilds atomic.Int32
			options := catalog.Options{ReadOnly: readOnly, Notify: func(string) { rebuilds.Add(1) }}
			if err := errors.Join(knowsAll(t, path, options, 1000), knowsAll(t, path, options, 1000)); err != nil || rebuilds.Load() != 1 {
				t.Errorf("%s: %d rebuilds, and %v", name, rebuilds.Load(), err)
			}
		}
	}
	// An index of an earlier state only catches up.
	testkit.Must(t, os.Rename(filepath.Join(sound, store.FileName), filepath.Join(older, store.FileName)))
	testkit.Must(t, knowsAll(t, older, catalog.Options{ReadOnly: true, Notify: func(message string) { t.Error(message) }}, 1000))
}

func TestAFaultyStoreGivesAnErrorOrTheRightAnswer(t *testing.T) {
	const classes = 120
	sound, random, noticed := filled(t, t.TempDir(), classes), testkit.Seeded(1), 0
	file := filepath.Join(sound, store.FileName)
	original, err := os.ReadFile(file)
	testkit.Must(t, err)
	page := os.Getpagesize()
	for trial := range 400 {
		// Most flips go where pages keep their structure.
		testkit.Must(t, os.WriteFile(file, original, 0o666))
		at := random.IntN(min(len(original)/page, 14))*page + random.IntN([]int{16, 80, 400, page}[trial%4])
		if flip(t, file, 8*at+random.IntN(8)); trial%20 == 0 {
			testkit.Must(t, os.Truncate(file, int64(at)))
		}
		path := sound
		if trial%5 == 0 {
			path = copyOf(t, sound)
		}
		if err := knowsAll(t, path, catalog.Options{ReadOnly: path == sound}, classes); errors.Is(err, catalog.ErrDamaged) {
			noticed++
		} else if err != nil {
			t.Errorf("byte %d: %v", at, err)
		}
	}
	if noticed < 50 {
		t.Errorf("only %d faults mattered", noticed)
	}
}

func TestSalvageKeepsWhatIsSound(t *testing.T) {
	path := filled(t, t.TempDir(), 60)
	c := open(t, path, catalog.Options{})
	_, err := c.Annotate(t.Context(), "r3-7", catalog.Edit{AddNames: []string{"seventh"}})
	testkit.Must(t, errors.Join(err, c.Remove(t.Context(), "r3-8"), c.Close()))
	file := filepath.Join(path, store.FileName)
	data, err := os.ReadFile(file)
	testkit.Must(t, err)
	// Wipe the meta pages, and every version of record 50. Nothing then shows that the
	// removal was committed, so that class is kept.
	clear(data[:2*os.Getpagesize()])
	testkit.Must(t, os.WriteFile(file, []byte(strings.ReplaceAll(string(data), "c\x32", "c\x33")), 0o666))
	if _, err := catalog.Open(t.Context(), path, catalog.Options{}); !errors.Is(err, catalog.ErrDamaged) {
		t.Errorf("opening gave %v", err)
	}
	fresh := t.TempDir()
	if salvaged, err := catalog.Salvage(t.Context(), path, fresh); err != nil || salvaged != (catalog.Salvaged{Classes: 59, Lost: 1, Unconfirmed: 59}) {
		t.Fatalf("got %+v, %v", salvaged, err)
	}
	c = open(t, fresh, catalog.Options{})
	named, err := c.Find(t.Context(), "seventh")
	testkit.Must(t, err)
	if added, err := c.Add(t.Context(), distinct(t, 49), ""); err != nil || added.Class.Label != "r3-61" || named[0].Label != "r3-7" {
		t.Errorf("got %+v, %v", added, err)
	}
	if _, err := catalog.Salvage(t.Context(), path, fresh); err == nil {
		t.Error("a catalogue was overwritten")
	}
}

// tamperings leave every checksum valid.
var tamperings = map[string]func(*store.Header, *store.Record){
	"order":                           func(_ *store.Header, r *store.Record) { r.Order = zz.Of(6) },
	"kissing":                         func(_ *store.Header, r *store.Record) { r.Kissing += 2 },
	"repeat":                          func(_ *store.Header, r *store.Record) { r.ID = 0 },
	"id version":                      func(_ *store.Header, r *store.Record) { r.IDVersion++ },
	"repeat with another fingerprint": func(_ *store.Header, r *store.Record) { r.ID, r.Fingerprint = 0, ^r.Fingerprint },
	"repeat in another basis": func(_ *store.Header, r *store.Record) {
		r.ID, r.Form = 0, r.Form.Rebased(construct.Scrambled(r.Form.Primitive(), testkit.Seeded(1)))
	},
}

func expectFault(t *testing.T, sound, tampering string, checks catalog.Checks) {
	t.Helper()
	path := copyOf(t, sound)
	catalog.Tamper(t, path, 2, tamperings[tampering])
	c, err := catalog.Open(t.Context(), path, catalog.Options{ReadOnly: true})
	testkit.Must(t, err)
	defer c.Close()
	if _, err := c.Verify(t.Context(), checks); !errors.Is(err, catalog.ErrDamaged) {
		t.Errorf("%s: got %v", tampering, err)
	}
}

func TestDeepVerifyCatchesWhatChecksumsCannot(t *testing.T) {
	sound := filled(t, t.TempDir(), 3)
	for name := range tamperings {
		expectFault(t, sound, name, catalog.Checks{Deep: true})
	}
}

func TestCrossCheckIsASecondOpinion(t *testing.T) {
	sound := filled(t, t.TempDir(), 3)
	if report, err := open(t, sound, catalog.Options{ReadOnly: true}).Verify(t.Context(), catalog.Checks{CrossCheck: true}); err != nil || report.CrossChecked != 3 {
		t.Errorf("got %+v, %v", report, err)
	}
	for _, name := range []string{"order", "repeat in another basis"} {
		expectFault(t, sound, name, catalog.Checks{CrossCheck: true})
	}
}

func TestPlainVerifyCatchesAFormStoredTwice(t *testing.T) {
	sound := filled(t, t.TempDir(), 3)
	for _, name := range []string{"repeat", "repeat with another fingerprint"} {
		expectFault(t, sound, name, catalog.Checks{})
	}
}

// testdata/format1 was written by the first release, and must never be regenerated.
func TestFormat1StaysReadable(t *testing.T) { expectFormat1(t, copyOf(t, "testdata/format1")) }

func expectFormat1(t *testing.T, path string) {
	t.Helper()
	c := open(t, path, catalog.Options{})
	var got []string
	for class, err := range c.Search(t.Context(), catalog.Query{Text: "status:any"}) {
		testkit.Must(t, err)
		got = append(got, fmt.Sprintln(class.Label, class.Pending, class.Lattice.Det(), class.Minimum, class.Kissing, class.Order, class.Names, class.Notes, class.Sources))
		if !class.Pending {
			found, err := c.Lookup(t.Context(), testkit.Scrambled(class.Lattice, testkit.Seeded(1)))
			if err != nil || found.Class == nil || found.Class.Label != class.Label {
				t.Errorf("%s: got %+v, %v", class.Label, found, err)
			}
		}
	}
	want, err := os.ReadFile("testdata/format1.txt")
	testkit.Must(t, err)
	_, err = c.Verify(t.Context(), catalog.Checks{Deep: true})
	if strings.Join(got, "") != strings.ReplaceAll(string(want), "\r", "") || err != nil {
		t.Errorf("got\n%s%v", strings.Join(got, ""), err)
	}
}
