// Package invariants computes what all the bases of a lattice have in common.
//
// Lattices that differ in an invariant are not isometric. Lattices that agree
// in all of them may still not be: package iso decides that.
//
// Of a lattice with structure, only the fingerprint that [Of] gives sees the structure.
package invariants
