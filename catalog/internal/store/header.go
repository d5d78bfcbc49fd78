package store

import (
	"encoding/binary"
	"fmt"

	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/encoding/wire"
)

// Format is the version of the layout that docs/storage.md describes. Format 1 has
// only a header and records, without tagged fields, and format 2 differs only in its number,
// so one decoder reads all. Every commit writes Format.
const Format = 3

// A Header describes the store as a whole. Every commit rewrites it.
type Header struct {
	// Solver is below classid.Solver until every record has been brought up to that.
	Solver int
	// IsSummarized says that the store has a Summary, which every commit keeps up.
	IsSummarized bool
	// Generation counts the commits, and Token is drawn anew for each, so that
	// it names this state of this store among all copies.
	Generation uint64
	Token      string
	// Last is the greatest record number. Records 1 to Last all exist.
	Last uint64
	// Shard has a line for each shard that was begun, or each split that is whole.
	Shard string
	// Merges are the catalogues whose merge into this one was begun and not finished.
	Merges []Origin
	// Unknown are the fields of a later version that this one carries along.
	Unknown []Field
}

// IsOutdated reports whether an upgrade is due, or has yet to finish.
func (h *Header) IsOutdated() bool { return h.Solver < classid.Solver || !h.IsSummarized }

// An Origin is another catalogue: its absolute path, and the token that it had.
type Origin struct{ Path, Token string }

func (h *Header) encode() []byte {
	data := wire.AppendCount(wire.AppendCount(beginFrame(headerMagic, 64), Format), h.Solver)
	data = wire.AppendString(binary.AppendUvarint(data, h.Generation), h.Token)
	data = wire.AppendString(binary.AppendUvarint(data, h.Last), h.Shard)
	if h.IsSummarized {
		data = appendFields(data, Field{Tag: tagSummary})
	}
	for _, origin := range h.Merges {
		data = appendFields(data, Field{tagMerge, string(wire.AppendString(wire.AppendString(nil, origin.Path), origin.Token))})
	}
	return endFrame(appendFields(data, h.Unknown...))
}

func (h *Header) takeField(tag uint64, value []byte) (known bool, err error) {
	if tag != tagMerge {
		h.IsSummarized = h.IsSummarized || tag == tagSummary
		return tag == tagSummary, nil
	}
	r := wire.Reader{Data: value}
	h.Merges = append(h.Merges, Origin{r.Text(), r.Text()})
	return true, r.Err
}

func parseHeader(data []byte) (h Header, err error) {
	body, ok := unframe(headerMagic, data)
	if !ok {
		return h, fmt.Errorf("%w: its header is missing or fails its checksum", ErrDamaged)
	}
	r := wire.Reader{Data: body}
	if format := r.Uint(); format > Format {
		return h, fmt.Errorf("%w: it has format %d, and this version reads up to format %d", ErrNewer, format, Format)
	}
	h = Header{Solver: int(r.Uint()), Generation: r.Uint(), Token: r.Text(), Last: r.Uint(), Shard: r.Text()}
	if h.Unknown, err = readFields(&r, h.takeField); err != nil {
		return h, err
	}
	if r.Err != nil {
		return h, fmt.Errorf("%w: its header cannot be decoded", ErrDamaged)
	}
	return h, checkSolver(h.Solver)
}

func checkSolver(solver int) error {
	if solver > classid.Solver {
		return fmt.Errorf("%w: it has classes of solver %d, and this version has solver %d", ErrNewer, solver, classid.Solver)
	}
	return nil
}
