package catalog

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/shard"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Split writes records to so many shard files in a folder, and returns how many
// each got. Isometric lattices have one fingerprint, and so go to one shard; it is
// a hash that differs within a genus, and so the shards are about equal.
//
// It hands emit the results in batches, with the shard as their Number. A lattice
// whose fingerprint is undecided is Pending and goes to shard 1: [Join] compares
// the classes of all shards, so that costs nothing but time.
//
// The files appear together, at the end. Split fails and writes none if every record
// was rejected. Nor does it replace earlier shards if there was no record, or if a
// whole input file could not be read.
func Split(ctx context.Context, records iter.Seq[*importers.Record], folder string, shards int, emit func([]Result) error) ([]int, error) {
	w, err := shard.NewWriter(folder, shards)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	var results []Result
	var intake splitIntake
	assign := func(ctx context.Context, position int, record *importers.Record) finding {
		return assignShard(ctx, Result{Index: position + 1, Record: record}, shards)
	}
	if err := ordered.Map(ctx, records, assign, func(findings []finding) error {
		if err := firstFatal(findings); err != nil {
			return err
		}
		for i := range findings {
			intake.count(&findings[i].Result)
			if found := &findings[i]; found.Status != Rejected {
				l, _ := found.Record.Lattice(ctx)
				origin, err := originInShard(found.Record)
				if err == nil {
					err = w.Write(found.Number, (*form.Form)(l), origin)
				}
				if err != nil {
					return err
				}
			}
		}
		return deliver(findings, &results, emit)
	}); err != nil {
		return nil, err
	}
	if err := intake.check(folder, shards); err != nil {
		return nil, err
	}
	return w.Commit()
}

func originInShard(r *importers.Record) (origin shard.Origin, err error) {
	origin = shard.Origin{File: r.Source.File, Line: r.Source.Line, Record: r.Source.Record, Name: r.Name}
	if origin.Data, err = userdata.Clean(r.Data); err != nil {
		return origin, r.Locate(withKind(ErrInvalid, err))
	}
	if r.History != nil {
		origin.History, err = json.Marshal(r.History)
	}
	return origin, err
}

// A splitIntake is what a split has read.
type splitIntake struct {
	accepted, rejected int
	unreadable         string // a file that failed as a whole, if any did
}

func (in *splitIntake) count(r *Result) {
	if r.Status != Rejected {
		in.accepted++
		return
	}
	in.rejected++
	if in.unreadable == "" && r.Record.Source.Record == 0 {
		in.unreadable = r.Record.Source.File
	}
}

// check fails if the shards are not fit to be put in the folder.
func (in *splitIntake) check(folder string, shards int) error {
	switch {
	case in.unreadable != "" && shard.WouldReplace(folder, shards):
		return invalidf("%s could not be read, so the shards in %s are left as they were", in.unreadable, folder)
	case in.accepted == 0 && (in.rejected > 0 || shard.WouldReplace(folder, shards)):
		return invalidf("no lattice was read, so no shard in %s is written", folder)
	}
	return nil
}

func assignShard(ctx context.Context, r Result, shards int) finding {
	l, err := r.Record.Lattice(ctx)
	if err == nil && (*form.Form)(l).IsOriented() {
		err = r.Record.Locate(fmt.Errorf("%w: a shard keeps no orientation", lattice.ErrStructure))
	}
	if err == nil && (*form.Form)(l).CheckWritable() != nil {
		err = r.Record.Locate(withKind(ErrInvalid, form.ErrUnwritable))
	}
	if err != nil {
		r.Status, r.Err = Rejected, err
		return finding{Result: r}
	}
	p, err := iso.Prepare(ctx, l)
	switch {
	case errors.Is(err, lattice.ErrUndecided):
		r.Status, r.Number, r.Err = Pending, 1, r.Record.Locate(err)
	case err != nil:
		return finding{fatal: err}
	default:
		defer p.Close()
		r.Status, r.Number = Added, 1+int(p.Fingerprint()%uint64(shards))
		r.Disputes = auditPrepared(r.Record, l, p)
	}
	return finding{Result: r}
}
