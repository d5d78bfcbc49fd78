// Package syntax reads bracketed data, programs, and what computer algebra systems print.
// It accepts a lattice only if all that could bear on it has been accounted for.
//
// Data is literals, names for them, captions and prose, and is the same in every language.
// The reader in reader.go takes it a line at a time: screen.go knows prompts and printed
// rows, dataline.go literals, and prose.go the matrices in a sentence. The elements of a long
// list are passed on as they come, so a list of any length is read in bounded memory.
//
// Anything else is a program. It is read again from its start, once for each language that it
// may be in, by the tables of package language. agreement.go keeps the languages to which the
// fewest statements are foreign, and gives out only what they agree on. In one language,
// program.go evaluates a statement only if it parses to its last token. Of any other, unread.go
// finds the extent, written.go whether it holds a matrix, effects.go which variables it could change
// or build on, and questions.go which it only asks about. passover.go draws the conclusions.
//
// Both use one parser: scanner.go, expression.go, list.go, record.go and call.go. It evaluates
// as it goes. Nothing is executed, and work and size are bounded. roles.go holds back each
// variable until it is clear whether it is a lattice, an ingredient of another, or data.
//
// docs/formats.md states the rules.
package syntax
