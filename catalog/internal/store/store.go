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
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/filelock"
)

// The errors of a store as a whole.
var (
	ErrDamaged = errors.New("the catalogue is damaged")
	ErrNewer   = errors.New("the catalogue was written by a newer latcat")
	ErrBusy    = errors.New("the catalogue is in use by another process")
	// ErrOutdated means that the store must be upgraded before it is used.
	ErrOutdated = errors.New("the catalogue is that of an earlier latcat")
)

// FileName is the store's file within a catalogue's folder.
const FileName = "lattices.db"

var bucketName = []byte("latcat")

// Options say how to open a store.
type Options struct {
	Writable bool
	// InMemory lets a store that is not Writable take updates all the same; see overlay.go.
	InMemory bool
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
	overlay *overlay // nil without Options.InMemory
	claim   *filelock.Claim
	writing sync.Mutex // held by each update

	mu    sync.RWMutex // held to read by each transaction, and to write to change lease
	lease *lease       // nil while the file is closed

	acquiring chan struct{} // held while a lease begins; guards the fields below
	leases    uint64
	gaveUp    time.Time
	scope     *filelock.Scope // nil before the first lease
	checked   fs.FileInfo     // the file whose pages were last checked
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
	s := &Store{folder: folder, options: options, acquiring: make(chan struct{}, 1), claim: filelock.NewClaim(filepath.Join(folder, claimName))}
	if options.InMemory {
		s.overlay = new(overlay)
	}
	return s
}

// openLocked hands the file of a new lease to bbolt, which trusts its pages, after a check of those.
func (s *Store) openLocked(l *lease) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer survive(&err)
	if err := s.checkForLease(l.file); err != nil {
		return err
	}
	l.db, err = bolt.Open(l.file.Name(), 0o666, &bolt.Options{
		Timeout: time.Second, ReadOnly: !s.options.Writable, NoStatistics: true,
		OpenFile: func(string, int, fs.FileMode) (*os.File, error) { return l.file, nil },
	})
	switch {
	case err == nil:
		return nil
	case errors.Is(err, bolterrors.ErrTimeout): // on Windows, beside an earlier release
		return ErrBusy
	case errors.Is(err, bolterrors.ErrInvalid), errors.Is(err, bolterrors.ErrChecksum), errors.Is(err, bolterrors.ErrVersionMismatch):
		return fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return explainOpen(err)
}

// explainOpen describes a refusal by the system, which is no damage.
func explainOpen(err error) error {
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		return err
	}
	return fmt.Errorf("the system could not lock %s or map it into memory: %w", FileName, err)
}

// Close ends the lease once its transactions have. Only another transaction opens the file again.
func (s *Store) Close() error {
	s.mu.RLock()
	l := s.lease
	s.mu.RUnlock()
	return s.release(l)
}

// View runs read on one state of the store, which has all that any process had
// committed before the call. It may run read again after a call that failed. The
// context ends only the wait for other processes.
func (s *Store) View(ctx context.Context, read func(*Tx) error) error {
	return s.ViewAnyVersion(ctx, unlessOutdated(read))
}

// unlessOutdated makes the function of a transaction fail with ErrOutdated where that applies.
func unlessOutdated(work func(*Tx) error) func(*Tx) error {
	return func(tx *Tx) error {
		if tx.Header.IsOutdated() {
			return ErrOutdated
		}
		return work(tx)
	}
}

// ViewAnyVersion is View, also for a store that has yet to be upgraded.
func (s *Store) ViewAnyVersion(ctx context.Context, read func(*Tx) error) error {
	wasRun := false
	err := s.read(ctx, func(l *lease) error {
		wasRun = true
		if s.overlay != nil {
			s.overlay.RLock()
			defer s.overlay.RUnlock()
		}
		return s.view(l, read)
	})
	if s.options.MayBeMissing && !wasRun && errors.Is(err, fs.ErrNotExist) {
		return (&Tx{Header: Header{Solver: classid.Solver, IsSummarized: true}}).run(read)
	}
	return err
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
	return s.UpdateAnyVersion(ctx, unlessOutdated(write))
}

// UpdateAnyVersion is Update, also for a store that has yet to be upgraded.
func (s *Store) UpdateAnyVersion(ctx context.Context, write func(*Tx) error) error {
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
	s.leave(l)
	// After a failed commit, what bbolt remembers of the file may be wrong.
	if errors.Is(err, errCommit) || s.queue().IsOccupied() {
		_ = s.release(l) // the commit is on disk before the file is closed
	}
	if errors.Is(err, errUnchanged) {
		return nil
	}
	return err
}

var errCommit = errors.New("the catalogue could not be written")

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
	if !committing {
		return err
	}
	if err == nil {
		err = s.claim.Renew()
	}
	if err != nil {
		// If only the last wait for the disk has failed, the commit may be there after all.
		return fmt.Errorf("%w: %w; what was acknowledged is safe, and the last step may or may not be stored, but not in part", errCommit, err)
	}
	s.vouch(l.file)
	return nil
}

// Header returns the current header.
func (s *Store) Header(ctx context.Context) (Header, error) {
	return Viewer(s.ViewAnyVersion).Header(ctx)
}
