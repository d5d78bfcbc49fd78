package catalog

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/lattice"
)

// Checks choose how far Verify goes. The zero value checks every page and
// checksum of the store, its counts, that no canonical form is stored twice, and that the index
// leads to every class.
type Checks struct {
	// Deep also recomputes each class's invariants, order and canonical form, and
	// so proves the classes distinct.
	Deep bool
	// CrossCheck has the Haviv-Regev engine confirm the orders of the classes
	// within its reach, and that those are distinct.
	CrossCheck bool
	// Progress, if set, is told as classes are checked.
	Progress func(done, total int)
}

// A Report is what Verify covered.
type Report struct {
	Classes, Pending int
	// CrossChecked counts the classes that the second engine confirmed.
	CrossChecked int
	// Undecided lists the classes that a deep check did not finish within the budget.
	Undecided []string
	// Reason says why: it wraps each limit that one of them met. It is nil if there are none.
	Reason error
}

// Verify checks the catalogue. A fault gives an error that wraps ErrDamaged.
func (c *Catalog) Verify(ctx context.Context, checks Checks) (report Report, err error) {
	header, err := c.verifyFiles(ctx)
	if err != nil {
		return report, err
	}
	if err := c.viewer().EachRepeat(ctx, func(first, repeat *store.Record) error {
		return c.fault(first, "is stored again as "+repeat.Label())
	}); err != nil {
		return report, err
	}
	report.Pending = len(c.tracker.pendingRecords())
	second := crossChecker{catalog: c, alike: map[uint64][]*member{}}
	var causes budget.Causes
	type checked struct {
		label string
		err   error
	}
	err = ordered.Map(ctx, c.viewer().Items(ctx, isClass), func(ctx context.Context, _ int, r store.Item) checked {
		if r.Err != nil {
			return checked{err: r.Err}
		}
		err := c.verifyClass(ctx, r.Record, checks)
		if err == nil && checks.CrossCheck {
			err = second.check(ctx, r.Record)
		}
		return checked{r.Label(), err}
	}, func(batch []checked) error {
		for _, result := range batch {
			report.Classes++
			switch {
			case errors.Is(result.err, lattice.ErrUndecided):
				report.Undecided = append(report.Undecided, result.label)
				causes.Add(result.err)
			case errors.Is(result.err, errOutOfReach):
			case result.err != nil:
				return result.err
			case checks.CrossCheck:
				report.CrossChecked++
			}
		}
		if checks.Progress != nil {
			checks.Progress(report.Classes, int(header.Last))
		}
		return nil
	})
	report.Reason = causes.Err()
	return report, err
}

// verifyFiles checks the pages, the occurrences and the summary, and mends the index.
func (c *Catalog) verifyFiles(ctx context.Context) (header store.Header, err error) {
	if err := c.use(func() error { return c.store.CheckPages(ctx) }); err != nil {
		return header, err
	}
	if err := c.useIndex(ctx, c.tracker.checkIndex); err != nil {
		return header, err
	}
	if header, err = c.viewer().Header(ctx); err != nil {
		return header, err
	}
	count, err := c.viewer().Count(ctx)
	if err != nil {
		return header, err
	}
	return header, c.view(ctx, func(tx *store.Tx) error {
		if tx.Header.Mark() != header.Mark() {
			return nil // the count is of no one state, since another process is writing
		}
		return tx.CheckSummary(count)
	})
}

func (c *Catalog) fault(r *store.Record, problem string) error {
	return c.describe(fmt.Errorf("%w: %s %s", ErrDamaged, r.Label(), problem))
}

func (c *Catalog) verifyClass(ctx context.Context, r *store.Record, checks Checks) error {
	if err := c.followStore(ctx); err != nil {
		return err
	}
	indexed, err := c.withFingerprint(ctx, r.Fingerprint)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(indexed, func(other *store.Record) bool { return other.ID == r.ID }) && !c.hasChanged(ctx, r.ID) {
		return c.fault(r, "is not in the index; delete the folder index to have that rebuilt")
	}
	if !checks.Deep {
		return nil
	}
	l, err := lattice.New(ctx, (*lattice.Lattice)(r.Form).Gram())
	if err != nil && !errors.Is(err, lattice.ErrUndecided) && ctx.Err() == nil {
		return c.fault(r, "is no lattice: "+err.Error())
	} else if err != nil {
		return err
	}
	l = (*lattice.Lattice)((*form.Form)(l).Bearing(r.Form.Structure(), false))
	// Isometric classes would both be canonical, and so have been caught as repeats.
	switch fresh, err := solved.Afresh(ctx, l); {
	case err != nil:
		return err
	case fresh.IDVersion != r.IDVersion:
		return c.fault(r, "does not have the version of its id")
	case !fresh.Form.Equal(r.Form) || !fresh.Form.PrimitiveDet().Equal(r.Form.PrimitiveDet()) || fresh.Fingerprint != r.Fingerprint:
		return c.fault(r, "does not have its canonical form, determinant or fingerprint")
	case !fresh.Order.Equal(r.Order) || !fresh.Minimum.Equal(r.Minimum) || fresh.Kissing != r.Kissing:
		return c.fault(r, "has a wrong group order, minimum or kissing number")
	}
	return nil
}

// hasChanged reports whether a record that was a class has been removed meanwhile.
func (c *Catalog) hasChanged(ctx context.Context, id uint64) (changed bool) {
	_ = c.view(ctx, func(tx *store.Tx) error { // a failure is no excuse
		r, err := tx.Get(id)
		changed = err == nil && r.State != store.Class
		return nil
	})
	return changed
}
