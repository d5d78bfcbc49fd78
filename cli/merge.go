package cli

import (
	"errors"
	"fmt"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

func mergeCommand() command {
	return command{
		name: "merge", arguments: "DB...", group: catalogueGroup,
		summary: "add other catalogues to this one",
		about: `Keeps names, notes, sources and data, and solves nothing again. It can be rerun.
Catalogues that hold the shards of a split must all be given, and be finished.

Example:
  latcat merge --db all.latcat my.latcat`,
		flags: commonFlags(switchFlag("partial", "go on although shards are missing or unfinished, and mark the result so")),
		run:   runMerge,
	}
}

func runMerge(s *session) error {
	sources := s.flags.Args().Slice()
	if len(sources) == 0 {
		return errors.New(`name the catalogues to add; see "latcat merge --help"`)
	}
	target, err := s.databasePath()
	if err != nil {
		return err
	}
	progress, done := s.Counting("catalogue"), 0
	report := func(source string, merged catalog.Merged) error {
		a := s.Start(0, 0)
		if a.JSON {
			a.Str("db", source)
			a.Number("added", merged.Added)
			a.Number("duplicate", merged.Duplicate)
			a.Number("pending", merged.Pending)
		} else {
			a.Line(fmt.Sprintf("%s: %d added, %d duplicate, %d pending", source, merged.Added, merged.Duplicate, merged.Pending))
		}
		if merged.Pending > 0 {
			a.Outcome = output.Undecided
		}
		done++
		defer progress(done, len(sources))
		return s.Print(&a)
	}
	return catalog.Join(s.ctx, target, sources, catalog.JoinOptions{Partial: s.flags.Bool("partial"), Report: report, Notify: s.Warn, Wait: s.wait})
}
