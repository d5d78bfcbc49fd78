//go:build unix

package catalog_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

const crashClasses = 12000

// TestImporter is the child process of the tests below. It prints a line for each
// class that has been acknowledged.
func TestImporter(t *testing.T) {
	path := os.Getenv("IMPORT_INTO")
	if path == "" {
		t.Skip("it runs as a child process")
	}
	if os.Getenv("FULL_DISK") != "" {
		testkit.Must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 600 << 10, Max: 600 << 10}))
	}
	catalog.FlushOften(t)
	c, err := catalog.Open(t.Context(), path, catalog.Options{})
	testkit.Must(t, err)
	err = c.Import(t.Context(), collection(t, crashClasses, 1), func(results []catalog.Result) error {
		for range results {
			fmt.Println("acknowledged")
		}
		return nil
	})
	fmt.Println(err, c.Close())
}

// importUntil kills the importer after so many lines, and returns the count of
// classes that it acknowledged and the line after them.
func importUntil(t *testing.T, lines int, environment ...string) (acknowledged int, last string) {
	t.Helper()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestImporter$")
	child.Env = append(os.Environ(), environment...)
	out, err := child.StdoutPipe()
	testkit.Must(t, errors.Join(err, child.Start()))
	for scanner := bufio.NewScanner(out); last == "" && scanner.Scan(); {
		if scanner.Text() != "acknowledged" {
			last = scanner.Text()
		} else if acknowledged++; acknowledged == lines {
			testkit.Must(t, child.Process.Kill())
		}
	}
	_ = child.Wait() // it was killed
	return acknowledged, last
}

func finishImport(t *testing.T, path string) {
	t.Helper()
	c := open(t, filled(t, path, crashClasses), catalog.Options{ReadOnly: true})
	if count, err := c.Count(t.Context(), catalog.Query{}); count != crashClasses || err != nil {
		t.Errorf("%d classes, and %v", count, err)
	}
}

func TestWhatWasAcknowledgedSurvivesAKill(t *testing.T) {
	path := t.TempDir()
	for _, lines := range []int{1, 700, 3000} {
		acknowledged, _ := importUntil(t, lines, "IMPORT_INTO="+path)
		if acknowledged < lines || acknowledged == crashClasses {
			t.Errorf("the kill came after %d classes, not %d", acknowledged, lines)
		}
		testkit.Must(t, knowsAll(t, path, catalog.Options{ReadOnly: true}, acknowledged))
	}
	finishImport(t, path)
}

func TestAFullDiskLeavesTheCatalogueIntact(t *testing.T) {
	path := t.TempDir()
	acknowledged, last := importUntil(t, -1, "IMPORT_INTO="+path, "FULL_DISK=1")
	if acknowledged == 0 || !strings.Contains(last, "could not be written") || !strings.Contains(last, "may or may not be stored") || !strings.Contains(last, "too large") {
		t.Errorf("%d classes, and then %q", acknowledged, last)
	}
	testkit.Must(t, knowsAll(t, path, catalog.Options{ReadOnly: true}, acknowledged))
	finishImport(t, path)
}

// TestWorker is a child process that shares a catalogue with others. It adds the lattices
// of the family in an order of its own, and prints the status and label of each.
func TestWorker(t *testing.T) {
	path := os.Getenv("WORK_IN")
	if path == "" {
		t.Skip("it runs as a child process")
	}
	catalog.FlushOften(t)
	c, err := catalog.Open(t.Context(), path, catalog.Options{})
	testkit.Must(t, err)
	seed, _ := strconv.ParseUint(os.Getenv("SEED"), 10, 64)
	for batch := range slices.Chunk(rand.New(rand.NewPCG(seed, 0)).Perm(sharedClasses), 1+7*int(seed%4)) {
		var records []*importers.Record
		for _, i := range batch {
			records = append(records, importers.NewRecord(distinct(t, i), ""))
		}
		testkit.Must(t, c.Import(t.Context(), slices.Values(records), func(results []catalog.Result) error {
			for _, r := range results {
				fmt.Println("answer", batch[r.Index-1], r.Status, r.Class.Label)
			}
			return nil
		}))
	}
	testkit.Must(t, c.Close())
}

