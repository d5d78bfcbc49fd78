package store

import (
	"bytes"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"

	bolt "go.etcd.io/bbolt"
)

// A Tx is a transaction. In an Update, changes to Header are committed.
type Tx struct {
	Header Header
	// Lease is the same for transactions between which no other process can have written.
	Lease uint64

	bucket  *bolt.Bucket // nil if the store has no file
	before  Mark
	changed bool
	// staged has the values of this update that bbolt has not been given, and overlaid
	// those of the store's overlay. A nil value is a deleted one.
	staged, overlaid map[string][]byte
	// rewritten has the numbers of the older records that this update has put.
	rewritten []uint64
	count     Count
}

func (s *Store) begin(l *lease, raw *bolt.Tx) (tx *Tx, err error) {
	tx = &Tx{bucket: raw.Bucket(bucketName), Lease: l.number}
	if tx.bucket == nil {
		return nil, fmt.Errorf("%w: it has no records, or is not a latcat catalogue", ErrDamaged)
	}
	header := tx.bucket.Get(key(0))
	if s.overlay != nil {
		tx.overlaid = s.overlay.above(header)
	}
	tx.Header, err = parseHeader(tx.latest(key(0), header))
	tx.before = tx.Header.Mark()
	return tx, err
}

func check(id uint64, value []byte) (Raw, error) {
	raw, ok := parseRaw(value)
	if !ok || raw.ID != id {
		return raw, fmt.Errorf("%w: record %d is missing or fails its checksum", ErrDamaged, id)
	}
	return raw, nil
}

// fetch moves a cursor to a record. It seeks, unless the cursor is on the one before.
func (tx *Tx) fetch(cursor *bolt.Cursor, id uint64, isNext bool) (raw Raw, err error) {
	defer survive(&err)
	var found, value []byte
	if isNext {
		found, value = cursor.Next()
	} else {
		found, value = cursor.Seek(key(id))
	}
	if len(found) != 8 || binary.BigEndian.Uint64(found) != id {
		value = nil
	}
	if tx.overlaid != nil {
		value = tx.latest(key(id), value)
	}
	return check(id, value)
}

// Get returns a record, whose number must be from 1 to Header.Last.
func (tx *Tx) Get(id uint64) (*Record, error) {
	raw, err := tx.fetch(tx.bucket.Cursor(), id, false)
	if err != nil {
		return nil, err
	}
	return raw.Decode()
}

// Scan visits the records numbered from first to last that exist, in order.
func (tx *Tx) Scan(first, last uint64, visit func(Raw) error) error {
	first, last = max(first, 1), min(last, tx.Header.Last)
	if first > last {
		return nil
	}
	cursor := tx.bucket.Cursor()
	for id := first; id <= last; id++ {
		raw, err := tx.fetch(cursor, id, id > first)
		if err == nil {
			err = visit(raw)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// number gives a record the next number, unless it has one.
func (tx *Tx) number(r *Record) {
	if r.ID == 0 {
		r.ID = tx.Header.Last + 1
	}
}

// Put writes a record. One without a number gets the next. A record that has extras may
// change its state only after TakeHistory.
func (tx *Tx) Put(r *Record) (err error) {
	if tx.number(r); r.ID <= tx.before.Last {
		tx.rewritten = append(tx.rewritten, r.ID)
	}
	if tx.Header.IsSummarized && r.ID <= tx.Header.Last {
		old, err := tx.Get(r.ID)
		if err != nil {
			return err
		}
		tx.count.Add(old, old.Sources, -1)
	}
	tx.count.Add(r, r.Sources, 1)
	tx.Header.Last = max(tx.Header.Last, r.ID)
	r.Generation, tx.changed = tx.Header.Generation+1, true
	value := r.encode()
	if tx.overlaid != nil {
		tx.stage(key(r.ID), value)
		return nil
	}
	defer survive(&err)
	return tx.bucket.Put(key(r.ID), value)
}

var errUnchanged = errors.New("nothing to commit")

// write runs the function of an update, and then puts the header, journal entry and
// summary of the next generation. If the function changed nothing, it returns errUnchanged.
func (tx *Tx) write(work func(*Tx) error) error {
	before, wasSummarized := tx.Header.encode(), tx.Header.IsSummarized
	tx.staged = map[string][]byte{}
	if err := tx.run(work); err != nil {
		return err
	}
	if !tx.changed && bytes.Equal(tx.Header.encode(), before) {
		return errUnchanged
	}
	tx.Header.Generation, tx.Header.Token = tx.Header.Generation+1, rand.Text()
	tx.stage(key(0), tx.Header.encode())
	tx.putJournal(tx.before)
	if wasSummarized && tx.Header.IsSummarized {
		summary, err := tx.Summary()
		if err == nil {
			err = tx.putSummary(summary, &tx.count)
		}
		if err != nil {
			return err
		}
	}
	return tx.writeStaged()
}
