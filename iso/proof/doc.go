// Package proof is the zero-knowledge proof of Haviv and Regev that two lattices
// are not isometric.
//
// In each round the verifier picks one of the two at random and sends it in a
// basis whose distribution depends only on its class. The prover says which it
// was. If they are isometric nobody can do better than guess, so k right answers
// leave a chance of 2^-k. The verifier solves nothing.
//
// It assumes an honest verifier, who learns only what it knew: its own choices.
// A dishonest one can use the prover to test a lattice of its own.
package proof
