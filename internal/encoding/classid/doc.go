// Package classid writes and reads the id of an isometry class.
//
// An id is "c", the version of the canonical form, "-", and 24 characters of
// base 32. The first 8 are the leading bits of the fingerprint, by which an index
// finds the class. The other 16 are 80 bits of the SHA-256 of the canonical Gram
// matrix, written as nested lists without spaces.
//
// A lattice with structure has "s" for "c", and its hash goes on over the JSON of the
// structure. An oriented lattice has "p", with or without structure.
package classid
