// Package latex finds the lattices in a LaTeX document, or in a piece of one.
//
// A source cuts the lines into tokens, and leaves out comments. An expander replaces the
// document's own macros. A tree drops what only changes the look of the page, and folds
// brackets, braces and matrices into single nodes. The rest stays in one sequence, in which
// the ends of formulas, cells and lines are gaps of several widths. A reader walks along it.
//
// A matrix is accepted only if what stands on either side of it, and of each bracket around
// it, is on a short list (neighbours.go). A rational factor before it is evaluated. Anything
// else makes it an error, so a notation that is unknown here cannot change a lattice unseen.
package latex
