package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"io/fs"
	"os"

	"github.com/bits-and-blooms/bitset"
)

// bbolt trusts its pages. Three kinds of damage would get past the checksums of
// the records, so the file is checked for them here:
//
//   - A bad meta page makes bbolt fall back, silently, to the commit before.
//   - A cycle among the branch pages overflows the stack, which cannot be caught.
//   - A live page on the free list would be overwritten by the next commit.

// Offsets and flags of bbolt's file format, version 2.
const (
	pageHeader   = 16
	bucketHeader = 16
	elementSize  = 16
	metaSummed   = 56
	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
	longFreelist = 0xffff
)

var native = binary.NativeEndian

type meta struct{ pageSize, root, freelist, pages, txid uint64 }

type pageChecker struct {
	meta
	file io.ReaderAt
	used *bitset.BitSet
}

func damaged(problem string) error { return fmt.Errorf("%w: %s", ErrDamaged, problem) }

// A checkDepth says how much of a file is checked.
type checkDepth int

const (
	metaPages     checkDepth = iota // and the length of the file
	upperBranches                   // also the levels of the tree that have up to mostBranches pages
	everyPage
)

// mostBranches keeps the cost of opening a store from growing with it. Up to about
// half a million classes, it covers all the branches.
const mostBranches = 256

func newPageChecker(file *os.File) (*pageChecker, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	v := &pageChecker{file: file, used: bitset.New(0)}
	if v.meta, err = readMeta(file, 0); err != nil {
		return nil, err
	}
	other, err := readMeta(file, int64(v.pageSize))
	if err != nil {
		return nil, err
	}
	if other.txid > v.txid {
		v.meta = other
	}
	if v.pages > uint64(info.Size())/v.pageSize {
		return nil, damaged(FileName + " has been cut short")
	}
	return v, nil
}

// checkPages checks a file, which the caller has locked.
func checkPages(file *os.File, depth checkDepth) error {
	v, err := newPageChecker(file)
	if err != nil || depth == metaPages {
		return err
	}
	if err := v.tree(depth == everyPage); err != nil || depth != everyPage {
		return err
	}
	return v.freePages()
}

func readMeta(file io.ReaderAt, offset int64) (meta, error) {
	data := make([]byte, metaSummed+8)
	_, err := file.ReadAt(data, offset+pageHeader)
	if err != nil && !errors.Is(err, io.EOF) {
		return meta{}, err
	}
	sum := fnv.New64a()
	sum.Write(data[:metaSummed])
	m := meta{uint64(native.Uint32(data[8:])), native.Uint64(data[16:]), native.Uint64(data[32:]), native.Uint64(data[40:]), native.Uint64(data[48:])}
	if err != nil || sum.Sum64() != native.Uint64(data[metaSummed:]) || m.pageSize < 512 {
		return m, damaged("a meta page fails its checksum")
	}
	return m, nil
}

func (v *pageChecker) claim(id, count uint64) error {
	if id < 2 || id >= v.pages || count > v.pages-id {
		return damaged("a page number is out of range")
	}
	for i := range count {
		if v.used.Test(uint(id + i)) {
			return damaged("a page is used twice")
		}
		v.used.Set(uint(id + i))
	}
	return nil
}

// page reads a page that has been claimed, and claims its overflow. Of a leaf
// it reads only the header, unless asked for the whole.
func (v *pageChecker) page(id uint64, whole bool) (flags uint16, count int, body []byte, err error) {
	head := make([]byte, pageHeader)
	if _, err := v.file.ReadAt(head, int64(id*v.pageSize)); err != nil {
		return 0, 0, nil, err
	}
	flags, count = native.Uint16(head[8:]), int(native.Uint16(head[10:]))
	overflow := uint64(native.Uint32(head[12:]))
	if native.Uint64(head) != id {
		return 0, 0, nil, damaged("a page has the wrong number")
	}
	if overflow > 0 {
		if err := v.claim(id+1, overflow); err != nil {
			return 0, 0, nil, err
		}
	}
	if whole || flags != leafPage {
		body = make([]byte, (overflow+1)*v.pageSize-pageHeader)
		_, err = v.file.ReadAt(body, int64(id*v.pageSize+pageHeader))
	}
	return flags, count, body, err
}

