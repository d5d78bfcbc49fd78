package importers

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/advice"
)

var (
	errNoMatrix  = errors.New("there is no matrix here")
	errNoLattice = advice.New("no lattice was found", "if the format was not recognised, name it with {Format}")
)

// Read yields the records in r, whose sources will carry the given name.
func Read(r io.Reader, name string, options Options) iter.Seq[*Record] {
	return records(name, options, func(s *session) { s.source(r, name) })
}

// Open yields the records in a file, or in all the files under a folder.
func Open(path string, options Options) iter.Seq[*Record] {
	return records(path, options, func(s *session) { s.file(path) })
}

func records(name string, options Options, read func(*session)) iter.Seq[*Record] {
	return func(yield func(*Record) bool) {
		s := &session{settings: options.settings(), yield: yield}
		if err := options.Check(); err != nil {
			s.fail(name, err)
			return
		}
		read(s)
	}
}

// isLive reports whether r may be waiting for someone who waits for an answer.
func isLive(r io.Reader) bool {
	switch r := r.(type) {
	case *os.File:
		info, err := r.Stat()
		return err != nil || !info.Mode().IsRegular()
	case io.Seeker:
		return false
	}
	return true
}

// A session is one pass over an input, which may hold many files.
type session struct {
	*settings
	yield    func(*Record) bool
	stopped  bool
	unpacked int64 // bytes, from the current file
	paid     int   // what that file adds to the length of its longest record
}

func (s *session) give(r *Record) {
	s.stopped = s.stopped || !s.yield(r)
}

// fail reports a fault of a whole file.
func (s *session) fail(file string, err error) {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		err = pathError.Err
	}
	s.give(&Record{Source: Source{File: file}, entry: &entry.Entry{Err: err}, settings: s.settings})
}

func (s *session) newReader(source *bufio.Reader, name string, live bool) *reader {
	r := &reader{session: s, name: name, in: text.New(source)}
	r.in.Live, r.in.Paid = live, s.paid
	return r
}

// readText reads one file of text, and returns any fault of the file as a whole.
func (r *reader) readText() error {
	read := readers[r.format]
	switch {
	case len(r.columns) > 0:
		read = readColumns
	case read == nil && hasEnding(r.name, ".yaml", ".yml"):
		read = readYAML
	case read == nil:
		read = readDetected
	}
	empty := r.in.Peek(0) == text.End
	read(r)
	r.releaseLone()
	switch {
	case r.in.Err() != nil:
		return r.in.Err()
	case empty && !r.in.Live:
		return errors.New("the file is empty")
	case r.records == 0 && !empty && !r.mayBeEmpty:
		return cmp.Or(r.missing, errNoLattice)
	}
	return nil
}

// A reader is the state of one file.
type reader struct {
	*session
	name       string
	in         *text.Input
	records    int
	mayBeEmpty bool
	missing    error // why there is no record, if the format can say more than errNoLattice
	// lone holds numbers that stood alone, until it is clear whether larger lattices follow.
	lone      []entry.Entry
	sawLarger bool
}

// mostLone is how many lone numbers it takes for a file to be a list of them.
const mostLone = 1024

var errLone = errors.New("a lone number stands among larger lattices; if it is one of rank 1, write it as [[n]]")

// emit gives out an entry. A lone number is more likely a count or a group order than a
// lattice, unless the file has nothing larger.
func (r *reader) emit(e entry.Entry) {
	r.sawLarger = r.sawLarger || len(e.Rows) > 1
	e.IsLone = e.IsLone && !r.in.Idle() // a program has sent it as a record
	if e.IsLone && len(r.lone) < mostLone {
		r.lone = append(r.lone, e)
		return
	}
	r.releaseLone()
	r.release(e)
}

func (r *reader) releaseLone() {
	for _, e := range r.lone {
		r.release(e)
	}
	r.lone = nil
}

func (r *reader) release(e entry.Entry) {
	if e.IsLone && r.sawLarger {
		e.Err = errLone
	}
	for what, read := range [2]string{e.Name, string(e.Data)} {
		if r.in.Legacy() && strings.ContainsFunc(read, func(c rune) bool { return c > 0x7f }) {
			e.Notes = append(e.Notes, "the file is not UTF-8, so the "+[2]string{"name", "data"}[what]+" was read as Windows-1252; if it looks wrong, save the file as UTF-8")
		}
	}
	r.send(e.Line, (&Record{entry: &e}).take(&e))
}

func (r *reader) send(line int, record *Record) {
	r.sendFrom(Source{r.name, line, r.records + 1}, record)
}

func (r *reader) sendFrom(source Source, record *Record) {
	r.records++
	r.in.EndRecord()
	record.Source, record.settings = source, r.settings
	if r.give(record); r.stopped {
		r.in.Stop()
	}
}

func (r *reader) fail(line int, err error) { r.emit(entry.Failed(line, err)) }

// lines yields each line with its number. A line is valid until the next.
func (r *reader) lines() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for {
			number, start := r.in.Line, r.in.Offset()
			switch line, err := r.in.ReadLine(); {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				r.fail(number, err)
			case r.in.Err() != nil && r.in.Offset() == start+len(line):
				return // the input failed within this line, perhaps within a number
			case !yield(number, line):
				return
			}
		}
	}
}

// hasEnding reports whether a file's name has one of some endings, perhaps before that
// of a compression.
func hasEnding(name string, endings ...string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(endings, func(ending string) bool {
		return strings.HasSuffix(name, ending) || strings.HasSuffix(strings.TrimSuffix(name, path.Ext(name)), ending)
	})
}
