package store

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
)

// Backup makes one state of the store, which has all that was committed before the call,
// the store of another folder. That appears whole or not at all, and only if its pages are
// sound. If the folder has a store, Backup fails with fs.ErrExist. Writers wait meanwhile.
func (s *Store) Backup(ctx context.Context, folder string) error {
	draft := filepath.Join(folder, FileName+"."+rand.Text()[:8]+".tmp")
	defer os.Remove(draft)
	s.writing.Lock()
	err := s.read(ctx, func(l *lease) error {
		_ = os.Remove(draft) // of an earlier try
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		if err := copyFile(l.file, draft); err != nil {
			return err
		}
		if s.wasDisturbed(l) {
			return damaged("it changed while it was copied")
		}
		return nil
	})
	s.writing.Unlock()
	if err != nil {
		return err
	}
	copied, err := os.Open(draft)
	if err != nil {
		return err
	}
	err = checkPages(copied, everyPage)
	if _ = copied.Close(); err != nil {
		return err
	}
	return Install(draft, folder)
}
