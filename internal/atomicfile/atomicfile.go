package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A File is written beside its destination, and renamed over it by Commit.
// A device or a pipe is written directly.
type File struct {
	*os.File
	destination string // empty if there is nothing to rename
}

// Create starts a file that will replace path. A new file gets the permissions
// perm, less the umask; one that exists keeps those of its own that perm allows.
func Create(path string, perm fs.FileMode) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		return &File{File: f}, err
	} else if err == nil {
		perm &= info.Mode().Perm()
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+rand.Text()[:8]+".tmp")
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		pathError.Path = path
	}
	return &File{f, path}, err
}

// Commit makes the file durable and puts it in place.
func (f *File) Commit() error {
	if f.destination == "" {
		return f.Close()
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := os.Rename(f.Name(), f.destination); err != nil {
		return err
	}
	SyncFolder(filepath.Dir(f.destination))
	f.destination = ""
	return nil
}

// Discard removes the file, unless it has been committed.
func (f *File) Discard() {
	_ = f.Close()
	if f.destination != "" {
		_ = os.Remove(f.Name())
	}
}

// SyncFolder makes the names in a folder durable, on systems that can.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// Write replaces the file at path by data.
func Write(path string, data []byte, perm fs.FileMode) error {
	f, err := Create(path, perm)
	if err != nil {
		return err
	}
	defer f.Discard()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Commit()
}
