package catalog

import (
	"context"
	"errors"
	"iter"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/internal/shard"
	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/lattice"
)

// Split writes records to so many shard files in a folder, and returns how many
// each got. Isometric lattices have one fingerprint, and so go to one shard; it is
// a hash that differs within a genus, and so the shards are about equal.
//
// It hands emit the results in batches, with the shard as their Number. A lattice
// whose fingerprint is undecided is Pending and goes to shard 1: [Join] compares
// the classes of all shards, so that costs nothing but time.
func Split(ctx context.Context, records iter.Seq[*importers.Record], folder string, shards int, emit func([]Result) error) ([]int, error) {
	w, err := shard.NewWriter(folder, shards)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	var results []Result
	assign := func(ctx context.Context, position int, record *importers.Record) finding {
		return assignShard(ctx, Result{Index: position + 1, Record: record}, shards)
	}
	if err := ordered.Map(ctx, records, assign, func(findings []finding) error {
		if err := firstFatal(findings); err != nil {
			return err
		}
		for i := range findings {
			if found := &findings[i]; found.Status != Rejected {
				l, _ := found.Record.Lattice(ctx)
				source := found.Record.Source
				origin := shard.Origin{File: source.File, Line: source.Line, Record: source.Record, Name: found.Record.Name}
				if err := w.Write(found.Number, (*form.Form)(l), origin); err != nil {
					return err
				}
			}
		}
		return deliver(findings, &results, emit)
	}); err != nil {
		return nil, err
	}
	return w.Commit()
}

func assignShard(ctx context.Context, r Result, shards int) finding {
	l, err := r.Record.Lattice(ctx)
	if err != nil {
		r.Status, r.Err = Rejected, err
		return finding{Result: r}
	}
	switch basic, err := invariants.Of(ctx, l); {
	case errors.Is(err, lattice.ErrUndecided):
		r.Status, r.Number, r.Err = Pending, 1, r.Record.Locate(err)
	case err != nil:
		return finding{fatal: err}
	default:
		r.Status, r.Number = Added, 1+int(basic.Fingerprint%uint64(shards))
		r.Disputes, _ = Audit(ctx, r.Record) // what it cannot check in time stays unchecked
	}
	return finding{Result: r}
}
