package catalog

import (
	"context"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/lattice"
)

// Plain returns the class of a lattice without its structure: as it is stored or built in,
// or else without a label.
func (c *Catalog) Plain(ctx context.Context, l *lattice.Lattice) (*Class, error) {
	if err := checkLattices(l); err != nil {
		return nil, err
	}
	class, err := solved.Afresh(ctx, l.Plain())
	if err != nil {
		return nil, err
	}
	switch stored, err := c.storedAs(ctx, class); {
	case err != nil:
		return nil, err
	case stored != nil:
		return classOf(stored), nil
	}
	if class.Names = builtinNames(class); class.Names != nil && !c.options.NoBuiltin {
		return builtinClass(class), nil
	}
	return classOf(class), nil
}
