//go:build unix

package filelock

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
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
