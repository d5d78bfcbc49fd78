// Package iso decides isometry, and computes automorphism groups and canonical
// forms.
//
// [Isometry], [Aut] and [Classify] each answer one question. [Prepare] shares
// the work among several about one lattice. Every transform is checked in
// exact arithmetic before it is returned, and every "no" is a proof.
// All respect the structure and the orientation of a lattice; see [lattice.Lattice.WithStructure].
// docs/algorithms.md explains the method.
package iso
