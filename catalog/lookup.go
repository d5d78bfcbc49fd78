package catalog

import (
	"context"
	"iter"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// hintedInputs is how many inputs of a stream may get a hint, which costs several lookups.
const hintedInputs = 100

// Lookup says whether the class of l is Known, as a stored class or else as a
// built-in one, or Unknown. If it cannot tell, the error wraps
// lattice.ErrUndecided; that includes the case where a pending lattice might be l.
func (c *Catalog) Lookup(ctx context.Context, l *lattice.Lattice) (Result, error) {
	if err := checkLattices(l); err != nil {
		return Result{}, err
	}
	found := c.lookup(ctx, 0, importers.NewRecord(l, ""))
	if found.fatal != nil {
		return Result{}, found.fatal
	}
	return found.Result, found.Err
}

// LookupAll is Lookup for a stream. It hands emit the results in batches, each
// valid during the call. Bad and undecided records do not stop it. Only the
// first hundred records get hints.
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
	if err := c.followStore(ctx); err != nil {
		return finding{fatal: err}
	}
	// The list is taken first: a lattice leaves it only once its class is stored.
	pending := c.tracker.pendingRecords()
	f := finder{catalog: c, miss: func(ctx context.Context, found *finding, p *iso.Prepared) error {
		l, _ := record.Lattice(ctx)
		if err := c.lookFurther(ctx, found, l, p); found.record != nil || err != nil {
			return err
		}
		asked := &store.Record{Form: (*form.Form)(l), Fingerprint: found.fingerprint}
		// An upgrade on disk may leave a class pending that one in memory had solved.
		if c.isUpgradedInMemory.Load() {
			if err := c.followStore(ctx); err != nil {
				return err
			}
			pending = slices.Concat(pending, c.tracker.pendingRecords())
		}
		for _, waiting := range pending {
			if waiting.HasInvariants() && waiting.Kissing != p.Kissing() {
				continue
			}
			if mayEqual(waiting, asked) || c.options.UpToScale && mayEqual(primitive(waiting), primitive(asked)) {
				return errMayBePending(waiting)
			}
		}
		found.Status, found.Disputes = Unknown, auditPrepared(record, l, p)
		return nil
	}}
	found := f.identify(ctx, position, record)
	switch {
	case found.Status == Unknown:
		if l, _ := record.Lattice(ctx); position < hintedInputs && !c.options.NoHints {
			found.Hint, found.Remark = c.hint(ctx, l)
		}
	case found.Status != "" || found.fatal != nil:
	case found.record.ID == 0:
		found.Status, found.Class = Known, builtinClass(found.record)
	default:
		found.Status, found.Class = Known, classOf(found.record)
	}
	if l, _ := record.Lattice(ctx); found.Status == Known && c.options.UpToScale {
		found.Scale = scaleTo(l, found.record)
	}
	return found
}

// lookFurther gives a finding its record if a lattice that is not stored is known all the same.
func (c *Catalog) lookFurther(ctx context.Context, found *finding, l *lattice.Lattice, p *iso.Prepared) error {
	builtins := c.builtinMultiples(l, p)
	if !c.options.UpToScale {
		for _, builtin := range builtins {
			if matched, err := found.try(p, builtin); matched || err != nil {
				return err
			}
		}
		return nil
	}
	stored, err := c.storedMultiples(ctx, l, p)
	for _, candidates := range [][]*store.Record{stored, builtins} {
		if err == nil && found.record == nil {
			found.record, found.Transform, err = matchMultiple(l, p, candidates)
		}
	}
	return err
}

// primitive returns the form and fingerprint of a record at the scale 1.
func primitive(r *store.Record) *store.Record {
	scaled := &store.Record{Form: (*form.Form)((*lattice.Lattice)(r.Form).Primitive())}
	if r.Fingerprint != 0 {
		scaled.Fingerprint = shapeOf(r.Form, r.Fingerprint)
	}
	return scaled
}
