package invariants

import (
	"context"
	"math/big"
	"sync"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver"
	"github.com/latcat/latcat/internal/solver/analysis"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/lattice"
)

// Version is the version of nearly all fingerprints and ids, and of all those of
// the first release. A class whose fingerprint or canonical form has changed since
// then has a higher one, which is in [Basic].Version and in its id.
const Version = 1

// Basic holds the invariants by which lattices are looked up.
type Basic struct {
	// Rank is the number of basis vectors.
	Rank int
	// Det is the determinant of the Gram matrix, with its sign.
	Det *big.Rat
	// Minimum is the least norm of a non-zero vector; that of -G if G is negative definite.
	Minimum *big.Rat
	// Kissing counts the vectors of that norm, both v and -v.
	Kissing int
	// Fingerprint hashes the above, and the inner products among a generating
	// set of short vectors. It seldom agrees for two classes, even in one genus.
	Fingerprint uint64
	// Version is that of the fingerprint. A fingerprint of version 1 is the one that
	// the first release computes.
	Version int
}

var solvers = sync.Pool{New: func() any { return new(solver.Solver) }}

// analyse runs work on the analysis of l, which is valid only until work returns.
func analyse(ctx context.Context, l *lattice.Lattice, work func(*zz.Space, *analysis.Lattice) error) error {
	v, _ := solvers.Get().(*solver.Solver)
	defer solvers.Put(v)
	defer v.Trim()
	return form.Compute(ctx, func(s *zz.Space) error {
		v.Load(s, rules.From(ctx), (*form.Form)(l))
		if err := work(s, v.Lattice()); err != nil {
			return err
		}
		if sheet := factsheet.Of(ctx, (*form.Form)(l)); sheet != nil {
			sheet.Fill(v.Lattice().Minimum(), v.Lattice().Set.Kissing, v, nil)
		}
		return nil
	})
}

func basicOf(f *analysis.Lattice) Basic {
	l := (*lattice.Lattice)(f.Form)
	return Basic{Rank: l.Rank(), Det: l.Det(), Minimum: f.Minimum(), Kissing: f.Set.Kissing, Fingerprint: f.Fingerprint(), Version: f.Set.Novelty.Version()}
}

// Of returns the basic invariants of l.
func Of(ctx context.Context, l *lattice.Lattice) (basic Basic, err error) {
	err = analyse(ctx, l, func(_ *zz.Space, f *analysis.Lattice) error {
		basic = basicOf(f)
		return nil
	})
	return basic, err
}
