// Package query is the language in which classes are selected and sorted. Its
// syntax is described at catalog.Query.
//
// A query becomes one [Condition], which has two sides: an exact test of a record,
// and a question to the index that rules out blocks of records. Only the test
// decides; the index may let through too much, but never too little.
//
// parse.go has the grammar, fields.go, computed.go and data.go the meaning of each
// field, condition.go the ways to combine conditions, and order.go the sorting.
package query
