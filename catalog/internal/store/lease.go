package store

import (
	"context"
	"errors"
	"fmt"
	"os"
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

// A lease is the store's file while it is open and locked.
type lease struct {
	db   *bolt.DB
	file *os.File
	// number counts the leases of a Store. No other process writes during one.
	number uint64
	began  time.Time
	// commit is bbolt's number of the last commit before the lease.
	commit uint64
	// finishTurn tells package filelock that the lease has ended.
	finishTurn func()
	// active counts the transactions, and used says that one has ended lately.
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
	for {
		turn, finish := filelock.BeginTurn()
		l, err := s.beginLease(ctx, turn)
		if err == nil {
			l.finishTurn = finish
			s.mu.Lock()
			s.lease = l
			s.mu.Unlock()
			go s.watch(turn, l)
			return nil
		}
		finish()
		// A wait that a pause has cut short begins again after it.
		if ctx.Err() != nil || !errors.Is(err, context.Canceled) {
			return err
		}
	}
}

// beginLease stops waiting when ctx or turn ends.
func (s *Store) beginLease(ctx, turn context.Context) (*lease, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(turn, cancel)()
	for range mostTries {
		file, err := s.lockFile(ctx)
		if err != nil {
			return nil, err
		}
		l := &lease{file: file, number: s.leases + 1, began: time.Now(), commit: lastCommit(file)}
		l.used.Store(true)
		if err = s.openLocked(l); err == nil {
			s.leases++
			return l, nil
		}
		s.claim.Release()
		_ = file.Close()
		if !errors.Is(err, ErrDamaged) || !s.wasDisturbed(l) {
			return nil, err
		}
	}
	return nil, errDisturbed
}

// watch ends a lease when it is idle, when another process has waited long enough, or when
// this one is to pause.
func (s *Store) watch(turn context.Context, l *lease) {
	for {
		time.Sleep(idleTime)
		isIdle := !l.used.Swap(false) && l.active.Load() == 0
		if isIdle || turn.Err() != nil || time.Since(l.began) > turnTime && s.queue().IsOccupied() {
			_ = s.release(l) // a commit is on disk before the file is closed
			return
		}
	}
}

// release ends a lease once its transactions have, unless it has ended.
func (s *Store) release(l *lease) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lease != l || l == nil {
		return nil
	}
	s.lease = nil
	defer l.finishTurn()
	s.claim.Release()
	return l.db.Close()
}

// A reader has no claim, so where the lock does not reach other machines, one of those may
// write during its lease. The checksums keep that from giving a wrong answer, but it can
// look like damage. The reader then tries again, up to mostTries times.
const mostTries = 16

var errDisturbed = fmt.Errorf("%w: another machine keeps writing to it", ErrBusy)

// wasDisturbed reports whether another process has written during a reader's lease.
func (s *Store) wasDisturbed(l *lease) bool {
	if s.options.Writable {
		return false
	}
	file, err := os.Open(s.path()) // as in checkIsCurrent
	if err != nil {
		return false
	}
	defer file.Close()
	return lastCommit(file) != l.commit
}

func lastCommit(file *os.File) uint64 {
	latest, _ := soundMetas(file)
	return latest.txid
}

// read runs work within a lease, and again if another machine has disturbed it.
func (s *Store) read(ctx context.Context, work func(*lease) error) error {
	for range mostTries {
		l, err := s.enter(ctx)
		if err != nil {
			return err
		}
		err = work(l)
		s.leave(l)
		if !errors.Is(err, ErrDamaged) || !s.wasDisturbed(l) {
			return err
		}
		_ = s.release(l) // it has written nothing
	}
	return errDisturbed
}
