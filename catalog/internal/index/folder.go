package index

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/atomicfile"
	"github.com/latcat/latcat/internal/filelock"
)

// The files in the folder, beside the runs.
const (
	folderName = "index"
	listName   = "runs.json"
	lockName   = "lock"
)

// version changes with the terms or the files. An index of another version is rebuilt.
const version = 2

// A list names the runs, and the state of the store that they describe. Its file has a
// second line with the CRC-32C of the first.
type list struct {
	Version int        `json:"version"`
	Mark    store.Mark `json:"state"`
	Runs    []runInfo  `json:"runs"`
}

// A Folder is the index of a catalogue as one process knows it. It serves one goroutine
// at a time, but the indexes that it returns serve many.
type Folder struct {
	path string
	// inMemory says that the folder cannot be written, so that new runs stay in memory.
	inMemory bool
	opened   []*run
	damaged  map[string]bool // the names of runs
}

// NewFolder returns the index folder of a catalogue, or with "" one that is only in memory.
func NewFolder(catalogue string) *Folder {
	f := &Folder{inMemory: catalogue == "", damaged: map[string]bool{}}
	if catalogue != "" {
		f.path = filepath.Join(catalogue, folderName)
	}
	return f
}

// IsInMemory reports whether what is built is lost when the process ends.
func (f *Folder) IsInMemory() bool { return f.inMemory }

// LeaveUntouched keeps whatever is built from here on in memory.
func (f *Folder) LeaveUntouched() { f.inMemory = true }

// Load returns the latest index of any process, given the one in use. It returns the
// empty index if there is none, and says so if that is because one is damaged.
func (f *Folder) Load(current *Index) (x *Index, isDamaged bool) {
	for _, r := range f.opened {
		f.damaged[r.Name] = f.damaged[r.Name] || r.isFaulty.Load()
	}
	x = current
	if !f.inMemory || !slices.ContainsFunc(current.runs, func(r *run) bool { return r.folder == "" }) {
		x, isDamaged = f.read()
	}
	if isDamaged || slices.ContainsFunc(x.runs, func(r *run) bool { return f.damaged[r.Name] || r.isFaulty.Load() }) {
		return new(Index), true
	}
	return x, false
}

func seal(line []byte) []byte {
	return fmt.Appendf(slices.Clip(line), "\n%08x\n", crc32.Checksum(line, castagnoli()))
}

func (f *Folder) read() (x *Index, isDamaged bool) {
	x = new(Index)
	if f.path == "" {
		return x, false
	}
	written, err := os.ReadFile(filepath.Join(f.path, listName))
	line, _, _ := bytes.Cut(written, []byte("\n"))
	var listed list
	if err != nil || !bytes.Equal(seal(line), written) || json.Unmarshal(line, &listed) != nil || listed.Version != version {
		return x, err == nil
	}
	x.Mark = listed.Mark
	for _, info := range listed.Runs {
		at := slices.IndexFunc(f.opened, func(r *run) bool { return r.runInfo == info })
		if at < 0 {
			r := &run{runInfo: info, folder: f.path}
			r.filter = savedFilter(r.filterPath(), info.FilterPages)
			at, f.opened = len(f.opened), append(f.opened, r)
		}
		x.runs = append(x.runs, f.opened[at])
	}
	return x, false
}

// Lock keeps other processes from building until the result is called. It fails with
// filelock.ErrHeld if one still is when ctx ends.
func (f *Folder) Lock(ctx context.Context) (unlock func(), err error) {
	if f.inMemory {
		return func() {}, nil
	}
	_ = os.Mkdir(f.path, 0o777) // a failure shows next
	path := filepath.Join(f.path, lockName)
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err == nil {
		err = filelock.LockUnlessStalled(ctx, file, true)
	}
	// The lock only saves work: whatever two builders do to each other's files is noticed.
	if errors.Is(err, filelock.ErrStalled) && os.Remove(path) == nil {
		return f.Lock(ctx)
	}
	if errors.Is(err, filelock.ErrHeld) {
		return nil, err
	}
	if f.inMemory = err != nil; f.inMemory {
		return func() {}, nil
	}
	filelock.Pulse(file)
	return func() { _ = file.Close() }, nil
}

// publish replaces the list, and deletes the files that it no longer needs. A process
// that has yet to open one of those gets an ErrFault, and loads the new list.
func (f *Folder) publish(x *Index) {
	if f.inMemory {
		return
	}
	listed, needed := list{Version: version, Mark: x.Mark}, map[string]bool{listName: true, lockName: true}
	for _, r := range x.runs {
		listed.Runs = append(listed.Runs, r.runInfo)
		needed[filepath.Base(r.segmentPath())], needed[filepath.Base(r.filterPath())] = true, true
	}
	line, err := json.Marshal(listed)
	if f.inMemory = err != nil || atomicfile.Write(filepath.Join(f.path, listName), seal(line), 0o666) != nil; f.inMemory {
		return
	}
	entries, _ := os.ReadDir(f.path)
	for _, entry := range entries {
		if !needed[entry.Name()] {
			_ = os.Remove(filepath.Join(f.path, entry.Name()))
		}
	}
}

// Keep frees every run that an index does not have. No other index may be in use.
func (f *Folder) Keep(x *Index) {
	f.opened = slices.DeleteFunc(f.opened, func(r *run) bool {
		isUnused := !slices.Contains(x.runs, r)
		if isUnused {
			r.close()
		}
		return isUnused
	})
}

// RemoveVersion1 deletes the index that the first release kept in a catalogue.
func RemoveVersion1(catalogue string) {
	_ = os.Remove(filepath.Join(catalogue, "index.seal"))
	entries, _ := os.ReadDir(catalogue)
	for _, entry := range entries {
		folder := filepath.Join(catalogue, entry.Name())
		if _, err := os.Stat(filepath.Join(folder, "root.bolt")); err == nil && strings.HasPrefix(entry.Name(), "index-") {
			_ = os.RemoveAll(folder)
		}
	}
}
