package lattice

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/neighbour"
)

// ErrNoNeighbour means that a long random search found no neighbour in the genus.
// That happens only in small rank.
var ErrNoNeighbour = errors.New("no neighbour in the genus was found")

// neighbourTries bounds the lines modulo 2 whose neighbour has the wrong parity,
// and the primes that are tried.
const neighbourTries = 200

// RandomNeighbour returns a random Kneser p-neighbour of l in its genus, in a
// reduced basis. p must be a prime below 2^15 that does not divide the determinant
// of l.Primitive(). If it is 0, the least that has neighbours is taken.
func (l *Lattice) RandomNeighbour(ctx context.Context, p int, source rand.Source) (found *Lattice, err error) {
	if !l.form().IsPlain() {
		return nil, fmt.Errorf("%w: neighbours are of plain lattices", ErrStructure)
	}
	if p != 0 && !neighbour.Usable(l.form(), p) {
		return nil, form.Errorf(ErrArgument, "%d is not a prime below %d that is coprime to the determinant", p, neighbour.MaxPrime)
	}
	random := rand.New(source)
	err = form.Compute(ctx, func(s *zz.Space) error {
		if p != 0 {
			found = l.neighbourAt(s, p, random)
		}
		for q, tries := 2, 0; p == 0 && found == nil && l.Rank() > 1 && q < neighbour.MaxPrime && tries < neighbourTries; q++ {
			if neighbour.Usable(l.form(), q) {
				found, tries = l.neighbourAt(s, q, random), tries+1
			}
		}
		if found == nil {
			return ErrNoNeighbour
		}
		return nil
	})
	return found, err
}

// neighbourAt returns a random p-neighbour in the genus, or nil if it finds none.
func (l *Lattice) neighbourAt(s *zz.Space, p int, random *rand.Rand) *Lattice {
	defer s.Release(s.Mark())
	quadric := neighbour.New(s, l.form(), p)
	for range neighbourTries {
		line := quadric.RandomLine(random)
		if line == nil {
			break
		}
		f := quadric.Neighbour(line, random)
		if f != nil {
			gram := f.Primitive().Clone()
			reduce.LLL(s, gram, s.Identity(l.Rank()), 0)
			return (*Lattice)(f.Rebased(gram))
		}
	}
	return nil
}
