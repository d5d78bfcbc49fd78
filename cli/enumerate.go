package cli

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"sync/atomic"
	"time"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// checkpointEvery is the least time between two rewritings of the output file.
const checkpointEvery = 2 * time.Second

// A listing is the output of an enumeration. Standard output gets each class as it
// comes; a file is replaced, whole, from time to time.
type listing struct {
	session *session
	stream  *output.Lattices // nil for a file
	file    *output.Destination
	format  string // of the file
	// classes begins with those that the file had, whose number is resumed. An
	// unfinished run replaces the file only by a longer one.
	classes  []output.ListedClass
	resumed  int
	due      time.Time
	coverage catalog.Coverage
	share    atomic.Uint64 // of the mass, as the bits of a float64
}

func runEnumerate(s *session) error {
	seeds, l, err := s.startListing()
	if err != nil {
		return err
	}
	s.ShowProgress("class", func(int64) float64 { return math.Float64frombits(l.share.Load()) })
	s.ProgressOf("of the mass")
	if s.flags.IsSet("db") {
		err = l.enumerateInto(seeds)
	} else {
		err = catalog.EnumerateFrom(s.ctx, seeds, l.add)
	}
	s.StopProgress()
	if l.coverage.Classes == 0 {
		return err
	}
	saveErr := l.save(err == nil)
	if saveErr != nil && !errors.Is(saveErr, output.ErrClosed) {
		return saveErr
	}
	flushErr := s.Flush(0)
	s.Say(describeCoverage(l.coverage))
	if errors.Is(err, output.ErrClosed) && s.flags.IsSet("db") && !l.coverage.Complete() {
		s.Warn("standard output was closed, so the enumeration stopped; run it again to resume from the catalogue")
	}
	return errors.Join(err, flushErr)
}

func (l *listing) enumerateInto(seeds iter.Seq[*lattice.Lattice]) error {
	c, err := l.session.open(false)
	if err != nil {
		return err
	}
	return c.EnumerateFrom(l.session.ctx, seeds, l.add)
}

// startListing returns what an earlier run wrote, followed by the inputs. In that order the
// classes keep their numbers, and a listing that is as long as the old one has all of it.
func (s *session) startListing() (seeds iter.Seq[*lattice.Lattice], l *listing, err error) {
	out, err := s.latticeOutput("text") // also finds a bad format or path before the work
	if err != nil {
		return nil, nil, err
	}
	l = &listing{session: s, stream: out, due: time.Now().Add(checkpointEvery)}
	if out.File != nil && !out.File.IsStream() {
		l.stream, l.file, l.format = nil, out.File.Abandon(), out.Format
		l.file.KeepsInput = func(importers.Options) bool { return true } // l.resume sees to that
	}
	records, err := s.inputs(s.flags.Args().Slice())
	if err != nil {
		return nil, nil, err
	}
	inputs, err := s.readSeeds(records)
	if err != nil {
		return nil, nil, err
	}
	if inputs.hasData {
		s.Warn("a listing has no place for the data of its inputs; import keeps it")
	}
	if l.file != nil && l.file.ReplacesData() && len(inputs.forms) > 0 {
		if err := l.resume(&inputs); err != nil {
			return nil, nil, fmt.Errorf("cannot resume from %v: %w", l.file, err)
		}
	}
	return inputs.lattices, l, nil
}

// resume takes over the classes of the file, and puts them before the seeds.
func (l *listing) resume(seeds *seedList) (err error) {
	if l.classes, err = output.ReadListing(l.session.ctx, l.file.Path(), l.format); err != nil {
		return err
	}
	l.resumed = len(l.classes)
	forms := make([]wire.PackedForm, l.resumed)
	for i, class := range l.classes {
		forms[i] = class.Form
	}
	seeds.forms = append(forms, seeds.forms...)
	return nil
}

// A seedList is what an enumeration keeps of the records that it starts from.
type seedList struct {
	forms   []wire.PackedForm
	hasData bool
}

func (seeds seedList) lattices(yield func(*lattice.Lattice) bool) {
	for _, packed := range seeds.forms {
		if !yield((*lattice.Lattice)(packed.Unpack())) {
			return
		}
	}
}

// readSeeds stops at the first record that is no lattice.
func (s *session) readSeeds(records iter.Seq[*importers.Record]) (seeds seedList, err error) {
	for record := range interruptible(s, records) {
		l, err := record.Lattice(s.ctx)
		if err != nil {
			return seedList{}, err
		}
		seeds.forms = append(seeds.forms, wire.Pack((*form.Form)(l)))
		seeds.hasData = seeds.hasData || record.Data != nil
	}
	return seeds, s.ctx.Err()
}

func (l *listing) add(classes []*catalog.Class, coverage catalog.Coverage) error {
	missing, _ := coverage.Missing().Float64()
	l.share.Store(math.Float64bits(1 - missing))
	known := l.coverage.Classes
	l.coverage = coverage
	var err error
	if l.stream != nil {
		err = l.stream.WriteListed(known, output.Listed(classes))
	} else {
		l.enter(known, output.Listed(classes))
		err = l.checkpoint()
	}
	return errors.Join(err, l.session.Flush(len(classes)))
}

// enter records classes that the search has found after known others. The search begins
// with those of the file, in their order, and these keep their matrices and names.
func (l *listing) enter(known int, classes []output.ListedClass) {
	for i, class := range classes {
		if known+i >= l.resumed {
			l.classes = append(l.classes, class)
			continue
		}
		old := &l.classes[known+i]
		old.Name, old.Label = cmp.Or(old.Name, class.Name), cmp.Or(class.Label, old.Label)
	}
}

// checkpoint writes the file if that is due.
func (l *listing) checkpoint() error {
	began := time.Now()
	if began.Before(l.due) {
		return nil
	}
	err := l.save(false)
	l.due = time.Now().Add(max(checkpointEvery, 20*time.Since(began)))
	return err
}

// save also serves an interrupted run, whose classes the next resumes from.
func (l *listing) save(complete bool) (err error) {
	out := l.stream
	if out == nil {
		if !complete && len(l.classes) <= l.resumed {
			return nil
		}
		out, err = l.writeFile()
	}
	if err == nil {
		err = out.Close()
	}
	if err != nil {
		return err
	}
	return output.Commit(out.File)
}

func (l *listing) writeFile() (*output.Lattices, error) {
	to, err := l.session.files.OpenTarget(l.session.ctx, l.file, l.format)
	if err != nil {
		return nil, err
	}
	out, err := to.Lattices()
	if err != nil {
		return nil, err
	}
	return out, out.WriteListed(0, l.classes)
}
