//go:build unix

package filelock

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/latcat/latcat/internal/testkit"
)

func TestTheQueueServesInOrderOfArrival(t *testing.T) {
	folder := t.TempDir()
	q := Queue(filepath.Join(folder, "queue"))
	take := func(ctx context.Context) (*os.File, error) {
		file, err := os.OpenFile(filepath.Join(folder, "file"), os.O_RDWR|os.O_CREATE, 0o666)
		return file, errors.Join(err, q.Lock(ctx, file, true))
	}
	holder, err := take(t.Context())
	if err != nil || q.IsOccupied() {
		t.Fatalf("a lock that was free gave %v, or filled the line", err)
	}
	const waiters = 12
	served := make(chan int, waiters)
	for i := range waiters {
		last, _ := os.Stat(string(q))
		go func() {
			file, _ := take(t.Context())
			served <- i
			_ = file.Close()
		}()
		for now, _ := os.Stat(string(q)); now == nil || last != nil && os.SameFile(now, last) || !q.IsOccupied(); now, _ = os.Stat(string(q)) {
			time.Sleep(time.Millisecond)
		}
	}
	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := take(impatient); !errors.Is(err, ErrHeld) {
		t.Errorf("one who would not wait got %v", err)
	}
	_ = holder.Close()
	for want := range waiters {
		if got := <-served; got != want {
			t.Errorf("number %d was served in place of %d", got, want)
		}
	}
}

// A stopped process keeps its ticket, or the lock of the folder, and has no pulse.
func TestOneWhoHasStoppedInTheLineIsPassed(t *testing.T) {
	for _, stoppedAt := range []string{"queue", "."} {
		folder := t.TempDir()
		q := Queue(filepath.Join(folder, "queue"))
		ticket, _ := q.join(t.Context())
		defer ticket.Close()
		if stoppedAt == "." {
			locked, err := os.Open(folder)
			testkit.Must(t, errors.Join(err, Lock(t.Context(), locked, true)))
			defer locked.Close()
		}
		file, err := os.Create(filepath.Join(folder, "file"))
		testkit.Must(t, err)
		defer file.Close()
		patience, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if err := q.Lock(patience, file, true); err != nil || patience.Err() != nil {
			t.Errorf("%s: got %v, and %v", stoppedAt, err, patience.Err())
		}
	}
}

func TestOneWithAPulseIsWaitedFor(t *testing.T) {
	folder := t.TempDir()
	q := Queue(filepath.Join(folder, "queue"))
	holder, err := os.Create(filepath.Join(folder, "file"))
	testkit.Must(t, errors.Join(err, Lock(t.Context(), holder, true)))
	defer holder.Close()
	waiter, err := os.Open(holder.Name())
	testkit.Must(t, err)
	go func() { _ = q.Lock(t.Context(), waiter, true) }()
	for !q.IsOccupied() {
		time.Sleep(time.Millisecond)
	}
	ticket, err := os.Open(string(q))
	testkit.Must(t, err)
	patience, cancel := context.WithTimeout(t.Context(), 3*stallTime)
	defer cancel()
	if err := LockUnlessStalled(patience, ticket, false); !errors.Is(err, ErrHeld) {
		t.Errorf("got %v", err)
	}
}
