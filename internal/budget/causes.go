package budget

import (
	"errors"
	"fmt"
	"slices"
)

// Causes gathers why several computations gave up, so that one error can name each
// limit that was met. The zero value has none.
type Causes struct{ kinds []error }

// Add notes the reason for an error that wraps ErrUndecided.
func (c *Causes) Add(err error) {
	kind := ErrUndecided
	if reason, ok := errors.AsType[undecided](err); ok {
		kind = reason
	}
	if !slices.Contains(c.kinds, kind) {
		c.kinds = append(c.kinds, kind)
	}
}

// Err returns an error that wraps each distinct reason, or nil if there is none.
func (c *Causes) Err() (err error) {
	for _, kind := range c.kinds {
		if err == nil {
			err = kind
		} else {
			err = fmt.Errorf("%w, and %w", err, kind)
		}
	}
	return err
}
