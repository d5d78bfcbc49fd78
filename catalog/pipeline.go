package catalog

import (
	"context"
	"errors"
	"math/big"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Import, lookup and dedup are one pipeline in two stages. Threads identify
// lattices in any order; then one stage, in input order, numbers and stores the
// new classes. A class's representative is its canonical form, and a match gives
// the same transform as computing that form would. So it does not matter which
// thread met a class first, and the results are those of a single thread.

// A Status says what became of an input.
type Status string

// The statuses. Import and Dedup give the first four, and lookups the last four.
const (
	Added     Status = "added"
	Duplicate Status = "duplicate"
	Pending   Status = "pending" // undecided within the budget
	Rejected  Status = "rejected"
	Known     Status = "known"
	Unknown   Status = "unknown"
)

// A Result is the answer for one input.
type Result struct {
	// Index counts the inputs from 1.
	Index  int
	Record *importers.Record
	Status Status
	// Class is the class of the input, or what is kept of a pending one. Dedup
	// leaves it nil and sets Number, which counts the classes from 1.
	Class  *Class
	Number int
	// Transform takes the input to the representative of its class.
	Transform lattice.Matrix
	// Scale is set by a lookup with Options.UpToScale. The input must first be multiplied by it.
	Scale *big.Rat
	// Err is why the input is rejected or pending.
	Err error
	// Disputes lists the claims of the table that are wrong.
	Disputes []string
	// Hint describes an Unknown lattice by known ones, such as "A2 scaled by -1". The
	// command takes it as an input. Where there is none, Remark may say how many stored
	// classes have the lattice's invariants.
	Hint, Remark string
}

// A finding is what the first stage learns of an input.
type finding struct {
	Result
	// record has an ID if it came from the store. It is nil for a rejected input,
	// and is unpacked from member only on demand.
	record      *store.Record
	fingerprint uint64
	member      *member
	history     *store.History // what the input adds to its class, in an import
	// fatal is a failure of the catalogue rather than of the input.
	fatal error
}

func (found *finding) class() *store.Record {
	if found.record == nil {
		found.record = found.member.unpack()
	}
	return found.record
}

// A finder identifies lattices among those in a table and, if it has one, a catalogue.
type finder struct {
	table   *table // nil in a lookup, which counts only what is committed
	catalog *Catalog
	// viaCache says that lattices go through cache, which chooses the transforms of
	// small ones. The cache is nil beside a catalogue, whose classes may be removed.
	viaCache bool
	cache    *iso.Cache[*member]
	// prepare, unless it is nil, is called before a lattice is solved.
	prepare func(context.Context, *lattice.Lattice) error
	// miss deals with a lattice that matches none of them.
	miss func(context.Context, *finding, *iso.Prepared) error
}

func (f *finder) identify(ctx context.Context, position int, record *importers.Record) (found finding) {
	found.Index, found.Record = position+1, record
	l, err := record.Lattice(ctx)
	if err != nil {
		found.Status, found.Err = Rejected, err
		return found
	}
	err = f.find(ctx, &found, l)
	switch {
	case errors.Is(err, lattice.ErrUndecided):
		found.Status, found.Err, found.member = Pending, record.Locate(err), nil
		found.record = &store.Record{State: store.Pending, Form: (*form.Form)(l), Fingerprint: found.fingerprint}
	case err != nil:
		found.fatal = err
	}
	if _, stated := record.Claims(); stated && (found.record != nil || found.member != nil) {
		found.Disputes = record.Disputes(factsAtScale(found.class(), l))
	}
	return found
}

// find is solve, unless the cache has the class.
func (f *finder) find(ctx context.Context, found *finding, l *lattice.Lattice) (err error) {
	bySolver := func() (*member, lattice.Matrix, error) {
		solved := *found // only this copy goes to the heap, and a hit makes none
		err := f.solve(ctx, &solved, l)
		*found = solved
		return found.member, found.Transform, err
	}
	if f.viaCache {
		representative := func(*member) *lattice.Lattice { return (*lattice.Lattice)(found.class().Form) }
		found.member, found.Transform, err = f.cache.Find(ctx, l, bySolver, representative)
	} else {
		_, _, err = bySolver()
	}
	return err
}

func (f *finder) solve(ctx context.Context, found *finding, l *lattice.Lattice) error {
	if f.prepare != nil {
		if err := f.prepare(ctx, l); err != nil {
			return err
		}
	}
	p, err := iso.Prepare(ctx, l)
	if err != nil {
		return err
	}
	defer p.Close()
	found.fingerprint = p.Fingerprint()
	if matched, err := f.match(ctx, found, p); matched || err != nil {
		return err
	}
	return f.miss(ctx, found, p)
}

// match tries the classes that have the lattice's fingerprint.
func (f *finder) match(ctx context.Context, found *finding, p *iso.Prepared) (bool, error) {
	fingerprint := found.fingerprint
	var m *member
	if f.table != nil {
		m = f.table.get(fingerprint)
	}
	for ; m != nil; m = m.next {
		if u, matched, err := m.match(p); matched || err != nil {
			found.member, found.Transform = m, u
			return matched, err
		}
	}
	if f.catalog == nil {
		return false, nil
	}
	candidates, err := f.catalog.withFingerprint(ctx, fingerprint)
	for _, candidate := range candidates {
		if matched, err := found.try(p, candidate); matched || err != nil {
			return matched, err
		}
	}
	return false, err
}

func (found *finding) try(p *iso.Prepared, candidate *store.Record) (bool, error) {
	u, matched, err := p.Match(solved.Target(candidate))
	if matched {
		found.record, found.Transform = candidate, u
	}
	return matched, err
}

// classify is the miss of import and dedup: the class is new, so far.
func (f *finder) classify(_ context.Context, found *finding, p *iso.Prepared) (err error) {
	class, u, err := solved.Class(p)
	if err == nil {
		found.record, found.Transform = class, u
		found.member = f.table.put(class)
	}
	return err
}

// deliver hands a batch of findings to the user.
func deliver(findings []finding, results *[]Result, emit func([]Result) error) error {
	*results = (*results)[:0]
	for i := range findings {
		*results = append(*results, findings[i].Result)
	}
	if emit == nil {
		return nil
	}
	return emit(*results)
}

func firstFatal(findings []finding) error {
	for i := range findings {
		if findings[i].fatal != nil {
			return findings[i].fatal
		}
	}
	return nil
}
