package catalog

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/latcat/latcat/catalog/internal/store"
)

// Backup copies the catalogue at path to a new one in the folder backup, with the same labels.
// Other processes may be using it: the copy has all that they had acknowledged before the call,
// and they wait only while the file is copied. A catalogue of an earlier release is not upgraded.
//
// The copy appears whole or not at all. If backup is a catalogue already, the error wraps
// fs.ErrExist. Of the options, only Wait and Notify apply.
func Backup(ctx context.Context, path, backup string, options Options) error {
	if _, err := os.Stat(filepath.Join(backup, store.FileName)); err == nil {
		return withKind(fs.ErrExist, fmt.Errorf("%s is a catalogue already; back up into a new folder", backup))
	}
	if _, err := os.Stat(filepath.Join(path, store.FileName)); errors.Is(err, fs.ErrNotExist) {
		return errMissing(path)
	}
	c := &Catalog{path: path, options: options}
	s := store.Open(path, c.storeOptions(false))
	return c.describe(errors.Join(s.Backup(ctx, backup), s.Close()))
}
