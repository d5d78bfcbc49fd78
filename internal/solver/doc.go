// Package solver finds a lattice's automorphism group and canonical form. Only the
// packages iso and invariants call it. docs/algorithms.md teaches the method.
//
// The packages below it, in the order in which a lattice meets them:
//
//   - direct answers for small lattices in machine words, or declines;
//   - charset builds the characteristic set, with the root systems of roots;
//   - refine colours it, and analysis holds both with the fingerprint;
//   - shell has the strong invariants for a root that refinement leaves stalled;
//   - search walks the tree of colourings, for the group and the least leaf.
//
// This package splits off orthogonal summands, settles an orientation, turns the results
// into the user's basis, and verifies each matrix exactly. rules has every threshold.
package solver
