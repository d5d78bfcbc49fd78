package catalog

import "testing"

// FlushOften makes classes move from memory to the index after a few hundred.
func FlushOften(t *testing.T) {
	t.Helper()
	usual := flushBlocks
	flushBlocks = 8
	t.Cleanup(func() { flushBlocks = usual })
}
