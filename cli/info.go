package cli

import (
	"context"
	"strconv"

	"github.com/latcat/latcat/invariants"
)

func infoCommand() command {
	return command{
		name: "info", arguments: "INPUT...", group: latticeGroup,
		summary: "compute invariants",
		about: `Example:
  latcat info '[[2,-1],[-1,2]]'`,
		flags: inputFlags(),
		run:   runInfo,
	}
}

func runInfo(s *session) error {
	return s.answerInputs(func(ctx context.Context, in input, a *answer) error {
		b, err := invariants.Of(ctx, in.lattice)
		if err != nil {
			return err
		}
		if a.json {
			a.number("rank", b.Rank)
			a.rational("det", b.Det)
			a.rational("minimum", b.Minimum)
			a.number("kissing", b.Kissing)
			return nil
		}
		a.line(title(in.index, in.Record))
		a.row("rank", strconv.Itoa(b.Rank))
		a.row("determinant", b.Det.RatString())
		a.row("minimum", b.Minimum.RatString())
		a.row("kissing number", strconv.Itoa(b.Kissing))
		return nil
	})
}
