// Package importers reads tables of lattices as people have them, and writes
// what their systems read. docs/formats.md shows each format.
//
// Reading streams, in memory that does not grow with the input, and never
// executes anything. It yields a [Record] for every matrix and for every fault,
// so that nothing is passed over and one bad record does not stop the rest.
package importers
