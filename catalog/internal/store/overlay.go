package store

import (
	"maps"
	"sync"
)

// An overlay holds in memory the values that were written to a store whose file stays as
// it is. They hide those of the file. They belong to one state of it, and no longer apply
// once another process has changed that.
type overlay struct {
	sync.RWMutex // held by each transaction
	values       map[string][]byte
	// base is the header that the file had when the values were written.
	base string
}

// above returns the values that apply to a file with a header, or nil.
func (o *overlay) above(header []byte) map[string][]byte {
	if o.base != string(header) {
		return nil
	}
	return o.values
}

func (s *Store) updateOverlay(l *lease, write func(*Tx) error) error {
	s.overlay.Lock()
	defer s.overlay.Unlock()
	return s.view(l, func(tx *Tx) error {
		if tx.overlaid == nil {
			s.overlay.values, s.overlay.base = map[string][]byte{}, string(tx.bucket.Get(key(0)))
			tx.overlaid = s.overlay.values
		}
		if err := tx.write(write); err != nil {
			return err
		}
		maps.Copy(s.overlay.values, tx.staged)
		return nil
	})
}
