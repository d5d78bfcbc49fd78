package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/internal/filelock"
)

// A lease needs two things, in this order. The system's lock on the file keeps out the
// processes of this machine. The claim keeps out the writers of all machines: a writer
// takes it, and a reader waits until no writer has it.

// The names, beside the store, of the file through which processes line up and of the
// folder of the claim.
const (
	queueName = "queue"
	claimName = "writer"
)

// fenceSuffix ends the name of a copy that fence has yet to put in the file's place.
const fenceSuffix = ".fence"

func (s *Store) path() string { return filepath.Join(s.folder, FileName) }

func (s *Store) queue() filelock.Queue { return filelock.Queue(filepath.Join(s.folder, queueName)) }

// lockFile opens the file, and waits for its turn to use it.
func (s *Store) lockFile(ctx context.Context) (*os.File, error) {
	wait := s.options.Wait
	if time.Since(s.gaveUp) < busyTime {
		wait = 0
	}
	patience, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	if s.options.OnWait != nil {
		defer time.AfterFunc(quietWait, s.options.OnWait).Stop()
	}
	file, err := s.lockAndClaim(patience)
	for errors.Is(err, errReplaced) {
		file, err = s.lockAndClaim(patience)
	}
	if errors.Is(err, ErrBusy) && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if errors.Is(err, ErrBusy) && wait > 0 {
		s.gaveUp = time.Now()
	}
	return file, err
}

var errReplaced = errors.New("another file has taken the place of the one that was locked")

// lockAndClaim fails with ErrBusy if it is still waiting when patience ends.
func (s *Store) lockAndClaim(patience context.Context) (*os.File, error) {
	flag := os.O_RDONLY
	if s.options.Writable {
		flag = os.O_RDWR
	}
	file, err := os.OpenFile(s.path(), flag, 0)
	if err != nil {
		return nil, err
	}
	err = s.queue().Lock(patience, file, s.options.Writable)
	if errors.Is(err, filelock.ErrHeld) {
		return nil, ErrBusy
	} else if err != nil {
		return nil, explainOpen(err)
	}
	// The lock of a file that has been replaced proves nothing about the claim.
	if err = s.checkIsCurrent(file); err == nil {
		err = s.awaitClaim(patience, file)
	}
	if err == nil {
		err = s.checkIsCurrent(file)
	}
	if err != nil {
		s.claim.Release()
		_ = file.Close()
		return nil, err
	}
	return file, nil
}

func (s *Store) awaitClaim(patience context.Context, locked *os.File) (err error) {
	if s.scope == nil {
		s.scope = new(filelock.ScopeOf(locked))
	}
	if s.options.Writable {
		err = s.claim.Take(patience, *s.scope, func() error { return s.fence(locked) })
	} else {
		err = s.claim.AwaitWriter(patience, *s.scope)
	}
	if _, isClaimed := errors.AsType[*filelock.ClaimedError](err); isClaimed {
		return fmt.Errorf("%w: %w", ErrBusy, err)
	} else if err != nil {
		return fmt.Errorf("other machines could not be kept from writing: %w", err)
	}
	return nil
}

// checkIsCurrent fails with errReplaced unless the store's path still leads to a file. It
// opens the path, as only that makes NFS forget what it has cached of the file.
func (s *Store) checkIsCurrent(file *os.File) error {
	current, err := os.Open(s.path())
	if err != nil {
		return err
	}
	defer current.Close()
	mine, err := file.Stat()
	theirs, otherErr := current.Stat()
	if err == nil && otherErr == nil && !os.SameFile(mine, theirs) {
		return errReplaced
	}
	return cmp.Or(err, otherErr)
}

// fence puts a copy of the file in its place, after the claim was taken from a process that
// may only be slow. If that wakes up, it writes to a file that no one reads any more.
//
// Nothing that it acknowledged is lost, since it renews its claim between a commit and
// its acknowledgement. For the same reason it makes at most one commit during the copy,
// and that touches no page of the state before.
func (s *Store) fence(file *os.File) error {
	// An earlier fence may only be slow too, and must not put its stale copy in place.
	entries, err := os.ReadDir(s.folder)
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), fenceSuffix) {
			err = cmp.Or(err, os.Remove(filepath.Join(s.folder, entry.Name())))
		}
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	draft := s.path() + "." + rand.Text()[:8] + fenceSuffix
	defer os.Remove(draft)
	current, err := os.Open(file.Name())
	if err != nil {
		return err
	}
	defer current.Close()
	if err := copyFile(current, draft); err != nil {
		return fmt.Errorf("after a crash on another machine %s must be copied once: %w", FileName, err)
	}
	if err := s.claim.Renew(); err != nil {
		return err
	}
	defer atomicfile.SyncFolder(s.folder)
	return os.Rename(draft, s.path())
}

// copyFile makes a durable copy of a store's file at a new path, with the same permissions.
// It copies the meta pages first, so that every page they lead to has been written.
func copyFile(file *os.File, path string) (err error) {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, out.Close()) }()
	_ = out.Chmod(info.Mode().Perm()) // some file systems have no permissions
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	if _, err := io.Copy(out, file); err != nil {
		return err
	}
	return out.Sync()
}
