package store

import (
	"encoding/binary"
	"fmt"

	bolt "go.etcd.io/bbolt"
)

// A Tx is a transaction. In an Update, changes to Header are committed.
type Tx struct {
	Header  Header
	bucket  *bolt.Bucket
	changed bool
}

func key(id uint64) []byte { return binary.BigEndian.AppendUint64(make([]byte, 0, 8), id) }

func begin(raw *bolt.Tx) (*Tx, error) {
	bucket := raw.Bucket(bucketName)
	if bucket == nil {
		return nil, fmt.Errorf("%w: it has no records, or is not a latcat catalogue", ErrDamaged)
	}
	header, err := parseHeader(bucket.Get(key(0)))
	return &Tx{Header: header, bucket: bucket}, err
}

func check(id uint64, value []byte) (Raw, error) {
	raw, ok := parseRaw(value)
	if !ok || raw.ID != id {
		return raw, fmt.Errorf("%w: record %d is missing or fails its checksum", ErrDamaged, id)
	}
	return raw, nil
}

// Get returns a record, whose number must be from 1 to Header.Last.
func (tx *Tx) Get(id uint64) (*Record, error) {
	raw, err := check(id, tx.bucket.Get(key(id)))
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
	found, value := cursor.Seek(key(first))
	for id := first; id <= last; id++ {
		if len(found) != 8 || binary.BigEndian.Uint64(found) != id {
			value = nil
		}
		raw, err := check(id, value)
		if err == nil {
			err = visit(raw)
		}
		if err != nil {
			return err
		}
		found, value = cursor.Next()
	}
	return nil
}

// Put writes a record. One without a number gets the next.
func (tx *Tx) Put(r *Record) error {
	if r.ID == 0 {
		r.ID = tx.Header.Last + 1
	}
	tx.Header.Last = max(tx.Header.Last, r.ID)
	r.Generation, tx.changed = tx.Header.Generation+1, true
	return tx.bucket.Put(key(r.ID), r.encode())
}
