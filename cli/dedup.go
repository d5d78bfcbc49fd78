package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
)

func dedupCommand() command {
	return command{
		name: "dedup", arguments: "INPUT...", group: mainGroup,
		summary: "sort lattices into isometry classes",
		about: `Writes one representative of each class, in order of first appearance, and a
summary on standard error, with how complete each genus is. An undecided
lattice stays in the output, marked. With --db the classes are also imported;
without it no catalogue is touched.

Example:
  latcat dedup --to gp --output classes.gp generated.txt`,
		flags: inputFlags(outputFlags(
			textFlag("map", "write each input's source, data, class and transform to `FILE`, as JSON Lines"),
			textFlag("keep", "write `WHICH` lattice of each class: canonical (the default), or first, as it was read"),
			switchFlag("id", "give each class's canonical id too"),
			upToScaleFlag(), properFlag(), generaFlag(),
		)...),
		run: runDedup,
	}
}

// A deduplication is the state of one run of dedup.
type deduplication struct {
	*session
	mapFile *output.File // nil without --map
	keeper  *keeper      // nil without --keep first
	// withData counts the inputs whose data has not been written.
	withData int
}

func runDedup(s *session) error {
	keep, err := s.choice("keep", "canonical", "first")
	if err != nil {
		return err
	}
	if s.flags.Bool("proper") && s.flags.IsSet("db") {
		return errors.New("--proper and --db do not go together, since a catalogue keeps no orientation")
	}
	d := deduplication{session: s}
	if keep == "first" {
		d.keeper = &keeper{upToScale: s.flags.Bool("up-to-scale")}
	}
	out, err := s.latticeOutput("text")
	if err != nil {
		return err
	}
	if s.flags.String("map") != "" {
		if d.mapFile, err = s.createJSON("map", output.SharedFile); err != nil {
			return err
		}
	}
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	ctx, dedup, finishShards := s.ctx, catalog.Dedup, func() error { return nil }
	if s.flags.IsSet("db") {
		c, err := s.open(false)
		if err != nil {
			return err
		}
		dedup, finishShards = c.Dedup, s.trackShards(c)
	} else if d.mapFile == nil && d.keeper == nil {
		ctx = form.WithoutTransforms(ctx)
	}
	tally, err := dedup(ctx, records, func(results []catalog.Result) error {
		for i := range results {
			if err := d.report(&results[i], out.File == nil); err != nil {
				return err
			}
		}
		return s.Flush(len(results))
	})
	if err != nil {
		return err
	}
	s.StopProgress()
	if err := finishShards(); err != nil {
		return err
	}
	if err := d.write(out, tally); err != nil {
		return err
	}
	if err := s.files.FinishLattices(s.ctx, out, out.Count, d.mapFile); err != nil {
		return err
	}
	return s.summarize(tally)
}

// reportTrouble says what is wrong with an input, if anything. A rejected one also
// gets a line of JSON, if that is wanted and toStdout.
func (s *session) reportTrouble(r *catalog.Result, toStdout bool) error {
	if r.Err == nil && len(r.Disputes)+len(r.Record.Notes()) == 0 {
		return nil
	}
	a := output.Answer{}
	if r.Status == catalog.Rejected && toStdout {
		a = s.Start(r.Index, 0)
	}
	if r.Err != nil {
		a.Refuse(r.Err)
	}
	a.Remark(r.Record, r.Disputes)
	return s.Print(&a)
}

// reportTroubles returns a function that calls reportTrouble for each result.
func (s *session) reportTroubles(toStdout bool) func([]catalog.Result) error {
	return func(results []catalog.Result) error {
		for i := range results {
			if err := s.reportTrouble(&results[i], toStdout); err != nil {
				return err
			}
		}
		return s.Flush(len(results))
	}
}

// report reports on one input, and adds it to the map.
func (d *deduplication) report(r *catalog.Result, toStdout bool) (err error) {
	if r.Record.Data != nil && r.Number > 0 {
		d.withData++
	}
	if d.keeper != nil {
		err = d.keeper.note(d.ctx, r)
	}
	if err = cmp.Or(err, d.reportTrouble(r, toStdout)); err != nil || d.mapFile == nil {
		return err
	}
	line := output.Answer{JSON: true, Text: d.mapFile.AvailableBuffer()}
	line.Number("index", r.Index)
	line.Str("file", r.Record.Source.File)
	line.Number("line", r.Record.Source.Line)
	if line.Input(r.Record); r.Number > 0 {
		line.Number("class", r.Number)
	}
	if r.Err != nil {
		line.Refuse(r.Err)
	} else if err := d.addTransform(&line, r); err != nil {
		return err
	}
	if len(r.Disputes) > 0 {
		line.Strs("disputes", r.Disputes)
	}
	_, err = d.mapFile.Write(append(line.Text, '}', '\n'))
	return err
}

// addTransform gives the way from an input to the lattice that is written for its class.
func (d *deduplication) addTransform(line *output.Answer, r *catalog.Result) (err error) {
	u, scale := r.Transform, (*big.Rat)(nil)
	if d.keeper != nil {
		u, scale, err = d.keeper.toFirst(d.ctx, r)
	} else if d.flags.Bool("up-to-scale") {
		scale = r.Record.Factor()
	}
	if line.Matrix("transform", u); scale != nil {
		line.Rational("scale", scale)
	}
	return err
}

func (d *deduplication) write(out *output.Lattices, tally *catalog.Tally) error {
	var fields []importers.Field
	number, withID := 0, d.flags.Bool("id")
	for class, count := range tally.All() {
		number++
		fields = append(fields[:0], countField("class", number))
		if class.Label != "" {
			fields = append(fields, importers.Field{Key: "label", Value: class.Label})
		}
		if withID {
			fields = append(fields, importers.Field{Key: "id", Value: class.ID()})
		}
		fields = append(output.OrderFields(fields, class, class.Pending), countField("count", count))
		item := importers.Item{Lattice: class.Lattice, Name: output.FirstName(class), Data: class.Data()}
		if d.keeper != nil {
			item = d.keeper.firsts[number-1].item
		}
		if item.Fields = fields; item.Data != nil {
			d.withData--
		}
		if err := out.Write(item); err != nil {
			return err
		}
	}
	if d.withData > 0 && d.mapFile == nil && !d.flags.IsSet("db") {
		d.Warn("the data of " + output.Plural(d.withData, "duplicate") + " is left out; --map or --db keeps it")
	}
	return nil
}

func countField(key string, count int) importers.Field {
	return importers.Field{Key: key, Value: strconv.Itoa(count), Bare: true}
}

func (s *session) summarize(tally *catalog.Tally) error {
	if err := s.Flush(0); err != nil {
		return err
	}
	summary := fmt.Sprintf("%d read, %s", tally.Read, output.Plural(tally.Classes, "class"))
	if tally.Undecided > 0 {
		summary += fmt.Sprintf(", %d undecided", tally.Undecided)
	}
	if tally.Rejected > 0 {
		summary += fmt.Sprintf(", %d rejected", tally.Rejected)
	}
	s.Say(summary + ", sum of 1/|Aut| = " + tally.Mass().RatString())
	return s.reportGenera(tally)
}
