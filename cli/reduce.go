package cli

import (
	"context"
	"sync/atomic"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

func reduceCommand() command {
	return command{
		name: "reduce", arguments: "INPUT...", group: latticeGroup,
		summary: "find a reduced basis",
		about: `Prints an LLL-reduced Gram matrix, and with --json the transform to it.

Example:
  latcat reduce --kz '[[14,23],[23,38]]'`,
		flags: inputFlags(outputFlags(switchFlag("kz", "make it Korkine-Zolotarev reduced"))...),
		run:   runReduce,
	}
}

func runReduce(s *session) error {
	method := (*lattice.Lattice).LLL
	if s.flags.Bool("kz") {
		method = (*lattice.Lattice).KZ
	}
	if s.hasTarget() {
		return s.writeRebased(func(ctx context.Context, in input.Lattice) (importers.Item, lattice.Matrix, error) {
			reduced, u, err := method(in.Value, ctx)
			return in.Item(reduced), u, err
		})
	}
	return s.answerRebased(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		reduced, u, err := method(in.Value, ctx)
		if err == nil {
			addRebased(a, reduced, u)
		}
		return err
	})
}

// writeRebased writes each input in a new basis, in the format of --to. JSON also gets the transform.
func (s *session) writeRebased(rebase func(context.Context, input.Lattice) (importers.Item, lattice.Matrix, error)) error {
	out, err := s.latticeOutput("text")
	if err != nil {
		return err
	}
	return s.rewriteLattices(out, func(ctx context.Context, in input.Lattice) (importers.Item, error) {
		item, u, err := rebase(ctx, in)
		if out.IsJSON() {
			item.Fields = append(item.Fields, countField("index", in.Index), importers.Field{Key: "transform", Value: string(output.AppendMatrix(nil, u)), Bare: true})
		}
		return item, err
	})
}

// answerRebased is answerInputs where the text of an answer is a bare lattice, which could be taken for the whole record.
func (s *session) answerRebased(answer func(context.Context, input.Lattice, *output.Answer) error) error {
	var isLeftOut atomic.Bool
	err := s.answerInputs(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		if !a.JSON && in.Data != nil {
			isLeftOut.Store(true)
		}
		return answer(ctx, in, a)
	})
	if isLeftOut.Load() {
		s.Warn("the data of the inputs is left out; --json keeps it")
	}
	return err
}

// addRebased gives a lattice in a new basis, in a form that latcat reads back.
func addRebased(a *output.Answer, l *lattice.Lattice, u lattice.Matrix) {
	if a.JSON {
		a.Lattice(l)
		a.Matrix("transform", u)
	} else {
		a.Line(l.String())
	}
}
