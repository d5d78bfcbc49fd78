package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/internal/encoding/quote"
)

func statsCommand() command {
	return command{
		name: "stats", group: catalogueGroup,
		summary: "sum up the catalogue",
		about: `Counts the classes, and says for each genus whether it is complete. Above 50,000
classes that takes --genera.

Example:
  latcat stats --db my.latcat`,
		flags: commonFlags(generaFlag()),
		run:   runStats,
	}
}

func runStats(s *session) error {
	if err := s.noArguments(); err != nil {
		return err
	}
	c, err := s.open(true)
	if err != nil {
		return err
	}
	stats, err := c.Stats(s.ctx)
	if err != nil {
		return err
	}
	census, err := c.Census(s.ctx, s.patience())
	if err != nil {
		return err
	}
	a, genera := s.Start(0, 0), s.censusLines(census)
	if a.JSON {
		statsObject(&a, stats)
		censusFields(&a, census)
	} else {
		path, _ := s.databasePath()
		a.Line(path)
		statsRows(&a, stats)
		for _, line := range genera {
			a.Line("  " + line)
		}
	}
	return s.Print(&a)
}

func statsObject(a *output.Answer, stats catalog.Stats) {
	a.Number("classes", stats.Classes)
	a.Number("pending", stats.Pending)
	a.Rational("mass", stats.Mass)
	output.List(a, "ranks", slices.Sorted(maps.Keys(stats.Ranks)), func(text []byte, rank int) []byte {
		return fmt.Appendf(text, `{"rank":%d,"classes":%d}`, rank, stats.Ranks[rank])
	})
	output.List(a, "sources", slices.Sorted(maps.Keys(stats.Sources)), func(text []byte, file string) []byte {
		return fmt.Appendf(quote.JSON(append(text, `{"file":`...), file), `,"classes":%d}`, stats.Sources[file])
	})
}

// shownSources is how many files a person is told of.
const shownSources = 10

func statsRows(a *output.Answer, stats catalog.Stats) {
	a.Row("classes", fmt.Sprint(stats.Classes))
	a.Row("pending", fmt.Sprint(stats.Pending))
	a.Row("sum of 1/|Aut|", stats.Mass.RatString())
	for _, rank := range slices.Sorted(maps.Keys(stats.Ranks)) {
		a.Row(fmt.Sprint("rank ", rank), fmt.Sprint(stats.Ranks[rank]))
	}
	files := slices.SortedFunc(maps.Keys(stats.Sources), strings.Compare)
	for _, file := range files[:min(len(files), shownSources)] {
		a.Row("source", fmt.Sprintf("%s (%s)", file, output.Plural(stats.Sources[file], "class")))
	}
	if len(files) > shownSources {
		a.Row("", fmt.Sprintf("and %d more; --json lists all", len(files)-shownSources))
	}
}
