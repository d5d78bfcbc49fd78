package store

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// maxFrame is more than any record takes.
const maxFrame = 256 << 20

// Remains are the sound values in a store's file, found without bbolt. Of several
// versions of one, they hold the latest.
type Remains struct {
	// Header has Last raised to the greatest number found, and is otherwise zero
	// if none survives.
	Header Header

	file   *os.File
	size   int64
	places map[uint64]place
}

type place struct {
	offset     int64
	generation uint64
}

// Sift looks for frames at every offset of the store's file.
func Sift(ctx context.Context, folder string) (*Remains, error) {
	file, err := os.Open(filepath.Join(folder, FileName))
	if err != nil {
		return nil, err
	}
	m := &Remains{file: file, places: map[uint64]place{}}
	if m.size, err = file.Seek(0, io.SeekEnd); err == nil {
		err = m.sift(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return m, nil
}

func (m *Remains) sift(ctx context.Context) error {
	in, last := bufio.NewReaderSize(io.NewSectionReader(m.file, 0, m.size), 1<<20), uint64(0)
	for offset := int64(0); ctx.Err() == nil; {
		passed, err := in.ReadSlice(recordMagic[0])
		if offset += int64(len(passed)); errors.Is(err, bufio.ErrBufferFull) {
			continue
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		switch rest, _ := in.Peek(3); string(rest) {
		case recordMagic[1:]:
			raw, sound := parseRaw(m.frame(offset - 1))
			if earlier, seen := m.places[raw.ID]; sound && (!seen || raw.Generation > earlier.generation) {
				m.places[raw.ID], last = place{offset - 1, raw.Generation}, max(last, raw.ID)
			}
		case headerMagic[1:]:
			if header, err := parseHeader(m.frame(offset - 1)); errors.Is(err, ErrNewer) {
				return err
			} else if err == nil && header.Generation >= m.Header.Generation {
				m.Header = header
			}
		}
	}
	m.Header.Last = max(m.Header.Last, last)
	return ctx.Err()
}

// frame returns the bytes that a frame at the offset claims, or nil.
func (m *Remains) frame(offset int64) []byte {
	start := make([]byte, frameStart)
	if _, err := m.file.ReadAt(start, offset); err != nil {
		return nil
	}
	length := int64(binary.BigEndian.Uint32(start[4:])) + frameExtra
	if length > min(maxFrame, m.size-offset) {
		return nil
	}
	data := make([]byte, length)
	if _, err := m.file.ReadAt(data, offset); err != nil {
		return nil
	}
	return data
}

// Get returns a record, or nil if it is lost.
func (m *Remains) Get(id uint64) *Record {
	at, found := m.places[id]
	if !found {
		return nil
	}
	raw, _ := parseRaw(m.frame(at.offset))
	record, _ := raw.Decode()
	return record
}

// Close releases the file.
func (m *Remains) Close() error { return m.file.Close() }
