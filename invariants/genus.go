package invariants

import (
	"context"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/genus"
	"github.com/latcat/latcat/lattice"
)

// A Genus is the lattices that are isometric over the reals and over the p-adic
// integers for every p. Only [GenusOf] makes one; the zero value is no genus.
type Genus struct{ local *genus.Genus }

// GenusOf returns the genus of l. It factors the determinant of l's primitive
// multiple, which may be undecided within the budget.
func GenusOf(ctx context.Context, l *lattice.Lattice) (g Genus, err error) {
	err = form.Compute(ctx, func(s *zz.Space) error {
		g.local = genus.Of(s, (*form.Form)(l), genus.Primes(s, (*form.Form)(l)))
		return nil
	})
	return g, err
}

// String returns the canonical Conway-Sloane symbol, such as II_2(3^-1). Two
// lattices are in one genus exactly if these are equal. That of the zero Genus is
// empty.
func (g Genus) String() string {
	if g.local == nil {
		return ""
	}
	return g.local.Symbol()
}

// Equal reports whether g and h are one genus. Sign and scale count, so G, 2G and -G
// are in three. The zero Genus equals only itself. The operator == does not compare
// genera; for the key of a map, use String.
func (g Genus) Equal(h Genus) bool { return g.String() == h.String() }

// MarshalText returns what String does, so in JSON a Genus is its symbol. To read
// that back, use a string.
func (g Genus) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// Mass returns the sum of 1/|Aut| over the classes in the genus. In even rank its
// time is in proportion to the square root of the determinant's square-free part. For the zero
// Genus the error wraps [lattice.ErrArgument].
func (g Genus) Mass(ctx context.Context) (mass *big.Rat, err error) {
	if g.local == nil {
		return nil, form.Errorf(lattice.ErrArgument, "the zero Genus has no mass; GenusOf makes a Genus")
	}
	return g.local.Mass(ctx)
}
