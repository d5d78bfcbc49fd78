package store

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/latcat/latcat/internal/encoding/wire"
)

// A class may be met millions of times, and each time must cost the same. So a record holds
// only its first few names and sources. The others, and all its occurrences, are extras:
// values of their own, each under a key that follows from its content.

// Brief is how many names, and how many sources, a record holds itself.
const Brief = 16

// An Occurrence is an input that had a name or data.
type Occurrence struct {
	Name   string
	Source Source
	Data   string
}

// A History is all the annotations of a class, and its occurrences.
type History struct {
	Annotations
	Occurrences []Occurrence
}

// An extraKind says which parts of its Occurrence an extra uses.
type extraKind byte

const (
	extraName       extraKind = 'n'
	extraSource     extraKind = 's'
	extraOccurrence extraKind = 'o'
)

type extra struct {
	id, generation uint64
	// position counts the extras of a record from 0, in order of arrival.
	position int
	kind     extraKind
	Occurrence
}

func (e *extra) encode() []byte {
	data := append(beginFrame(extraMagic, 48+len(e.Name)+len(e.Source.File)+len(e.Data)), byte(e.kind))
	data = wire.AppendCount(binary.AppendUvarint(binary.AppendUvarint(data, e.id), e.generation), e.position)
	return endFrame(wire.AppendString(appendSource(wire.AppendString(data, e.Name), e.Source), e.Data))
}

func parseExtra(value []byte) (e extra, sound bool) {
	body, sound := unframe(extraMagic, value)
	if !sound || len(body) == 0 {
		return e, false
	}
	r := wire.Reader{Data: body[1:]}
	e = extra{kind: extraKind(body[0]), id: r.Uint(), generation: r.Uint(), position: int(r.Uint())}
	e.Occurrence = Occurrence{r.Text(), readSource(&r), r.Text()}
	return e, r.Err == nil
}

// identity returns what two extras of a kind share if one makes the other needless. Of
// the sources in one file only the first is kept.
func (e *extra) identity() Occurrence {
	if e.kind == extraSource {
		return Occurrence{Source: Source{File: e.Source.File}}
	}
	return e.Occurrence
}

func extraPrefix(id uint64) []byte {
	return binary.BigEndian.AppendUint64(append(make([]byte, 0, 26), extraSpace), id)
}

// key puts the records of one file in their order, since bbolt writes neighbours fastest.
// Extras whose hashes collide take the following keys.
func (e *extra) key(collisions uint32) []byte {
	o := e.identity()
	key := binary.BigEndian.AppendUint32(append(extraPrefix(e.id), byte(e.kind)), crc32.Checksum([]byte(o.Source.File), castagnoli()))
	key = binary.BigEndian.AppendUint32(key, uint32(o.Source.Record))
	return binary.BigEndian.AppendUint32(key, crc32.Checksum([]byte(o.Name+o.Data), castagnoli())+collisions)
}

func errExtra(id uint64) error {
	return fmt.Errorf("%w: an occurrence of record %d is missing or fails its checksum", ErrDamaged, id)
}

// addExtra gives a record an extra, unless it has that one.
func (tx *Tx) addExtra(r *Record, kind extraKind, o Occurrence) error {
	e := extra{r.ID, tx.Header.Generation + 1, r.Extras, kind, o}
	for collisions := uint32(0); ; collisions++ {
		key := e.key(collisions)
		var value []byte
		var err error
		if r.Extras > 0 {
			value, err = tx.get(key)
		}
		if err != nil {
			return err
		}
		if value == nil {
			tx.stage(key, e.encode())
			if r.Extras++; kind == extraSource && r.State == Class {
				tx.count.addFile(o.Source.File, 1)
			}
			return nil
		}
		if held, sound := parseExtra(value); !sound {
			return errExtra(r.ID)
		} else if held.identity() == e.identity() {
			return nil
		}
	}
}

