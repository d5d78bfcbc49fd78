package cli

import (
	"strings"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

func exportCommand() command {
	return command{
		name: "export", arguments: "[QUERY]", group: catalogueGroup,
		summary: "write the catalogue, or the matches of a search, for another system",
		about: `Without a query it writes every class, and every pending lattice, marked. The
format is JSON Lines unless --to, or the ending of --output, names another. Importing
that again loses nothing. --to markdown writes a table, and so does --fields in latex,
csv and tsv.

Example:
  latcat export --builtin --to gap 'rank:3'
  latcat export --builtin --to latex --fields name,det,aut,gram 'rank:2'`,
		flags: commonFlags(outputFlags(queryFlags(&urfave.StringFlag{
			Name: "fields", Aliases: []string{"columns"},
			Usage: "write a table of the columns `A,B,C`: those of search, and gram, names, notes, sources",
		})...)...),
		run: runExport,
	}
}

func runExport(s *session) error {
	c, q, err := s.query()
	if err != nil {
		return err
	}
	byDefault := "jsonl"
	if s.files.WritesTables = true; s.flags.IsSet("fields") {
		byDefault = "markdown"
	}
	to, err := s.target(byDefault)
	if err != nil {
		return err
	}
	out, err := output.NewExport(to, s.flags.String("fields"))
	if err != nil {
		return err
	}
	if strings.TrimSpace(q.Text) == "" {
		q.Text = "status:any"
	}
	for class, err := range c.Search(s.ctx, q) {
		if err == nil {
			err = out.Add(s.ctx, class)
		}
		if err != nil {
			return err
		}
	}
	if err := out.Close(); err != nil {
		return err
	}
	// That a query matches nothing is an answer, unless there was nothing to match.
	read := out.Count
	if read == 0 {
		for range c.Search(s.ctx, catalog.Query{Text: "status:any", Builtin: q.Builtin, Limit: 1, Abridged: true}) {
			read++
		}
	}
	return s.files.CommitResults(s.ctx, read, out.File)
}
