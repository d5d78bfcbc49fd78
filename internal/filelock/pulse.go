package filelock

import (
	"context"
	"errors"
	"os"
	"time"
)

// A process that is stopped keeps its locks. Where a lock only saves work or keeps order,
// the others must not wait for such a process. So the holder writes to the file now and
// then, and one who waits gives up when that ceases.

const (
	pulseTime = 50 * time.Millisecond
	// stallTime is the silence after which the holder of a lock is taken to be stopped.
	stallTime = 10 * pulseTime
)

// ErrStalled means that the process with the lock shows no sign of life.
var ErrStalled = errors.New("the lock is held by a process that has stopped")

// Pulse shows that the holder of a locked file is alive, until the file is closed.
// It overwrites the file's content.
func Pulse(file *os.File) {
	time.AfterFunc(pulseTime, func() {
		if _, err := file.WriteAt([]byte{'\n'}, 0); !errors.Is(err, os.ErrClosed) {
			Pulse(file)
		}
	})
}

// LockUnlessStalled is Lock, but fails with ErrStalled if the holder has no [Pulse].
func LockUnlessStalled(ctx context.Context, file *os.File, exclusive bool) error {
	if lock(file, exclusive, false) == nil {
		return nil
	}
	watched, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() {
		for last := modified(file); sleep(watched, stallTime) == nil; {
			now := modified(file)
			if now.Equal(last) {
				cancel(ErrStalled)
			}
			last = now
		}
	}()
	err := Lock(watched, file, exclusive)
	if errors.Is(err, ErrHeld) && errors.Is(context.Cause(watched), ErrStalled) {
		return ErrStalled
	}
	return err
}

func modified(file *os.File) time.Time {
	info, err := file.Stat()
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}

// sleep waits for the duration d, or fails when ctx ends.
func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err()
}
