//go:build unix

package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/filelock"
	"github.com/latcat/latcat/internal/testkit"
)

func created(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	testkit.Must(t, Create(folder, classid.Solver))
	return folder
}

func opened(t *testing.T, folder string, options Options) *Store {
	t.Helper()
	s := Open(folder, options)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

var patientWriter = Options{Writable: true, Wait: time.Minute}

// adding returns an update that adds a record with a note.
func adding(t *testing.T, note string) func(*Tx) error {
	f := a2(t)
	return func(tx *Tx) error {
		return tx.Put(&Record{State: Pending, Form: f, Annotations: Annotations{Notes: []string{note}}})
	}
}

func notesIn(t *testing.T, folder string) string {
	t.Helper()
	s := Open(folder, Options{Wait: time.Minute})
	defer s.Close()
	var notes []string
	testkit.Must(t, Viewer(s.View).Each(t.Context(), func(r *Record) error {
		notes = append(notes, r.Notes...)
		return nil
	}))
	testkit.Must(t, s.CheckPages(t.Context()))
	return strings.Join(notes, " ")
}

// unlockAlways makes a store's lock exclude nobody, as that of another machine may not.
func unlockAlways(t *testing.T, s *Store) {
	t.Helper()
	testkit.Must(t, syscall.Flock(int(s.lease.file.Fd()), syscall.LOCK_UN))
}

// onAnotherMachine opens a store whose lock has another scope.
func onAnotherMachine(t *testing.T, folder string, options Options) *Store {
	t.Helper()
	s := opened(t, folder, options)
	s.scope = new(filelock.Scope("another"))
	return s
}

// abandonClaim makes the claim look as if its holder had been silent for decades.
func abandonClaim(t *testing.T, folder string) {
	t.Helper()
	claim := filepath.Join(folder, claimName)
	entries, err := os.ReadDir(claim)
	testkit.Must(t, err)
	testkit.Must(t, os.Rename(filepath.Join(claim, entries[0].Name()), filepath.Join(claim, "node7,1,another,1")))
}

func TestTwoMachinesNeverBothWrite(t *testing.T) {
	folder := created(t)
	first, host := onAnotherMachine(t, folder, patientWriter), func() string { name, _ := os.Hostname(); return name }()
	testkit.Must(t, first.Update(t.Context(), func(tx *Tx) error {
		unlockAlways(t, first)
		writeErr := opened(t, folder, Options{Writable: true}).Update(t.Context(), adding(t, "too early"))
		_, readErr := opened(t, folder, Options{}).Header(t.Context())
		for _, err := range []error{writeErr, readErr} {
			if !errors.Is(err, ErrBusy) || !strings.Contains(err.Error(), "machine "+host) {
				t.Errorf("got %v", err)
			}
		}
		return adding(t, "first")(tx)
	}))
	testkit.Must(t, opened(t, folder, patientWriter).Update(t.Context(), adding(t, "second")))
	if got := notesIn(t, folder); got != "first second" {
		t.Errorf("got %q", got)
	}
}

func TestAWriterThatWasTakenForDeadDoesNoHarm(t *testing.T) {
	folder := created(t)
	slow := onAnotherMachine(t, folder, patientWriter)
	testkit.Must(t, slow.Update(t.Context(), adding(t, "early")))
	staleCopy := filepath.Join(folder, FileName+".slow"+fenceSuffix)
	err := slow.Update(t.Context(), func(tx *Tx) error {
		unlockAlways(t, slow)
		abandonClaim(t, folder)
		testkit.Must(t, os.WriteFile(staleCopy, nil, 0o666))
		successor := opened(t, folder, Options{Writable: true})
		testkit.Must(t, errors.Join(successor.Update(t.Context(), adding(t, "successor")), successor.Close()))
		return adding(t, "late")(tx)
	})
	if !errors.Is(err, filelock.ErrClaimLost) || !strings.Contains(err.Error(), "may or may not be stored") {
		t.Errorf("the late commit gave %v", err)
	}
	testkit.Must(t, slow.Update(t.Context(), adding(t, "again")))
	if _, err := os.Stat(staleCopy); err == nil {
		t.Error("an earlier fence can still put its copy in place")
	}
	if got := notesIn(t, folder); got != "early successor again" {
		t.Errorf("got %q", got)
	}
}

func TestAReaderThatAnotherMachineDisturbsTriesAgain(t *testing.T) {
	folder := created(t)
	writer, reader := onAnotherMachine(t, folder, patientWriter), opened(t, folder, Options{Wait: time.Minute})
	for disturbances, want := range map[int]error{0: ErrDamaged, 2: nil, mostTries: ErrBusy} {
		tries := 0
		err := reader.View(t.Context(), func(*Tx) error {
			if tries++; tries > disturbances && want == nil {
				return nil
			}
			if tries <= disturbances {
				unlockAlways(t, reader)
				testkit.Must(t, errors.Join(writer.Update(t.Context(), adding(t, "")), writer.Close()))
			}
			return damaged("a page has been reused")
		})
		if !errors.Is(err, want) {
			t.Errorf("%d disturbances: got %v", disturbances, err)
		}
	}
}

// keepBusy keeps a transaction of a reader under way at all times, until the result is called.
func keepBusy(t *testing.T, s *Store) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var threads sync.WaitGroup
	begun := make(chan struct{}, 1)
	for range 4 {
		threads.Go(func() {
			for ctx.Err() == nil {
				_ = s.View(ctx, func(*Tx) error {
					select {
					case begun <- struct{}{}:
					default:
					}
					s.lease.active.Store(1 << 20) // so that no scheduler can make it look idle
					return nil
				})
			}
		})
	}
	<-begun
	return func() {
		cancel()
		threads.Wait()
	}
}

