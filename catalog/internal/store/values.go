package store

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"
	"strings"
)

// All values are in one bucket. The header and the records have their number as their
// key, in eight bytes of which the first is 0. Every other key begins with one of these.
const (
	fileSpace    = 'f'
	journalSpace = 'j'
	extraSpace   = 'o'
	summarySpace = 's'
)

func key(id uint64) []byte { return binary.BigEndian.AppendUint64(make([]byte, 0, 8), id) }

// latest returns the value under a key, given the one in the file.
func (tx *Tx) latest(key, inFile []byte) []byte {
	if value, ok := tx.staged[string(key)]; ok {
		return value
	}
	if value, ok := tx.overlaid[string(key)]; ok {
		return value
	}
	return inFile
}

// get returns the value under a key, or nil.
func (tx *Tx) get(key []byte) (value []byte, err error) {
	defer survive(&err)
	if tx.bucket == nil {
		return nil, nil
	}
	return tx.latest(key, tx.bucket.Get(key)), nil
}

// stage sets a value, or deletes it if that is nil.
func (tx *Tx) stage(key, value []byte) { tx.staged[string(key)], tx.changed = value, true }

// writeStaged hands the staged values to bbolt, in the order of their keys. In any
// other, a large commit would take quadratic time.
func (tx *Tx) writeStaged() (err error) {
	if tx.overlaid != nil || len(tx.staged) == 0 {
		return nil
	}
	defer survive(&err)
	for _, key := range slices.Sorted(maps.Keys(tx.staged)) {
		if value := tx.staged[key]; value == nil {
			err = tx.bucket.Delete([]byte(key))
		} else {
			err = tx.bucket.Put([]byte(key), value)
		}
		if err != nil {
			return err
		}
	}
	clear(tx.staged)
	return nil
}

// each visits the values whose keys begin with a prefix, in no particular order.
func (tx *Tx) each(prefix []byte, visit func(key, value []byte) error) (err error) {
	if err := tx.writeStaged(); err != nil || tx.bucket == nil {
		return err
	}
	inMemory := map[string][]byte{}
	for _, values := range []map[string][]byte{tx.overlaid, tx.staged} {
		for key, value := range values {
			if strings.HasPrefix(key, string(prefix)) {
				inMemory[key] = value
			}
		}
	}
	defer survive(&err)
	cursor := tx.bucket.Cursor()
	for key, value := cursor.Seek(prefix); bytes.HasPrefix(key, prefix) && err == nil; key, value = cursor.Next() {
		if _, isHidden := inMemory[string(key)]; !isHidden {
			err = visit(key, value)
		}
	}
	for key, value := range inMemory {
		if value != nil && err == nil {
			err = visit([]byte(key), value)
		}
	}
	return err
}

func (tx *Tx) deleteAll(prefix []byte) error {
	return tx.each(prefix, func(key, _ []byte) error {
		tx.stage(key, nil)
		return nil
	})
}
