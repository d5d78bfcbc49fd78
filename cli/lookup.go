package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

func lookupCommand() command {
	return command{
		name: "lookup", arguments: "INPUT...", group: mainGroup,
		summary: "say whether lattices are already known",
		about: `Looks in the catalogue and among the built-in lattices. With --json it also
gives the stored Gram matrix and the transform to it. Exits 1 if any is unknown.
With --only it writes just those inputs, as they were read.

Example:
  latcat lookup '[[2,-1],[-1,2]]'
  latcat lookup --only known --to gp E8`,
		flags: inputFlags(outputFlags(
			switchFlag("no-builtin", "leave the built-in lattices out"), upToScaleFlag(),
			textFlag("only", "write the inputs that are `STATUS`, known or unknown"),
		)...),
		run: runLookup,
	}
}

func runLookup(s *session) error {
	only, err := s.choice("only", string(catalog.Known), string(catalog.Unknown))
	if err == nil && only == "" && s.hasTarget() {
		err = errors.New("--to and --output go with --only")
	}
	if err != nil {
		return err
	}
	c, err := s.openWithBuiltins()
	if err != nil {
		return err
	}
	if only != "" {
		return filterInputs(s, c, catalog.Status(only))
	}
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	return c.LookupAll(s.ctx, records, s.printResults(func(a *output.Answer, r *catalog.Result) {
		if r.Err == nil && r.Status != catalog.Known {
			s.warnOfMissingCatalogue()
		}
		output.Lookup(a, r)
	}))
}

// filterInputs writes the inputs that have a status.
func filterInputs(s *session, c *catalog.Catalog, wanted catalog.Status) error {
	out, err := s.latticeOutput("jsonl")
	if err != nil {
		return err
	}
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	counts := statusCounts{}
	if err := c.LookupAll(s.ctx, records, func(results []catalog.Result) error {
		for _, r := range results {
			if counts[r.Status]++; r.Status != wanted {
				continue
			}
			l, _ := r.Record.Lattice(s.ctx)
			if err := out.Write(r.Record.Item(l)); err != nil {
				return r.Record.Locate(err)
			}
		}
		return s.reportTroubles(false)(results)
	}); err != nil {
		return err
	}
	s.StopProgress()
	if counts[catalog.Unknown] > 0 {
		s.Raise(output.No)
		s.warnOfMissingCatalogue()
	}
	summary := fmt.Sprintf("%d known, %d unknown", counts[catalog.Known], counts[catalog.Unknown])
	if left := counts[catalog.Pending] + counts[catalog.Rejected]; left > 0 {
		summary += fmt.Sprintf("; %d undecided or rejected, and not written", left)
	}
	err = cmp.Or(s.files.FinishLattices(s.ctx, out, counts[catalog.Known]+counts[catalog.Unknown], nil), s.Flush(0))
	s.Say(summary)
	return err
}
