package importers

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// A Source is where a record stands. Line and Record count from 1, and are 0
// where they do not apply.
type Source struct {
	File         string
	Line, Record int
}

// String returns the source as "file:line: record n".
func (s Source) String() string {
	where := s.File
	if s.Line > 0 {
		where += ":" + strconv.Itoa(s.Line)
	}
	if s.Record > 0 {
		where += ": record " + strconv.Itoa(s.Record)
	}
	return where
}

// A Record is one item of a table: a lattice, or the reason why there is none.
// It serves one goroutine at a time.
type Record struct {
	// Name is what the table calls the lattice, if anything.
	Name   string
	Source Source
	// Data is a JSON object of the fields or columns that latcat does not interpret,
	// or nil if there are none.
	Data json.RawMessage
	// History is nil unless the record is a class that a catalogue exported.
	History *History

	ints      zz.Mat            // a square matrix from a fast path, which then needs no entry
	preserved *[3][]form.Matrix // the structure that came with ints, if any
	entry     *entry.Entry
	notes     []string // on the container that it came from
	settings  *settings
	lattice   *lattice.Lattice
	written   *lattice.Lattice // before any scaling
}

// NewRecord returns a record for a lattice that is already at hand.
func NewRecord(l *lattice.Lattice, name string) *Record {
	r := &Record{Name: name, lattice: l}
	if l != nil {
		r.ints = (*form.Form)(l).Primitive()
	}
	return r
}

// Lattice checks the record and returns its lattice. The work is left until
// now so that many records can be checked at once. The error names the source.
func (r *Record) Lattice(ctx context.Context) (*lattice.Lattice, error) {
	if r.lattice == nil && (r.entry == nil || r.entry.Err == nil) {
		if err := form.Compute(ctx, r.build); err != nil {
			r.lattice, r.entry = nil, &entry.Entry{Err: err}
		}
	}
	if r.lattice == nil {
		return nil, r.Locate(r.entry.Err)
	}
	return r.lattice, nil
}

// Locate returns an error about the record that names its source.
func (r *Record) Locate(err error) error {
	if r.Source.File == "" {
		return err
	}
	return fmt.Errorf("%v: %w", r.Source, err)
}

func (r *Record) check(s *zz.Space) (*form.Form, error) {
	if r.entry == nil {
		f, err := form.NewIn(s, form.Integer(r.ints))
		if err == nil && r.settings.Oriented {
			f = f.Bearing(nil, true)
		}
		if err == nil && r.preserved != nil {
			return f.WithStructure(*r.preserved)
		} else if err == nil {
			return f, nil
		}
		r.entry = &entry.Entry{Rows: entry.FromMatrix(form.Integer(r.ints))} // for the full diagnosis
	}
	if r.settings == nil {
		return nil, errNoMatrix
	}
	defer func() { r.entry.Rows, r.entry.Ambient, r.entry.Preserve = nil, nil, nil }()
	return r.entry.Build(s, &r.settings.Rules)
}

func (r *Record) build(s *zz.Space) error {
	f, err := r.check(s)
	r.written = (*lattice.Lattice)(f)
	switch r.lattice = r.written; {
	case err != nil:
	case r.settings.upToScale:
		r.lattice = r.written.Primitive()
	case r.settings.scale != nil:
		r.lattice, err = r.written.Scaled(r.settings.scale)
	}
	return err
}

// Factor returns, after Lattice, the number by which the options multiplied the
// Gram matrix as it was written.
func (r *Record) Factor() *big.Rat {
	if r.written == nil || r.lattice == nil {
		return big.NewRat(1, 1)
	}
	return new(big.Rat).Quo(r.lattice.Scale(), r.written.Scale())
}

// Item returns the item that writes a lattice with the record's name, data and history.
func (r *Record) Item(l *lattice.Lattice) Item {
	return Item{Lattice: l, Name: r.Name, Data: r.Data, History: r.History}
}

// take gives the record the name, data and history of an entry.
func (r *Record) take(e *entry.Entry) *Record {
	r.Name, r.Data, r.History = e.Name, e.Data, historyOf(e.History)
	return r
}

// Size returns about how many bytes the record occupies.
func (r *Record) Size() int {
	if r.entry == nil {
		entries := len(r.ints.E)
		for kind := 0; r.preserved != nil && kind < len(r.preserved); kind++ {
			for _, m := range r.preserved[kind] {
				num, _ := m.Parts()
				entries += len(num.E)
			}
		}
		return 200 + 16*entries + len(r.Name) + len(r.Data) + r.History.size()
	}
	return r.entry.Size() + r.History.size()
}

// Notes returns, after Lattice, what the user should know about how it was read.
func (r *Record) Notes() []string {
	if r.entry == nil {
		return r.notes
	}
	return slices.Concat(r.entry.Notes, r.notes)
}

// Facts are numbers that a table may state about a lattice. Nil is unknown.
type Facts struct{ Det, Minimum, Kissing, Order *big.Rat }

// Claims returns what the table states, and false if that is nothing. Claims
// are about the numbers in the file, before any scaling.
func (r *Record) Claims() (Facts, bool) {
	if r.entry == nil || r.entry.Claims == nil {
		return Facts{}, false
	}
	return Facts(*r.entry.Claims), true
}

// Disputes describes each claim that the computed facts contradict.
func (r *Record) Disputes(computed Facts) (disputes []string) {
	claims, stated := r.Claims()
	if !stated || r.lattice == nil {
		return nil
	}
	compare := func(what string, claim, fact *big.Rat, power int) {
		if claim == nil || fact == nil {
			return
		}
		if r.lattice != r.written {
			scale := r.Factor()
			fact = new(big.Rat).Mul(fact, zz.Ratio(zz.FromBig(scale.Denom()).Pow(power), zz.FromBig(scale.Num()).Pow(power)))
		}
		// Tables differ on the sign that a negative definite lattice gives these.
		if new(big.Rat).Abs(claim).Cmp(new(big.Rat).Abs(fact)) != 0 {
			disputes = append(disputes, fmt.Sprintf("the table gives %s %s, but it is %s", what, claim.RatString(), fact.RatString()))
		}
	}
	compare("determinant", claims.Det, computed.Det, r.lattice.Rank())
	compare("minimum", claims.Minimum, computed.Minimum, 1)
	compare("kissing number", claims.Kissing, computed.Kissing, 0)
	compare("group order", claims.Order, computed.Order, 0)
	return disputes
}
