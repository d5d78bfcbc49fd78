package store

import (
	"io"

	"github.com/bits-and-blooms/bitset"
)

// A commit writes its pages first and a meta page last. Sound frames in the file
// may therefore belong to a commit that never happened, and its generation is then
// used again. Only the tree below the latest meta page says what was committed.

// creationTxid is bbolt's number for the commit of generation 0. Each later commit
// adds one to both numbers.
const creationTxid = 2

// soundMetas returns the latest of the two meta pages that pass their checksum,
// and how many do.
func soundMetas(file io.ReaderAt) (latest meta, count int) {
	if first, err := readMeta(file, 0); err == nil {
		latest, count = first, 1
	}
	// The second is one page in, and only it may be left to tell the size of a page.
	for size := uint64(1 << 10); size <= 1<<24; size *= 2 {
		second, err := readMeta(file, int64(size))
		if err != nil || second.pageSize != size {
			continue
		}
		if count == 0 || second.txid > latest.txid {
			latest = second
		}
		return latest, count + 1
	}
	return latest, count
}

// walkTree visits the key and the offset in the file of each value that can be
// reached from a meta page. It passes over the pages that are damaged.
func walkTree(file io.ReaderAt, from meta, visit func(key []byte, offset int64)) {
	v := pageChecker{meta: from, file: file, used: bitset.New(0)}
	root, inline, err := v.bucketRoot()
	if err != nil {
		return
	}
	inline.values(visit)
	for queue := []uint64{root}; len(queue) > 0; queue = queue[1:] {
		id := queue[0]
		if err := v.claim(id, 1); err != nil {
			continue
		}
		flags, count, body, err := v.page(id, true)
		switch {
		case err != nil || count*elementSize > len(body):
		case flags == leafPage:
			leaf{body, count, int64(id*v.pageSize + pageHeader)}.values(visit)
		case flags == branchPage:
			for i := range count {
				queue = append(queue, native.Uint64(body[i*elementSize+8:]))
			}
		}
	}
}

// A leaf is the body of a leaf page, which has room for count elements.
type leaf struct {
	body   []byte
	count  int
	offset int64 // of the body in the file
}

func (l leaf) values(visit func(key []byte, offset int64)) {
	for at := 0; at < l.count*elementSize; at += elementSize {
		keyAt := int64(at) + int64(native.Uint32(l.body[at+4:]))
		if valueAt := keyAt + int64(native.Uint32(l.body[at+8:])); valueAt <= int64(len(l.body)) {
			visit(l.body[keyAt:valueAt], l.offset+valueAt)
		}
	}
}
