package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"sync"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
)

// A State says what a record is.
type State byte

// The states. A removed record stays, so that its number is never used again
// and a gap in the numbers always means damage.
const (
	Class   State = 'c'
	Pending State = 'p'
	Removed State = 'r'
)

// A Source is the first record of a file in which a class was met.
type Source struct {
	File         string
	Line, Record int
}

// A Record is a class, a lattice that is still undecided, or what is left of either.
type Record struct {
	ID    uint64
	State State
	// Generation is that of the commit which wrote the record.
	Generation uint64
	// Solver is the version that computed the fingerprint, canonical form and route.
	Solver int
	// IDVersion is the number after the c in the id of a class.
	IDVersion int
	// Fingerprint is 0 for a pending lattice that did not get that far.
	Fingerprint uint64
	// Form is canonical for a class, and as it was read for a pending lattice.
	Form *form.Form
	// Minimum is that of the primitive form.
	Minimum, Order zz.Int
	Kissing        int
	Route          []uint64
	Annotations
	// Extras counts what it has beside its Annotations; see extras.go.
	Extras int
	// Successor, for a removed record, is the class that took its place, if any.
	Successor uint64
}

// Annotations are what stays with a class when it is solved again, joined to another
// or merged into another catalogue.
type Annotations struct {
	Names, Notes []string
	Sources      []Source
	// FormerIDs are the ids under which earlier solvers stored the class.
	FormerIDs []string
	// Unknown are the fields of a later version that this one carries along.
	Unknown []Field
}

func (a *Annotations) count() int {
	return len(a.Names) + len(a.Notes) + len(a.Sources) + len(a.FormerIDs) + len(a.Unknown)
}

// union appends the items that are new and not empty.
func union[T comparable](have, more []T) []T {
	var empty T
	for _, item := range more {
		if item != empty && !slices.Contains(have, item) {
			have = append(have, item)
		}
	}
	return have
}

// Every value is framed as magic, length, body, checksum, so that it can be
// found and trusted even when the tree around it is broken.
const (
	recordMagic  = "\x89LCr"
	headerMagic  = "\x89LCh"
	extraMagic   = "\x89LCo"
	journalMagic = "\x89LCj"
	summaryMagic = "\x89LCs"
	fileMagic    = "\x89LCf"
	frameStart   = 8
	frameExtra   = frameStart + 4
)

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

func beginFrame(magic string, room int) []byte {
	return append(append(make([]byte, 0, room), magic...), 0, 0, 0, 0)
}

func endFrame(frame []byte) []byte {
	binary.BigEndian.PutUint32(frame[4:], uint32(len(frame)-frameStart))
	return binary.BigEndian.AppendUint32(frame, crc32.Checksum(frame, castagnoli()))
}

// unframe returns the body of the frame that data starts with, if it is sound.
func unframe(magic string, data []byte) ([]byte, bool) {
	if len(data) < frameExtra || !bytes.HasPrefix(data, []byte(magic)) {
		return nil, false
	}
	end := frameStart + uint64(binary.BigEndian.Uint32(data[4:]))
	if end+4 > uint64(len(data)) || crc32.Checksum(data[:end], castagnoli()) != binary.BigEndian.Uint32(data[end:]) {
		return nil, false
	}
	return data[frameStart:end], true
}