// tree walks the one bucket level by level.
func (v *pageChecker) tree(thorough bool) error {
	root, _, err := v.bucketRoot()
	if err != nil || root == 0 {
		return err
	}
	level := []uint64{root}
	if err := v.claim(root, 1); err != nil {
		return err
	}
	for len(level) > 0 && (thorough || len(level) <= mostBranches) {
		var below []uint64
		leaves := 0
		for _, id := range level {
			flags, count, body, err := v.page(id, thorough)
			switch {
			case err != nil:
				return err
			case flags == leafPage && !thorough && len(below) == 0:
				return nil // all leaves are at one depth, and their records have checksums
			case flags == leafPage && len(below) == 0 && elementsFit(body, count):
				leaves++
				continue
			case flags != branchPage || leaves > 0 || count == 0 || count*elementSize > len(body):
				return damaged("a page is malformed")
			}
			for i := range count {
				below = append(below, native.Uint64(body[i*elementSize+8:]))
				if err := v.claim(below[len(below)-1], 1); err != nil {
					return err
				}
			}
		}
		level = below
	}
	return nil
}

// elementsFit reports whether a leaf's keys and values lie within it.
func elementsFit(body []byte, count int) bool {
	if count*elementSize > len(body) {
		return false
	}
	for at := 0; at < count*elementSize; at += elementSize {
		end := uint64(at) + uint64(native.Uint32(body[at+4:])) + uint64(native.Uint32(body[at+8:])) + uint64(native.Uint32(body[at+12:]))
		if end > uint64(len(body)) {
			return false
		}
	}
	return true
}

// bucketRoot returns the root page of the bucket, or 0 and the leaf that is stored
// inline in its place.
func (v *pageChecker) bucketRoot() (root uint64, inline leaf, err error) {
	if err := v.claim(v.root, 1); err != nil {
		return 0, inline, err
	}
	flags, count, body, err := v.page(v.root, true)
	if err != nil {
		return 0, inline, err
	}
	if flags != leafPage || count == 0 || !elementsFit(body, count) || native.Uint32(body[12:]) < bucketHeader {
		return 0, inline, damaged("its root page is malformed, or it is not a latcat catalogue")
	}
	valueAt := native.Uint32(body[4:]) + native.Uint32(body[8:])
	value := body[valueAt:][:native.Uint32(body[12:])]
	root = native.Uint64(value)
	if root != 0 {
		return root, inline, nil
	}
	page := value[bucketHeader:]
	if len(page) < pageHeader || native.Uint16(page[8:]) != leafPage || !elementsFit(page[pageHeader:], int(native.Uint16(page[10:]))) {
		return 0, inline, damaged("its root page is malformed")
	}
	offset := int64(v.root*v.pageSize) + pageHeader + int64(valueAt) + bucketHeader + pageHeader
	return 0, leaf{page[pageHeader:], int(native.Uint16(page[10:])), offset}, nil
}

func (v *pageChecker) freePages() error {
	if err := v.claim(v.freelist, 1); err != nil {
		return err
	}
	flags, short, body, err := v.page(v.freelist, true)
	if err != nil {
		return err
	}
	count := uint64(short)
	if flags == freelistPage && short == longFreelist {
		count, body = native.Uint64(body), body[8:]
	}
	if flags != freelistPage || count > uint64(len(body)/8) {
		return damaged("its list of free pages is malformed")
	}
	for i := range count {
		if err := v.claim(native.Uint64(body[8*i:]), 1); err != nil {
			return err
		}
	}
	return nil
}

// CheckPages checks every page of the store's file.
func (s *Store) CheckPages(ctx context.Context) error {
	s.writing.Lock() // a commit would move pages meanwhile
	defer s.writing.Unlock()
	err := s.read(ctx, func(l *lease) error { return checkPages(l.file, everyPage) })
	if s.options.MayBeMissing && errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
