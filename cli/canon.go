package cli

import (
	"context"
	"slices"

	"github.com/latcat/latcat/iso"
)

func canonCommand() command {
	return command{
		name: "canon", arguments: "INPUT...", group: latticeGroup,
		summary: "compute canonical forms and their ids",
		about: `Every basis of a lattice gives the same Gram matrix and id, on every machine.
With --json it also gives the transform to that matrix.

Example:
  latcat canon '[[14,23],[23,38]]'`,
		flags: inputFlags(upToScaleFlag()),
		run:   runCanon,
	}
}

func runCanon(s *session) error {
	scaled := s.flags.Bool("up-to-scale")
	return s.answerInputs(func(ctx context.Context, in input, a *answer) error {
		class, u, err := iso.Classify(ctx, in.lattice)
		switch {
		case err != nil:
		case a.json:
			rank := in.lattice.Rank()
			a.text = slices.Grow(a.text, 96+7*rank*(rank+1))
			a.str("id", class.ID())
			if a.rebased(class.Canonical, u); scaled {
				a.rational("scale", in.Factor())
			}
		default:
			a.line(class.Canonical.String() + "  # " + class.ID())
		}
		return err
	})
}
