package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/latcat/latcat/internal/filelock"
)

// Many processes share a store, and bbolt admits one writer or several readers for as
// long as they have the file open. So a store opens it only for a lease: a run of
// transactions that ends when they pause, or when another process has waited long enough.
// A process that is alone and busy keeps one lease, and pays nothing.

const (
	// idleTime is the pause that ends a lease. Opening the file again takes about a
	// twentieth of this.
	idleTime = 2 * time.Millisecond
	// turnTime is how long a busy process goes on while another waits.
	turnTime = 20 * time.Millisecond
	// busyTime is how long after a vain wait a store does not wait again. All the threads
	// of one call then fail together.
	busyTime = 100 * time.Millisecond
	// quietWait is how long a store waits before it tells the user.
	quietWait = 2 * time.Second
)

// queueName is the file, beside the store, through which processes line up.
const queueName = "queue"

// A lease is the store's file while it is open and locked.
type lease struct {
	db   *bolt.DB
	file *os.File
	// number counts the leases of a Store. No other process writes during one.
	number uint64
	began  time.Time
	// active counts the transactions and holds, and used says that one has ended lately.
	active atomic.Int32
	used   atomic.Bool
}

// enter returns the lease, which lasts at least until leave.
func (s *Store) enter(ctx context.Context) (*lease, error) {
	for {
		s.mu.RLock()
		if l := s.lease; l != nil {
			l.active.Add(1)
			return l, nil
		}
		s.mu.RUnlock()
		if err := s.acquire(ctx); err != nil {
			return nil, err
		}
	}
}

func (s *Store) leave(l *lease) {
	l.used.Store(true)
	l.active.Add(-1)
	s.mu.RUnlock()
}

// acquire begins a lease, unless another goroutine has done so meanwhile.
func (s *Store) acquire(ctx context.Context) error {
	select {
	case s.acquiring <- struct{}{}:
		defer func() { <-s.acquiring }()
	case <-ctx.Done():
		return ctx.Err()
	}
	s.mu.RLock()
	isLeased := s.lease != nil
	s.mu.RUnlock()
	if isLeased {
		return nil
	}
	file, err := s.lockFile(ctx)
	if err != nil {
		return err
	}
	db, err := s.openLocked(file)
	if err != nil {
		_ = file.Close()
		return err
	}
	s.leases++
	l := &lease{db: db, file: file, number: s.leases, began: time.Now()}
	l.used.Store(true)
	s.mu.Lock()
	s.lease = l
	s.mu.Unlock()
	go s.watch(l)
	return nil
}

// lockFile opens the file, and waits for its turn to lock it.
func (s *Store) lockFile(ctx context.Context) (*os.File, error) {
	flag := os.O_RDONLY
	if s.options.Writable {
		flag = os.O_RDWR
	}
	file, err := os.OpenFile(filepath.Join(s.folder, FileName), flag, 0)
	if err != nil {
		return nil, err
	}
	wait := s.options.Wait
	if time.Since(s.gaveUp) < busyTime {
		wait = 0
	}
	patience, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	if s.options.OnWait != nil {
		defer time.AfterFunc(quietWait, s.options.OnWait).Stop()
	}
	switch err := s.queue().Lock(patience, file, s.options.Writable); {
	case err == nil:
		return file, nil
	case !errors.Is(err, filelock.ErrHeld):
		return nil, explainOpen(err)
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	if wait > 0 {
		s.gaveUp = time.Now()
	}
	return nil, ErrBusy
}

func (s *Store) queue() filelock.Queue { return filelock.Queue(filepath.Join(s.folder, queueName)) }

// watch ends a lease when it is idle, or has had its turn.
func (s *Store) watch(l *lease) {
	for {
		time.Sleep(idleTime)
		isIdle := !l.used.Swap(false) && l.active.Load() == 0
		if isIdle || time.Since(l.began) > turnTime && s.queue().IsOccupied() {
			if ended, _ := s.release(l); ended { // a commit is on disk before the file is closed
				return
			}
		}
	}
}

// release ends a lease once its transactions have, unless the store is held.
func (s *Store) release(l *lease) (ended bool, err error) {
	if s.holds.Load() > 0 {
		return false, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.lease != l || l == nil:
		return true, nil
	case s.holds.Load() > 0:
		return false, nil
	}
	s.lease = nil
	return true, l.db.Close()
}

// Hold keeps other processes from changing the store, from the next transaction until
// the result is called. If the store is writable they cannot read it either.
func (s *Store) Hold() (release func()) {
	s.holds.Add(1)
	return func() { s.holds.Add(-1) }
}
