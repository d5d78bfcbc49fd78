package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/classid"
)

// Options say how to open a catalogue. The zero value opens it for writing, and
// creates it if need be.
type Options struct {
	// ReadOnly allows no change. If there is no catalogue at the path, the error of
	// Open wraps fs.ErrNotExist.
	ReadOnly bool
	// MissingIsEmpty, with ReadOnly, takes a missing catalogue for an empty one, until
	// it is created.
	MissingIsEmpty bool
	// Untouched, with ReadOnly, saves neither an upgrade nor a rebuilt index. They are
	// made in memory.
	Untouched bool
	// NoBuiltin leaves the built-in lattices out of lookups.
	NoBuiltin bool
	// NoHints leaves Result.Hint and Result.Remark empty, which saves time.
	NoHints bool
	// UpToScale has lookups take any multiple of a lattice, positive or negative, for it.
	UpToScale bool
	// Wait is how long a call queues for other processes, each time that it needs the
	// catalogue, before it fails with ErrBusy. Zero is a minute, and a negative one none.
	Wait time.Duration
	// Notify, if set, hears of repairs, such as the rebuilding of the index, of a long
	// wait, and of an unfinished shard or merge. Any goroutine may call it.
	Notify func(message string)
}

// defaultWait is Options.Wait where that is zero.
const defaultWait = time.Minute

func (o Options) wait() time.Duration { return max(0, cmp.Or(o.Wait, defaultWait)) }

// A Catalog is an open catalogue. It is safe for concurrent use, and any number of
// processes may have the same one open: it is locked only while a call reads or
// commits. The zero value behaves as a closed one.
type Catalog struct {
	path               string
	options            Options
	store              *store.Store
	tracker            tracker
	isUpgradedInMemory atomic.Bool
	// recent has the classes that were solved lately, so that threads share them at once.
	recent table

	life   sync.RWMutex // held to read by each use of store or index, and to write by Close
	isOpen bool

	indexing    sync.Mutex // held while the index is replaced or the store upgraded; guards the next two
	folder      *index.Folder
	wasUpgraded bool
	isIndexing  atomic.Bool // in the background

	writing    sync.Mutex // held by each commit; guards hasWritten
	hasWritten bool

	completing  sync.Mutex // guards completions, which has one for each former class that was tried
	completions map[uint64]func() error
}

// Open opens the catalogue in the folder at path.
//
// A catalogue of an earlier release is upgraded, even by a reader. If the reader
// cannot write to it, the upgrade is made in memory. A class that must be solved again
// gets the budget of ctx, but at most a minute if that has no timeout. If it needs more
// it is pending, with its label, id, order and history, until [Catalog.Retry] solves it.
func Open(ctx context.Context, path string, options Options) (*Catalog, error) {
	c := &Catalog{path: path, options: options, isOpen: true, completions: map[uint64]func() error{}}
	switch _, err := os.Stat(filepath.Join(path, store.FileName)); {
	case !options.ReadOnly:
		if err := store.Create(path, classid.Solver); err != nil {
			return nil, c.describe(err)
		}
	case !errors.Is(err, fs.ErrNotExist):
	case options.MissingIsEmpty:
		c.notify("there is no catalogue at " + path + " yet")
	default:
		return nil, errMissing(path)
	}
	c.store, c.folder = store.Open(path, c.storeOptions(!options.ReadOnly)), index.NewFolder(path)
	if err := c.prepare(ctx); err != nil {
		_ = c.Close()
		return nil, c.describe(err)
	}
	return c, nil
}

func (c *Catalog) storeOptions(writable bool) store.Options {
	return store.Options{
		Writable: writable, InMemory: !writable, MayBeMissing: !writable && c.options.MissingIsEmpty, Wait: c.options.wait(),
		OnWait: func() { c.notify("waiting for another process to finish with " + c.path) },
	}
}

func errMissing(path string) error {
	return fmt.Errorf("there is no catalogue at %s: %w", path, fs.ErrNotExist)
}

func (c *Catalog) prepare(ctx context.Context) error {
	header, err := c.store.Header(ctx)
	if err != nil {
		return err
	}
	if c.options.ReadOnly && c.options.Untouched {
		c.folder.LeaveUntouched()
	}
	if step := marksOf(header).unfinished(); step != "" && c.options.ReadOnly {
		c.notify(c.path + " is incomplete: " + step)
	}
	return c.useIndex(ctx, func() error { return c.mendIndex(ctx) })
}

func (c *Catalog) notify(message string) {
	if c.options.Notify != nil {
		c.options.Notify(message)
	}
}

// Close brings the index up to date and releases the catalogue. What was
// acknowledged is safe without it.
func (c *Catalog) Close() error {
	c.life.Lock()
	defer c.life.Unlock()
	if !c.isOpen {
		return nil
	}
	c.isOpen = false
	c.closeIndex()
	return c.describe(c.store.Close())
}

// use runs work unless the catalogue is closed, and holds Close off meanwhile.
// Calls must not nest, nor call the user's code.
func (c *Catalog) use(work func() error) error {
	c.life.RLock()
	defer c.life.RUnlock()
	if !c.isOpen {
		return ErrClosed
	}
	return c.describe(work())
}

func (c *Catalog) view(ctx context.Context, read func(*store.Tx) error) error {
	return c.use(func() error {
		return c.upToDate(ctx, func() error { return c.store.View(ctx, read) })
	})
}

func (c *Catalog) viewer() store.Viewer { return c.view }
