package cli

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
)

func importCommand() command {
	return command{
		name: "import", arguments: "INPUT...", group: mainGroup,
		summary: "add lattices to the catalogue, each class once",
		about: `Prints a line for each input, once it is safely on disk. The class keeps the input's
name, source and data. An input that is undecided within the budget is kept as pending.

Example:
  latcat import --db my.latcat table.gp`,
		flags: inputFlags(
			textFlag("name", "give each input the name `TEXT`"),
			switchFlag("dry-run", "say what would be added, and change nothing"),
		),
		run: runImport,
	}
}

func runImport(s *session) error {
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	if s.flags.IsSet("name") {
		if records, err = withName(records, s.flags.String("name")); err != nil {
			return err
		}
	}
	if s.flags.Bool("dry-run") {
		return previewImport(s, records)
	}
	c, err := s.open(false)
	if err != nil {
		return err
	}
	counts, finishShards := statusCounts{}, s.trackShards(c)
	if err := c.Import(s.ctx, records, counts.printing(s)); err != nil {
		return err
	}
	s.StopProgress()
	s.Say(counts.String())
	return finishShards()
}

// withName makes a name the first of each record.
func withName(records iter.Seq[*importers.Record], name string) (iter.Seq[*importers.Record], error) {
	if strings.TrimSpace(name) == "" || looksLikeLabel(name) {
		return nil, fmt.Errorf("--name %q is blank, or looks like a label", name)
	}
	return func(yield func(*importers.Record) bool) {
		for record := range records {
			if record.Name == "" {
				record.Name = name
			} else {
				record.History = cmp.Or(record.History, new(importers.History))
				record.History.Names = append([]string{name}, record.History.Names...)
			}
			if !yield(record) {
				return
			}
		}
	}, nil
}

func previewImport(s *session, records iter.Seq[*importers.Record]) error {
	if err := s.openToRead(); err != nil {
		return err
	}
	counts := statusCounts{}
	if err := s.catalog.Preview(s.ctx, records, counts.printing(s)); err != nil {
		return err
	}
	s.StopProgress()
	s.Say(counts.String() + "; this was a dry run, and nothing is stored")
	return nil
}

type statusCounts map[catalog.Status]int

// printing returns a function that prints and counts the results of an import.
func (counts statusCounts) printing(s *session) func([]catalog.Result) error {
	return s.printResults(func(a *output.Answer, r *catalog.Result) {
		counts[r.Status]++
		switch {
		case a.JSON:
			a.Str("status", string(r.Status))
			if r.Class != nil && r.Class.Label != "" {
				a.Str("label", r.Class.Label)
			}
			if r.Err == nil {
				a.Integer("aut_order", r.Class.Order)
			}
		case r.Err == nil:
			a.Line(fmt.Sprintf("%s%-9s  %-10s  |Aut| %v", output.PaddedTitle(r.Index, r.Record), r.Status, r.Class.Label, r.Class.Order))
		case r.Class != nil:
			a.Line(fmt.Sprintf("%s%-9s  %s", output.PaddedTitle(r.Index, r.Record), r.Status, r.Class.Label))
		default: // a program that sent the record may be waiting for its line
			a.Line(fmt.Sprintf("%s%s", output.PaddedTitle(r.Index, r.Record), r.Status))
		}
	})
}

func (counts statusCounts) String() string {
	parts, total := []string{}, 0
	for _, status := range []catalog.Status{catalog.Added, catalog.Duplicate, catalog.Pending, catalog.Rejected} {
		if total += counts[status]; counts[status] > 0 || status == catalog.Added {
			parts = append(parts, fmt.Sprintf("%d %s", counts[status], status))
		}
	}
	return fmt.Sprintf("%d read: %s", total, strings.Join(parts, ", "))
}

// printResults returns a function that prints the results of the catalogue's
// pipeline. compose says what is particular to the command.
func (s *session) printResults(compose func(*output.Answer, *catalog.Result)) func([]catalog.Result) error {
	return func(results []catalog.Result) error {
		for i := range results {
			r := &results[i]
			a := s.Start(r.Index, 160)
			compose(&a, r)
			a.Conclude(r)
			if err := s.Print(&a); err != nil {
				return err
			}
		}
		return s.Flush(len(results))
	}
}
