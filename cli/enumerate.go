package cli

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// checkpointEvery is the least time between two rewritings of the output file.
const checkpointEvery = 2 * time.Second

// A listing is the output of an enumeration. Standard output gets each class as it
// comes; a file is replaced, whole, from time to time.
type listing struct {
	session *session
	stream  *latticeOutput // nil for a file
	classes []*catalog.Class
	// resumed is how many classes the file had. It is not replaced by fewer.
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
	s.showProgress("class", func(int64) float64 { return math.Float64frombits(l.share.Load()) })
	s.progressOf("of the mass")
	if s.flags.IsSet("db") {
		err = l.enumerateInto(seeds)
	} else {
		err = catalog.Enumerate(s.ctx, seeds, l.add)
	}
	s.stopProgress()
	if l.coverage.Classes == 0 {
		return err
	}
	if saveErr := l.save(err == nil); saveErr != nil {
		return saveErr
	}
	flushErr := s.flush(0)
	s.say(describeCoverage(l.coverage))
	return errors.Join(err, flushErr)
}

func (l *listing) enumerateInto(seeds []*lattice.Lattice) error {
	c, err := l.session.open(false)
	if err != nil {
		return err
	}
	return c.Enumerate(l.session.ctx, seeds, l.add)
}

// startListing returns the inputs, followed by what an earlier run wrote.
func (s *session) startListing() (seeds []*lattice.Lattice, l *listing, err error) {
	records, err := s.inputs(s.flags.Args().Slice())
	if err == nil {
		seeds, err = s.lattices(records)
	}
	if err != nil {
		return nil, nil, err
	}
	l = &listing{session: s, due: time.Now().Add(checkpointEvery)}
	out, err := s.latticeOutput("text") // also finds a bad format or path before the work
	if err != nil {
		return nil, nil, err
	}
	path := s.flags.String("output")
	info, statErr := os.Stat(path)
	if out.file == nil || statErr == nil && !info.Mode().IsRegular() {
		l.stream = &out
		return seeds, l, nil
	}
	if out.file.file.Discard(); statErr != nil || info.Size() == 0 {
		return seeds, l, nil
	}
	earlier, err := s.lattices(importers.Open(path, importers.Options{}))
	if err != nil {
		return nil, nil, fmt.Errorf("cannot resume from --output; name another file: %w", err)
	}
	l.resumed = len(seeds) + len(earlier)
	return append(seeds, earlier...), l, nil
}

func (s *session) lattices(records iter.Seq[*importers.Record]) (all []*lattice.Lattice, err error) {
	for record := range interruptible(s, records) {
		l, err := record.Lattice(s.ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, l)
	}
	return all, s.ctx.Err()
}

func (l *listing) add(classes []*catalog.Class, coverage catalog.Coverage) error {
	missing, _ := coverage.Missing().Float64()
	l.share.Store(math.Float64bits(1 - missing))
	first := l.coverage.Classes + 1
	var err error
	if l.coverage = coverage; l.stream != nil {
		err = writeClasses(*l.stream, first, classes)
	} else if l.classes = append(l.classes, classes...); time.Now().After(l.due) {
		began := time.Now()
		err = l.save(false)
		l.due = time.Now().Add(max(checkpointEvery, 20*time.Since(began)))
	}
	return errors.Join(err, l.session.flush(len(classes)))
}

func (l *listing) save(complete bool) error {
	if l.stream != nil {
		return l.stream.commit()
	} else if !complete && len(l.classes) < l.resumed {
		return nil
	}
	out, err := l.session.latticeOutput("text")
	if err == nil {
		err = writeClasses(out, 1, l.classes)
	}
	if err != nil {
		return err
	}
	return out.commit()
}

func writeClasses(out latticeOutput, first int, classes []*catalog.Class) error {
	for i, class := range classes {
		fields := []importers.Field{{Key: "class", Value: strconv.Itoa(first + i), Bare: true}}
		if class.Label != "" {
			fields = append(fields, importers.Field{Key: "label", Value: class.Label})
		}
		fields = append(fields, importers.Field{Key: "aut_order", Value: class.Order.String()})
		if err := out.Write(importers.Item{Lattice: class.Lattice, Name: firstName(class), Fields: fields}); err != nil {
			return err
		}
	}
	return nil
}
