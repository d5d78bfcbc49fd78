package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/internal/encoding/classid"
)

// The errors of a store as a whole.
var (
	ErrDamaged = errors.New("the catalogue is damaged")
	ErrNewer   = errors.New("the catalogue was written by a newer latcat")
	ErrBusy    = errors.New("the catalogue is in use by another process")
)

// FileName is the store's file within a catalogue's folder.
const FileName = "lattices.db"

var bucketName = []byte("latcat")

// Options say how to open a store.
type Options struct {
	Writable bool
	// MayBeMissing makes a store without a file one without records, until there is a file.
	MayBeMissing bool
	// Wait is how long a transaction queues for other processes before it fails with ErrBusy.
	Wait time.Duration
	// OnWait, if set, is called when one has queued for long enough to be noticed.
	OnWait func()
}

// A Store is safe for concurrent use, also by several processes; see lease.go. Its
// transactions must not nest.
type Store struct {
	folder  string
	options Options
	overlay *overlay // nil unless Overlay was called
	holds   atomic.Int32
	writing sync.Mutex // held by each update

	mu    sync.RWMutex // held to read by each transaction, and to write to change lease
	lease *lease       // nil while the file is closed

	acquiring chan struct{} // held while a lease begins; guards the fields below
	leases    uint64
	gaveUp    time.Time
	checked   fs.FileInfo // the file whose pages were last checked
}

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
		return bucket.Put(key(0), (&Header{Solver: solver, IsSummarized: true, Token: rand.Text()}).encode())
	})
	if err = errors.Join(err, db.Close()); err != nil {
		return err
	}
	if err := Install(temporary, folder); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

// Install makes a closed file the store of a folder, durably. If there is one
// already, it fails with fs.ErrExist. The caller removes the file's old name.
func Install(file, folder string) error {
	path := filepath.Join(folder, FileName)
	// A link, unlike a rename, cannot replace a store that a rival has just made.
	err := os.Link(file, path)
	if err != nil {
		if _, missing := os.Stat(path); missing == nil {
			return fmt.Errorf("%s: %w", path, fs.ErrExist)
		}
		err = os.Rename(file, path)
	}
	atomicfile.SyncFolder(folder)
	atomicfile.SyncFolder(filepath.Dir(folder))
	return err
}

// Open returns the store in a folder. A fault of its file shows in the first transaction.
func Open(folder string, options Options) *Store {
	return &Store{folder: folder, options: options, acquiring: make(chan struct{}, 1)}
}

// openLocked hands a locked file to bbolt, which trusts its pages, after a check of those.
func (s *Store) openLocked(file *os.File) (db *bolt.DB, err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	if err := s.checkForLease(file); err != nil {
		return nil, err
	}
	db, err = bolt.Open(file.Name(), 0o666, &bolt.Options{
		Timeout: time.Second, ReadOnly: !s.options.Writable, NoStatistics: true,
		OpenFile: func(string, int, fs.FileMode) (*os.File, error) { return file, nil },
	})
	switch {
	case err == nil:
		return db, nil
	case errors.Is(err, bolterrors.ErrTimeout): // on Windows, beside an earlier release
		return nil, ErrBusy
	case errors.Is(err, bolterrors.ErrInvalid), errors.Is(err, bolterrors.ErrChecksum), errors.Is(err, bolterrors.ErrVersionMismatch):
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return nil, explainOpen(err)
}

// explainOpen describes a refusal by the system, which is no damage.
func explainOpen(err error) error {
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		return err
	}
	return fmt.Errorf("the system could not lock %s or map it into memory: %w", FileName, err)
}

// Close releases the store. No transaction may be under way, or follow.
func (s *Store) Close() error {
	s.holds.Store(0)
	s.mu.RLock()
	l := s.lease
	s.mu.RUnlock()
	_, err := s.release(l)
	return err
}

// View runs read on one state of the store, which has all that any process had
// committed before the call. The context ends only the wait for other processes.
func (s *Store) View(ctx context.Context, read func(*Tx) error) error {
	l, err := s.enter(ctx)
	if s.options.MayBeMissing && errors.Is(err, fs.ErrNotExist) {
		return (&Tx{Header: Header{Solver: classid.Solver, IsSummarized: true}}).run(read)
	} else if err != nil {
		return err
	}
	defer s.leave(l)
	if s.overlay != nil {
		s.overlay.RLock()
		defer s.overlay.RUnlock()
	}
	return s.view(l, read)
}

func (s *Store) view(l *lease, read func(*Tx) error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	return l.db.View(func(raw *bolt.Tx) error {
		tx, err := s.begin(l, raw)
		if err != nil {
			return err
		}
		return tx.run(read)
	})
}

// Update runs write, and commits all that it did or nothing. When it returns
// nil the changes are on disk, unless the store has an overlay.
func (s *Store) Update(ctx context.Context, write func(*Tx) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	l, err := s.enter(ctx)
	if err != nil {
		return err
	}
	if s.overlay != nil {
		err = s.updateOverlay(l, write)
	} else {
		err = s.update(l, write)
	}
	if s.leave(l); s.queue().IsOccupied() {
		_, _ = s.release(l) // the commit is on disk before the file is closed
	}
	if errors.Is(err, errUnchanged) {
		return nil
	}
	return err
}

func (s *Store) update(l *lease, write func(*Tx) error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	committing := false
	err = l.db.Update(func(raw *bolt.Tx) error {
		tx, err := s.begin(l, raw)
		if err != nil {
			return err
		}
		tx.bucket.FillPercent = 0.95 // records are mostly appended
		err = tx.write(write)
		committing = err == nil
		return err
	})
	if err == nil {
		s.vouch(l.file)
	} else if committing {
		return fmt.Errorf("the catalogue could not be written, and is as it was before this step: %w", err)
	}
	return err
}

// Header returns the current header.
func (s *Store) Header(ctx context.Context) (header Header, err error) {
	err = s.View(ctx, func(tx *Tx) error {
		header = tx.Header
		return nil
	})
	return header, err
}
