// Package index finds records by their invariants, with bleve.
//
// A document stands for a block of consecutive records and carries the terms of
// them all, which makes indexing several times cheaper than a document each. So
// a query yields a superset, and the caller tests the records exactly.
//
// The index is a list of runs. A run is one bleve segment, with the records that were
// written between two states of the store, and never changes. So any number of processes
// read the runs without a lock, and catching up is adding a run. The terms that a record
// has lost stay in earlier runs, which only makes the superset larger.
//
// bleve has no checksums, and an index that had lost a term would answer "unknown" for a
// stored class. So a segment is checked whole before its first use. To spare most of
// them that, each has a filter that says which terms it certainly lacks.
//
// index.go asks the questions, run.go and filter.go are the parts of a run, build.go makes
// and merges runs, and folder.go keeps the list of them on disk.
package index
