package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/iso/havivregev"
	"github.com/latcat/latcat/lattice"
)

// An engine is one of the two solvers.
type engine struct {
	aut      func(context.Context, *lattice.Lattice) (iso.Group, error)
	isometry func(ctx context.Context, a, b *lattice.Lattice) (iso.Verdict, error)
	all      func(ctx context.Context, a, b *lattice.Lattice) iter.Seq2[lattice.Matrix, error]
}

func engineFlags(own ...urfave.Flag) []urfave.Flag {
	return append(own,
		switchFlag("all", "list every isometry, each once"), limitFlag(), properFlag(),
		textFlag("engine", "solve with `NAME`: default, or haviv-regev, which is slow but independent"),
	)
}

func (s *session) engine() (engine, error) {
	if s.flags.IsSet("limit") && !s.flags.Bool("all") {
		return engine{}, errors.New("--limit goes with --all")
	}
	switch name := s.flags.String("engine"); name {
	case "", "default":
		return engine{iso.Aut, iso.Isometry, iso.All}, nil
	case "haviv-regev":
		return engine{autByHavivRegev, havivregev.Isometry, havivregev.All}, nil
	default:
		return engine{}, fmt.Errorf("unknown engine %q; use default or haviv-regev", name)
	}
}

// autByHavivRegev keeps the order for the audit of claims, as iso.Aut does.
func autByHavivRegev(ctx context.Context, l *lattice.Lattice) (iso.Group, error) {
	group, err := havivregev.Aut(ctx, l)
	if err == nil {
		factsheet.Of(ctx, (*form.Form)(l)).NoteOrder(group.Order)
	}
	return group, err
}

// listAll prints the isometries of each pair in turn.
func (s *session) listAll(e engine, pairs iter.Seq[pair]) error {
	return streamEach(s, pairs, func(p pair, index int, emit func(*output.Answer) bool) error {
		a, b, err := p.lattices(s.ctx)
		if err != nil {
			return err
		}
		found := false
		for u, err := range e.all(s.ctx, a, b) {
			if found = true; err != nil {
				return p.a.Locate(err)
			}
			line := s.Start(index, 128)
			if s.JSON {
				line.Matrix("transform", u)
			} else {
				line.Line(u.String())
			}
			if !emit(&line) {
				break
			}
		}
		if !found {
			s.Raise(output.No)
			s.Warn(fmt.Sprintf("#%d: the lattices are not isometric", index))
		}
		return nil
	})
}
