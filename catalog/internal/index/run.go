package index

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"
	"sync/atomic"

	segment "github.com/blevesearch/scorch_segment_api/v2"
	zap "github.com/blevesearch/zapx/v17"
)

// A runInfo is what the list of runs says of one.
type runInfo struct {
	Name    string `json:"name"`
	Records int    `json:"records"`
	// Checksum is the CRC-32C of the segment, and FilterPages the length of the filter.
	Checksum    uint32 `json:"crc32c"`
	FilterPages int    `json:"filter_pages"`
}

// A run is a bleve segment and its filter. Those of a saved run are read when first needed.
type run struct {
	runInfo
	folder string // "" for a run in memory
	filter *filter
	// isFaulty is set once the run has given an ErrFault.
	isFaulty atomic.Bool

	terms [fieldCount]atomic.Pointer[[]string] // see sortedTerms

	opening sync.Once
	segment segment.Segment
	err     error // of opening it
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

func (r *run) segmentPath() string { return filepath.Join(r.folder, r.Name+".zap") }
func (r *run) filterPath() string  { return filepath.Join(r.folder, r.Name+".filter") }

func (r *run) fault(cause error) error {
	if cause == nil {
		return nil
	}
	r.isFaulty.Store(true)
	return fmt.Errorf("%w (%v)", ErrFault, cause) //nolint:errorlint // a missing run must not pass for a missing catalogue
}

func checksum(path string) (uint32, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	hash := crc32.New(castagnoli())
	_, err = io.Copy(hash, file)
	return hash.Sum32(), err
}

func (r *run) checkSegment() error {
	sum, err := checksum(r.segmentPath())
	if err == nil && sum != r.Checksum {
		return errors.New("a segment fails its checksum")
	}
	return err
}

func (r *run) open() (segment.Segment, error) {
	r.opening.Do(func() {
		if r.folder == "" {
			return
		}
		if r.err = r.checkSegment(); r.err == nil {
			r.segment, r.err = new(zap.ZapPlugin).Open(r.segmentPath())
		}
	})
	return r.segment, r.fault(r.err)
}

func (r *run) check() error {
	if r.folder == "" {
		return nil
	}
	err := r.checkSegment()
	for page := 0; page < r.FilterPages && err == nil; page++ {
		_, err = r.filter.page(page)
	}
	return r.fault(err)
}

func (r *run) mayHave(hash uint64) (bool, error) {
	has, err := r.filter.mayHave(hash)
	return has, r.fault(err)
}

// close frees a run that no one uses any more.
func (r *run) close() {
	if r.segment != nil {
		_ = r.segment.Close() // it was only read
	}
	r.filter.close()
}

// read hands work the terms of a field.
func (r *run) read(field Field, work func(dictionary) error) (err error) {
	opened, err := r.open()
	if err != nil {
		return err
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil { // the file was cut or overwritten after its check
			err = r.fault(fmt.Errorf("%v", cause))
		}
	}()
	terms, err := opened.Dictionary(fieldNames[field])
	if err == nil {
		err = work(dictionary{opened, terms})
	}
	return r.fault(err)
}

// A dictionary is the terms of one field in one segment.
type dictionary struct {
	segment segment.Segment
	terms   segment.TermDictionary
}

// each visits the terms from low to high, until visit returns false.
func (d dictionary) each(low, high string, visit func(term string) bool) error {
	var end []byte
	if high != "" {
		end = append([]byte(high), 0)
	}
	for listed := d.terms.AutomatonIterator(nil, append([]byte(nil), low...), end); ; {
		entry, err := listed.Next()
		if err != nil || entry == nil || !visit(entry.Term) {
			return err
		}
	}
}

// documents visits the documents that have a term, by their number in the segment.
func (d dictionary) documents(term string, visit func(document uint64) error) error {
	list, err := d.terms.PostingsList([]byte(term), nil, nil)
	if err != nil {
		return err
	}
	for all := list.Iterator(false, false, false, nil); ; {
		posting, err := all.Next()
		if err != nil || posting == nil {
			return err
		}
		if err := visit(posting.Number()); err != nil {
			return err
		}
	}
}

func (d dictionary) block(document uint64) (uint64, error) {
	id, err := d.segment.DocID(document)
	if err != nil {
		return 0, err
	}
	return binary.BigEndian.Uint64(id), nil
}

func (d dictionary) postings(term string, visit func(block uint64)) error {
	return d.documents(term, func(document uint64) error {
		block, err := d.block(document)
		visit(block)
		return err
	})
}

// addRange is Index.FindRange for one segment. It stops early if ctx ends.
func (d dictionary) addRange(ctx context.Context, blocks *Blocks, low, high string, accept func(string) bool) (err error) {
	isFound, missing := make([]bool, d.segment.Count()), d.segment.Count()
	add := func(document uint64) error {
		if isFound[document] {
			return nil
		}
		block, err := d.block(document)
		blocks.Add(block)
		isFound[document], missing = true, missing-1
		return err
	}
	listErr := d.each(low, high, func(term string) bool {
		if accept == nil || accept(term) {
			err = d.documents(term, add)
		}
		return err == nil && missing > 0 && ctx.Err() == nil
	})
	return cmp.Or(err, listErr)
}
