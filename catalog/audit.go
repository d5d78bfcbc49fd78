package catalog

import (
	"context"
	"math/big"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Audit computes whatever a record's table claims, and describes each claim that
// is wrong. With an error it returns the disputes that it found before. Import,
// Dedup and the lookups do this themselves.
func Audit(ctx context.Context, record *importers.Record) (disputes []string, err error) {
	if record == nil {
		return nil, errNoLattice
	}
	claims, stated := record.Claims()
	if !stated {
		return nil, nil
	}
	l, err := record.Lattice(ctx)
	if err != nil {
		return nil, err
	}
	f := (*form.Form)(l)
	if factsheet.Of(ctx, f) == nil {
		ctx = factsheet.Open(ctx, f, claims.Order != nil)
	}
	sheet := factsheet.Of(ctx, f)
	err = complete(ctx, sheet, l, claims)
	known := importers.Facts{Minimum: sheet.Minimum, Kissing: sheet.Kissing, Order: sheet.Order}
	if claims.Det != nil {
		known.Det = l.Det()
	}
	return record.Disputes(known), err
}

// complete computes what is claimed of l and is not yet on its sheet, which is in ctx.
func complete(ctx context.Context, sheet *factsheet.Sheet, l *lattice.Lattice, claims importers.Facts) error {
	if sheet.LacksOrder() {
		if _, err := iso.Aut(ctx, l); err != nil {
			return err
		}
	}
	// The shortcut for the groups of small lattices gives neither of these.
	if sheet.Minimum == nil && (claims.Minimum != nil || claims.Kissing != nil) {
		p, err := iso.Prepare(ctx, l)
		if err != nil {
			return err
		}
		p.Close()
	}
	return sheet.Err
}

// auditPrepared is Audit for a record whose lattice l is open as p. What it cannot
// check within the budget of p stays unchecked.
func auditPrepared(record *importers.Record, l *lattice.Lattice, p *iso.Prepared) []string {
	claims, stated := record.Claims()
	if !stated {
		return nil
	}
	known := importers.Facts{Det: l.Det(), Minimum: p.Minimum(), Kissing: big.NewRat(int64(p.Kissing()), 1)}
	if claims.Order != nil {
		if group, err := p.Group(); err == nil {
			known.Order = new(big.Rat).SetInt(group.Order)
		}
	}
	return record.Disputes(known)
}
