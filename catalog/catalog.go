package catalog

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/invariants"
)

// The errors of a catalogue.
var (
	ErrDamaged  = store.ErrDamaged
	ErrNewer    = store.ErrNewer
	ErrBusy     = store.ErrBusy
	ErrNotFound = errors.New("no such class")
	ErrReadOnly = errors.New("the catalogue is open for reading only")
	ErrClosed   = errors.New("the catalogue is closed")
)

// Options say how to open a catalogue. The zero value opens it for writing, and
// creates it if need be.
type Options struct {
	// ReadOnly shares the catalogue with other readers. If there is none at the
	// path, the error of Open wraps fs.ErrNotExist.
	ReadOnly bool
	// MissingIsEmpty, with ReadOnly, takes a missing catalogue for an empty one.
	MissingIsEmpty bool
	// NoBuiltin leaves the built-in lattices out of lookups.
	NoBuiltin bool
	// Notify, if set, hears of repairs, such as the rebuilding of the index, and of
	// an unfinished shard or merge.
	Notify func(message string)
}

// A Catalog is an open catalogue. It is safe for concurrent use.
type Catalog struct {
	path    string
	options Options
	store   *store.Store
	index   *index.Index
	// unsealed is set if the index was built anew, and no other reader can have it.
	unsealed bool
	// recent holds the classes that the index does not yet have.
	recent *table

	life   sync.RWMutex // held to read by each use of store or index, and to write by Close
	closed bool

	writing sync.Mutex // held by each commit and flush; guards the fields below
	stale   map[uint64]bool
	epoch   atomic.Uint64 // counts the times that classes left recent
	pending pendingList
	failed  error // of the index, which may then not be sealed
}

// Open opens the catalogue in the folder at path. A writer has it alone: Open
// waits two seconds for other processes, and then fails with ErrBusy.
func Open(ctx context.Context, path string, options Options) (*Catalog, error) {
	c := &Catalog{path: path, options: options, recent: new(table), stale: map[uint64]bool{}}
	var err error
	if !options.ReadOnly {
		err = store.Create(path, invariants.Version)
	}
	if err == nil {
		c.store, err = store.Open(path, !options.ReadOnly)
	}
	switch missing := errors.Is(err, fs.ErrNotExist) && options.ReadOnly; {
	case missing && options.MissingIsEmpty:
		c.notify("there is no catalogue at " + path + " yet")
		c.store = store.Empty()
		c.pending.set(nil)
		c.index, err = index.Open("", true)
		return c, err
	case missing:
		return nil, errMissing(path)
	case err != nil:
		return nil, c.describe(err)
	}
	if err = c.prepare(ctx); err == nil {
		return c, nil
	}
	c.failed = err
	_ = c.Close()
	if errors.Is(err, errNeedsUpgrade) {
		return reopenUpgraded(ctx, path, options)
	}
	return nil, c.describe(err)
}

func errMissing(path string) error {
	return fmt.Errorf("there is no catalogue at %s: %w", path, fs.ErrNotExist)
}

var errNeedsUpgrade = errors.New("the catalogue must be written to before it is read")

func reopenUpgraded(ctx context.Context, path string, options Options) (*Catalog, error) {
	c, err := Open(ctx, path, Options{Notify: options.Notify})
	if err == nil {
		err = c.Close()
	}
	if err != nil {
		return nil, fmt.Errorf("the catalogue needs reindexing for this version: %w", err)
	}
	return Open(ctx, path, options)
}

func (c *Catalog) prepare(ctx context.Context) error {
	header, err := c.store.Header()
	if step := parseMarks(header.Shard).unfinished(); step != "" && c.options.ReadOnly {
		c.notify(c.path + " is incomplete: " + step)
	}
	switch {
	case err != nil:
		return err
	case header.Solver == invariants.Version:
	case c.options.ReadOnly:
		return errNeedsUpgrade
	default:
		if err := c.upgrade(ctx, header.Solver); err != nil {
			return err
		}
	}
	if err := c.openIndex(ctx); err != nil {
		return err
	}
	return c.loadPending(ctx)
}

func (c *Catalog) describe(err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, ErrNotFound) || strings.HasPrefix(err.Error(), c.path+": ") {
		return err
	}
	return fmt.Errorf("%s: %w", c.path, err)
}

func (c *Catalog) notify(message string) {
	if c.options.Notify != nil {
		c.options.Notify(message)
	}
}

// Close brings the index up to date and releases the catalogue. What was
// acknowledged is safe without it; the next Open then rebuilds the index.
func (c *Catalog) Close() error {
	c.life.Lock()
	defer c.life.Unlock()
	if c.closed {
		return nil
	}
	c.closed = true
	return c.describe(errors.Join(c.closeIndex(), c.store.Close()))
}

// use runs work unless the catalogue is closed, and holds Close off meanwhile.
// Calls must not nest, nor call the user's code.
func (c *Catalog) use(work func() error) error {
	c.life.RLock()
	defer c.life.RUnlock()
	if c.closed {
		return ErrClosed
	}
	return c.describe(work())
}

func (c *Catalog) view(read func(*store.Tx) error) error {
	return c.use(func() error { return c.store.View(read) })
}
