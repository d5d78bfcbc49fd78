//go:build unix

package catalog_test

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/latcat/latcat/catalog"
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
	if acknowledged == 0 || !strings.Contains(last, "could not be written") || !strings.Contains(last, "too large") {
		t.Errorf("%d classes, and then %q", acknowledged, last)
	}
	testkit.Must(t, knowsAll(t, path, catalog.Options{ReadOnly: true}, acknowledged))
	finishImport(t, path)
}
