package upgrade

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// mayHaveChanged reports whether the solver must look at a record. Of a pending lattice only
// the fingerprint can be stale.
func mayHaveChanged(r *store.Record) bool {
	return classid.MayDiffer(r.Solver, r.Form) && (r.State == store.Class || r.Fingerprint != 0)
}

// A renewal is a record as it was read, and as this solver leaves it. If that is pending, err
// says why. After any other error there is no record.
type renewal struct {
	old, record *store.Record
	err         error
}

// An allowance is the time that the next class gets. It starts as the user's, and halves
// with each class that runs out of it, so that many hard classes cost little more than one.
type allowance struct {
	nanoseconds atomic.Int64
	least       time.Duration
}

const (
	// usualAllowance applies where the budget has no timeout.
	usualAllowance = time.Minute
	// leastAllowance is where the halving ends.
	leastAllowance = time.Second
)

func newAllowance(ctx context.Context) *allowance {
	timeout := cmp.Or(budget.From(ctx).Timeout(), usualAllowance)
	a := &allowance{least: min(timeout, leastAllowance)}
	a.nanoseconds.Store(int64(timeout))
	return a
}

func (a *allowance) renew(ctx context.Context, old *store.Record) renewal {
	given := time.Duration(a.nanoseconds.Load())
	r, err := renew(budget.WithTimeout(ctx, given), old)
	if errors.Is(err, lattice.ErrTimeout) {
		a.nanoseconds.Store(min(a.nanoseconds.Load(), int64(max(given/2, a.least))))
	}
	if err != nil && (!errors.Is(err, lattice.ErrUndecided) || ctx.Err() != nil) {
		return renewal{err: err}
	}
	r.ID, r.Solver, r.Annotations, r.Extras = old.ID, classid.Solver, old.Annotations, old.Extras
	if id := old.Solved().ID(); old.State == store.Class && (r.State != store.Class || r.Solved().ID() != id) {
		r.FormerIDs = append(slices.Clip(r.FormerIDs), id)
	}
	return renewal{old, r, err}
}

// renew returns the lattice and invariants of a record as this solver has them. With an
// error it returns those of a pending lattice.
func renew(ctx context.Context, old *store.Record) (*store.Record, error) {
	pending := &store.Record{State: store.Pending, Form: old.Form, Minimum: old.Minimum, Order: old.Order, Kissing: old.Kissing}
	p, err := iso.Prepare(ctx, (*lattice.Lattice)(old.Form))
	if err != nil {
		return pending, err
	}
	defer p.Close()
	pending.Fingerprint = p.Fingerprint()
	if old.State != store.Class {
		return pending, nil
	}
	// An id means the same in every release, so a class that keeps its version keeps its form.
	version, err := p.Version()
	if err == nil && version == old.IDVersion && p.Fingerprint() == old.Fingerprint {
		return new(*old), nil
	}
	class, _, err := solved.Class(p)
	return cmp.Or(class, pending), err
}
