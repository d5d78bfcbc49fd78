package budget

import (
	"context"
	"errors"
	"runtime"
	"time"
)

// DefaultMemory applies where a context states no memory limit.
const DefaultMemory = 2 << 30

// ErrUndecided is wrapped by every error that means "gave up", never "no".
var ErrUndecided = errors.New("undecided")

// The reasons for giving up. ErrTimeout is only for a clock that has run out, and ErrMemory
// only for a request that a larger budget would grant; see also [TooLarge].
var (
	ErrTimeout   error = undecided("the time budget ran out")
	ErrMemory    error = undecided("the memory budget ran out")
	ErrPrecision error = undecided("the numbers in the search outgrew its precision, which no larger budget changes")
)

// TooLarge returns the error of a job that is refused for its size, whatever the budget.
// The reason says what is too large.
func TooLarge(reason string) error {
	return undecided("refused as too large for any budget: " + reason)
}

type undecided string

func (u undecided) Error() string { return string(u) }
func (undecided) Unwrap() error   { return ErrUndecided }

// Limits are shared by all the computations under one context.
//
// A quarter of the memory is divided among the jobs. A computation that
// outgrows its share waits for the one ticket to the other three quarters, so
// whether a lattice fits never depends on what else is running.
type Limits struct {
	timeout time.Duration
	memory  int64
	jobs    int
	ticket  chan struct{}
}

type limitsKey struct{}

var defaultLimits = newLimits(0, 0, 0)

func newLimits(timeout time.Duration, memory int64, jobs int) *Limits {
	if memory <= 0 {
		memory = DefaultMemory
	}
	return &Limits{timeout: timeout, memory: memory, jobs: jobs, ticket: make(chan struct{}, 1)}
}

// With attaches limits to a context. Zero means no timeout, DefaultMemory and
// all cores.
func With(ctx context.Context, timeout time.Duration, memory int64, jobs int) context.Context {
	return context.WithValue(ctx, limitsKey{}, newLimits(timeout, memory, jobs))
}

// WithTimeout gives each lattice another time, and leaves the other limits of ctx as they are.
func WithTimeout(ctx context.Context, timeout time.Duration) context.Context {
	limits := *From(ctx)
	limits.timeout = timeout
	return context.WithValue(ctx, limitsKey{}, &limits)
}

// From returns the limits of a context.
func From(ctx context.Context) *Limits {
	if l, ok := ctx.Value(limitsKey{}).(*Limits); ok {
		return l
	}
	return defaultLimits
}

// Jobs returns how many threads may work at once.
func (l *Limits) Jobs() int {
	if l.jobs > 0 {
		return l.jobs
	}
	return runtime.GOMAXPROCS(0)
}

// Timeout returns the time that one lattice gets, or 0 if there is no limit.
func (l *Limits) Timeout() time.Duration { return l.timeout }

func (l *Limits) share() int64   { return l.memory / 4 / int64(l.Jobs()) }
func (l *Limits) largest() int64 { return l.memory - l.memory/4 }
