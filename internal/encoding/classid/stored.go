package classid

import "github.com/latcat/latcat/internal/form"

// Solver numbers the solver as a whole. It rises whenever the fingerprint or the
// canonical form of any class changes, and tells a catalogue whether the ones that
// it holds can be compared with new ones.
//
// The version in an id belongs to one class. It is the first solver that gave the
// class its present fingerprint and canonical form, and so is at most Solver.
const Solver = 3

// MayDiffer reports whether this solver can give the class of a form another fingerprint or
// canonical form than the solver numbered since did. It solves nothing.
//
// The values of a further form or an operator may be of any size. Otherwise every
// rule since solver 1 is for large sets or large products. Up to rank 8 a layer
// of rank r has at most 2^r - 1 pairs of minimal vectors, or of glue, since no two agree
// modulo 2, and each has at most 2^(8-r) lifts. That is below every threshold. No vector of
// the set is more than three times as long as the longest of any basis, so with norms
// below 2^10 the prime of the colours confuses no products.
func MayDiffer(since int, f *form.Form) bool {
	gram := f.Primitive()
	counts := f.Structure().Counts()
	return since < Solver && (counts[0]+counts[1] > 0 || f.Rank() > 8 || gram.MaxDiagonalBits() > 10)
}

// A Stored is what this version of the solver found for a class, as a catalogue
// or the table of built-in lattices keeps it. Only code in this module can make
// one, so package iso may trust it without solving the class again.
type Stored struct {
	Canonical   *form.Form
	Fingerprint uint64
	// Version is that of the id.
	Version int
}

// ID returns the id of the class.
func (c Stored) ID() string { return Of(c.Version, c.Fingerprint, c.Canonical) }
