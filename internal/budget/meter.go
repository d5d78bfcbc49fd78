package budget

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// pollEvery is the work, in units of about a nanosecond, between two looks at
// the clock. A lattice that needs less never reads it.
const pollEvery = 1 << 18

// A Meter accounts for the work on one lattice. The zero value never stops
// anything. It serves one goroutine; [Meter.Parallel] makes more.
type Meter struct {
	credit int
	ctx    context.Context //nolint:containedctx // a Meter lives for one call
	parent *Meter

	mu       sync.Mutex // guards the fields below, which forks share
	deadline time.Time
	held     int64
	ticket   *Limits // set while the large share is held
}

type abort struct{ err error }

// Abort unwinds to the nearest Catch or Finish, which returns err.
func Abort(err error) { panic(abort{err}) }

// Catch stores the error of an Abort in *err. It must be deferred.
func Catch(err *error) { caught(recover(), err) }

func caught(recovered any, err *error) {
	if a, ok := recovered.(abort); ok {
		*err = a.err
	} else if recovered != nil {
		panic(recovered)
	}
}

// Start begins the account of a new lattice.
func (m *Meter) Start(ctx context.Context) {
	m.ctx, m.credit, m.deadline = ctx, pollEvery, time.Time{}
}

// Untimed lifts the time limit for the rest of the account.
func (m *Meter) Untimed() { m.deadline = time.Now().AddDate(1000, 0, 0) }

// Stop gives back all reserved memory.
func (m *Meter) Stop() {
	if m.ticket != nil {
		<-m.ticket.ticket
	}
	m.ctx, m.held, m.ticket = nil, 0, nil
}

// Finish is Catch and Stop together. It must be deferred.
func (m *Meter) Finish(err *error) {
	m.Stop()
	caught(recover(), err)
}

// Tick records about so many nanoseconds of work, and aborts past the budget.
func (m *Meter) Tick(work int) {
	if m.credit -= work; m.credit < 0 {
		m.poll()
	}
}

func (m *Meter) account() *Meter {
	if m.parent != nil {
		return m.parent
	}
	return m
}

func (m *Meter) poll() {
	m.credit = pollEvery
	if m.ctx == nil {
		return
	}
	if m.ctx.Err() != nil {
		Abort(contextError(m.ctx))
	}
	timeout := From(m.ctx).timeout
	if timeout <= 0 {
		return
	}
	a := m.account()
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.deadline.IsZero() {
		a.deadline = time.Now().Add(timeout)
	} else if time.Now().After(a.deadline) {
		Abort(ErrTimeout)
	}
}

func contextError(ctx context.Context) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("%w (%w)", ErrTimeout, ctx.Err())
	}
	return ctx.Err()
}

// Reserve accounts for bytes about to be allocated, or given up if negative.
// Time spent waiting for other lattices to free memory is not charged.
func (m *Meter) Reserve(bytes int) {
	if m.ctx == nil {
		return
	}
	a, limits := m.account(), From(m.ctx)
	a.mu.Lock()
	defer a.mu.Unlock()
	a.held += int64(bytes)
	if int64(bytes) > limits.largest() {
		Abort(fmt.Errorf("%w: one step needs %d KiB, and a lattice may take %d KiB, so it was not begun", ErrMemory, bytes>>10, limits.largest()>>10))
	}
	if a.held > limits.largest() {
		Abort(ErrMemory)
	}
	if a.ticket != nil || a.held <= limits.share() {
		return
	}
	began := time.Now()
	select {
	case limits.ticket <- struct{}{}:
		a.ticket = limits
	case <-m.ctx.Done():
		Abort(contextError(m.ctx))
	}
	if !a.deadline.IsZero() {
		a.deadline = a.deadline.Add(time.Since(began))
	}
}

// Jobs returns how many threads the computation may use.
func (m *Meter) Jobs() int {
	if m.ctx == nil || m.parent != nil {
		return 1
	}
	return From(m.ctx).Jobs()
}

// Parallel runs tasks 0 to count-1 on up to Jobs threads. Each thread has a
// number below Jobs and a fork of m. An abort in one task aborts the caller.
func (m *Meter) Parallel(count int, run func(fork *Meter, thread, task int)) {
	threads := min(m.Jobs(), count)
	if threads <= 1 {
		for task := range count {
			run(m, 0, task)
		}
		return
	}
	var (
		next  atomic.Int64
		group sync.WaitGroup
	)
	errs := make([]error, threads)
	for thread := range threads {
		group.Go(func() {
			defer next.Store(int64(count))
			defer Catch(&errs[thread])
			fork := &Meter{ctx: m.ctx, parent: m}
			for task := int(next.Add(1)) - 1; task < count; task = int(next.Add(1)) - 1 {
				run(fork, thread, task)
			}
		})
	}
	group.Wait()
	for _, err := range errs {
		if err != nil {
			Abort(err)
		}
	}
}
