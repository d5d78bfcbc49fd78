// Package syntax reads the bracket languages: GP, Magma, Sage and Python, GAP,
// Julia, Mathematica, fplll and JSON. They differ so little that one scanner
// and one grammar serve all, and a file need not say which it is in.
//
// Nothing is executed. The grammar knows lists, records, arithmetic on numbers
// and a table of matrix constructors. A value rises through the expressions
// around it until it is an element of a list or a statement of its own, and is
// delivered there; so a list of any length is read in constant memory. A matrix
// that rises into something unknown becomes an error.
package syntax
