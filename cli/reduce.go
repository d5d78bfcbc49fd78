package cli

import (
	"context"

	"github.com/latcat/latcat/lattice"
)

func reduceCommand() command {
	return command{
		name: "reduce", arguments: "INPUT...", group: latticeGroup,
		summary: "find a reduced basis",
		about: `Prints an LLL-reduced Gram matrix, and with --json the transform to it.

Example:
  latcat reduce --kz '[[14,23],[23,38]]'`,
		flags: inputFlags(switchFlag("kz", "make it Korkine-Zolotarev reduced")),
		run:   runReduce,
	}
}

func runReduce(s *session) error {
	method := (*lattice.Lattice).LLL
	if s.flags.Bool("kz") {
		method = (*lattice.Lattice).KZ
	}
	return s.answerInputs(func(ctx context.Context, in input, a *answer) error {
		reduced, u, err := method(in.lattice, ctx)
		if err == nil {
			a.rebased(reduced, u)
		}
		return err
	})
}

// rebased gives a lattice in a new basis, in a form that latcat reads back.
func (a *answer) rebased(l *lattice.Lattice, u lattice.Matrix) {
	if a.json {
		a.matrix("gram", l.Gram())
		a.matrix("transform", u)
	} else {
		a.line(l.String())
	}
}
