package output

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/latcat/latcat/internal/atomicfile"
)

// The permissions of a new file, before the umask.
const (
	SharedFile  fs.FileMode = 0o666
	PrivateFile fs.FileMode = 0o600
)

// Files are the output files of one command, and the checks that keep them apart from
// each other, the catalogue and the inputs.
type Files struct {
	// WritesTables says that the ending .md asks for Markdown.
	WritesTables bool

	console      *Console
	catalogue    func() string
	destinations []*Destination
	open         []*atomicfile.File
	// unreadable names an input that could not be opened, or not be read to its end.
	unreadable atomic.Pointer[string]
}

// NewFiles returns an empty set. catalogue gives a folder that is out of bounds, or "".
func NewFiles(console *Console, catalogue func() string) *Files {
	return &Files{console: console, catalogue: catalogue}
}

// Discard removes what has not been committed. It cannot fail.
func (f *Files) Discard() error {
	for _, file := range f.open {
		file.Discard()
	}
	return nil
}

// NoteUnreadable keeps the results from replacing old ones. Any goroutine may call it.
func (f *Files) NoteUnreadable(input string) { f.unreadable.CompareAndSwap(nil, &input) }

// A File is a destination that is being written. Unless it is a stream, it
// replaces the old file only when it is committed.
type File struct {
	*bufio.Writer
	*Destination
	compressor io.WriteCloser   // nil for none
	file       *atomicfile.File // nil for /dev/stdout, which shares the console's buffer
}

// Abandon gives up the file, and returns its destination for a later attempt.
func (out *File) Abandon() *Destination {
	out.file.Discard()
	return out.Destination
}

// create starts to write a destination.
func (f *Files) create(ctx context.Context, d *Destination, perm fs.FileMode) (*File, error) {
	out := &File{Destination: d}
	var to io.Writer = f.console.Out
	var err error
	if descriptor, ok := atomicfile.Descriptor(d.path); !ok || descriptor != 1 {
		if out.file, err = f.createInterruptibly(ctx, d, perm); err != nil {
			return nil, err
		}
		to, f.open = out.file, append(f.open, out.file)
	}
	if d.name.compression != nil {
		if out.compressor, err = d.name.compression.NewWriter(to); err != nil {
			return nil, err
		}
		to = out.compressor
	}
	out.Writer = bufio.NewWriterSize(to, outputBuffer)
	if d.stream {
		f.console.streams = append(f.console.streams, out.Writer)
	}
	return out, nil
}

// createInterruptibly heeds Ctrl-C while a named pipe waits for its reader.
func (f *Files) createInterruptibly(ctx context.Context, d *Destination, perm fs.FileMode) (*atomicfile.File, error) {
	if !d.stream {
		return atomicfile.Create(d.path, perm)
	}
	var file *atomicfile.File
	opened := make(chan error, 1)
	go func() {
		var err error
		file, err = atomicfile.Create(d.path, perm)
		opened <- err
	}()
	select {
	case err := <-opened:
		return file, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// CreateJSON starts the file of a flag that can only write JSON.
func (f *Files) CreateJSON(ctx context.Context, flag, path string, perm fs.FileMode) (*File, error) {
	d, err := f.Claim(flag, path)
	if err != nil {
		return nil, err
	}
	if !d.name.allowsJSON() {
		return nil, fmt.Errorf("%v: the name says %s, but this file is always JSON, and --to does not apply to it; end the name in .json or .jsonl", d, d.name.ending)
	}
	return f.create(ctx, d, perm)
}

// Commit puts files in place, none before all are written. It passes over nil ones.
func Commit(files ...*File) error {
	var written []*atomicfile.File
	for _, out := range files {
		if out == nil {
			continue
		}
		err := out.Flush()
		if err == nil && out.compressor != nil {
			err = out.compressor.Close()
		}
		if err != nil {
			return err
		}
		if out.file != nil {
			written = append(written, out.file)
		}
	}
	return atomicfile.Commit(written...)
}

// CommitResults is commit for files that were made from so many lattices. It leaves
// the old ones alone if the run was interrupted, could not read an input, or read nothing.
func (f *Files) CommitResults(ctx context.Context, lattices int, files ...*File) error {
	err := ctx.Err()
	switch unreadable := f.unreadable.Load(); {
	case err != nil:
	case unreadable != nil:
		err = f.SpareOldResults(*unreadable + " could not be read")
	case lattices == 0:
		err = f.SpareOldResults("no lattice was read")
	}
	if err == nil && lattices == 0 && f.console.Outcome == Failed && len(f.console.streams) < len(f.destinations) {
		err = errors.New("no lattice was read, so no file is written")
	}
	if err != nil {
		return err
	}
	return Commit(files...)
}
