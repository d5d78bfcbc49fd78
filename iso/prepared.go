package iso

import (
	"context"
	"math/big"
	"sync"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/lattice"
)

// A Prepared is a lattice that has been reduced and has had its short vectors
// listed, once for all the questions that follow. They share one budget. It
// serves one goroutine, and holds memory until it is closed. Once a question has run
// out of budget, every later one returns the same error.
type Prepared struct {
	work *workspace // nil once closed
	err  error      // once set, the answer to every question
	// sheet is filled in by Close. It is nil unless claims about the lattice are to be checked.
	sheet *factsheet.Sheet

	// These outlast Close.
	form        *form.Form
	minimum     zz.Int // of the primitive form
	kissing     int
	fingerprint uint64
}

type workspace struct {
	space  zz.Space
	solver solver.Solver
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Prepare readies a lattice for questions, all of which run under ctx. The caller
// must close the result.
func Prepare(ctx context.Context, l *lattice.Lattice) (*Prepared, error) {
	return prepare(ctx, l, (*solver.Solver).Load)
}

func prepare(ctx context.Context, l *lattice.Lattice, load func(*solver.Solver, *zz.Space, *rules.Rules, *form.Form)) (*Prepared, error) {
	w, _ := workspaces.Get().(*workspace)
	w.space.Release(zz.Mark{})
	w.space.Start(ctx)
	p := &Prepared{work: w}
	err := p.do(func(v *solver.Solver) { load(v, &w.space, rules.From(ctx), (*form.Form)(l)) })
	if err != nil {
		p.Close()
		return nil, err
	}
	f := w.solver.Lattice()
	p.form, p.minimum, p.kissing, p.fingerprint = f.Form, f.Set.Minimum, f.Set.Kissing, f.Fingerprint()
	p.sheet = factsheet.Of(ctx, (*form.Form)(l))
	return p, nil
}

// Close gives back the memory. Results already returned stay valid, and Minimum,
// Kissing and Fingerprint still answer. The other methods return [ErrClosed].
func (p *Prepared) Close() {
	if w := p.work; w != nil {
		if p.sheet != nil {
			p.sheet.Fill(p.Minimum(), p.kissing, &w.solver, p.err)
		}
		w.space.Stop()
		w.solver.Trim()
		workspaces.Put(w)
		p.work, p.err = nil, ErrClosed
	}
}

// do runs a question unless an earlier one failed, and returns the first failure.
func (p *Prepared) do(question func(v *solver.Solver)) error {
	if p.err == nil && p.work == nil {
		return ErrClosed
	}
	if p.err == nil {
		p.ask(question)
	}
	return p.err
}

func (p *Prepared) ask(question func(v *solver.Solver)) {
	defer budget.Catch(&p.err)
	question(&p.work.solver)
}

// Minimum returns the least norm of a non-zero vector; that of -G if G is negative definite.
func (p *Prepared) Minimum() *big.Rat {
	num, den := p.form.Scale()
	return zz.Ratio(p.minimum.Mul(num.Abs()), den)
}

// Kissing returns the number of minimal vectors, counting v and -v.
func (p *Prepared) Kissing() int { return p.kissing }

// Fingerprint returns the value of [invariants.Basic].Fingerprint.
func (p *Prepared) Fingerprint() uint64 { return p.fingerprint }

// Version returns the version in the id of the lattice's class. That takes far less than Class.
func (p *Prepared) Version() (version int, err error) {
	err = p.do(func(v *solver.Solver) { version = v.Version() })
	return version, err
}

// Group returns the automorphism group.
func (p *Prepared) Group() (group Group, err error) {
	err = p.do(func(v *solver.Solver) {
		order, generators := v.Group()
		group = newGroup(order.Big(), generators)
		p.sheet.NoteOrder(group.Order)
	})
	return group, err
}

// Class returns the lattice's class, and the transform that takes the lattice
// to its canonical form.
func (p *Prepared) Class() (class Class, u lattice.Matrix, err error) {
	err = p.do(func(v *solver.Solver) {
		solved, transform := v.Class()
		class, u = Restore(solved.Stored, solved.Route), lattice.Matrix(transform)
		class.Order = solved.Order.Big()
		p.sheet.NoteOrder(class.Order)
	})
	return class, u, err
}

// Match reports whether the lattice is in a class, and if so gives a transform
// that takes it to class.Canonical. If the solver made the class, that is the
// transform that Class would give, and a match usually follows the class's route
// and computes no group.
func (p *Prepared) Match(class Class) (u lattice.Matrix, matches bool, err error) {
	if class.Canonical == nil {
		return u, false, form.Errorf(lattice.ErrArgument, "iso: the class has no lattice")
	}
	err = p.do(func(v *solver.Solver) {
		target := (*form.Form)(class.Canonical)
		var found form.Matrix
		found, matches = v.Match(target, class.Route)
		if !matches && !class.isSolved() {
			found, matches = v.MatchAnyBasis(target)
		}
		u = lattice.Matrix(found)
	})
	return u, matches, err
}
