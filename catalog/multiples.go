package catalog

import (
	"context"
	"math/big"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// storedMultiples returns the stored classes that may be multiples of a lattice.
func (c *Catalog) storedMultiples(ctx context.Context, l *lattice.Lattice, p *iso.Prepared) ([]*store.Record, error) {
	return c.candidates(ctx, shapeOf((*form.Form)(l), p.Fingerprint()), sameShape)
}

// builtinMultiples is storedMultiples for the built-in classes, unless those are left out.
func (c *Catalog) builtinMultiples(l *lattice.Lattice, p *iso.Prepared) []*store.Record {
	if c.options.NoBuiltin {
		return nil
	}
	return similarBuiltins((*form.Form)(l), p.Fingerprint())
}

// scaleTo returns the factor that gives a lattice the scale of a class.
func scaleTo(l *lattice.Lattice, r *store.Record) *big.Rat {
	return new(big.Rat).Quo((*lattice.Lattice)(r.Form).Scale(), l.Scale())
}

// matchMultiple returns the candidate that is the simplest multiple of a lattice, or nil if
// none is a multiple. The transform takes that multiple of the lattice to it.
func matchMultiple(l *lattice.Lattice, p *iso.Prepared, candidates []*store.Record) (*store.Record, lattice.Matrix, error) {
	slices.SortStableFunc(candidates, func(a, b *store.Record) int { return height(scaleTo(l, a)).Cmp(height(scaleTo(l, b))) })
	f := (*form.Form)(l)
	for _, r := range candidates {
		rescaled := iso.Restore(classid.Stored{Canonical: r.Form.AtScale(f.Scale()), Version: r.IDVersion}, r.Route)
		if u, matches, err := p.Match(rescaled); matches || err != nil {
			return r, u, err
		}
	}
	return nil, lattice.Matrix{}, nil
}

// height is least for the factors 1 and -1, then ±1/2 and ±2, and so on.
func height(factor *big.Rat) *big.Int {
	size := new(big.Int).Abs(factor.Num())
	h := new(big.Int).Mul(size, factor.Denom())
	h.Lsh(h.Add(h, size), 1)
	return h.SetBit(h, 0, uint(1-factor.Sign())/2)
}
