package filelock

import (
	"context"
	"errors"
	"os"
)

// ErrHeld means that another process still had the lock when the context ended.
var ErrHeld = errors.New("the lock is held by another process")

// Lock locks a file until it is closed. It tries at least once, and then waits until
// ctx ends. After an error the file is closed, or will be.
func Lock(ctx context.Context, file *os.File, exclusive bool) error {
	err := lock(file, exclusive, false)
	if errors.Is(err, ErrHeld) && ctx.Err() == nil {
		// The system call cannot be interrupted, so it is left to finish by itself.
		result := make(chan error)
		go func() {
			select {
			case result <- lock(file, exclusive, true):
			case <-ctx.Done():
				_ = file.Close()
			}
		}()
		select {
		case err = <-result:
		case <-ctx.Done():
			return ErrHeld
		}
	}
	if err != nil {
		_ = file.Close()
	}
	return err
}
