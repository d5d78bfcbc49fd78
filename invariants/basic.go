package invariants

import (
	"context"
	"math/big"
	"sync"

	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/frame"
	"github.com/latcat/latcat/internal/zz"
	"github.com/latcat/latcat/lattice"
)

// Version numbers the algorithm behind fingerprints and canonical forms. Those
// of different versions must not be compared.
const Version = 1

// Basic holds the invariants by which lattices are looked up.
type Basic struct {
	Rank int
	Det  *big.Rat
	// Minimum is the least norm of a non-zero vector; that of -G if G is negative definite.
	Minimum *big.Rat
	// Kissing counts the vectors of that norm, both v and -v.
	Kissing int
	// Fingerprint hashes the above, and the inner products among a generating
	// set of short vectors. It seldom agrees for two classes, even in one genus.
	Fingerprint uint64
}

var frames = sync.Pool{New: func() any { return new(frame.Frame) }}

// inFrame runs work on the analysis of l.
func inFrame(ctx context.Context, l *lattice.Lattice, work func(*zz.Space, *frame.Frame) error) error {
	f, _ := frames.Get().(*frame.Frame)
	defer frames.Put(f)
	defer f.Trim()
	return form.Compute(ctx, func(s *zz.Space) error {
		f.Load(s, (*form.Form)(l))
		return work(s, f)
	})
}

func basicOf(f *frame.Frame) Basic {
	l := (*lattice.Lattice)(f.Form)
	return Basic{Rank: l.Rank(), Det: l.Det(), Minimum: f.Minimum(), Kissing: f.Set.Kissing, Fingerprint: f.Fingerprint()}
}

// Of returns the basic invariants of l.
func Of(ctx context.Context, l *lattice.Lattice) (basic Basic, err error) {
	err = inFrame(ctx, l, func(_ *zz.Space, f *frame.Frame) error {
		basic = basicOf(f)
		return nil
	})
	return basic, err
}
