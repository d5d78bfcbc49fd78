package cli

import (
	"context"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/ordered"
)

func convertCommand() command {
	return command{
		name: "convert", arguments: "INPUT...", group: mainGroup,
		summary: "write lattices in another format",
		about: `Writes each Gram matrix as it was read, with its name and data. The format is
JSON Lines unless --to, or the ending of --output, names another.

Example:
  latcat convert --to magma --as upper '[4,1,0,6,-2,9]'`,
		flags: inputFlags(outputFlags()...),
		run:   runConvert,
	}
}

func runConvert(s *session) error {
	out, err := s.latticeOutput("jsonl")
	if err != nil {
		return err
	}
	if out.File != nil {
		out.File.KeepsInput = func(options importers.Options) bool {
			return output.ConvertsWhole(s.ctx, out.File.Path(), out.Format, options)
		}
	}
	return s.rewriteLattices(out, func(_ context.Context, in input.Lattice) (importers.Item, error) { return in.Item(in.Value), nil })
}

// rewriteLattices writes an item for each input, and ends the list.
func (s *session) rewriteLattices(out *output.Lattices, change func(context.Context, input.Lattice) (importers.Item, error)) error {
	if err := rewrite(s, change, out.Write); err != nil {
		return err
	}
	return s.files.FinishLattices(s.ctx, out, out.Count, nil)
}

// rewrite computes something for each input, and writes that. Errors go to standard error alone.
func rewrite[T any](s *session, compute func(context.Context, input.Lattice) (T, error), write func(T) error) error {
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	type rewritten struct {
		result  T
		record  *importers.Record // nil if there is no result
		remarks output.Answer
	}
	return ordered.Map(s.ctx, records, func(ctx context.Context, position int, record *importers.Record) (r rewritten) {
		l, err := record.Lattice(ctx)
		if err != nil {
			r.remarks.Refuse(err)
			return r
		}
		if r.result, err = compute(ctx, input.Lattice{Record: record, Index: position + 1, Value: l}); err != nil {
			r.remarks.Refuse(record.Locate(err))
			return r
		}
		var disputes []string
		if claims, _ := record.Claims(); claims.Det != nil {
			disputes = record.Disputes(importers.Facts{Det: l.Det()})
		}
		r.record = record
		r.remarks.Remark(record, disputes)
		return r
	}, func(batch []rewritten) error {
		for i := range batch {
			r := &batch[i]
			if r.record != nil {
				if err := write(r.result); err != nil {
					return r.record.Locate(err)
				}
			}
			if err := s.Print(&r.remarks); err != nil {
				return err
			}
		}
		return s.Flush(len(batch))
	})
}
