// Package scratch provides the reusable memory that keeps allocation out of
// the path of a small lattice, and the long slices of a large one.
package scratch
