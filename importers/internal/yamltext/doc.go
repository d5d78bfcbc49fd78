// Package yamltext writes YAML documents as JSON, in bounded memory. Each value stays on
// its line, and each scalar becomes a string of the text that was written.
//
// The YAML library builds a whole document at once, with about 170 bytes for a value. So a
// document that is one list is cut between its items into pieces, which are decoded apart,
// and any other is refused past a limit.
package yamltext
