package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/latcat/latcat/catalog"
)

func mergeCommand() command {
	return command{
		name: "merge", arguments: "DB...", group: catalogueGroup,
		summary: "add other catalogues to this one",
		about: `Keeps names, notes and sources, and solves nothing again. It can be rerun.

Example:
  latcat merge --db all.latcat my.latcat`,
		flags: commonFlags(),
		run:   runMerge,
	}
}

func runMerge(s *session) error {
	paths := s.flags.Args().Slice()
	if len(paths) == 0 {
		return errors.New(`name the catalogues to add; see "latcat merge --help"`)
	}
	target, err := s.databasePath()
	if err != nil {
		return err
	}
	into, _ := os.Stat(target)
	for _, path := range paths {
		if from, err := os.Stat(path); err != nil {
			return fmt.Errorf("there is no catalogue at %s", path)
		} else if into != nil && os.SameFile(from, into) {
			return fmt.Errorf("%s is the catalogue being written; name another with --db", path)
		}
	}
	c, err := s.open(false)
	if err != nil {
		return err
	}
	progress := s.counting("catalogue")
	for i, path := range paths {
		if err := s.mergeOne(c, path); err != nil {
			return err
		}
		progress(i+1, len(paths))
	}
	return nil
}

func (s *session) mergeOne(c *catalog.Catalog, path string) error {
	other, err := catalog.Open(s.ctx, path, catalog.Options{ReadOnly: true, Notify: s.warn})
	if err != nil {
		return err
	}
	merged, err := c.Merge(s.ctx, other)
	if err = errors.Join(err, other.Close()); err != nil {
		return err
	}
	a := s.start(0, 0)
	if a.json {
		a.str("db", path)
		a.number("added", merged.Added)
		a.number("duplicate", merged.Duplicate)
		a.number("pending", merged.Pending)
	} else {
		a.line(fmt.Sprintf("%s: %d added, %d duplicate, %d pending", path, merged.Added, merged.Duplicate, merged.Pending))
	}
	return s.print(&a)
}
