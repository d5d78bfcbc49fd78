package store

import (
	"encoding/binary"
	"fmt"

	"github.com/latcat/latcat/internal/encoding/wire"
)

// A Field is an optional part of a record or of the header. Fields follow the fixed
// part, in any order, and a tag may be repeated.
type Field struct {
	Tag   uint64
	Value string
}

// The remainder of a tag modulo tagKinds tells a reader that does not know the tag
// what to do with the field.
const (
	// An essential field changes the meaning of the rest, so the reader refuses.
	essential = iota
	// A carried field stands alone. The reader keeps it, also through a merge.
	carried
	// A derived field could go stale, so the reader drops it when it writes.
	derived
	tagKinds
)

// The tags in use. A number is never given another meaning.
const (
	tagSolver    = 0*tagKinds + essential // of a record
	tagIDVersion = 1*tagKinds + essential // of a record
	tagExtras    = 2*tagKinds + essential // of a record
	tagSummary   = 3*tagKinds + essential // of the header
	tagStructure = 4*tagKinds + essential // of a record
	tagFormerID  = 0*tagKinds + carried   // of a record
	tagMerge     = 1*tagKinds + carried   // of the header
)

func appendFields(data []byte, fields ...Field) []byte {
	for _, field := range fields {
		data = wire.AppendString(binary.AppendUvarint(data, field.Tag), field.Value)
	}
	return data
}

func countField(tag uint64, count int) Field {
	return Field{tag, string(wire.AppendCount(nil, count))}
}

// readFields reads the rest of r. It offers each field to take, which reads the
// value if it knows the tag, and returns the unknown fields that must be carried.
// A malformed field sets r.Err.
func readFields(r *wire.Reader, take func(tag uint64, value []byte) (known bool, err error)) (unknown []Field, err error) {
	for len(r.Data) > 0 {
		tag, value := r.Uint(), r.Bytes(r.Uint())
		if r.Err != nil {
			break
		}
		known, err := take(tag, value)
		switch {
		case err != nil:
			r.Data, r.Err = nil, err
		case known || tag%tagKinds == derived:
		case tag%tagKinds == carried:
			unknown = append(unknown, Field{tag, string(value)})
		default:
			return nil, fmt.Errorf("%w: it has a field with tag %d, which this version does not know", ErrNewer, tag)
		}
	}
	return unknown, nil
}
