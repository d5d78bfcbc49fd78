package index

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/document"
	api "github.com/blevesearch/bleve_index_api"
	segment "github.com/blevesearch/scorch_segment_api/v2"
	zap "github.com/blevesearch/zapx/v17"

	"github.com/latcat/latcat/catalog/internal/store"
)

// Each run costs a question one look at its filter, so runs of like size are merged, so
// many at a time. But a run is checked whole before its first use, so none grows past
// mostRecords, at which that takes about ten milliseconds.
const (
	mergedRuns  = 8
	mostRecords = 1 << 20
)

// A Builder extends an index. The caller must have the folder's lock.
type Builder struct {
	folder *Folder
	runs   []*run
	made   []*run
}

// Extend begins an index that has all that x has.
func (f *Folder) Extend(x *Index) *Builder { return &Builder{folder: f, runs: slices.Clone(x.runs)} }

// terms is an analyzer that yields exactly these terms.
type terms []string

func (t terms) Analyze([]byte) analysis.TokenStream {
	tokens, stream := make([]analysis.Token, len(t)), make(analysis.TokenStream, len(t))
	for i, term := range t {
		tokens[i] = analysis.Token{Term: []byte(term), Position: i + 1}
		stream[i] = &tokens[i]
	}
	return stream
}

// Add adds a run with the blocks of so many records. If that cannot be saved, as on a
// full disk, the index stays in memory from here on.
func (b *Builder) Add(blocks []Block, records int) error {
	documents := make([]api.Document, len(blocks))
	var hashes []uint64
	for i := range blocks {
		doc := document.NewDocument(string(binary.BigEndian.AppendUint64(nil, blocks[i].Number)))
		for field, all := range blocks[i].Terms {
			slices.Sort(all)
			if all = slices.Compact(all); len(all) > 0 {
				doc.AddField(document.NewTextFieldCustom(fieldNames[field], nil, nil, api.IndexField, terms(all)))
			}
			for j := 0; j < len(all) && slices.Contains(filtered, Field(field)); j++ {
				hashes = append(hashes, hashTerm(Field(field), all[j]))
			}
		}
		doc.AddIDField()
		doc.VisitFields(api.Field.Analyze)
		documents[i] = doc
	}
	made, _, err := new(zap.ZapPlugin).New(documents)
	if err != nil {
		return err
	}
	r := &run{runInfo: runInfo{Records: records}, segment: made, filter: newFilter(hashes)}
	if unsaved, ok := made.(io.WriterTo); ok && !b.folder.inMemory {
		saved, err := b.save(records, r.filter, func(path string) error { return writeFile(path, unsaved) })
		if b.folder.inMemory = err != nil; err == nil {
			r = saved
		}
	}
	b.runs = append(b.runs, r)
	return b.merge()
}

func writeFile(path string, content io.WriterTo) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = content.WriteTo(file)
	return errors.Join(err, file.Close())
}

// save gives a run its files. They are not synced: after a loss of power they may fail
// their checksums, and the index is rebuilt.
func (b *Builder) save(records int, f *filter, writeSegment func(path string) error) (r *run, err error) {
	r = &run{folder: b.folder.path, filter: f}
	r.runInfo = runInfo{Name: strings.ToLower(rand.Text()[:12]), Records: records, FilterPages: len(f.pages)}
	if err = errors.Join(writeSegment(r.segmentPath()), f.save(r.filterPath())); err == nil {
		r.Checksum, err = checksum(r.segmentPath())
	}
	if err != nil {
		return nil, errors.Join(err, os.Remove(r.segmentPath()), os.Remove(r.filterPath()))
	}
	// bleve keeps its files private, but a catalogue may be shared.
	if info, err := os.Stat(r.filterPath()); err == nil {
		_ = os.Chmod(r.segmentPath(), info.Mode())
	}
	b.made = append(b.made, r)
	return r, nil
}

// merge joins the last runs, for as long as they are of like size.
func (b *Builder) merge() error {
	for len(b.runs) >= mergedRuns && !b.folder.inMemory {
		parts, records, largest := b.runs[len(b.runs)-mergedRuns:], 0, 0
		for _, r := range parts {
			records, largest = records+r.Records, max(largest, r.Records)
		}
		if records > mostRecords || 3*largest > records {
			break
		}
		segments, hashes, err := contents(parts)
		if err != nil {
			return err
		}
		merged, err := b.save(records, newFilter(hashes), func(path string) error {
			_, _, err := new(zap.ZapPlugin).Merge(segments, make([]*roaring.Bitmap, len(segments)), path, nil, nil)
			return err
		})
		if err != nil {
			break // the runs serve as they are
		}
		b.runs = append(b.runs[:len(b.runs)-mergedRuns], merged)
	}
	return nil
}

// contents returns the segments of some runs, and the hashes of the terms in their filters.
func contents(runs []*run) (segments []segment.Segment, hashes []uint64, err error) {
	for _, r := range runs {
		for _, field := range filtered {
			if err := r.read(field, func(d dictionary) error {
				return d.each("", "", func(term string) bool {
					hashes = append(hashes, hashTerm(field, term))
					return true
				})
			}); err != nil {
				return nil, nil, err
			}
		}
		segments = append(segments, r.segment)
	}
	return segments, hashes, nil
}

// Finish returns the index, which now describes a state, and offers it to other processes.
func (b *Builder) Finish(mark store.Mark) *Index {
	x := &Index{Mark: mark, runs: b.runs}
	b.Abandon()
	b.folder.publish(x)
	return x
}

// Abandon leaves the runs that were made to the folder, which frees those that no index uses.
func (b *Builder) Abandon() {
	b.folder.opened, b.made = append(b.folder.opened, b.made...), nil
}
