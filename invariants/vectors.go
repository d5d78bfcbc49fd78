package invariants

import (
	"context"
	"iter"
	"maps"
	"math/big"
	"slices"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// A Vector is a vector of a lattice.
type Vector struct {
	// Coords is one row: the coordinates in the lattice's own basis.
	Coords lattice.Matrix
	// Norm is positive, like a minimum.
	Norm *big.Rat
}

// A Shell is one term of a theta series.
type Shell struct {
	// Norm is positive, like a minimum.
	Norm *big.Rat
	// Count is the number of vectors of that norm, both v and -v.
	Count int
}

// A ball is a reduced basis of a lattice's primitive form, with a bound on the norm there.
type ball struct {
	gram, basis zz.Mat
	bound       zz.Int // 0 if the ball holds no vector
}

// ballOf returns the ball up to a norm of l, which is the minimum if it is nil.
func ballOf(s *zz.Space, l *lattice.Lattice, norm *big.Rat) (b ball) {
	f := (*form.Form)(l)
	if num, den := f.Scale(); norm != nil {
		b.bound, _ = zz.FromBig(norm.Num()).Mul(den).DivMod(zz.FromBig(norm.Denom()).Mul(num.Abs()))
		if b.bound.Sign() <= 0 {
			return ball{}
		}
	}
	b.gram, b.basis = s.Copy(f.Primitive()), s.Identity(f.Rank())
	reduce.Basis(s, b.gram, b.basis)
	if !enum.IsEndless(b.gram, b.bound) {
		reduce.Strengthen(s, b.gram, b.basis, b.bound)
	}
	if norm == nil {
		b.bound = new(enum.Finder).Minimum(s, b.gram)
	}
	return b
}

func scaledNorm(l *lattice.Lattice, norm zz.Int) *big.Rat {
	num, den := (*form.Form)(l).Scale()
	return zz.Ratio(norm.Mul(num.Abs()), den)
}

// ShortVectors yields the non-zero vectors of norm at most bound, one of each ±
// pair, in no particular order and in constant memory. A nil bound is the
// minimum. An error comes last.
func ShortVectors(ctx context.Context, l *lattice.Lattice, bound *big.Rat) iter.Seq2[Vector, error] {
	return func(yield func(Vector, error) bool) {
		wanted := true
		err := form.Compute(ctx, func(s *zz.Space) error {
			b := ballOf(s, l, bound)
			enum.Within(s, b.gram, b.bound, func(x []int32, norm zz.Int) bool {
				coords := zz.NewMat(1, l.Rank())
				zz.Combine(coords.E, x, b.basis)
				s.Tick(1000)
				wanted = yield(Vector{lattice.Matrix(form.Integer(coords)), scaledNorm(l, norm)}, nil)
				return wanted
			})
			return nil
		})
		if err != nil && wanted {
			yield(Vector{}, err)
		}
	}
}

// Theta returns the non-zero terms of the theta series after the constant one,
// up to a norm, in order. A nil bound is the minimum. One that is some 2^60 times the
// minimum is refused as undecided.
func Theta(ctx context.Context, l *lattice.Lattice, bound *big.Rat) (series []Shell, err error) {
	type shell struct {
		norm  zz.Int
		count int
	}
	shells := map[string]*shell{}
	err = form.Compute(ctx, func(s *zz.Space) error {
		b := ballOf(s, l, bound)
		if enum.IsEndless(b.gram, b.bound) {
			return enum.ErrTooMany
		}
		counts := enum.Count(s, b.gram, b.bound)
		for norm, pairs := range counts {
			if pairs > 0 {
				s.Reserve(100)
				series = append(series, Shell{scaledNorm(l, zz.Of(int64(norm))), 2 * int(pairs)})
			}
		}
		if counts != nil {
			return nil
		}
		var key []byte
		enum.Within(s, b.gram, b.bound, func(_ []int32, norm zz.Int) bool {
			key = norm.Append(key[:0])
			found := shells[string(key)]
			if found == nil {
				s.Reserve(300 + 3*len(key))
				found = &shell{norm: norm}
				shells[string(key)] = found
			}
			found.count += 2
			return true
		})
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, found := range slices.SortedFunc(maps.Values(shells), func(a, b *shell) int { return a.norm.Cmp(b.norm) }) {
		series = append(series, Shell{scaledNorm(l, found.norm), found.count})
	}
	return series, nil
}
