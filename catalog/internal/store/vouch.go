package store

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
)

// Before a write, every page is checked against the list of free pages, since a live
// page on that list would be overwritten. That takes time in proportion to the file. So
// each commit leaves a checksum of the list beside the store, and a writer that finds it
// unchanged checks no more than a reader does.

// vouchName is the file with that checksum. If it is lost, that only costs time.
const vouchName = "pages.sum"

// smallFile is the size up to which a writer checks every page all the same.
const smallFile = 2 << 20

// checkForLease checks a file that has just been locked, as far as it needs to be.
func (s *Store) checkForLease(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Size() == 0 {
		return damaged(FileName + " is empty")
	}
	isNew := s.checked == nil || !os.SameFile(s.checked, info)
	depth := metaPages
	switch {
	case s.options.Writable && (isNew && info.Size() <= smallFile || !s.isVouchedFor(file)):
		depth = everyPage
	case isNew:
		depth = upperBranches
	}
	if err := checkPages(file, depth); err != nil {
		return err
	}
	if s.checked = info; depth == everyPage {
		s.vouch(file)
	}
	return nil
}

// freeListSum returns a checksum of the last commit's number and free pages, or nil.
func freeListSum(file *os.File) []byte {
	v, err := newPageChecker(file)
	if err != nil || v.freelist >= v.pages {
		return nil
	}
	_, _, body, err := v.page(v.freelist, true)
	if err != nil {
		return nil
	}
	head := make([]byte, pageHeader)
	if _, err := file.ReadAt(head, int64(v.freelist*v.pageSize)); err != nil {
		return nil
	}
	return fmt.Appendf(nil, "%016x %08x\n", v.txid, crc32.Checksum(append(head, body...), castagnoli()))
}

func (s *Store) isVouchedFor(file *os.File) bool {
	vouched, err := os.ReadFile(filepath.Join(s.folder, vouchName))
	return err == nil && len(vouched) > 0 && bytes.Equal(vouched, freeListSum(file))
}

func (s *Store) vouch(file *os.File) {
	// The sum has a fixed length. Not truncating the file spares a wait for the disk.
	if out, err := os.OpenFile(filepath.Join(s.folder, vouchName), os.O_WRONLY|os.O_CREATE, 0o666); err == nil {
		_, _ = out.Write(freeListSum(file))
		_ = out.Close()
	}
}
