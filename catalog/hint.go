package catalog

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// hintTime keeps a hint from holding up an answer that is already certain.
const hintTime = 5 * time.Second

// hint returns an expression for an unknown lattice, in terms of known ones, or else a
// remark on how near the catalogue comes. It returns neither if it runs out of time. The
// solver has confirmed whatever it names.
func (c *Catalog) hint(ctx context.Context, l *lattice.Lattice) (expression, remark string) {
	ctx, cancel := context.WithTimeout(ctx, hintTime)
	defer cancel()
	if relative := c.relative(ctx, l); relative != "" {
		return relative, ""
	}
	if !(*form.Form)(l).IsPlain() {
		if plain := c.relative(ctx, l.Plain()); plain != "" {
			return "", "without its structure it is " + plain
		}
		return "", ""
	}
	if sum := c.asSum(ctx, l); sum != "" {
		return sum, ""
	}
	return "", c.sharing(ctx, l)
}

// mostRemarked is the most records among which classes are counted for a remark. The count
// reads the whole index, which would make the answer slower the larger the catalogue is.
const mostRemarked = 1 << 20

// sharing says how many stored classes have the invariants of l.
func (c *Catalog) sharing(ctx context.Context, l *lattice.Lattice) string {
	if header, err := c.viewer().Header(ctx); err != nil || header.Last > mostRemarked {
		return ""
	}
	basic, err := invariants.Of(ctx, l)
	if err != nil {
		return ""
	}
	count, err := c.Count(ctx, Query{Text: fmt.Sprintf("rank:%d det:%s min:%s kissing:%d", basic.Rank, basic.Det.RatString(), basic.Minimum.RatString(), basic.Kissing)})
	if err != nil {
		return ""
	}
	sharing := [...]string{"no stored class shares", "1 stored class shares", fmt.Sprint(count, " stored classes share")}[min(count, 2)]
	return sharing + " its rank, determinant, minimum and kissing number"
}

// relative describes l as a multiple of a known class, or of its dual.
func (c *Catalog) relative(ctx context.Context, l *lattice.Lattice) string {
	name, factor := c.multiple(ctx, l)
	if base, isDual := strings.CutSuffix(name, "*"); isDual && factor.Cmp(big.NewRat(1, 1)) != 0 {
		name = "the dual of " + base + ","
	}
	if name == "" {
		dual, err := l.Dual(ctx)
		if err != nil {
			return ""
		}
		name, factor = c.multiple(ctx, dual)
		if name == "" {
			return ""
		}
		name, factor = "the dual of "+name+",", factor.Inv(factor)
	}
	if factor.Cmp(big.NewRat(1, 1)) == 0 {
		return strings.TrimSuffix(name, ",")
	}
	return name + " scaled by " + factor.RatString()
}

// multiple returns a known class of which l is a multiple, and the factor.
func (c *Catalog) multiple(ctx context.Context, l *lattice.Lattice) (name string, factor *big.Rat) {
	p, err := iso.Prepare(ctx, l)
	if err != nil {
		return "", nil
	}
	defer p.Close()
	stored, _ := c.storedMultiples(ctx, l, p)
	best, _, err := matchMultiple(l, p, append(c.builtinMultiples(l, p), stored...))
	if best == nil || err != nil {
		return "", nil
	}
	factor = new(big.Rat).Inv(scaleTo(l, best))
	switch {
	case best.ID > 0:
		return best.Label(), factor // a name may be that of several classes
	case strings.Contains(best.Names[0], " + "):
		return "(" + best.Names[0] + ")", factor // a scale applies to the whole sum
	}
	return best.Names[0], factor
}

// asSum describes l by its orthogonal summands, if any is known.
func (c *Catalog) asSum(ctx context.Context, l *lattice.Lattice) string {
	parts, err := invariants.Summands(ctx, l)
	if err != nil || len(parts) == 1 {
		return ""
	}
	var names []string
	anyKnown := false
	for _, part := range parts {
		name := c.relative(ctx, part)
		anyKnown = anyKnown || name != ""
		switch {
		case part.Rank() == 1 && (name == "" || strings.Contains(name, " ")):
			name = "<" + part.Det().RatString() + ">"
		case name == "":
			name = part.String()
		case strings.Contains(name, " "):
			name = "(" + name + ")"
		}
		names = append(names, name)
	}
	if !anyKnown {
		return ""
	}
	return strings.Join(names, " + ")
}
