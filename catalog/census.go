package catalog

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"time"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/genera/masscheck"
)

// A Coverage says how much of a genus a collection has.
type Coverage struct {
	// Genus is the symbol, as in package invariants.
	Genus   string
	Classes int
	// Found is the sum of 1/|Aut| over those classes, and Mass that over the whole
	// genus, or nil if it is undecided.
	Found, Mass *big.Rat
}

// Complete reports whether the collection is known to have every class.
func (c Coverage) Complete() bool { return masscheck.Coverage(c).Complete() }

// Missing returns the share of the mass that is missing, or nil if that is undecided.
func (c Coverage) Missing() *big.Rat {
	if c.Mass == nil || c.Found == nil || c.Mass.Sign() == 0 {
		return nil
	}
	missing := new(big.Rat).Sub(c.Mass, c.Found)
	return missing.Quo(missing, c.Mass)
}

// A Census sorts classes by genus. It leaves out those with structure or orientation.
type Census struct {
	// Genera are in order of first appearance.
	Genera []Coverage
	// Undecided counts the classes whose genus was not found within the budget.
	Undecided int
}

// Census compares the classes with the masses of their genera. If patience is
// positive, hard factorisations and masses get only that much time in all.
func (t *Tally) Census(ctx context.Context, patience time.Duration) (Census, error) {
	return checkMasses(ctx, patience, func(visit func(*store.Record) error) error {
		for _, entry := range t.entries {
			if entry.pending {
				continue
			}
			if err := errors.Join(ctx.Err(), visit(entry.member.unpack())); err != nil {
				return err
			}
		}
		return nil
	})
}

// quickCensus is the most classes of which an impatient census is taken. A genus and its
// mass take about 20 µs a class in rank 5.
const quickCensus = 50000

// Census is [Tally.Census] for the stored classes. If patience is positive and there are
// more than 50,000, it finds no genus and counts them all as undecided.
func (c *Catalog) Census(ctx context.Context, patience time.Duration) (Census, error) {
	if stats, err := c.Stats(ctx); err != nil || patience > 0 && stats.Classes > quickCensus {
		return Census{Undecided: stats.Classes}, err
	}
	return checkMasses(ctx, patience, func(visit func(*store.Record) error) error { return c.viewer().Each(ctx, visit) })
}

func checkMasses(ctx context.Context, patience time.Duration, each func(func(*store.Record) error) error) (Census, error) {
	if patience > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}
	collection := masscheck.NewCollection()
	scanErr := each(func(r *store.Record) error {
		if !isClass(r) || !r.Form.IsPlain() {
			return nil
		}
		return collection.Add(ctx, r.Form, r.Order)
	})
	genera, err := collection.Genera()
	census := Census{Undecided: collection.Undecided}
	for _, coverage := range genera {
		census.Genera = append(census.Genera, Coverage(coverage))
	}
	return census, cmp.Or(scanErr, err)
}
