package index

import (
	"context"
	"errors"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/catalog/internal/store"
)

// BlockSize is the number of records in a block. Block b starts at record b·BlockSize.
// Larger blocks make fewer documents to index, and more records to test for each hit.
const BlockSize = 32

// A Field is a kind of term.
type Field int

// The fields.
const (
	Fingerprint Field = iota
	Rank
	Det
	Minimum
	Kissing
	Order
	Name
	Source
	Data
	Flag
	fieldCount
)

var fieldNames = [fieldCount]string{"fingerprint", "rank", "det", "min", "kissing", "aut", "name", "source", "data", "flag"}

// filtered has the fields whose terms are in the filters, and so may be given to Find.
var filtered = []Field{Fingerprint, Name, Flag}

// The terms of the field Flag.
const (
	Pending = "pending"
	// Crowded marks a record with so many occurrences that their names, sources and data
	// are not indexed.
	Crowded = "crowded"
)

// A Block is the terms of some records in one block.
type Block struct {
	Number uint64
	Terms  [fieldCount][]string
}

// Blocks is a set of numbers of blocks.
type Blocks = roaring64.Bitmap

// ErrFault means that a run is damaged, or that another process has replaced it. The
// next [Folder.Load] sorts that out.
var ErrFault = errors.New("the search index cannot be read")

// An Index describes one state of a store. It never changes, and is safe for concurrent
// use. The zero value describes a store without records.
type Index struct {
	Mark store.Mark
	runs []*run
}

// Find returns the blocks that have a fingerprint, name or flag, in no order and perhaps
// more than once.
func (x *Index) Find(field Field, term string) (blocks []uint64, err error) {
	hash := hashTerm(field, term)
	for _, r := range x.runs {
		has, err := r.mayHave(hash)
		if has {
			err = r.read(field, func(terms dictionary) error {
				return terms.postings(term, func(block uint64) { blocks = append(blocks, block) })
			})
		}
		if err != nil {
			return nil, err
		}
	}
	return blocks, nil
}

// FindRange returns the blocks that have a term from low to high which accept,
// unless it is nil, agrees to. An empty bound is no bound.
func (x *Index) FindRange(ctx context.Context, field Field, low, high string, accept func(term string) bool) (*Blocks, error) {
	blocks := new(Blocks)
	for _, r := range x.runs {
		if err := r.read(field, func(terms dictionary) error { return terms.addRange(ctx, blocks, low, high, accept) }); err != nil {
			return nil, err
		}
	}
	return blocks, ctx.Err()
}

// Check reads every run against its checksums.
func (x *Index) Check() error {
	for _, r := range x.runs {
		if err := r.check(); err != nil {
			return err
		}
	}
	return nil
}
