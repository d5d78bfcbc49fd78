package cli

import (
	"context"
	"fmt"
	"iter"
	"strings"

	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/ordered"
	"github.com/latcat/latcat/lattice"
)

func (s *session) readOptions() (options importers.Options, err error) {
	options = importers.Options{
		Format: s.flags.String("format"), As: importers.Kind(strings.ToLower(s.flags.String("as"))),
		Rationalize: s.flags.Bool("rationalize"), ExactDecimals: s.flags.Bool("exact-decimals"),
		Proper: s.flags.Bool("proper"),
		// A lookup leaves the scale to the catalogue, which may hold any multiple.
		UpToScale: s.flags.Bool("up-to-scale") && s.flags.Command.Name != "lookup",
	}
	if s.flags.IsSet("columns") {
		options.Columns = output.Texts(strings.Split(s.flags.String("columns"), ","), strings.TrimSpace)
	}
	if options.Scale, err = rational(s.flags, "scale"); err != nil {
		return options, err
	}
	if s.flags.IsSet("ambient") {
		source := s.source(s.flags.String("ambient"), importers.Options{ExactDecimals: options.ExactDecimals})
		ambient, err := input.Only(s.ctx, source, "--ambient")
		if err != nil {
			return options, err
		}
		if ambient.Value.HasStructure() {
			return options, fmt.Errorf("--ambient: %w", lattice.ErrStructure)
		}
		options.Ambient = ambient.Value.Gram()
	}
	return options, options.Check()
}

// inputs returns the records of some arguments, and shows progress through them.
func (s *session) inputs(args []string) (iter.Seq[*importers.Record], error) {
	if len(args) == 0 {
		return nil, fmt.Errorf(`name an input, or - for standard input; see "%s --help"`, s.flags.Command.HelpName)
	}
	options, err := s.readOptions()
	if err != nil {
		return nil, err
	}
	if err := s.spareInputs(args, options); err != nil {
		return nil, err
	}
	var meter input.Meter
	options.Progress = meter.AddBytes
	options.OnShard = func(shard importers.Shard) error {
		if s.onShard == nil {
			return nil
		}
		return s.onShard(shard)
	}
	sources := make([]iter.Seq[*importers.Record], len(args))
	for i, arg := range args {
		if sources[i], err = s.arguments.Open(s.ctx, arg, options); err == nil {
			continue
		}
		// If the result will not be written, the user hears so before the work.
		if spared := s.files.SpareOldResults(arg + " could not be read"); spared != nil {
			s.Warn(arg + ": " + output.Explain(err))
			return nil, spared
		}
	}
	if s.ShowsProgress() && (len(args) > 1 || args[0] != "-" || !output.IsTerminal(s.arguments.Stdin)) {
		meter.Total = s.arguments.Size(args)
		s.ShowProgress("lattice", meter.Share)
	}
	return func(yield func(*importers.Record) bool) {
		for _, source := range sources {
			for record := range source {
				s.noteUnreadable(record)
				meter.AddRecord()
				if !yield(record) {
					return
				}
			}
		}
	}, nil
}

// noteUnreadable remembers the first record that stands for the fault of a whole file.
func (s *session) noteUnreadable(record *importers.Record) {
	if record.Source.Record > 0 {
		return
	}
	if _, err := record.Lattice(s.ctx); err != nil {
		s.files.NoteUnreadable(record.Source.File)
	}
}

// answerInputs asks a question of every input, on all threads.
func (s *session) answerInputs(ask func(context.Context, input.Lattice, *output.Answer) error) error {
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return err
	}
	return ordered.Map(s.ctx, records, func(ctx context.Context, position int, record *importers.Record) output.Answer {
		a := s.Start(position+1, 24)
		l, err := record.Lattice(ctx)
		if err != nil {
			a.Refuse(err)
			return a
		}
		a.Input(record)
		ctx = expectAudit(ctx, record, l)
		if err = ask(ctx, input.Lattice{Record: record, Index: position + 1, Value: l}, &a); err != nil {
			a.Refuse(record.Locate(err))
			a.Remark(record, nil)
		} else {
			a.Audit(ctx, record)
		}
		return a
	}, s.PrintAll)
}

// expectAudit returns a context under which a question about l, the lattice of record, also
// finds what the record's claims are compared with. An audit under it solves nothing again.
func expectAudit(ctx context.Context, record *importers.Record, l *lattice.Lattice) context.Context {
	claims, stated := record.Claims()
	if !stated {
		return ctx
	}
	return factsheet.Open(ctx, (*form.Form)(l), claims.Order != nil)
}

// answerPlainInputs is answerInputs for a question in which structure plays no part.
func (s *session) answerPlainInputs(ask func(context.Context, input.Lattice, *output.Answer) error) error {
	return s.answerInputs(func(ctx context.Context, in input.Lattice, a *output.Answer) error {
		if in.Value.HasStructure() {
			a.Warnings = append(a.Warnings, s.ignoresStructure(in.Record))
		}
		return ask(ctx, in, a)
	})
}

func (s *session) ignoresStructure(record *importers.Record) string {
	return record.Source.String() + ": " + s.flags.Command.Name + " ignores the structure, and answers for the plain lattice"
}

// source returns the records of one argument.
func (s *session) source(arg string, options importers.Options) iter.Seq[*importers.Record] {
	records, _ := s.arguments.Open(s.ctx, arg, options)
	return records
}

// spareInputs fails if an output of the command would harm a file that some arguments read.
func (s *session) spareInputs(args []string, options importers.Options) error {
	if !s.files.MayHarmInputs() {
		return nil
	}
	if s.flags.IsSet("ambient") {
		args = append([]string{s.flags.String("ambient")}, args...)
	}
	for _, arg := range args {
		if err := s.files.SpareInput(arg, s.arguments.Files(arg), options); err != nil {
			return err
		}
	}
	return nil
}
