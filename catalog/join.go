package catalog

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

// JoinOptions say how to join catalogues. The zero value is usable.
type JoinOptions struct {
	// Partial goes on although shards are missing or unfinished. The target stays
	// marked as incomplete until they arrive.
	Partial bool
	// Report, if set, hears what each source held, once that is on disk.
	Report func(source string, merged Merged) error
	// Notify is as in [Options].
	Notify func(message string)
	// Wait is as in [Options].
	Wait time.Duration
}

// Join merges the catalogues at sources into that at path, which it creates if
// need be. If they hold shards, they and the target must hold all, finished: otherwise
// it fails with ErrIncomplete before it writes anything. The target is marked as
// incomplete until each of the sources, and each shard of their splits, is in it.
func Join(ctx context.Context, path string, sources []string, options JoinOptions) (err error) {
	target, _ := os.Stat(path)
	for _, source := range sources {
		if info, err := os.Stat(source); err != nil {
			return withKind(err, fmt.Errorf("there is no catalogue at %s", source))
		} else if target != nil && os.SameFile(info, target) {
			return invalidf("%s is the catalogue being written, and cannot be merged into itself", source)
		}
	}
	parts, err := readParts(ctx, sources, options.Wait)
	if err == nil && !options.Partial {
		err = checkWhole(ctx, path, parts, options.Wait)
	}
	if err != nil {
		return err
	}
	c, err := Open(ctx, path, Options{Notify: options.Notify, Wait: options.Wait})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	if err := c.mark(ctx, func(m *marks) {
		for _, part := range parts {
			m.beginMerge(originOf(part.path, part.header))
			m.expectSplits(marksOf(part.header))
		}
	}); err != nil {
		return err
	}
	for _, source := range sources {
		if err := c.joinOne(ctx, source, options); err != nil {
			return err
		}
	}
	if header, err := c.viewer().Header(ctx); err != nil {
		return err
	} else if step := marksOf(header).unfinished(); step != "" {
		c.notify(path + " is incomplete: " + step)
	}
	return nil
}

func (c *Catalog) joinOne(ctx context.Context, source string, options JoinOptions) error {
	other, err := Open(ctx, source, Options{ReadOnly: true, Notify: options.Notify, Wait: options.Wait})
	if err != nil {
		return err
	}
	merged, err := c.Merge(ctx, other)
	err = errors.Join(err, other.Close())
	if err != nil || options.Report == nil {
		return err
	}
	return options.Report(source, merged)
}
