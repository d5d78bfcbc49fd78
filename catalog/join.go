package catalog

import (
	"context"
	"errors"
	"fmt"
	"os"
)

// JoinOptions say how to join catalogues. The zero value is usable.
type JoinOptions struct {
	// Partial goes on although shards are missing or unfinished.
	Partial bool
	// Report, if set, hears what each source held, once that is on disk.
	Report func(source string, merged Merged) error
	// Notify is as in [Options].
	Notify func(message string)
}

// Join merges the catalogues at sources into that at path, which it creates if
// need be. If they hold shards they must hold all, finished: otherwise it fails
// with ErrIncomplete before it writes anything. Until it has ended well, which may
// take a second run, the target is itself marked as unfinished.
func Join(ctx context.Context, path string, sources []string, options JoinOptions) (err error) {
	target, _ := os.Stat(path)
	for _, source := range sources {
		if info, err := os.Stat(source); err != nil {
			return fmt.Errorf("there is no catalogue at %s", source)
		} else if target != nil && os.SameFile(info, target) {
			return fmt.Errorf("%s is the catalogue being written, and cannot be merged into itself", source)
		}
	}
	if !options.Partial {
		if err := checkShards(sources); err != nil {
			return err
		}
	}
	c, err := Open(ctx, path, Options{Notify: options.Notify})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	if err := c.mark(ctx, false, joining); err != nil {
		return err
	}
	for _, source := range sources {
		if err := c.joinOne(ctx, source, options); err != nil {
			return err
		}
	}
	return c.mark(ctx, true, joining)
}

func (c *Catalog) joinOne(ctx context.Context, source string, options JoinOptions) error {
	other, err := Open(ctx, source, Options{ReadOnly: true, Notify: options.Notify})
	if err != nil {
		return err
	}
	merged, err := c.Merge(ctx, other)
	if err = errors.Join(err, other.Close()); err != nil || options.Report == nil {
		return err
	}
	return options.Report(source, merged)
}
