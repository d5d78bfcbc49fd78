package catalog

import (
	"context"
	"fmt"
	"iter"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/lattice"
)

// Add stores the class of l unless it is there, and gives it the name unless
// that is empty. If the budget runs out, l is kept as pending and the error
// wraps lattice.ErrUndecided.
func (c *Catalog) Add(ctx context.Context, l *lattice.Lattice, name string) (Result, error) {
	if err := checkLattices(l); err != nil {
		return Result{}, err
	}
	found := []finding{c.importer().identifyWithHistory(ctx, 0, importers.NewRecord(l, name))}
	if err := c.commitFindings(context.WithoutCancel(ctx), found); err != nil {
		return Result{}, err
	}
	return found[0].Result, found[0].Err
}

// Import stores the class of each record unless it is there, with its name, data and
// source. It hands emit the results in batches, each once it is on disk. A batch
// is valid during the call. Bad and undecided records do not stop it.
func (c *Catalog) Import(ctx context.Context, records iter.Seq[*importers.Record], emit func([]Result) error) error {
	var results []Result
	return c.importFindings(ctx, records, c.importer(), func(findings []finding) error { return deliver(findings, &results, emit) })
}

func (c *Catalog) importFindings(ctx context.Context, records iter.Seq[*importers.Record], f *finder, emit func([]finding) error) error {
	if c.options.ReadOnly {
		return ErrReadOnly
	}
	if err := c.use(func() error { return nil }); err != nil {
		return err
	}
	return ordered.Map(ctx, records, f.identifyWithHistory, func(findings []finding) error {
		if err := c.commitFindings(ctx, findings); err != nil {
			return err
		}
		return emit(findings)
	})
}

func (c *Catalog) importer() *finder {
	f := &finder{table: &c.recent, catalog: c, prepare: c.completeFormerClasses}
	f.miss = f.classifyUnlessFormer
	return f
}

func (f *finder) identifyWithHistory(ctx context.Context, position int, record *importers.Record) finding {
	history, err := historyOf(record)
	if l, _ := record.Lattice(ctx); l != nil && (*form.Form)(l).IsOriented() {
		err = fmt.Errorf("%w: a catalogue keeps no orientation", lattice.ErrStructure)
	}
	rejected := func(err error) finding {
		return finding{Result: Result{Index: position + 1, Record: record, Status: Rejected, Err: record.Locate(withKind(ErrInvalid, err))}}
	}
	if err != nil {
		return rejected(err)
	}
	found := f.identify(ctx, position, record)
	found.history = &history
	if found.member == nil && found.record == nil {
		return found
	}
	// The class is unpacked here, on one of many threads. Its form may be longer than the input.
	if err := found.class().Form.CheckWritable(); err != nil {
		return rejected(err)
	}
	return found
}

func (c *Catalog) commitFindings(ctx context.Context, findings []finding) error {
	if err := firstFatal(findings); err != nil {
		return err
	}
	return c.update(ctx, func(w *writer) error {
		for i := range findings {
			found := &findings[i]
			if found.Status == Rejected {
				continue
			}
			input, _ := found.Record.Lattice(ctx)
			placed, status, err := w.place(found.class(), (*form.Form)(input), *found.history)
			if err != nil {
				return err
			}
			found.Status, found.Class, found.class().ID = status, classOf(placed), placed.ID
		}
		return nil
	})
}
