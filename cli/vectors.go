package cli

import (
	"fmt"

	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/invariants"
)

func vectorsCommand() command {
	return command{
		name: "vectors", arguments: "INPUT...", group: latticeGroup,
		summary: "list short vectors",
		about: `Streams one of each pair v, -v, in the basis of the input, in no particular order.

Example:
  latcat vectors --norm 6 A2`,
		flags: inputFlags(textFlag("norm", "list up to the norm `NUMBER` (default: the minimum)"), limitFlag()),
		run:   runVectors,
	}
}

func runVectors(s *session) error {
	norm, err := rational(s.flags, "norm")
	if err != nil {
		return err
	}
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	return streamEach(s, records, func(record *importers.Record, index int, emit func(*output.Answer) bool) error {
		l, err := record.Lattice(s.ctx)
		if err != nil {
			return err
		}
		if l.HasStructure() {
			s.Warn(s.ignoresStructure(record))
		}
		for v, err := range invariants.ShortVectors(s.ctx, l, norm) {
			if err != nil {
				return record.Locate(err)
			}
			a := s.Start(index, 128)
			if row := output.AppendMatrix(nil, v.Coords); a.JSON {
				a.Rational("norm", v.Norm)
				a.Key("vector")
				a.Text = append(a.Text, row[1:len(row)-1]...)
			} else {
				a.Line(fmt.Sprintf("#%-6d norm %-4s %s", index, v.Norm.RatString(), row[1:len(row)-1]))
			}
			if !emit(&a) {
				break
			}
		}
		return nil
	})
}
