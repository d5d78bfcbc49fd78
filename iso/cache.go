package iso

import (
	"context"

	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/direct"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/lattice"
)

// A Cache takes a small lattice to a class that it has met before, without the
// general solver. Values of T stand for the classes. It keeps at most 32 MB of
// matrices. The zero value is empty and safe for concurrent use.
type Cache[T any] struct{ small direct.Cache[T] }

// Find returns the class of l, and a transform from l to the class's representative.
//
// Unless it has the class and has verified a transform, it returns the class or error
// that classify gives. The transform of a small lattice is even then the one that the
// cache would give, so results do not depend on what it holds. A nil Cache gives these
// transforms too, and remembers nothing.
//
// representative is called only for a small lattice, after classify has succeeded.
func (c *Cache[T]) Find(ctx context.Context, l *lattice.Lattice, classify func() (T, lattice.Matrix, error), representative func(T) *lattice.Lattice) (T, lattice.Matrix, error) {
	small := direct.Open((*form.Form)(l))
	if small == nil {
		return classify()
	}
	defer small.Close()
	key := small.Key() & rules.From(ctx).FingerprintMask
	if c != nil {
		if class, found := c.small.Find(small, key); found && form.WantsTransforms(ctx) {
			return class, lattice.Matrix(small.Transform()), nil
		} else if found {
			return class, lattice.Matrix{}, nil
		}
	}
	class, general, err := classify()
	if err != nil {
		return class, general, err
	}
	known := direct.Open((*form.Form)(representative(class)))
	if known == nil {
		return class, general, nil
	}
	defer known.Close()
	target := known.Target()
	if c != nil && len(target) > 0 {
		c.small.Add(key, target, class)
	}
	if form.WantsTransforms(ctx) && small.Match(target) {
		return class, lattice.Matrix(small.Transform()), nil
	}
	return class, general, nil
}
