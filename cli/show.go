package cli

import (
	"errors"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

func showCommand() command {
	return command{
		name: "show", arguments: "LABEL...", group: catalogueGroup,
		summary: "print all that is known of a class",
		about: `Takes labels, ids or names, of stored or built-in classes. Exits 1 if one is unknown.

Example:
  latcat show K12`,
		flags: commonFlags(),
		run:   runShow,
	}
}

func runShow(s *session) error {
	if !s.flags.Args().Present() {
		return errors.New(`give a label or a name; "latcat search" lists them`)
	}
	c, err := s.openWithBuiltins()
	if err != nil {
		return err
	}
	for _, reference := range s.flags.Args().Slice() {
		classes, err := c.Find(s.ctx, reference)
		if errors.Is(err, catalog.ErrNotFound) {
			s.reportNotFound(err)
		} else if err != nil {
			return err
		}
		for _, class := range classes {
			if err := s.printClass(class); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *session) reportNotFound(notFound error) {
	s.warnOfMissingCatalogue()
	s.Warn(output.Explain(notFound))
	s.Raise(output.No)
}

func (s *session) printClass(class *catalog.Class) error {
	a := s.Start(0, 256)
	output.Show(s.ctx, &a, s.catalog, class)
	return s.Print(&a)
}
