package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	urfave "github.com/urfave/cli/v2"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// interruptedStatus is what shells report for Ctrl-C.
const interruptedStatus = 130

// A session is one run of one command.
type session struct {
	*output.Console
	ctx       context.Context //nolint:containedctx // a session lives for one call
	flags     *urfave.Context
	arguments input.Arguments
	files     *output.Files
	catalog   *catalog.Catalog
	wait      time.Duration // as in catalog.Options
	cleanup   []func() error
	onShard   func(importers.Shard) error
	// missingCatalogue is set if an empty catalogue stands in for one that the user named.
	missingCatalogue error
	warnedOfMissing  bool
}

func newSession(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) *session {
	s := &session{ctx: ctx, Console: output.NewConsole(stdout, stderr)}
	s.arguments = input.Arguments{Stdin: stdin, Find: s.named, Classes: s.classesIn}
	s.files = output.NewFiles(s.Console, s.guardedCatalogue)
	s.cleanup = append(s.cleanup, s.files.Discard)
	return s
}

// begin applies the flags that every command has.
func (s *session) begin(flags *urfave.Context) error {
	s.flags, s.JSON = flags, flags.Bool("json")
	if s.leavesResults() {
		s.OutliveReader(flags.Command.Name)
	}
	if flags.String("memory") == "" && !flags.IsSet("memory") {
		return nil
	}
	budget, err := parseBudget(flags)
	if err != nil {
		return err
	}
	if s.wait, err = duration(flags, "wait"); err != nil {
		return err
	}
	s.wait = cmp.Or(s.wait, -1)
	s.ctx = lattice.WithBudget(s.ctx, budget)
	tuneRuntime(budget)
	return nil
}

func tuneRuntime(budget lattice.Budget) {
	if budget.Jobs > 0 && budget.Jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(budget.Jobs)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(budget.Memory, 256<<20))
	}
}

// finish ends the session and returns its exit status.
func (s *session) finish(err error) int {
	s.StopProgress()
	errs := []error{err, s.Out.Flush()}
	for i := len(s.cleanup) - 1; i >= 0; i-- {
		errs = append(errs, s.cleanup[i]())
	}
	for _, err := range errs {
		switch {
		case err == nil:
			continue
		case errors.Is(err, context.Canceled):
			s.Warn("interrupted")
			return interruptedStatus
		case errors.Is(err, output.ErrClosed):
			return output.Failed.ExitStatus()
		}
		s.Warn(output.Explain(err))
		s.Raise(output.OutcomeOf(err))
		break
	}
	return s.Outcome.ExitStatus()
}

// leavesResults reports whether the command changes a catalogue or writes files,
// and comes to an end by itself in a foreseeable time, as an enumeration need not.
func (s *session) leavesResults() bool {
	name := s.flags.Command.Name
	if name == "dedup" {
		output := s.flags.String("output")
		return s.flags.IsSet("db") || s.flags.String("map") != "" || output != "" && output != "-"
	}
	return slices.Contains([]string{"import", "retry", "merge", "split"}, name)
}

// hasTarget reports whether --to or --output was given.
func (s *session) hasTarget() bool { return s.flags.IsSet("to") || s.flags.IsSet("output") }

// target starts the output that --to and --output ask for.
func (s *session) target(byDefault string) (*output.Target, error) {
	return s.files.Target(s.ctx, s.flags.String("output"), s.flags.String("to"), byDefault)
}

// latticeOutput is target for a list of lattices.
func (s *session) latticeOutput(byDefault string) (*output.Lattices, error) {
	to, err := s.target(byDefault)
	if err != nil {
		return nil, err
	}
	return to.Lattices()
}

// createJSON starts the file of a flag that can only write JSON.
func (s *session) createJSON(flag string, perm fs.FileMode) (*output.File, error) {
	return s.files.CreateJSON(s.ctx, flag, s.flags.String(flag), perm)
}
