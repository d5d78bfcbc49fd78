package cli

import (
	"context"
	"slices"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

func canonCommand() command {
	return command{
		name: "canon", arguments: "INPUT...", group: latticeGroup,
		summary: "compute canonical forms and their ids",
		about: `Every basis of a lattice gives the same Gram matrix and id, on every machine.
With --json it also gives the transform to that matrix.

Example:
  latcat canon '[[14,23],[23,38]]'`,
		flags: inputFlags(outputFlags(upToScaleFlag(), properFlag())...),
		run:   runCanon,
	}
}

func runCanon(s *session) error {
	scaled := s.flags.Bool("up-to-scale")
	if s.hasTarget() {
		return s.writeRebased(func(ctx context.Context, in input.Lattice) (importers.Item, lattice.Matrix, error) {
			class, u, err := iso.Classify(ctx, in.Value)
			item := in.Item(class.Canonical)
			if item.Fields = []importers.Field{{Key: "id", Value: class.ID()}}; scaled {
				item.Fields = append(item.Fields, importers.Field{Key: "scale", Value: in.Factor().RatString()})
			}
			return item, u, err
		})
	}
	return s.answerRebased(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		class, u, err := iso.Classify(ctx, in.Value)
		switch {
		case err != nil:
		case a.JSON:
			rank := in.Value.Rank()
			a.Text = slices.Grow(a.Text, 96+7*rank*(rank+1))
			a.Str("id", class.ID())
			if addRebased(a, class.Canonical, u); scaled {
				a.Rational("scale", in.Factor())
			}
		default:
			a.Line(class.Canonical.String() + "  # " + class.ID())
		}
		return err
	})
}
