package catalog

import (
	"context"
	"errors"
	"fmt"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/genera/masscheck"
)

// The errors of a catalogue, to be told apart with [errors.Is]. A call may also fail
// with lattice.ErrUndecided, with fs.ErrNotExist or fs.ErrExist for a catalogue that
// is missing or in the way, or with an error of its context, a callback or the system.
var (
	// ErrDamaged means that the file fails a check. [Salvage] recovers what is left.
	ErrDamaged = store.ErrDamaged
	// ErrNewer means that only a later release can read the catalogue.
	ErrNewer = store.ErrNewer
	// ErrBusy means that other processes had the catalogue for all of Options.Wait. A later try may succeed.
	ErrBusy = store.ErrBusy
	// ErrNotFound means that no class has a label, id or name.
	ErrNotFound = errors.New("no such class")
	// ErrReadOnly means a change to a catalogue that was opened with Options.ReadOnly.
	ErrReadOnly = errors.New("the catalogue is open for reading only")
	// ErrClosed means a call after Close.
	ErrClosed = errors.New("the catalogue is closed")
	// ErrQuery means that the text or the order of a [Query] cannot be read.
	ErrQuery = errors.New("the query is not valid")
	// ErrInvalid means that another argument is refused, such as a nil lattice, a
	// blank name, or seeds from two genera.
	ErrInvalid = errors.New("an argument is not valid")
	// ErrIncomplete means that a shard is missing, or its import was not finished.
	ErrIncomplete = errors.New("the collection is incomplete")
	// ErrAboveMass means that latcat is wrong, about a group order, a class or a mass.
	ErrAboveMass = masscheck.ErrAboveMass
)

// A kindError has the message of err alone, and wraps kind as well.
type kindError struct{ kind, err error }

func (e *kindError) Error() string        { return e.err.Error() }
func (e *kindError) Unwrap() error        { return e.err }
func (e *kindError) Is(target error) bool { return errors.Is(e.kind, target) }

func withKind(kind, err error) error { return &kindError{kind, err} }

// invalidf is fmt.Errorf for an error of the kind ErrInvalid.
func invalidf(format string, args ...any) error {
	return withKind(ErrInvalid, fmt.Errorf(format, args...))
}

// A locatedError is an error with the path of its catalogue.
type locatedError struct {
	path string
	err  error
}

func (e *locatedError) Error() string { return e.path + ": " + e.err.Error() }
func (e *locatedError) Unwrap() error { return e.err }

// describe names the catalogue in an error, unless that would not help or has been done.
func (c *Catalog) describe(err error) error {
	var located *locatedError
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, ErrNotFound) || errors.As(err, &located) {
		return err
	}
	return &locatedError{c.path, err}
}
