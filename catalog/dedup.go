package catalog

import (
	"context"
	"iter"
	"math/big"

	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/iso"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/ordered"
)

// A Tally is the classes of a collection, in order of first appearance. An
// undecided lattice stands in it as a pending class of its own.
type Tally struct {
	// Read counts all the inputs, and Rejected those that were no lattice.
	Read, Rejected int
	// Classes and Undecided count the two kinds of entry.
	Classes, Undecided int

	entries []tallied
	inverse masscheck.Sum
}

type tallied struct {
	member  *member
	count   int
	pending bool
	id      uint64 // in a catalogue
	name    string // the first that an input had
	// described is the first input that had data, if any.
	described *store.Occurrence
}

// Dedup sorts records into classes, in memory that grows with the classes and
// not with the records. It hands emit, unless that is nil, the results in
// batches, each valid during the call.
func Dedup(ctx context.Context, records iter.Seq[*importers.Record], emit func([]Result) error) (*Tally, error) {
	t := new(Tally)
	return t, t.add(ctx, newDeduper(), records, emit)
}

func newDeduper() *finder {
	f := &finder{table: new(table), viaCache: true, cache: new(iso.Cache[*member])}
	f.miss = f.classify
	return f
}

// add counts records, whose classes are those of a finder without a catalogue.
func (t *Tally) add(ctx context.Context, f *finder, records iter.Seq[*importers.Record], emit func([]Result) error) error {
	var results []Result
	return ordered.Map(ctx, records, f.identify, func(findings []finding) error {
		if err := firstFatal(findings); err != nil {
			return err
		}
		for i := range findings {
			t.enter(&findings[i])
		}
		return deliver(findings, &results, emit)
	})
}

// enter counts a finding under the number of its member, which it gives one if need be.
func (t *Tally) enter(found *finding) {
	if found.member != nil {
		found.Number, found.Status = int(found.member.number.Load()), Duplicate
	}
	if first := t.count(found); first && found.member != nil {
		found.member.number.Store(uint64(found.Number))
		found.Status = Added
	}
}

// Dedup is the function Dedup together with Import: the classes get labels.
func (c *Catalog) Dedup(ctx context.Context, records iter.Seq[*importers.Record], emit func([]Result) error) (*Tally, error) {
	t, numbers, f := new(Tally), map[uint64]int{}, c.importer()
	f.viaCache = true
	var results []Result
	return t, c.importFindings(ctx, records, f, func(findings []finding) error {
		for i := range findings {
			found := &findings[i]
			if found.Status != Rejected {
				found.Number = numbers[found.class().ID]
			}
			first := t.count(found)
			if first {
				numbers[found.class().ID] = found.Number
			}
		}
		return deliver(findings, &results, emit)
	})
}

// count enters a finding under its Number, or reports that it needed a new one.
func (t *Tally) count(found *finding) (first bool) {
	t.Read++
	if found.Status == Rejected {
		t.Rejected++
		return false
	}
	first = found.Number == 0
	if first {
		entry := tallied{member: found.member, pending: found.Status == Pending, id: found.class().ID}
		if entry.member == nil {
			entry.member = pack(found.class())
		}
		if entry.pending {
			t.Undecided++
		} else {
			t.Classes++
			t.inverse.Add(found.class().Order)
		}
		t.entries = append(t.entries, entry)
		found.Number = len(t.entries)
	}
	entry := &t.entries[found.Number-1]
	entry.count++
	if entry.name == "" {
		entry.name = found.Record.Name
	}
	if r := found.Record; r.Data != nil && entry.described == nil {
		entry.described = &store.Occurrence{Name: r.Name, Source: store.Source(r.Source), Data: string(r.Data)}
	}
	return first
}

// All yields each class with the number of inputs that belong to it. Of those it
// has the first name, and as its one occurrence the first with data.
func (t *Tally) All() iter.Seq2[*Class, int] {
	return func(yield func(*Class, int) bool) {
		for _, entry := range t.entries {
			r := entry.member.unpack()
			r.ID = entry.id
			if entry.pending {
				r.State = store.Pending
			}
			var h store.History
			if entry.name != "" {
				h.Names = []string{entry.name}
			}
			if entry.described != nil {
				h.Occurrences = []store.Occurrence{*entry.described}
			}
			if !yield(classWith(r, &h), entry.count) {
				return
			}
		}
	}
}

// Mass returns the sum of 1/|Aut| over the classes.
func (t *Tally) Mass() *big.Rat { return t.inverse.Total() }
