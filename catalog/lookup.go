package catalog

import (
	"context"
	"fmt"
	"iter"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Lookup says whether the class of l is Known or Unknown. If it cannot tell,
// the error wraps lattice.ErrUndecided.
func (c *Catalog) Lookup(ctx context.Context, l *lattice.Lattice) (Result, error) {
	found := c.lookup(ctx, 0, importers.NewRecord(l, ""))
	if found.fatal != nil {
		return Result{}, found.fatal
	}
	return found.Result, found.Err
}

// LookupAll is Lookup for a stream. It hands emit the results in batches, each
// valid during the call. Bad and undecided records do not stop it.
func (c *Catalog) LookupAll(ctx context.Context, records iter.Seq[*importers.Record], emit func([]Result) error) error {
	var results []Result
	return ordered.Map(ctx, records, c.lookup, func(findings []finding) error {
		if err := firstFatal(findings); err != nil {
			return err
		}
		return deliver(findings, &results, emit)
	})
}

func (c *Catalog) lookup(ctx context.Context, position int, record *importers.Record) finding {
	// The list is taken first: a lattice leaves it only once its class is stored.
	pending := c.pending.all()
	f := finder{catalog: c, miss: func(_ context.Context, found *finding, _ *iso.Prepared) error {
		l, _ := record.Lattice(ctx)
		for _, p := range pending {
			if mayEqual(p, &store.Record{Form: (*form.Form)(l), Fingerprint: found.fingerprint}) {
				return fmt.Errorf("%w: it may be the pending lattice %s; retry that with a larger budget", lattice.ErrUndecided, label(p))
			}
		}
		found.Status = Unknown
		return nil
	}}
	found := f.identify(ctx, position, record)
	if found.Status == "" && found.fatal == nil {
		found.Status, found.Class = Known, classOf(found.class())
	} else if found.Status == Unknown {
		found.Disputes, _ = Audit(ctx, record) // what it cannot check in time stays unchecked
	}
	return found
}
