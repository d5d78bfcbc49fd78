package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/genus"
	"github.com/latcat/latcat/internal/genera/kneser"
	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Enumerate finds every class in the genus of some lattices, by Kneser neighbours,
// and returns nil once their sum of 1/|Aut| is the mass. It hands emit the new
// classes, those of the seeds first, with the progress so far. The order depends
// on the seeds alone. To resume, give the classes found as seeds.
//
// If the time budget of one lattice passes without a new class, once for each thousand
// classes found, the error wraps lattice.ErrUndecided.
func Enumerate(ctx context.Context, seeds []*lattice.Lattice, emit func([]*Class, Coverage) error) error {
	return EnumerateFrom(ctx, slices.Values(seeds), emit)
}

// EnumerateFrom is [Enumerate] for seeds that are too many to hold as lattices, such as the
// classes of a large genus. It reads them all before it begins, and keeps them packed.
func EnumerateFrom(ctx context.Context, seeds iter.Seq[*lattice.Lattice], emit func([]*Class, Coverage) error) error {
	packed, err := packSeeds(seeds)
	if err != nil {
		return err
	}
	return enumerate(ctx, packed, func(records []*store.Record, coverage Coverage) error {
		classes := make([]*Class, len(records))
		for i, r := range records {
			r.Names = builtinNames(r)
			classes[i] = classOf(r)
		}
		if emit == nil {
			return nil
		}
		return emit(classes, coverage)
	})
}

// Enumerate is the function Enumerate, from the seeds and the stored classes of
// their genus. Each class is stored, and has its label, before emit gets it.
func (c *Catalog) Enumerate(ctx context.Context, seeds []*lattice.Lattice, emit func([]*Class, Coverage) error) error {
	return c.EnumerateFrom(ctx, slices.Values(seeds), emit)
}

// EnumerateFrom is [Catalog.Enumerate] with the seeds of the function [EnumerateFrom].
func (c *Catalog) EnumerateFrom(ctx context.Context, seeds iter.Seq[*lattice.Lattice], emit func([]*Class, Coverage) error) error {
	packed, err := packSeeds(seeds)
	if err != nil {
		return err
	}
	first := (*lattice.Lattice)(packed[0].Unpack())
	g, err := genus.Cache{}.Of(ctx, (*form.Form)(first))
	if err != nil {
		return err
	}
	for class, err := range c.Search(ctx, Query{Text: fmt.Sprintf("rank:%d det:%s genus:%s structure:no", first.Rank(), first.Det().RatString(), g.Symbol()), Abridged: true}) {
		if err != nil {
			return err
		}
		packed = append(packed, wire.Pack((*form.Form)(class.Lattice)))
	}
	return enumerate(ctx, packed, func(records []*store.Record, coverage Coverage) error {
		classes := make([]*Class, len(records))
		if err := c.update(ctx, func(w *writer) error {
			for i, r := range records {
				if err := r.Form.CheckWritable(); err != nil {
					return withKind(ErrInvalid, err)
				}
				placed, _, err := w.place(r, r.Form, store.History{})
				if err != nil {
					return err
				}
				classes[i] = classOf(placed)
			}
			return nil
		}); err != nil {
			return err
		}
		if emit == nil {
			return nil
		}
		return emit(classes, coverage)
	})
}

// packSeeds fails unless there are seeds, and all are plain lattices.
func packSeeds(seeds iter.Seq[*lattice.Lattice]) ([]wire.PackedForm, error) {
	errNoSeed := invalidf("a genus is enumerated from at least one lattice")
	if seeds == nil {
		return nil, errNoSeed
	}
	var packed []wire.PackedForm
	for seed := range seeds {
		if err := checkLattices(seed); err != nil {
			return nil, err
		}
		if !(*form.Form)(seed).IsPlain() {
			return nil, withKind(ErrInvalid, fmt.Errorf("%w: a genus is listed for plain lattices", lattice.ErrStructure))
		}
		packed = append(packed, wire.Pack((*form.Form)(seed)))
	}
	if len(packed) == 0 {
		return nil, errNoSeed
	}
	return packed, nil
}

// enumerate runs the search of package kneser, with the pipeline as its classifier.
func enumerate(ctx context.Context, seeds []wire.PackedForm, emit func([]*store.Record, Coverage) error) error {
	f := &finder{table: new(table)}
	f.miss = f.classify
	err := kneser.Enumerate(ctx, classifier{f}, seeds, func(members []*member, coverage masscheck.Coverage) error {
		records := make([]*store.Record, len(members))
		for i, m := range members {
			records[i] = m.unpack()
		}
		return emit(records, Coverage(coverage))
	})
	if errors.Is(err, kneser.ErrTwoGenera) {
		return withKind(ErrInvalid, err)
	}
	return err
}

// A classifier is the [kneser.Classifier] whose classes are the members of a table.
type classifier struct{ finder *finder }

func (c classifier) Classify(ctx context.Context, f *form.Form) (*member, error) {
	found := c.finder.identify(ctx, 0, importers.NewRecord((*lattice.Lattice)(f), ""))
	return found.member, cmp.Or(found.fatal, found.Err)
}

func (classifier) Describe(m *member) (*form.Form, zz.Int) {
	r := m.unpack()
	return r.Form, r.Order
}

func (classifier) Generators(ctx context.Context, f *form.Form) ([]form.Matrix, error) {
	group, err := iso.Aut(ctx, (*lattice.Lattice)(f))
	all := make([]form.Matrix, len(group.Generators))
	for i, g := range group.Generators {
		all[i] = form.Matrix(g)
	}
	return all, err
}
