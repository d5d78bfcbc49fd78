package catalog

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// upgradeTimeout is the least time that an upgrade gives each class. Tests lower it.
var upgradeTimeout = time.Hour

func isOutdated(h store.Header) bool { return h.Solver < classid.Solver || !h.IsSummarized }

// upgradeAlone upgrades the catalogue while other processes wait, unless one of them has done it.
func (c *Catalog) upgradeAlone(ctx context.Context) error {
	release := c.store.Hold()
	defer release()
	if header, err := c.store.Header(ctx); err != nil || !isOutdated(header) {
		return err
	}
	c.notify("upgrading " + c.path + ", which an earlier latcat wrote; each class is checked against this solver")
	err := c.upgrade(ctx)
	if c.wasUpgraded = true; err == nil && !c.store.Overlaid() {
		index.RemoveVersion1(c.path)
	}
	return err
}

// upgrade brings the records that an earlier solver left up to this one, joins
// the classes that turn out to be one, and counts them. The index must not be open yet.
//
// Each record says which solver made it, and the header is changed last. So an
// upgrade that is interrupted goes on where it stopped.
func (c *Catalog) upgrade(ctx context.Context) error {
	outdated := c.records(ctx, func(r *store.Record) bool { return r.Solver < classid.Solver })
	err := ordered.Map(upgradeBudget(ctx), outdated, func(raised context.Context, _ int, old storedRecord) storedRecord {
		if old.err != nil {
			return old
		}
		r, err := renew(raised, old.Record)
		if errors.Is(err, lattice.ErrMemory) {
			r, err = renew(ctx, old.Record) // the caller may allow more than the default
		}
		return storedRecord{r, err}
	}, func(batch []storedRecord) error { return c.putRenewed(ctx, batch) })
	if err == nil {
		err = c.joinRepeats(ctx)
	}
	if err != nil {
		return err
	}
	count, err := c.recount(ctx)
	if err != nil {
		return err
	}
	return c.store.Update(ctx, func(tx *store.Tx) error {
		tx.Header.Solver = classid.Solver
		return tx.Summarize(count)
	})
}

// upgradeBudget gives each class upgradeTimeout and the default memory. The budget of
// ctx was chosen for the inputs of whichever command opens the catalogue, and not for
// the stored classes, so it may raise these limits and never lowers them.
func upgradeBudget(ctx context.Context) context.Context {
	limits := budget.From(ctx)
	timeout := limits.Timeout()
	if timeout > 0 {
		timeout = max(timeout, upgradeTimeout)
	}
	return budget.With(ctx, timeout, budget.DefaultMemory, limits.Jobs())
}

// putRenewed commits the results of renew.
func (c *Catalog) putRenewed(ctx context.Context, batch []storedRecord) error {
	for _, r := range batch {
		if errors.Is(r.err, lattice.ErrUndecided) && r.Record != nil {
			c.notify(fmt.Sprintf(`%s is pending until "latcat retry" solves it with a larger budget: %v`, r.Label(), r.err))
		} else if r.err != nil {
			return r.err
		}
	}
	return c.store.Update(ctx, func(tx *store.Tx) error {
		for _, r := range batch {
			if err := tx.Put(r.Record); err != nil {
				return err
			}
		}
		return nil
	})
}

// renew returns a record as this solver would have made it. If a class is past the
// budget, it returns the error together with a pending record that keeps all else.
func renew(ctx context.Context, old *store.Record) (r *store.Record, err error) {
	l := (*lattice.Lattice)(old.Form)
	if !isClass(old) {
		return renewPending(ctx, old)
	}
	r, err = solve(ctx, l)
	if errors.Is(err, lattice.ErrUndecided) && ctx.Err() == nil {
		r = &store.Record{State: store.Pending, Form: old.Form, Minimum: old.Minimum, Order: old.Order, Kissing: old.Kissing}
	} else if err != nil {
		return nil, err
	}
	r.ID, r.Solver, r.Annotations, r.Extras = old.ID, classid.Solver, old.Annotations, old.Extras
	if !isClass(r) || r.IDVersion != old.IDVersion || r.Fingerprint != old.Fingerprint || !r.Form.Equal(old.Form) {
		r.FormerIDs = append(r.FormerIDs, old.Solved().ID())
	}
	return r, err
}

// renewPending computes the fingerprint again if there was one, since that lets a
// lookup tell other lattices from this one.
func renewPending(ctx context.Context, r *store.Record) (*store.Record, error) {
	hadFingerprint := r.Fingerprint != 0
	r.Solver, r.Fingerprint = classid.Solver, 0
	if !hadFingerprint {
		return r, nil
	}
	p, err := iso.Prepare(ctx, (*lattice.Lattice)(r.Form))
	if errors.Is(err, lattice.ErrUndecided) && ctx.Err() == nil {
		return r, nil
	} else if err != nil {
		return nil, err
	}
	defer p.Close()
	r.Fingerprint = p.Fingerprint()
	return r, nil
}
