package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"

	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

func isoCommand() command {
	return command{
		name: "iso", arguments: "A B", group: latticeGroup,
		summary: "decide whether two lattices are isometric",
		about: `Gives a transform U with U^T A U = B, or the reason why there is none. If A and
B hold several lattices, the i-th is compared with the i-th. Exits 1 if any
pair is not isometric.

Example:
  latcat iso '[[2,-1],[-1,2]]' '[[2,1],[1,2]]'`,
		flags: inputFlags(engineFlags(upToScaleFlag())...),
		run:   runIso,
	}
}

// A pair is the i-th records of two inputs. One is nil if its input has run out.
type pair struct{ a, b *importers.Record }

func (p pair) Size() (size int) {
	for _, record := range [2]*importers.Record{p.a, p.b} {
		if record != nil {
			size += record.Size()
		}
	}
	return size
}

func (p pair) lattices(ctx context.Context) (a, b *lattice.Lattice, err error) {
	if p.a == nil || p.b == nil {
		return nil, nil, cmp.Or(p.a, p.b).Locate(errors.New("the other input has no lattice left to compare this with"))
	}
	if a, err = p.a.Lattice(ctx); err == nil {
		b, err = p.b.Lattice(ctx)
	}
	return a, b, err
}

// zip ends with the first record that has no partner.
func zip(as, bs iter.Seq[*importers.Record]) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		next, stop := iter.Pull(bs)
		defer stop()
		for a := range as {
			if b, _ := next(); !yield(pair{a, b}) || b == nil {
				return
			}
		}
		if b, more := next(); more {
			yield(pair{nil, b})
		}
	}
}

func (s *session) twoArguments() (a, b string, err error) {
	a, b = s.flags.Args().Get(0), s.flags.Args().Get(1)
	if s.flags.NArg() != 2 {
		err = fmt.Errorf(`give two inputs, A and B; see "%s --help"`, s.flags.Command.HelpName)
	} else if a == "-" && b == "-" {
		err = errors.New("only one of A and B can be standard input")
	}
	return a, b, err
}

func runIso(s *session) error {
	first, second, err := s.twoArguments()
	if err != nil {
		return err
	}
	options, err := s.readOptions()
	if err != nil {
		return err
	}
	as, err := s.inputs([]string{first})
	if err != nil {
		return err
	}
	if err := s.spareInputs([]string{second}, options); err != nil {
		return err
	}
	c, pairs := comparer{upToScale: options.UpToScale}, zip(as, s.source(second, options))
	if c.engine, err = s.engine(); err != nil {
		return err
	}
	if s.flags.Bool("all") {
		return s.listAll(c.engine, pairs)
	}
	return ordered.Map(s.ctx, pairs, func(ctx context.Context, position int, p pair) output.Answer {
		a := s.Start(position+1, 160)
		if err := c.compare(ctx, p, position+1, &a); err != nil {
			a.Refuse(err)
		}
		return a
	}, s.PrintAll)
}

// A comparer holds the flags of iso.
type comparer struct {
	engine
	upToScale bool
}

func (c comparer) compare(ctx context.Context, p pair, index int, a *output.Answer) error {
	first, second, err := p.lattices(ctx)
	if err != nil {
		return err
	}
	ctx = expectAudit(expectAudit(ctx, p.a, first), p.b, second)
	verdict, err := c.isometry(ctx, first, second)
	if err != nil {
		return p.a.Locate(err)
	}
	var scale *big.Rat
	if c.upToScale {
		scale = new(big.Rat).Quo(p.a.Factor(), p.b.Factor())
	}
	composeVerdict(a, index, verdict, scale)
	remarks := output.Answer{}
	remarks.Audit(ctx, p.a)
	remarks.Audit(ctx, p.b)
	a.Warnings = remarks.Warnings
	return nil
}

// composeVerdict also gives the scale s, if there is one, with s·UᵀAU = B.
func composeVerdict(a *output.Answer, index int, verdict iso.Verdict, scale *big.Rat) {
	if !verdict.Isometric {
		a.Outcome = output.No
	}
	switch {
	case a.JSON && verdict.Isometric:
		a.Boolean("isometric", true)
		if a.Matrix("transform", verdict.Transform); scale != nil {
			a.Rational("scale", scale)
		}
	case a.JSON:
		a.Boolean("isometric", false)
		a.Str("reason", verdict.Reason)
	case verdict.Isometric && scale != nil:
		a.Line(fmt.Sprintf("#%-6d isometric once A is scaled by %s, by %v", index, scale.RatString(), verdict.Transform))
	case verdict.Isometric:
		a.Line(fmt.Sprintf("#%-6d isometric, by %v", index, verdict.Transform))
	default:
		a.Line(fmt.Sprintf("#%-6d not isometric: %s", index, verdict.Reason))
	}
}
