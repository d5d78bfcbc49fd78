// Package data holds the built-in lattices: the root lattices and their duals,
// the laminated, Barnes-Wall, Niemeier and Craig lattices, all unimodular lattices
// up to rank 24, and others.
//
// The table is generated ("make data") from constructions, and the solver
// computed every number in it. It is read on first use, a line at a time.
package data
