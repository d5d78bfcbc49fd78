package store

import (
	"encoding/binary"
	"fmt"

	"github.com/latcat/latcat/internal/wire"
)

// Format is the version of the layout that docs/storage.md describes.
const Format = 1

// A Header describes the store as a whole. Every commit rewrites it.
type Header struct {
	// Solver is the version of the fingerprints, canonical forms and routes.
	Solver int
	// Generation counts the commits, and Token is drawn anew for each, so that
	// it names this state of this store among all copies.
	Generation uint64
	Token      string
	// Last is the greatest record number. Records 1 to Last all exist.
	Last uint64
	// Shard has a line for each shard that was begun, of a split that is not whole.
	Shard string
}

func (h *Header) encode() []byte {
	data := wire.AppendCount(wire.AppendCount(beginFrame(headerMagic, 64), Format), h.Solver)
	data = wire.AppendString(binary.AppendUvarint(data, h.Generation), h.Token)
	return endFrame(wire.AppendString(binary.AppendUvarint(data, h.Last), h.Shard))
}

func parseHeader(data []byte) (Header, error) {
	body, ok := unframe(headerMagic, data)
	if !ok {
		return Header{}, fmt.Errorf("%w: its header is missing or fails its checksum", ErrDamaged)
	}
	r := wire.Reader{Data: body}
	if format := r.Uint(); format > Format {
		return Header{}, fmt.Errorf("%w: it has format %d, and this version reads up to format %d", ErrNewer, format, Format)
	}
	h := Header{Solver: int(r.Uint()), Generation: r.Uint(), Token: r.Text(), Last: r.Uint(), Shard: r.Text()}
	if r.Err != nil {
		return h, fmt.Errorf("%w: its header cannot be decoded", ErrDamaged)
	}
	return h, nil
}
