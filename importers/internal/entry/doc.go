// Package entry holds what the readers produce: numbers as they were written,
// and entries of a table before they are checked to be lattices.
package entry
