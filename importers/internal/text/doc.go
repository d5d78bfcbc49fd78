// Package text turns a file, however it was saved, into UTF-8 with plain line
// ends, and hands it out through one buffer.
package text
