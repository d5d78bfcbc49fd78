package store

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/internal/encoding/wire"
)

// Each commit leaves an entry in the journal: the token of the state before it, and the
// older records that it rewrote. So whoever knows one state can find out what has
// changed since, and whether this store has ever been in that state.

// ErrForeignState means a state that the store never had, as after a backup was put in its place.
var ErrForeignState = errors.New("the state belongs to another copy of the catalogue")

// A Mark names a state of a store. The zero Mark is that of every store before its first record.
type Mark struct {
	Generation, Last uint64
	Token            string
}

// Mark returns the state that the header belongs to.
func (h *Header) Mark() Mark { return Mark{h.Generation, h.Last, h.Token} }

func journalKey(generation uint64) []byte {
	return binary.BigEndian.AppendUint64([]byte{journalSpace}, generation)
}

// putJournal enters the commit that follows a state.
func (tx *Tx) putJournal(before Mark) {
	entry := wire.AppendString(binary.AppendUvarint(beginFrame(journalMagic, 64), before.Generation), before.Token)
	slices.Sort(tx.rewritten)
	previous := uint64(0)
	for _, id := range slices.Compact(tx.rewritten) {
		entry, previous = binary.AppendUvarint(entry, id-previous), id
	}
	tx.stage(journalKey(before.Generation), endFrame(entry))
}

// Changed returns the numbers of the records that were written after a state.
func (tx *Tx) Changed(since Mark) (*roaring64.Bitmap, error) {
	changed, now := roaring64.New(), tx.Header.Mark()
	if since.Generation >= now.Generation && since != now && since != (Mark{}) {
		return nil, ErrForeignState
	}
	if now.Last > since.Last {
		changed.AddRange(since.Last+1, now.Last+1)
	}
	for generation := since.Generation; generation < now.Generation && since != (Mark{}); generation++ {
		value, err := tx.get(journalKey(generation))
		if err != nil {
			return nil, err
		}
		// Without a sound entry the state is not known to be ours, which is always safe to say.
		body, sound := unframe(journalMagic, value)
		entry := wire.Reader{Data: body}
		if written, token := entry.Uint(), entry.Text(); !sound || written != generation || generation == since.Generation && token != since.Token {
			return nil, ErrForeignState
		}
		for id := uint64(0); len(entry.Data) > 0; {
			id += entry.Uint()
			changed.Add(id)
		}
	}
	return changed, nil
}

// ScanSet visits the records with some numbers that exist, in order.
func (tx *Tx) ScanSet(ids *roaring64.Bitmap, visit func(Raw) error) error {
	for all := ids.Iterator(); all.HasNext(); {
		first := all.Next()
		last := first
		for all.HasNext() && all.PeekNext() == last+1 {
			last = all.Next()
		}
		if err := tx.Scan(first, last, visit); err != nil {
			return err
		}
	}
	return nil
}
