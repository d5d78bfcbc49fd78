// Package index finds records by their invariants, with bleve.
//
// A document stands for a block of consecutive records and carries the terms of
// them all, which makes indexing several times cheaper than a document each. So
// a query yields a superset, and the caller tests the records exactly.
//
// The index is used only if a seal proves it whole and current; see seal.go.
package index