func TestABusyProcessYieldsItsLease(t *testing.T) {
	folder := created(t)
	defer keepBusy(t, opened(t, folder, Options{Wait: time.Minute}))()
	testkit.Must(t, opened(t, folder, Options{Writable: true, Wait: 20 * time.Second}).Update(t.Context(), adding(t, "")))
}

func TestAPausedProcessHoldsNothingAndGoesOn(t *testing.T) {
	folder := created(t)
	defer keepBusy(t, opened(t, folder, Options{Wait: time.Minute}))()
	blocked := created(t)
	blocker, err := os.Open(filepath.Join(blocked, FileName))
	testkit.Must(t, errors.Join(err, filelock.Lock(t.Context(), blocker, true)))
	waiter, waited := opened(t, blocked, patientWriter), make(chan error)
	go func() { waited <- waiter.Update(t.Context(), adding(t, "after the pause")) }()
	for !waiter.queue().IsOccupied() {
		time.Sleep(time.Millisecond)
	}

	resume := filelock.Pause()
	file, err := os.Open(filepath.Join(folder, FileName))
	if err = errors.Join(err, syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)); err != nil || waiter.queue().IsOccupied() {
		t.Errorf("the lock gave %v, or a ticket is still in the line", err)
	}
	testkit.Must(t, errors.Join(file.Close(), blocker.Close()))
	resume()
	testkit.Must(t, <-waited)
}

func TestABackupBesideAWriterIsWhole(t *testing.T) {
	folder, note := created(t), strings.Repeat("x", 3000)
	writer, reader := opened(t, folder, patientWriter), opened(t, folder, Options{Wait: time.Minute})
	acknowledged := make(chan int)
	go func() {
		defer close(acknowledged)
		for count := 1; count <= 120 && writer.Update(t.Context(), adding(t, note)) == nil; count++ {
			if count%20 == 10 {
				acknowledged <- count
			}
		}
	}()
	backup := ""
	for count := range acknowledged {
		backup = filepath.Join(t.TempDir(), "new", "backup")
		testkit.Must(t, reader.Backup(t.Context(), backup))
		if got := len(strings.Fields(notesIn(t, backup))); got < count {
			t.Errorf("%d of %d records", got, count)
		}
	}
	if err := reader.Backup(t.Context(), backup); !errors.Is(err, fs.ErrExist) {
		t.Errorf("onto another: %v", err)
	}
}

func TestAnOverlayEndsWithTheStateThatItWasMadeFor(t *testing.T) {
	folder := created(t)
	reader := opened(t, folder, Options{InMemory: true, Wait: time.Minute})
	notes := func() (all string) {
		testkit.Must(t, Viewer(reader.View).Each(t.Context(), func(r *Record) error {
			all += fmt.Sprint(r.Notes)
			return nil
		}))
		return all
	}
	testkit.Must(t, reader.Update(t.Context(), adding(t, "in memory")))
	before := notes()
	testkit.Must(t, opened(t, folder, patientWriter).Update(t.Context(), adding(t, "on disk")))
	between := notes()
	testkit.Must(t, reader.Update(t.Context(), adding(t, "again")))
	if got := before + between + notes() + notesIn(t, folder); got != "[in memory][on disk][on disk][again]on disk" {
		t.Errorf("got %s", got)
	}
}