// Annotate gives a record what it lacks of a history, and reports whether that was
// anything. The caller must then Put the record. One without a number gets the next.
func (tx *Tx) Annotate(r *Record, more History) (changed bool, err error) {
	tx.number(r)
	before := r.count() + r.Extras
	// A record of an earlier release may hold any number of names and sources.
	laterNames, laterSources := r.Names[min(len(r.Names), Brief):], r.Sources[min(len(r.Sources), Brief):]
	r.Names, r.Sources = slices.Clip(r.Names[:len(r.Names)-len(laterNames)]), slices.Clip(r.Sources[:len(r.Sources)-len(laterSources)])
	r.Notes, r.FormerIDs, r.Unknown = union(r.Notes, more.Notes), union(r.FormerIDs, more.FormerIDs), union(r.Unknown, more.Unknown)
	err = cmp.Or(tx.addNames(r, laterNames, nil), tx.addNames(r, more.Names, more.Occurrences), tx.addSources(r, laterSources), tx.addSources(r, more.Sources))
	for i := 0; i < len(more.Occurrences) && err == nil; i++ {
		err = tx.addExtra(r, extraOccurrence, more.Occurrences[i])
	}
	return len(laterNames)+len(laterSources) > 0 || r.count()+r.Extras > before, err
}

// addNames makes an extra of a name only if the record is full, and no occurrence has the name.
func (tx *Tx) addNames(r *Record, names []string, occurrences []Occurrence) error {
	var occurs map[string]bool
	for _, name := range names {
		switch {
		case name == "" || slices.Contains(r.Names, name):
			continue
		case len(r.Names) < Brief:
			r.Names = append(r.Names, name)
			continue
		case occurs == nil:
			occurs = make(map[string]bool, len(occurrences))
			for _, o := range occurrences {
				occurs[o.Name] = true
			}
		}
		if occurs[name] {
			continue
		}
		if err := tx.addExtra(r, extraName, Occurrence{Name: name}); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) addSources(r *Record, sources []Source) error {
	for _, source := range sources {
		switch {
		case source.File == "" || slices.ContainsFunc(r.Sources, func(s Source) bool { return s.File == source.File }):
		case len(r.Sources) < Brief:
			r.Sources = append(r.Sources, source)
		default:
			if err := tx.addExtra(r, extraSource, Occurrence{Source: source}); err != nil {
				return err
			}
		}
	}
	return nil
}

// History returns all that belongs to a record, which this transaction has read.
func (tx *Tx) History(r *Record) (History, error) {
	if r.Extras == 0 {
		return History{Annotations: r.Annotations}, nil
	}
	extras, found := make([]extra, r.Extras), 0
	err := tx.each(extraPrefix(r.ID), func(_, value []byte) error {
		e, sound := parseExtra(value)
		if !sound || e.id != r.ID || e.position >= len(extras) || extras[e.position].kind != 0 {
			return errExtra(r.ID)
		}
		extras[e.position], found = e, found+1
		return nil
	})
	if err == nil && found != r.Extras {
		err = errExtra(r.ID)
	}
	return historyOf(r, extras), err
}

func historyOf(r *Record, extras []extra) History {
	h := History{Annotations: r.Annotations}
	h.Names, h.Sources = slices.Clip(h.Names), slices.Clip(h.Sources)
	var isNamed map[string]bool
	for _, e := range extras {
		switch e.kind {
		case extraSource:
			h.Sources = append(h.Sources, e.Source)
		case extraOccurrence:
			h.Occurrences = append(h.Occurrences, e.Occurrence)
		case extraName:
		}
		if e.Name == "" || isNamed[e.Name] || slices.Contains(r.Names, e.Name) {
			continue
		}
		if isNamed == nil {
			isNamed = map[string]bool{}
		}
		h.Names, isNamed[e.Name] = append(h.Names, e.Name), true
	}
	return h
}

// TakeHistory returns the history of a record, and leaves the record without any. The
// caller must then Put it, or another under its number.
func (tx *Tx) TakeHistory(r *Record) (History, error) {
	h, err := tx.History(r)
	if err == nil && r.Extras > 0 {
		err = tx.deleteAll(extraPrefix(r.ID))
	}
	for _, source := range h.Sources[len(r.Sources):] {
		if r.State == Class {
			tx.count.addFile(source.File, -1)
		}
	}
	r.Annotations, r.Extras = Annotations{}, 0
	return h, err
}
