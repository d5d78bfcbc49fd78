package output

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// A Target is where --to and --output send results.
type Target struct {
	io.Writer
	Format string
	File   *File // nil without --output

	warn func(string)
}

// Target takes the format from --json or --to, else from the name of the
// file, else the default. Only the name decides the compression.
func (f *Files) Target(ctx context.Context, path, format, byDefault string) (*Target, error) {
	format = strings.ToLower(format)
	if f.console.JSON {
		if format != "" && format != "jsonl" {
			return nil, errors.New("--json and --to ask for different formats; drop one")
		}
		format = "jsonl"
	}
	if path == "" || path == "-" {
		return f.OpenTarget(ctx, nil, cmp.Or(format, byDefault))
	}
	d, err := f.Claim("output", path)
	if err != nil {
		return nil, err
	}
	if format == "" && d.name.foreign {
		return nil, fmt.Errorf("%v: latcat cannot write %s files; change the ending, or choose with --to: %s",
			d, d.name.ending, strings.Join(importers.WriteFormats(), ", "))
	}
	if format == "" && d.name.ending == ".md" && f.WritesTables {
		format = "markdown"
	}
	return f.OpenTarget(ctx, d, cmp.Or(format, d.name.format, byDefault))
}

// OpenTarget starts to write a destination, or standard output if that is nil.
func (f *Files) OpenTarget(ctx context.Context, d *Destination, format string) (to *Target, err error) {
	to = &Target{Writer: f.console.Out, Format: format, warn: f.console.Warn}
	if d != nil {
		to.File, err = f.create(ctx, d, SharedFile)
		to.Writer = to.File
	}
	return to, err
}

// NewTarget returns a target that is any writer.
func NewTarget(out io.Writer, format string) *Target {
	return &Target{Writer: out, Format: format, warn: func(string) {}}
}

// IsJSON reports whether the format is JSON or JSON Lines.
func (to *Target) IsJSON() bool { return to.Format == "jsonl" || to.Format == "json" }

// A Lattices is a list of lattices on a target.
type Lattices struct {
	*Target
	Count int // of the lattices written

	writer                      *importers.Writer
	hasLostData, hasLostHistory bool
	stripped                    int // lattices that were written without their structure
}

// Lattices starts a list.
func (to *Target) Lattices() (*Lattices, error) {
	writer, err := importers.NewWriter(to.Writer, to.Format)
	if err != nil {
		return nil, err
	}
	writer.HoldRows()
	return &Lattices{Target: to, writer: writer}, nil
}

// Write adds a lattice to the list.
func (out *Lattices) Write(item importers.Item) error {
	out.Count++
	out.hasLostData = out.hasLostData || out.Format == "fplll" && (item.Data != nil || item.Name != "")
	if h := item.History; h != nil && !out.IsJSON() {
		out.hasLostHistory = out.hasLostHistory || len(h.Notes) > 0 || len(h.Occurrences) > 1
	}
	err := out.writer.Write(item)
	if errors.Is(err, lattice.ErrStructure) {
		item.Lattice, out.stripped = item.Lattice.Plain(), out.stripped+1
		return out.writer.Write(item)
	}
	return err
}

// Close ends the list, and says what its format could not hold.
func (out *Lattices) Close() error {
	out.warnOfStructure()
	switch {
	case out.hasLostData:
		out.warn("fplll has no place for names and data, so they are left out")
	case out.hasLostHistory:
		out.warn("in " + out.Format + " a class has one name and one set of data; JSON Lines keeps its notes and each occurrence")
	}
	return out.writer.Close()
}

func (out *Lattices) warnOfStructure() {
	if out.stripped > 0 {
		out.warn(fmt.Sprintf("the structure of %s is left out, since this output has no place for it; jsonl and csv have", Plural(out.stripped, "lattice")))
	}
}

// FinishLattices ends a list that was made from so many inputs and commits it, together
// with a file beside it or nil.
func (f *Files) FinishLattices(ctx context.Context, out *Lattices, inputs int, beside *File) error {
	if err := out.Close(); err != nil {
		return err
	}
	return f.CommitResults(ctx, inputs, out.File, beside)
}
