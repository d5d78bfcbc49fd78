package analysis

import (
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/charset"
	"github.com/latcat/latcat/internal/solver/refine"
	"github.com/latcat/latcat/internal/solver/rules"
)

// A Lattice holds one lattice at a time and reuses its memory. The zero value is
// ready for Load.
type Lattice struct {
	// GroupOnly says that no fingerprint or canonical form will be wanted, which
	// leaves more freedom in the choice of the set.
	GroupOnly bool

	Rules   *rules.Rules
	Form    *form.Form
	Set     *charset.Set
	Refiner refine.Refiner
	Root    refine.Node

	builder charset.Builder
}

// Load analyses a lattice. The results live in s.
func (l *Lattice) Load(s *zz.Space, r *rules.Rules, f *form.Form) {
	l.Rules, l.Form, l.builder.GroupOnly, l.builder.Structure = r, f, l.GroupOnly, f.Structure()
	l.Set = l.builder.Build(s, r, f.Primitive(), f.PrimitiveDet())
	l.Root = l.Refiner.Root(s, r, l.Set, f.PrimitiveDet())
}

// Trim lets go of the memory of a large lattice.
func (l *Lattice) Trim() {
	l.builder.Trim()
	l.Refiner.Trim()
	l.Form, l.Root = nil, refine.Node{}
}

// Minimum returns the least size of a non-zero norm.
func (l *Lattice) Minimum() *big.Rat {
	num, den := l.Form.Scale()
	return zz.Ratio(l.Set.Minimum.Mul(num.Abs()), den)
}

// Fingerprint returns a hash that is a function of the isometry class.
func (l *Lattice) Fingerprint() uint64 {
	num, den := l.Form.Scale()
	shape := zz.Mix(l.Form.PrimitiveDet().Hash(l.Set.Hash), l.Root.Trace) & l.Rules.FingerprintMask
	return classid.Fingerprint(shape, num, den)
}
