// Package store keeps a catalogue's records in bbolt. It is the truth from
// which all else can be rebuilt, so it returns no byte that has not passed a
// checksum, and notices any record that has gone missing.
package store
