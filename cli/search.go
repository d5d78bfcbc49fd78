package cli

import (
	"errors"
	"fmt"
	"strings"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

func searchCommand() command {
	return command{
		name: "search", arguments: "[QUERY]", group: catalogueGroup,
		summary: "list the stored classes that meet some conditions",
		about: `A space means "and"; there are also "or", "not" and brackets. rank, det, min, kissing,
aut and level take a number, a range a..b, or a bound such as >=2. name takes a pattern
with * and ?, which quotes or a backslash make literal. source and note take part of
the text, and data.KEY words of your own field. parity, roots, genus, structure,
label, id and status take theirs. A bare word is a name, or even, odd or unimodular.

Example:
  latcat search --builtin --sort -aut --limit 3 'rank:8..16 min:>=4 name:L*'
  latcat search --builtin 'rank:16 even (roots:E8^2 or roots:none)'`,
		flags: commonFlags(queryFlags(switchFlag("count", "print only the number of matches"))...),
		run:   runSearch,
	}
}

func queryFlags(own ...urfave.Flag) []urfave.Flag {
	return append(own,
		textFlag("sort", "order by `FIELD`: rank, det, min, kissing, aut, name or label; -FIELD descends"),
		limitFlag(),
		switchFlag("builtin", "select among the built-in lattices instead"),
	)
}

func limitFlag() urfave.Flag { return numberFlag("limit", "stop after `N` results", "no limit") }

func (s *session) limit() (int, error) {
	if s.flags.IsSet("limit") && s.flags.Int("limit") < 1 {
		return 0, errors.New("--limit must be at least 1")
	}
	return s.flags.Int("limit"), nil
}

// query returns the catalogue and the query that the command line gives.
func (s *session) query() (*catalog.Catalog, catalog.Query, error) {
	limit, err := s.limit()
	q := catalog.Query{Text: strings.Join(s.flags.Args().Slice(), " "), Sort: s.flags.String("sort"), Limit: limit, Builtin: s.flags.Bool("builtin")}
	if err != nil {
		return nil, q, err
	}
	if q.Builtin {
		c, err := s.openWithBuiltins()
		return c, q, err
	}
	c, err := s.open(true)
	return c, q, err
}

func runSearch(s *session) error {
	c, q, err := s.query()
	if err != nil {
		return err
	}
	if s.flags.Bool("count") {
		count, err := c.Count(s.ctx, q)
		if err != nil {
			return err
		}
		a := s.Start(0, 0)
		if a.JSON {
			a.Number("count", count)
		} else {
			a.Line(fmt.Sprint(count))
		}
		return s.Print(&a)
	}
	table := s.NewTable("label", "rank", "det", "min", "kissing", "|Aut|", "names")
	found := false
	q.Abridged = !s.JSON
	for class, err := range c.Search(s.ctx, q) {
		if found = true; err == nil && s.JSON {
			a := s.Start(0, 256)
			output.ClassObject(&a, class)
			err = s.Print(&a)
		} else if err == nil {
			err = table.Add(classCells(class)...)
		}
		if err != nil {
			return errors.Join(err, table.Flush())
		}
	}
	if !found {
		s.Say("no class matches")
	}
	return table.Flush()
}

func classCells(class *catalog.Class) []string {
	cells := []string{class.Label, fmt.Sprint(class.Lattice.Rank()), class.Lattice.Det().RatString(), "?", "?", "pending", output.SomeNames(class.Names)}
	if structure := output.DescribeStructure(class.Lattice); structure != "" {
		cells[6] = strings.TrimSpace(cells[6] + " (with " + structure + ")")
	}
	if class.Order != nil {
		cells[3], cells[4], cells[5] = class.Minimum.RatString(), fmt.Sprint(class.Kissing), class.Order.String()
	}
	if class.Order != nil && class.Pending {
		cells[6] = strings.TrimSpace(cells[6] + " (pending)")
	}
	return cells
}
