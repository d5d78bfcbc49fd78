package store

import (
	"maps"
	"sync"
)

// An overlay holds in memory the values that were written to a store whose file
// stays as it is. They hide those of the file.
type overlay struct {
	sync.RWMutex // held by each transaction
	values       map[string][]byte
}

// Overlay lets a store that was opened for reading take updates, which last until it is
// closed. They belong to one state of the file, so the store is held for as long. It must
// be called before the store is shared between goroutines.
func (s *Store) Overlay() {
	s.Hold()
	s.overlay = &overlay{values: map[string][]byte{}}
}

// Overlaid reports whether updates stay in memory.
func (s *Store) Overlaid() bool { return s.overlay != nil }

func (s *Store) updateOverlay(l *lease, write func(*Tx) error) error {
	s.overlay.Lock()
	defer s.overlay.Unlock()
	return s.view(l, func(tx *Tx) error {
		if err := tx.write(write); err != nil {
			return err
		}
		maps.Copy(s.overlay.values, tx.staged)
		return nil
	})
}
