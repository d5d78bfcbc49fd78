package index

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math/bits"
	"os"
	"sync"
	"sync/atomic"
)

// A filter is a blocked Bloom filter: a term sets one bit in each word of one line. With
// bitsPerTerm it takes about one in a thousand absent terms for present, and never the
// reverse. In its file each page has a checksum, so a question reads and trusts just one.

const (
	bitsPerTerm  = 16
	wordsPerLine = 8
	linesPerPage = 64
	pageBytes    = 8 * wordsPerLine * linesPerPage
)

// A page is the lines, and then the CRC-32C of those that starts from the page's number.
type page [pageBytes + 4]byte

type filter struct {
	pages []atomic.Pointer[page] // nil until read
	open  func() (*os.File, error)
	file  *os.File // set by open
}

// hashTerm is FNV-1a with a final mix. It is the same in every process.
func hashTerm(field Field, term string) uint64 {
	hash := (14695981039346656037 ^ uint64(field)) * 1099511628211
	for i := range len(term) {
		hash = (hash ^ uint64(term[i])) * 1099511628211
	}
	return mix(hash)
}

func mix(hash uint64) uint64 {
	hash = (hash ^ hash>>31) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>29) * 0xbf58476d1ce4e5b9
	return hash ^ hash>>32
}

// newFilter returns the filter of the terms with some hashes.
func newFilter(hashes []uint64) *filter {
	f := &filter{pages: make([]atomic.Pointer[page], 1+len(hashes)*bitsPerTerm/(8*pageBytes))}
	for i := range f.pages {
		f.pages[i].Store(new(page))
	}
	for _, hash := range hashes {
		number, line := f.place(hash)
		p := f.pages[number].Load()
		for word, chosen := 0, mix(hash); word < wordsPerLine; word, chosen = word+1, chosen>>6 {
			p[line+8*word+int(chosen>>3&7)] |= 1 << (chosen & 7)
		}
	}
	return f
}

// savedFilter returns the filter in a file, which it does not yet open.
func savedFilter(path string, pages int) *filter {
	f := &filter{pages: make([]atomic.Pointer[page], pages)}
	f.open = sync.OnceValues(func() (file *os.File, err error) {
		f.file, err = os.Open(path)
		return f.file, err
	})
	return f
}

// place returns the page of a term, and the offset of its line there.
func (f *filter) place(hash uint64) (number, line int) {
	high, _ := bits.Mul64(hash, uint64(len(f.pages)*linesPerPage))
	return int(high / linesPerPage), int(high%linesPerPage) * 8 * wordsPerLine
}

func (f *filter) mayHave(hash uint64) (bool, error) {
	number, line := f.place(hash)
	p, err := f.page(number)
	if err != nil {
		return false, err
	}
	for word, chosen := 0, mix(hash); word < wordsPerLine; word, chosen = word+1, chosen>>6 {
		if p[line+8*word+int(chosen>>3&7)]>>(chosen&7)&1 == 0 {
			return false, nil
		}
	}
	return true, nil
}

func (p *page) sum(number int) uint32 {
	return crc32.Update(uint32(number), castagnoli(), p[:pageBytes])
}

func (f *filter) page(number int) (*page, error) {
	if p := f.pages[number].Load(); p != nil {
		return p, nil
	}
	p := new(page)
	file, err := f.open()
	if err == nil {
		_, err = file.ReadAt(p[:], int64(number*len(p)))
	}
	if err == nil && p.sum(number) != binary.BigEndian.Uint32(p[pageBytes:]) {
		err = errors.New("a filter fails its checksum")
	}
	if err != nil {
		return nil, err
	}
	f.pages[number].Store(p)
	return p, nil
}

// save writes a filter that newFilter made.
func (f *filter) save(path string) error {
	var data []byte
	for number := range f.pages {
		p := f.pages[number].Load()
		data = binary.BigEndian.AppendUint32(append(data, p[:pageBytes]...), p.sum(number))
	}
	return os.WriteFile(path, data, 0o666)
}

func (f *filter) close() {
	if f.file != nil {
		_ = f.file.Close() // it was only read
	}
}
