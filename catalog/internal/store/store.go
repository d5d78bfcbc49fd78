package store

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/latcat/latcat/internal/atomicfile"
)

// The errors of a store as a whole.
var (
	ErrDamaged = errors.New("the catalogue is damaged")
	ErrNewer   = errors.New("the catalogue was written by a newer latcat")
	ErrBusy    = errors.New("the catalogue is in use by another process")
)

// FileName is the store's file within a catalogue's folder.
const FileName = "lattices.db"

// lockWait is how long Open waits for another process.
const lockWait = 2 * time.Second

// All values are in one bucket under their number; the header has number 0.
var bucketName = []byte("latcat")

// A Store is safe for concurrent use.
type Store struct{ db *bolt.DB }

// Create makes an empty store in a folder, unless there is one. A crash leaves
// either none or a whole one.
func Create(folder string, solver int) error {
	path := filepath.Join(folder, FileName)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	temporary := path + "." + rand.Text()[:8] + ".tmp"
	defer os.Remove(temporary)
	db, err := bolt.Open(temporary, 0o666, nil)
	if err != nil {
		return err
	}
	err = db.Update(func(tx *bolt.Tx) error {
		bucket, err := tx.CreateBucket(bucketName)
		if err != nil {
			return err
		}
		return bucket.Put(key(0), (&Header{Solver: solver, Token: rand.Text()}).encode())
	})
	if err = errors.Join(err, db.Close()); err != nil {
		return err
	}
	// A link, unlike a rename, cannot replace a store that a rival has just made.
	if err = os.Link(temporary, path); err != nil {
		if _, missing := os.Stat(path); missing == nil {
			return nil
		}
		err = os.Rename(temporary, path)
	}
	atomicfile.SyncFolder(folder)
	atomicfile.SyncFolder(filepath.Dir(folder))
	return err
}

// Open opens the store in a folder. Readers share it; a writer has it alone.
func Open(folder string, writable bool) (*Store, error) {
	path := filepath.Join(folder, FileName)
	// Opening to write reads pages unchecked, so the file is first vetted read-only.
	s, err := open(path, false)
	if err != nil {
		return nil, err
	}
	if err = vet(path, writable); err == nil {
		err = s.View(func(*Tx) error { return nil })
	}
	if err == nil && !writable {
		return s, nil
	}
	if err = errors.Join(err, s.Close()); err != nil {
		return nil, err
	}
	return open(path, true)
}

func open(path string, writable bool) (s *Store, err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if info.Size() == 0 {
		return nil, fmt.Errorf("%w: %s is empty", ErrDamaged, FileName)
	}
	db, err := bolt.Open(path, 0o666, &bolt.Options{Timeout: lockWait, ReadOnly: !writable, NoStatistics: true})
	var pathError *fs.PathError
	switch {
	case err == nil:
		return &Store{db}, nil
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, ErrBusy
	case errors.As(err, &pathError):
		return nil, err
	}
	return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
}

// survive turns the panic of bbolt on a damaged page into an error.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: a page cannot be read (%v)", ErrDamaged, cause)
	}
}

// Empty returns a store with no records and no file, for reading.
func Empty() *Store { return new(Store) }

// Close releases the store.
func (s *Store) Close() error {
	if s.db == nil {
		return nil
	}
	return s.db.Close()
}

// View runs read on one state of the store.
func (s *Store) View(read func(*Tx) error) (err error) {
	if s.db == nil {
		return read(new(Tx))
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	return s.db.View(func(raw *bolt.Tx) error {
		tx, err := begin(raw)
		if err != nil {
			return err
		}
		return read(tx)
	})
}

var errUnchanged = errors.New("nothing to commit")

// Update runs write, and commits all that it did or nothing. When it returns
// nil the changes are on disk.
func (s *Store) Update(write func(*Tx) error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	committing := false
	err = s.db.Update(func(raw *bolt.Tx) error {
		tx, err := begin(raw)
		if err != nil {
			return err
		}
		tx.bucket.FillPercent = 0.95 // records are mostly appended
		before := tx.Header
		if err := write(tx); err != nil {
			return err
		}
		if !tx.changed && tx.Header == before {
			return errUnchanged
		}
		tx.Header.Generation, tx.Header.Token = tx.Header.Generation+1, rand.Text()
		committing = true
		return tx.bucket.Put(key(0), tx.Header.encode())
	})
	switch {
	case errors.Is(err, errUnchanged):
		return nil
	case err != nil && committing:
		return fmt.Errorf("the catalogue could not be written, and is as it was before this step: %w", err)
	}
	return err
}

// Header returns the current header.
func (s *Store) Header() (header Header, err error) {
	err = s.View(func(tx *Tx) error {
		header = tx.Header
		return nil
	})
	return header, err
}
