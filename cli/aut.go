package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

func autCommand() command {
	return command{
		name: "aut", arguments: "INPUT...", group: latticeGroup,
		summary: "compute automorphism groups",
		about: `Prints the order of each group, and its factors. With --json or --generators it also
gives generators U, with U^T G U = G in the basis of the input. With --to it writes the
groups for gap, gp, magma, mathematica, oscar or sage to load.

Example:
  latcat aut --generators '[[2,-1],[-1,2]]'
  latcat aut --to gap E8`,
		flags: inputFlags(engineFlags(
			switchFlag("generators", "print the generators too"),
			switchFlag("orbits", "give the orbits on the minimal vectors too"),
			textFlag("to", "write `FORMAT`: gap, gp, magma, mathematica, oscar, sage"), outputFlag(),
		)...),
		run: runAut,
	}
}

func runAut(s *session) error {
	e, err := s.engine()
	generators, withOrbits := s.flags.Bool("generators"), s.flags.Bool("orbits")
	switch all := s.flags.Bool("all"); {
	case err != nil:
		return err
	case all && (withOrbits || s.hasTarget()) || withOrbits && s.hasTarget():
		return errors.New("--all, --orbits, and --to or --output do not go together")
	case all:
		return listAutomorphisms(s, e)
	case s.hasTarget():
		return writeGroups(s, e)
	}
	return s.answerInputs(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		group, err := e.aut(ctx, in.Value)
		var orbits []iso.Orbit
		if err == nil && withOrbits {
			orbits, err = orbitsOf(ctx, in.Value)
		}
		switch {
		case err != nil:
			return err
		case a.JSON:
			rank := in.Value.Rank()
			a.Text = slices.Grow(a.Text, 96+3*rank*(rank+1)*len(group.Generators))
			a.Integer("aut_order", group.Order)
			output.List(a, "generators", group.Generators, output.AppendMatrix)
			a.Str("factored", group.FactoredOrder())
		default:
			a.Line(fmt.Sprintf("%s|Aut| %s", output.PaddedTitle(in.Index, in.Record), output.Factored(group.Order)))
			for i := 0; generators && i < len(group.Generators); i++ {
				a.Line("  " + group.Generators[i].String())
			}
		}
		addOrbits(a, orbits)
		return nil
	})
}

func orbitsOf(ctx context.Context, l *lattice.Lattice) ([]iso.Orbit, error) {
	p, err := iso.Prepare(ctx, l)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	return p.Orbits()
}

func addOrbits(a *output.Answer, orbits []iso.Orbit) {
	vector := func(orbit iso.Orbit) []byte {
		row := output.AppendMatrix(nil, orbit.Vector)
		return row[1 : len(row)-1]
	}
	if a.JSON && orbits != nil {
		output.List(a, "orbits", orbits, func(text []byte, orbit iso.Orbit) []byte {
			return fmt.Appendf(text, `{"size":%d,"vector":%s}`, orbit.Size, vector(orbit))
		})
		return
	}
	for _, orbit := range orbits {
		a.Line(fmt.Sprintf("  an orbit of %s, such as %s", output.Plural(orbit.Size, "minimal vector"), vector(orbit)))
	}
}

func writeGroups(s *session, e engine) error {
	to, err := s.target("gap")
	if err != nil {
		return err
	}
	w, err := importers.NewGroupWriter(to, to.Format)
	if err != nil {
		return fmt.Errorf("%w; --json prints JSON on standard output", err)
	}
	type solved struct {
		item  importers.Item
		group iso.Group
	}
	count := 0
	if err := rewrite(s, func(ctx context.Context, in input.Lattice) (solved, error) {
		group, err := e.aut(ctx, in.Value)
		item := in.Item(in.Value)
		item.Fields = []importers.Field{countField("index", in.Index)}
		return solved{item, group}, err
	}, func(r solved) error {
		count++
		return w.Write(r.item, r.group.Order, r.group.Generators)
	}); err != nil {
		return err
	}
	return cmp.Or(w.Close(), s.files.CommitResults(s.ctx, count, to.File))
}

func listAutomorphisms(s *session, e engine) error {
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	return s.listAll(e, func(yield func(pair) bool) {
		for record := range records {
			if !yield(pair{record, record}) {
				return
			}
		}
	})
}
