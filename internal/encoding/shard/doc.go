// Package shard is the layout of a shard file, and writes the files of a split.
//
// A shard file is JSON Lines. The first line says which shard it is, and has the
// count and checksum of the others. Each of those is a lattice with the name, data and
// source that it had in the input. Package importers reads them.
package shard
