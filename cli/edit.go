package cli

import (
	"errors"
	"fmt"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/internal/encoding/classid"
)

func nameCommand() command {
	return command{
		name: "name", arguments: "LABEL NAME...", group: catalogueGroup,
		summary: "give a stored class names, or take them away",
		about: `Example:
  latcat name --db my.latcat r2-1 honeycomb`,
		flags: commonFlags(removeFlag()),
		run: func(s *session) error {
			return s.edit(func(add, remove []string) catalog.Edit { return catalog.Edit{AddNames: add, RemoveNames: remove} })
		},
	}
}

func noteCommand() command {
	return command{
		name: "note", arguments: "LABEL TEXT...", group: catalogueGroup,
		summary: "attach notes to a stored class, or take them away",
		about: `Each argument is one note.

Example:
  latcat note --db my.latcat r2-1 'found in the second search'`,
		flags: commonFlags(removeFlag()),
		run: func(s *session) error {
			return s.edit(func(add, remove []string) catalog.Edit { return catalog.Edit{AddNotes: add, RemoveNotes: remove} })
		},
	}
}

func (s *session) edit(change func(add, remove []string) catalog.Edit) error {
	args := s.flags.Args().Slice()
	if len(args) < 2 {
		return fmt.Errorf(`give a label and some text; see "%s --help"`, s.flags.Command.HelpName)
	}
	c, err := s.openExisting()
	if err != nil {
		return err
	}
	class, err := findOne(s.ctx, c, args[0])
	if err != nil {
		return err
	}
	if class.Builtin {
		return fmt.Errorf("%s is built in; import it first", class.Label)
	}
	edit := change(args[1:], nil)
	if s.flags.Bool("remove") {
		edit = change(nil, args[1:])
	}
	if class, err = c.Annotate(s.ctx, class.Label, edit); err != nil {
		return err
	}
	if s.JSON {
		return s.printClass(class)
	}
	a := s.Start(0, 0)
	a.Line(output.Called(class))
	for _, note := range class.Notes {
		a.Row("note", note)
	}
	return s.Print(&a)
}

func removeCommand() command {
	return command{
		name: "remove", arguments: "LABEL...", group: catalogueGroup,
		summary: "delete classes from the catalogue",
		about: `Takes labels or ids, and removes all of them or none. A label is never used again.
One that has been joined to another class is refused: give the label of that class.

Example:
  latcat remove --db my.latcat r3-2`,
		flags: commonFlags(),
		run:   runRemove,
	}
}

func runRemove(s *session) error {
	labels := s.flags.Args().Slice()
	if len(labels) == 0 {
		return errors.New(`give the labels to remove; "latcat search" lists them`)
	}
	c, err := s.openExisting()
	if err != nil {
		return err
	}
	for i, reference := range labels {
		if _, _, isID := classid.Parse(reference); !isID {
			continue
		}
		class, err := findOne(s.ctx, c, reference)
		if err != nil {
			return err
		} else if class.Builtin {
			return fmt.Errorf("%s is the built-in %s, and is not stored", reference, class.Label)
		}
		labels[i] = class.Label
	}
	if err := c.Remove(s.ctx, labels...); err != nil {
		return err
	}
	for _, label := range labels {
		a := s.Start(0, 0)
		if a.JSON {
			a.Str("label", label)
			a.Str("status", "removed")
		} else {
			a.Line("removed " + label)
		}
		if err := s.Print(&a); err != nil {
			return err
		}
	}
	return nil
}
