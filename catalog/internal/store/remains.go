package store

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
)

// maxFrame is more than any record takes.
const maxFrame = 256 << 20

// Remains are the sound values in a store's file, found without bbolt. They hold
// the committed version of a record if the tree still leads to it. Otherwise they
// hold an unconfirmed one: the latest that may have been committed, but never a
// removal while a version with the lattice survives.
type Remains struct {
	// Header has Last raised to the greatest number found, and is otherwise zero
	// if none survives.
	Header Header

	file   *os.File
	size   int64
	places map[uint64]place
	// extras has the versions of each extra. One that the tree leads to comes first.
	extras map[extraNumber][]place
	// lastPossible is the last generation that may have been committed. Up to generation
	// treeWinsUpTo, the tree outranks any other version. They differ if a meta page is lost.
	lastPossible, treeWinsUpTo uint64
	// headerConfirmed says that the tree leads to Header.
	headerConfirmed bool
}

type extraNumber struct {
	id       uint64
	position int
}

// A place is where a version of a record is.
type place struct {
	offset     int64
	generation uint64
	removal    bool
	// inTree says that the tree leads to some version of the record, and confirmed
	// that it is this one, and that no later one may have been committed.
	inTree, confirmed bool
}

// ReadRemains follows what is left of the tree, and then looks for frames at every offset
// of the store's file.
func ReadRemains(ctx context.Context, folder string) (*Remains, error) {
	file, err := os.Open(filepath.Join(folder, FileName))
	if err != nil {
		return nil, err
	}
	m := &Remains{file: file, places: map[uint64]place{}, extras: map[extraNumber][]place{}, lastPossible: math.MaxUint64}
	if m.size, err = file.Seek(0, io.SeekEnd); err == nil {
		err = m.locate(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return m, nil
}

func (m *Remains) locate(ctx context.Context) error {
	if latest, metas := soundMetas(m.file); metas > 0 {
		walkTree(m.file, latest, m.confirm)
		if err := m.boundGenerations(ctx, latest, metas); err != nil {
			return err
		}
	}
	err := m.eachFrame(ctx, m.consider)
	for id := range m.places {
		if m.headerConfirmed && id > m.Header.Last {
			delete(m.places, id)
		} else {
			m.Header.Last = max(m.Header.Last, id)
		}
	}
	return err
}

// confirm takes a value that the tree leads to, if it is sound.
func (m *Remains) confirm(key []byte, offset int64) {
	frame := m.frame(offset)
	if len(key) != 8 {
		m.considerExtra(offset, frame, true)
	} else if id := binary.BigEndian.Uint64(key); id == 0 {
		if header, err := parseHeader(frame); err == nil {
			m.Header, m.headerConfirmed = header, true
		}
	} else if raw, err := check(id, frame); err == nil {
		m.places[id] = place{offset, raw.Generation, raw.State == Removed, true, true}
	}
}

// boundGenerations sets treeWinsUpTo and lastPossible.
func (m *Remains) boundGenerations(ctx context.Context, latest meta, metas int) error {
	m.treeWinsUpTo = m.Header.Generation
	if !m.headerConfirmed {
		m.treeWinsUpTo = max(latest.txid, creationTxid) - creationTxid
		// A file that another tool has compacted counts its commits afresh.
		if err := m.eachFrame(ctx, func(_ int64, frame []byte) error {
			if raw, sound := parseRaw(frame); sound && raw.Generation > m.treeWinsUpTo+1 {
				m.treeWinsUpTo = math.MaxUint64 - 1
			}
			return nil
		}); err != nil {
			return err
		}
	}
	m.lastPossible = m.treeWinsUpTo
	if metas < 2 {
		m.lastPossible++
		m.headerConfirmed = false
	}
	return nil
}

// consider takes a frame that was found outside the tree, unless a better is known.
func (m *Remains) consider(offset int64, frame []byte) error {
	raw, isRecord := parseRaw(frame)
	if !isRecord {
		m.considerExtra(offset, frame, false)
		header, err := parseHeader(frame)
		if errors.Is(err, ErrNewer) {
			return err
		}
		if err == nil && !m.headerConfirmed && header.Generation >= m.Header.Generation && header.Generation <= m.lastPossible {
			m.Header = header
		}
		return nil
	}
	found := place{offset: offset, generation: raw.Generation, removal: raw.State == Removed}
	held, seen := m.places[raw.ID]
	switch {
	case found.generation > m.lastPossible, held.inTree && found.generation <= m.treeWinsUpTo:
	case !seen, held.removal && !found.removal:
		found.inTree = held.inTree
		m.places[raw.ID] = found
	case found.removal && !held.removal:
		held.confirmed = false
		m.places[raw.ID] = held
	case found.generation > held.generation:
		found.inTree = held.inTree
		m.places[raw.ID] = found
	}
	return nil
}

func (m *Remains) considerExtra(offset int64, frame []byte, inTree bool) {
	e, sound := parseExtra(frame)
	number := extraNumber{e.id, e.position}
	if sound && !slices.ContainsFunc(m.extras[number], func(p place) bool { return p.generation == e.generation }) {
		m.extras[number] = append(m.extras[number], place{offset: offset, generation: e.generation, inTree: inTree})
	}
}

// History returns what is left of the history of a record that Get has returned, and
// how many of its extras are lost. Of each it takes the latest version that is no
// later than the record.
func (m *Remains) History(r *Record) (h History, lost int) {
	var extras []extra
	for position := range r.Extras {
		var best place
		for _, version := range m.extras[extraNumber{r.ID, position}] {
			if !best.inTree && best.generation < version.generation && version.generation <= r.Generation {
				best = version
			}
		}
		if e, sound := parseExtra(m.frame(best.offset)); sound {
			extras = append(extras, e)
		}
	}
	return historyOf(r, extras), r.Extras - len(extras)
}

// eachFrame visits whatever starts like a frame.
func (m *Remains) eachFrame(ctx context.Context, visit func(offset int64, frame []byte) error) error {
	in := bufio.NewReaderSize(io.NewSectionReader(m.file, 0, m.size), 1<<20)
	for offset := int64(0); ctx.Err() == nil; {
		passed, err := in.ReadSlice(recordMagic[0])
		offset += int64(len(passed))
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if rest, _ := in.Peek(3); slices.Contains([]string{recordMagic[1:], headerMagic[1:], extraMagic[1:]}, string(rest)) {
			if err := visit(offset-1, m.frame(offset-1)); err != nil {
				return err
			}
		}
	}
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

// Get returns a record, or nil if it is lost, and whether that version is known to
// be the committed one. It fails for a record of a newer latcat.
func (m *Remains) Get(id uint64) (record *Record, confirmed bool, err error) {
	at, found := m.places[id]
	if !found {
		return nil, false, nil
	}
	raw, err := check(id, m.frame(at.offset))
	if err == nil {
		record, err = raw.Decode()
	}
	if errors.Is(err, ErrDamaged) {
		return nil, false, nil
	}
	return record, at.confirmed, err
}

// Close releases the file.
func (m *Remains) Close() error { return m.file.Close() }
