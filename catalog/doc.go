// Package catalog keeps each isometry class of lattices once.
//
// A [Catalog] is a folder. bbolt holds the classes; bleve indexes their
// invariants to find candidates; and the solver confirms every match, so equal
// invariants never count as one. [Dedup] runs the same pipeline in memory, and
// [Compare] on two collections. Any number of processes may share a catalogue.
//
// The functions that take a stream work on all the threads of the context's
// budget, and report in the order of the input. Their results do not depend on
// the number of threads. docs/storage.md describes the files.
package catalog
