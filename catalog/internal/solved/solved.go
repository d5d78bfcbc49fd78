// Package solved turns what the solver finds into records, and records into what it matches against.
package solved

import (
	"context"
	"math/big"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Record returns a class as a record without a number.
func Record(class iso.Class, minimum *big.Rat, kissing int) *store.Record {
	canonical := (*form.Form)(class.Canonical)
	num, den := canonical.Scale()
	return &store.Record{
		State: store.Class, IDVersion: class.Version, Fingerprint: class.Fingerprint, Form: canonical, Route: class.Route,
		Minimum: zz.FromBig(minimum.Num()).Mul(den).Quo(num.Abs().Mul(zz.FromBig(minimum.Denom()))),
		Order:   zz.FromBig(class.Order), Kissing: kissing,
	}
}

// Class computes the class of a prepared lattice, and the transform to its canonical form.
func Class(p *iso.Prepared) (*store.Record, lattice.Matrix, error) {
	class, u, err := p.Class()
	if err != nil {
		return nil, u, err
	}
	return Record(class, p.Minimum(), p.Kissing()), u, nil
}

// Afresh computes the class of a lattice.
func Afresh(ctx context.Context, l *lattice.Lattice) (*store.Record, error) {
	p, err := iso.Prepare(ctx, l)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	r, _, err := Class(p)
	return r, err
}

// Target returns what the solver needs to match a lattice against a class.
func Target(r *store.Record) iso.Class { return iso.Restore(r.Solved(), r.Route) }
