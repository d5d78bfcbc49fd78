package filelock

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

// A Queue is the path of a file through which processes line up, first come first served.
//
// Each process in the line holds the lock of a ticket, an empty file, and waits for that
// of the ticket before. The path always names the last ticket: a newcomer opens that, and
// puts its own in its place. So a ticket needs no cleaning up, even after a kill. One
// who has stopped is passed, and so leaves the line.
type Queue string

// IsOccupied reports whether some process is in the line.
func (q Queue) IsOccupied() bool {
	last, err := os.Open(string(q))
	if err != nil {
		return false
	}
	defer last.Close()
	return errors.Is(lock(last, false, false), ErrHeld)
}

// Lock is the function Lock, after all who were in the line before. A process that
// cannot join the line, as in a folder that it may not write, just waits for the lock.
func (q Queue) Lock(ctx context.Context, file *os.File, exclusive bool) error {
	if !q.IsOccupied() && lock(file, exclusive, false) == nil {
		return nil
	}
	ticket, before := q.join(ctx)
	if ticket != nil {
		defer ticket.Close()
		Pulse(ticket)
	}
	if before != nil && LockUnlessStalled(ctx, before, false) == nil {
		_ = before.Close()
	}
	return Lock(ctx, file, exclusive)
}

// join returns a new last ticket and the one before it. Either may be nil.
func (q Queue) join(ctx context.Context) (ticket, before *os.File) {
	folder, err := os.Open(filepath.Dir(string(q)))
	if err != nil || LockUnlessStalled(ctx, folder, true) != nil {
		return nil, nil
	}
	defer folder.Close()
	before, _ = os.Open(string(q))
	_ = os.Remove(string(q))
	ticket, err = os.OpenFile(string(q), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil || LockUnlessStalled(ctx, ticket, true) != nil {
		return nil, before
	}
	return ticket, before
}