const sharedClasses = 700

// work runs TestWorker, and kills it after so many answers if that is positive.
func work(t *testing.T, path string, seed, killAfter int, answer func(number int, status, label string)) {
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestWorker$")
	child.Env = append(os.Environ(), "WORK_IN="+path, fmt.Sprint("SEED=", seed))
	out, err := child.StdoutPipe()
	if err = errors.Join(err, child.Start()); err != nil {
		t.Error(err)
		return
	}
	var other []string
	for lines, count := bufio.NewScanner(out), 0; lines.Scan(); {
		var number int
		var status, label string
		if _, err := fmt.Sscanf(lines.Text(), "answer %d %s %s", &number, &status, &label); err != nil {
			other = append(other, lines.Text())
			continue
		}
		answer(number, status, label)
		if count++; count == killAfter {
			_ = child.Process.Kill()
		}
	}
	if err := child.Wait(); err != nil && killAfter == 0 {
		t.Errorf("worker %d: %v: %q", seed, err, other)
	}
}

func TestProcessesShareACatalogueAndSurviveEachOthersKills(t *testing.T) {
	path := filepath.Join(t.TempDir(), "shared")
	var mu sync.Mutex
	var workers sync.WaitGroup
	labels, added := map[int]string{}, map[int]bool{}
	for seed := range 8 {
		workers.Go(func() {
			work(t, path, seed, []int{0, 0, 1, 30, 60, 100, 150, 300}[seed], func(number int, status, label string) {
				mu.Lock()
				defer mu.Unlock()
				if earlier := labels[number]; earlier != "" && earlier != label || status == "added" && added[number] {
					t.Errorf("lattice %d is %s as %s, and was %s", number, status, label, earlier)
				}
				labels[number], added[number] = label, added[number] || status == "added"
			})
		})
	}
	workers.Wait()
	c := open(t, path, catalog.Options{ReadOnly: true})
	for number := range sharedClasses {
		if found, err := c.Lookup(t.Context(), distinct(t, number)); err != nil || found.Class == nil || found.Class.Label != labels[number] {
			t.Fatalf("lattice %d was %s, and is %+v, %v", number, labels[number], found, err)
		}
	}
	if stats, err := c.Stats(t.Context()); stats.Classes != sharedClasses || err != nil {
		t.Errorf("got %+v, %v", stats, err)
	}
}

// A doomedContext kills its process when it is asked for its error after a commit that
// it has been waiting for. Each commit rewrites the file pages.sum.
type doomedContext struct {
	context.Context //nolint:containedctx // it is a context
	mu              sync.Mutex
	path            string
	sums            map[string]bool
	commits         int
}

func (d *doomedContext) Err() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if sum, _ := os.ReadFile(filepath.Join(d.path, "pages.sum")); len(sum) > 0 {
		d.sums[string(sum)] = true
	}
	if len(d.sums) > d.commits {
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
	}
	return d.Context.Err()
}

// TestUpgrader is a child process that is killed after so many commits of an upgrade.
func TestUpgrader(t *testing.T) {
	path := os.Getenv("UPGRADE")
	if path == "" {
		t.Skip("it runs as a child process")
	}
	commits, _ := strconv.Atoi(os.Getenv("COMMITS"))
	_, err := catalog.Open(&doomedContext{Context: t.Context(), path: path, sums: map[string]bool{}, commits: commits}, path, catalog.Options{})
	testkit.Must(t, err)
}

func TestFormat1SurvivesKillsDuringItsUpgrade(t *testing.T) {
	halfway := 0
	for commits := range 4 {
		path := copyOf(t, "testdata/format1")
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestUpgrader$")
		child.Env = append(os.Environ(), "UPGRADE="+path, fmt.Sprint("COMMITS=", commits))
		_ = child.Run() // it is killed, unless it is done first
		s := store.Open(path, store.Options{})
		header, err := s.Header(t.Context())
		if testkit.Must(t, errors.Join(err, s.Close())); !header.IsSummarized {
			halfway++
		}
		expectFormat1(t, path)
	}
	if halfway < 2 {
		t.Errorf("only %d kills came during the upgrade", halfway)
	}
}
