package cli

import (
	"context"
	"errors"
	"fmt"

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
	} else if s.flags.IsSet("to") || s.flags.IsSet("output") {
		return errors.New("--to and --output go with --enumerate")
	}
	return s.answerInputs(func(ctx context.Context, in input, a *answer) error {
		genus, err := invariants.GenusOf(ctx, in.lattice)
		if err != nil {
			return fmt.Errorf("the determinant was not factored: %w", err)
		}
		mass, err := genus.Mass(ctx)
		switch {
		case err != nil:
			return fmt.Errorf("the genus is %v, but its mass was not found: %w", genus, err)
		case a.json:
			a.str("genus", genus.String())
			a.rational("mass", mass)
		default:
			a.line(fmt.Sprintf("%-7s %v, mass %s", title(in.index, in.Record), genus, mass.RatString()))
		}
		return nil
	})
}
