package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/invariants"
)

func genusCommand() command {
	return command{
		name: "genus", arguments: "INPUT...", group: latticeGroup,
		summary: "compute genus symbols and masses, or list a whole genus",
		about: `Prints the canonical Conway-Sloane symbol and the mass. With --enumerate it writes
every class in the genus, found by Kneser neighbours until the mass is met. It
resumes from what --output or --db already holds.

Example:
  latcat genus E8 K12
  latcat genus --enumerate Z^12`,
		flags: inputFlags(outputFlags(switchFlag("enumerate", "list all classes in the genus of the input"))...),
		run:   runGenus,
	}
}

func runGenus(s *session) error {
	if s.flags.Bool("enumerate") {
		return runEnumerate(s)
	} else if s.hasTarget() {
		return errors.New("--to and --output go with --enumerate")
	}
	return s.answerPlainInputs(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		genus, err := invariants.GenusOf(ctx, in.Value)
		if err != nil {
			return fmt.Errorf("the determinant was not factored: %w", err)
		}
		mass, err := genus.Mass(ctx)
		switch {
		case err != nil:
			return fmt.Errorf("the genus is %v, but its mass was not found: %w", genus, err)
		case a.JSON:
			a.Str("genus", genus.String())
			a.Rational("mass", mass)
		default:
			a.Line(fmt.Sprintf("%s%v, mass %s", output.PaddedTitle(in.Index, in.Record), genus, mass.RatString()))
		}
		return nil
	})
}
