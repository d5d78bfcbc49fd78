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
	"github.com/latcat/latcat/data"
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
	classes []listedClass
	// resumed is how many classes the file had. An unfinished run replaces it only by more.
	resumed  int
	due      time.Time
	coverage catalog.Coverage
	share    atomic.Uint64 // of the mass, as the bits of a float64
}

// A listedClass is what a listing says of a class. The form is packed, since a file may
// have to be written again with some hundred thousand of them.
type listedClass struct {
	form               wire.PackedForm
	label, name, order string
}

func listed(classes []*catalog.Class) []listedClass {
	all := make([]listedClass, len(classes))
	for i, class := range classes {
		all[i] = listedClass{wire.Pack((*form.Form)(class.Lattice)), class.Label, output.FirstName(class), class.Order.String()}
	}
	return all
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
		l.file.KeepsInput = func(importers.Options) bool { return true } // l.earlier sees to that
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
		earlier, err := l.earlier()
		if err != nil {
			return nil, nil, fmt.Errorf("cannot resume from --output; name another file: %w", err)
		}
		l.resumed, inputs.forms = len(earlier.forms), append(earlier.forms, inputs.forms...)
	}
	return inputs.lattices, l, nil
}

// earlier returns the lattices in the file, unless replacing it would lose something.
func (l *listing) earlier() (seedList, error) {
	s := l.session
	inputs, err := s.readSeeds(importers.Open(l.file.Path(), importers.Options{}))
	if err == nil && s.flags.IsSet("db") {
		_, err = s.open(false) // for the names that it gave the classes
	}
	if err == nil && !output.HoldsOnlyClasses(s.ctx, l.file.Path(), inputs.names, inputs.lattices, s.isNameOfClass) {
		err = cmp.Or(s.ctx.Err(), fmt.Errorf("%s has bases, names or remarks that would be lost, but it can be an input", l.file.Path()))
	}
	return inputs, err
}

// A seedList is what an enumeration keeps of the records that it starts from.
type seedList struct {
	forms   []wire.PackedForm
	names   []string // of those that have one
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
		if record.Name != "" {
			seeds.names = append(seeds.names, record.Name)
		}
	}
	return seeds, s.ctx.Err()
}

func (l *listing) add(classes []*catalog.Class, coverage catalog.Coverage) error {
	missing, _ := coverage.Missing().Float64()
	l.share.Store(math.Float64bits(1 - missing))
	first := l.coverage.Classes + 1
	var err error
	if l.coverage = coverage; l.stream != nil {
		err = writeClasses(l.stream, first, listed(classes))
	} else if l.classes = append(l.classes, listed(classes)...); time.Now().After(l.due) {
		began := time.Now()
		err = l.save(false)
		l.due = time.Now().Add(max(checkpointEvery, 20*time.Since(began)))
	}
	return errors.Join(err, l.session.Flush(len(classes)))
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
	return out, writeClasses(out, 1, l.classes)
}

func writeClasses(out *output.Lattices, first int, classes []listedClass) error {
	for i, class := range classes {
		fields := []importers.Field{countField("class", first+i)}
		if class.label != "" {
			fields = append(fields, importers.Field{Key: "label", Value: class.label})
		}
		fields = append(fields, importers.Field{Key: "aut_order", Value: class.order})
		if err := out.Write(importers.Item{Lattice: (*lattice.Lattice)(class.form.Unpack()), Name: class.name, Fields: fields}); err != nil {
			return err
		}
	}
	return nil
}

// isNameOfClass reports whether an enumeration knows a name without the file.
func (s *session) isNameOfClass(name string) bool {
	if _, isBuiltin := data.Find(name); isBuiltin || s.catalog == nil {
		return isBuiltin
	}
	_, err := s.catalog.Find(s.ctx, name)
	return err == nil
}
