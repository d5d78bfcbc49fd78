package kneser

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/genus"
	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/internal/genera/neighbour"
	"github.com/latcat/latcat/internal/ordered"
)

// A Classifier sorts forms into isometry classes, for which values of C stand. It
// must be safe for concurrent use. Where it gives up, the error wraps budget.ErrUndecided.
type Classifier[C comparable] interface {
	// Classify returns equal values exactly for isometric forms.
	Classify(ctx context.Context, f *form.Form) (C, error)
	// Describe returns a reduced form in the class, which depends on the class
	// alone, and the order of its automorphism group.
	Describe(class C) (representative *form.Form, order zz.Int)
	// Generators returns generators of the automorphism group, which act on columns.
	Generators(ctx context.Context, f *form.Form) ([]form.Matrix, error)
}

// ErrTwoGenera means that a class is not in the genus of the first seed.
var ErrTwoGenera = errors.New("the lattices are in two genera")

// classesPerTimeout scales the patience of a search: the last class takes about as many
// neighbours to meet as there are classes.
const classesPerTimeout = 1000

// Enumerate finds every class in the genus of the seeds, of which there must be at
// least one. It hands emit the new classes, those of the seeds first, in an order
// that depends on the seeds alone; seeds of two genera fail before it hands over any.
// If the time budget of one lattice passes without a new class, once for each
// classesPerTimeout classes found, the error wraps budget.ErrTimeout, and the reasons for
// which any neighbours were left undecided meanwhile.
func Enumerate[C comparable](ctx context.Context, classifier Classifier[C], seeds []wire.PackedForm, emit func([]C, masscheck.Coverage) error) error {
	s := &search[C]{classifier: classifier, genera: genus.Cache{}, numbers: map[C]int{}, emit: emit}
	first := seeds[0].Unpack()
	g, err := s.genera.Of(ctx, first)
	if err != nil {
		return err
	}
	s.coverage = masscheck.Coverage{Genus: g.Symbol(), Found: new(big.Rat)}
	for _, seed := range seeds[1:] {
		if err := cmp.Or(ctx.Err(), s.checkGenus(ctx, seed.Unpack())); err != nil {
			return err
		}
	}
	s.coverage.Mass, err = g.Mass(ctx)
	if err != nil {
		return err
	}
	s.plan = neighbour.NewPlan(first)
	if err := s.admitSeeds(ctx, seeds); err != nil {
		return err
	}
	if len(s.classes) > 1 {
		s.plan.Resume()
	}
	timeout := budget.From(ctx).Timeout()
	for !s.coverage.Complete() {
		if timeout > 0 && time.Since(s.lastFound)/time.Duration(max(1, len(s.classes)/classesPerTimeout)) > timeout {
			return s.errStalled()
		}
		if err := s.round(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *search[C]) errStalled() error {
	err := fmt.Errorf("the genus is not complete, and no new class turned up: %w", budget.ErrTimeout)
	if causes := s.skipped.Err(); causes != nil {
		return fmt.Errorf("%w; some neighbours were passed over because %w", err, causes)
	}
	return err
}

// A search is one enumeration. Threads only classify; all its state changes in admit
// and between rounds.
type search[C comparable] struct {
	classifier Classifier[C]
	genera     genus.Cache
	plan       *neighbour.Plan
	classes    []C       // in the order of the plan's numbers
	numbers    map[C]int // the places in classes
	coverage   masscheck.Coverage
	lastFound  time.Time
	skipped    budget.Causes // of the visits since then that gave up
	emit       func([]C, masscheck.Coverage) error
}

// An outcome is the classes that one task met, or an error that ends the search.
type outcome[C comparable] struct {
	classes []C
	gaveUp  error // why the task met no more, if it was undecided
	err     error
}

func (s *search[C]) admitSeeds(ctx context.Context, seeds []wire.PackedForm) error {
	return ordered.Map(ctx, slices.Values(seeds), func(ctx context.Context, _ int, seed wire.PackedForm) outcome[C] {
		class, err := s.classifier.Classify(ctx, seed.Unpack())
		return outcome[C]{classes: []C{class}, err: err}
	}, func(outcomes []outcome[C]) error { return s.admit(ctx, outcomes) })
}

// errComplete ends a round early.
var errComplete = errors.New("the genus is complete")

// round makes the visits that the plan asks for. They depend only on what earlier
// rounds found, and are admitted in order, so threads change nothing.
func (s *search[C]) round(ctx context.Context) error {
	visits, err := s.plan.Next(ctx, new(big.Rat).Sub(s.coverage.Mass, s.coverage.Found))
	if err != nil {
		return err
	}
	known := s.classes // admit appends to the field while the threads read
	err = ordered.Map(ctx, slices.Values(visits), func(ctx context.Context, _ int, v neighbour.Visit) outcome[C] {
		return s.visit(ctx, known[v.Class], v)
	}, func(outcomes []outcome[C]) error {
		err := s.admit(ctx, outcomes)
		if err == nil && s.coverage.Complete() {
			return errComplete
		}
		return err
	})
	if errors.Is(err, errComplete) {
		return nil
	}
	return err
}

// visit returns the classes of some neighbours, up to the first that is undecided.
func (s *search[C]) visit(ctx context.Context, from C, v neighbour.Visit) (met outcome[C]) {
	f, _ := s.classifier.Describe(from)
	var neighbours []*form.Form
	group, err := s.classifier.Generators(ctx, f)
	if err == nil {
		neighbours, err = v.Neighbours(ctx, f, group)
	}
	if err != nil && !errors.Is(err, budget.ErrUndecided) {
		return outcome[C]{err: err}
	}
	met.gaveUp = err
	for _, next := range neighbours {
		class, err := s.classifier.Classify(ctx, next)
		if errors.Is(err, budget.ErrUndecided) || ctx.Err() != nil {
			met.gaveUp = err
			break
		}
		if err != nil {
			return outcome[C]{err: err}
		}
		met.classes = append(met.classes, class)
	}
	return met
}

// admit counts the classes that are new, and emits them.
func (s *search[C]) admit(ctx context.Context, outcomes []outcome[C]) error {
	before := len(s.classes)
	for _, met := range outcomes {
		if met.err != nil {
			return met.err
		}
		if met.gaveUp != nil {
			s.skipped.Add(met.gaveUp)
		}
		for _, class := range met.classes {
			if number, known := s.numbers[class]; known {
				s.plan.Met(number)
			} else if err := s.add(ctx, class); err != nil {
				return err
			}
		}
	}
	if err := s.coverage.Check(); err != nil || len(s.classes) == before {
		return err
	}
	err := s.emit(slices.Clone(s.classes[before:]), s.coverage)
	s.lastFound = time.Now() // the time that emit takes is not the search's
	s.skipped = budget.Causes{}
	return err
}

// checkGenus fails unless f is in the genus that is being listed.
func (s *search[C]) checkGenus(ctx context.Context, f *form.Form) error {
	g, err := s.genera.Of(ctx, f)
	if err != nil {
		return err
	}
	if g.Symbol() != s.coverage.Genus {
		return fmt.Errorf("%w, %s and %s; enumerate one at a time", ErrTwoGenera, s.coverage.Genus, g.Symbol())
	}
	return nil
}

// add enters a new class, after it has checked its genus.
func (s *search[C]) add(ctx context.Context, class C) error {
	f, order := s.classifier.Describe(class)
	if err := s.checkGenus(ctx, f); err != nil {
		return err
	}
	s.numbers[class] = len(s.classes)
	s.classes = append(s.classes, class)
	s.plan.Add(order)
	s.coverage.Classes, s.coverage.Found = len(s.classes), new(big.Rat).Add(s.coverage.Found, zz.Ratio(zz.One, order))
	return nil
}
