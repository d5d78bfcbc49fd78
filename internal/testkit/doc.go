// Package testkit is what the tests of several packages share: seeded property
// checks, random lattices, and answers by brute force.
package testkit