func (r *Record) encode() []byte {
	data := append(beginFrame(recordMagic, 192), byte(r.State))
	data = binary.AppendUvarint(binary.AppendUvarint(data, r.ID), r.Generation)
	if r.State == Removed {
		return endFrame(appendFields(binary.AppendUvarint(data, r.Successor), r.Unknown...))
	}
	data = wire.AppendForm(binary.BigEndian.AppendUint64(data, r.Fingerprint), r.Form)
	data = wire.AppendCount(wire.AppendInt(wire.AppendInt(data, r.Minimum), r.Order), r.Kissing)
	data = wire.AppendStrings(wire.AppendStrings(wire.AppendWords(data, r.Route), r.Names), r.Notes)
	data = wire.AppendCount(data, len(r.Sources))
	for _, s := range r.Sources {
		data = appendSource(data, s)
	}
	data = appendFields(data, countField(tagSolver, r.Solver))
	if r.IDVersion > 1 {
		data = appendFields(data, countField(tagIDVersion, r.IDVersion))
	}
	if t := r.Form.Structure(); t != nil {
		data = appendFields(data, Field{tagStructure, string(wire.AppendStructure(nil, t))})
	}
	if r.Extras > 0 {
		data = appendFields(data, countField(tagExtras, r.Extras))
	}
	for _, id := range r.FormerIDs {
		data = appendFields(data, Field{tagFormerID, id})
	}
	return endFrame(appendFields(data, r.Unknown...))
}

func appendSource(data []byte, s Source) []byte {
	return wire.AppendCount(wire.AppendCount(wire.AppendString(data, s.File), s.Line), s.Record)
}

func readSource(r *wire.Reader) Source { return Source{r.Text(), int(r.Uint()), int(r.Uint())} }

func (r *Record) takeField(tag uint64, value []byte) (known bool, err error) {
	in := wire.Reader{Data: value}
	switch tag {
	case tagSolver:
		r.Solver = int(in.Uint())
	case tagIDVersion:
		r.IDVersion = int(in.Uint())
	case tagStructure:
		if r.Form == nil {
			return true, wire.ErrMalformed
		}
		r.Form = r.Form.Bearing(in.Structure(r.Form.Rank()), false)
	case tagExtras:
		r.Extras = int(in.Uint())
	case tagFormerID:
		r.FormerIDs = append(r.FormerIDs, string(value))
	default:
		return false, nil
	}
	return true, in.Err
}

// A Raw is a record whose checksum holds, decoded as far as its fingerprint.
// It is valid within its transaction.
type Raw struct {
	ID, Generation, Fingerprint uint64
	State                       State
	rest                        []byte
}

func parseRaw(data []byte) (Raw, bool) {
	body, ok := unframe(recordMagic, data)
	if !ok || len(body) == 0 {
		return Raw{}, false
	}
	r := wire.Reader{Data: body[1:]}
	raw := Raw{State: State(body[0]), ID: r.Uint(), Generation: r.Uint()}
	if raw.State != Removed {
		raw.Fingerprint = r.Word()
	}
	raw.rest = r.Data
	return raw, r.Err == nil && (raw.State == Class || raw.State == Pending || raw.State == Removed)
}

// Shape returns the fingerprint that the primitive multiple of a class has.
func (raw Raw) Shape() uint64 {
	r := wire.Reader{Data: raw.rest}
	r.Uint() // the rank
	return classid.Rescaled(raw.Fingerprint, r.Int(), r.Int(), zz.One, zz.One)
}

// Decode returns the whole record.
func (raw Raw) Decode() (*Record, error) {
	record := &Record{ID: raw.ID, State: raw.State, Generation: raw.Generation, Fingerprint: raw.Fingerprint, Solver: 1, IDVersion: 1}
	r := wire.Reader{Data: raw.rest}
	if raw.State == Removed {
		record.Successor = r.Uint()
	} else {
		record.Form, record.Minimum, record.Order, record.Kissing = r.Form(), r.Int(), r.Int(), int(r.Uint())
		record.Route, record.Names, record.Notes = r.Words(nil), r.Strings(), r.Strings()
		for range r.Length(3) {
			record.Sources = append(record.Sources, readSource(&r))
		}
	}
	var err error
	if record.Unknown, err = readFields(&r, record.takeField); err != nil {
		return nil, err
	}
	if r.Err != nil {
		return nil, fmt.Errorf("%w: record %d cannot be decoded", ErrDamaged, raw.ID)
	}
	return record, checkSolver(record.Solver)
}
