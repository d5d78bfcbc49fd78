package catalog

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
)

// A Collection is one side of a comparison: the classes of a catalogue, or if that is
// nil, some records.
type Collection struct {
	Catalog *Catalog
	Records iter.Seq[*importers.Record]
}

// A Share says how often each side of a comparison has a class.
type Share struct {
	// InA and InB count the records. A catalogue has a class once.
	InA, InB int
	// LabelA and LabelB are the labels of the class on the sides that are catalogues.
	LabelA, LabelB string
	// Undecided says that one side seems to lack the class, but that this is not proved:
	// it is a pending lattice, or that side has a pending lattice that may be in it.
	Undecided bool
}

// A Comparison is the classes of two collections, in order of first appearance.
type Comparison struct {
	tally Tally
	// inA has the counts of the entries that A made.
	inA []int
	// For each side: the number that each entry has in its catalogue, and the pending lattices.
	ids     [2]map[int]uint64
	pending [2][]*store.Record
}

// Compare sorts two collections into classes. It solves no stored class again, and takes
// memory for each class. It hands emit, unless that is nil, the results for the records
// as Dedup does, first those of a and then those of b.
func Compare(ctx context.Context, a, b Collection, emit func([]Result) error) (*Comparison, error) {
	x, f := new(Comparison), newDeduper()
	for side, collection := range [2]Collection{a, b} {
		var err error
		begun := len(x.tally.entries)
		switch {
		case collection.Catalog != nil:
			err = x.addStored(ctx, side, f, collection.Catalog)
		case collection.Records != nil:
			err = x.tally.add(ctx, f, collection.Records, emit)
		}
		if err != nil {
			return nil, err
		}
		for _, entry := range x.tally.entries[begun:] {
			if entry.pending {
				x.pending[side] = append(x.pending[side], entry.member.unpack())
			}
			if side == 0 {
				x.inA = append(x.inA, entry.count)
			}
		}
	}
	return x, nil
}

func (x *Comparison) addStored(ctx context.Context, side int, f *finder, c *Catalog) error {
	x.ids[side] = map[int]uint64{}
	return c.viewer().Each(ctx, func(r *store.Record) error {
		id := r.ID
		found := finding{record: r}
		found.Status, found.Record, r.ID = Pending, &importers.Record{Name: cmp.Or(r.Names...)}, 0
		if isClass(r) {
			found.member = f.table.put(r)
		}
		x.tally.enter(&found)
		x.ids[side][found.Number] = id
		return nil
	})
}

// All yields each class of either side.
func (x *Comparison) All() iter.Seq2[*Class, Share] {
	return func(yield func(*Class, Share) bool) {
		number := 0
		for class, count := range x.tally.All() {
			var share Share
			if number++; number <= len(x.inA) {
				share.InA = x.inA[number-1]
			}
			share.InB, share.Undecided = count-share.InA, class.Pending
			r := x.tally.entries[number-1].member.unpack()
			for side, label := range [2]*string{&share.LabelA, &share.LabelB} {
				if r.ID = x.ids[side][number]; r.ID > 0 {
					*label = r.Label()
				}
				if [2]int{share.InA, share.InB}[side] == 0 && slices.ContainsFunc(x.pending[side], func(p *store.Record) bool { return mayEqual(p, r) }) {
					share.Undecided = true
				}
			}
			if !yield(class, share) {
				return
			}
		}
	}
}
