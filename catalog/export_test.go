package catalog

import (
	"testing"
	"time"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/testkit"
)

// FlushOften makes classes move from memory to the index after a few hundred.
func FlushOften(t *testing.T) {
	t.Helper()
	busy, closing := busyLag, closingLag
	busyLag, closingLag = lag{256, 64}, lag{1, 1}
	t.Cleanup(func() { busyLag, closingLag = busy, closing })
}

// WalkEarly has even a small catalogue sorted through its index.
func WalkEarly(t *testing.T) {
	t.Helper()
	usual := leastWalked
	leastWalked = 1
	t.Cleanup(func() { leastWalked = usual })
}

// Tamper rewrites a record, and the header, with valid checksums.
func Tamper(t *testing.T, path string, id uint64, change func(*store.Header, *store.Record)) {
	t.Helper()
	s := store.Open(path, store.Options{Writable: true, Wait: time.Minute})
	defer s.Close()
	testkit.Must(t, s.UpdateAnyVersion(t.Context(), func(tx *store.Tx) error {
		r, err := tx.Get(id)
		testkit.Must(t, err)
		change(&tx.Header, r)
		return tx.Put(r)
	}))
}
