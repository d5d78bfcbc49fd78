package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/shard"
)

func splitCommand() command {
	return command{
		name: "split", arguments: "INPUT...", group: mainGroup,
		summary: "share lattices out into shards that have no class in common",
		about: `Writes shard-1.jsonl to shard-N.jsonl. Import each into a catalogue of its own,
on any machine, and merge those. Every split with the same N sends a class to
the same shard, so inputs can be split apart too.

Example:
  latcat split --shards 4 --output shards generated.txt`,
		flags: inputFlags(
			numberFlag("shards", "make `N` shards", "required"),
			&urfave.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write them in `FOLDER`", Value: "shards", DefaultText: "shards"},
			upToScaleFlag(),
		),
		run: runSplit,
	}
}

func runSplit(s *session) error {
	if !s.flags.IsSet("shards") {
		return errors.New(`say how many shards to make, as in "--shards 16"`)
	}
	folder, shards := s.flags.String("output"), s.flags.Int("shards")
	if err := s.claimShards(folder, shards); err != nil {
		return err
	}
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	counts, err := catalog.Split(s.ctx, records, folder, shards, s.reportTroubles(true))
	if err != nil {
		return err
	}
	s.StopProgress()
	total := 0
	for i, count := range counts {
		if total += count; s.JSON {
			a := s.Start(0, 0)
			a.Number("shard", i+1)
			a.Number("count", count)
			if err := s.Print(&a); err != nil {
				return err
			}
		}
	}
	s.Say(fmt.Sprintf("%s in %s in %s, from %d to %d each", output.Plural(total, "lattice"), output.Plural(len(counts), "shard"), folder, slices.Min(counts), slices.Max(counts)))
	stale := shard.Path(folder, shards+1)
	if _, err := os.Stat(stale); err == nil {
		s.Warn(stale + " and any later shards are left from another split; remove them before you read the whole folder")
	}
	return nil
}

// claimShards checks the folder's name, and each file that the split will write.
func (s *session) claimShards(folder string, shards int) error {
	if err := shard.CheckCount(shards); err != nil {
		return err
	}
	if folder == "" {
		return errors.New("--output is empty; give it the path of a folder")
	}
	if _, err := os.Stat(folder); err != nil && !output.AllowsPlainJSON(folder) {
		return fmt.Errorf("--output %s: split writes a folder of plain JSON Lines, and has no --to; to call the folder so, end its name in /", folder)
	}
	for number := 1; number <= shards; number++ {
		if _, err := s.files.Claim("output", shard.Path(folder, number)); err != nil {
			return err
		}
	}
	return nil
}

// trackShards has the catalogue mark each shard that the inputs turn out to hold.
// The result marks them as finished, unless some input was rejected.
func (s *session) trackShards(c *catalog.Catalog) (finish func() error) {
	var begun []importers.Shard
	s.onShard = func(shard importers.Shard) error {
		begun = append(begun, shard)
		return c.BeginShard(s.ctx, shard)
	}
	return func() error {
		if s.Outcome == output.Failed || len(begun) == 0 {
			return nil
		}
		return c.FinishShards(s.ctx, begun...)
	}
}
