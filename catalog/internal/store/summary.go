package store

import (
	"bytes"
	"crypto/sha256"
	"maps"
	"math/big"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/genera/masscheck"
)

// A Summary is what every commit keeps count of, so that no one need read all the records.
type Summary struct {
	// Ranks counts the classes of each rank.
	Ranks map[int]int
	// Mass is the sum of 1/|Aut| over the classes.
	Mass *big.Rat
	// Pending has the numbers of the pending records, in order.
	Pending []uint64
	// files is how many files are the source of a class. Each has a value of its own.
	files int
}

var summaryKey = []byte{summarySpace}

func fileKey(file string) []byte {
	sum := sha256.Sum256([]byte(file))
	return append([]byte{fileSpace}, sum[:]...)
}

func (s *Summary) encode() []byte {
	data := wire.AppendCount(beginFrame(summaryMagic, 128), len(s.Ranks))
	for _, rank := range slices.Sorted(maps.Keys(s.Ranks)) {
		data = wire.AppendCount(wire.AppendCount(data, rank), s.Ranks[rank])
	}
	data = wire.AppendInt(wire.AppendInt(data, zz.FromBig(s.Mass.Num())), zz.FromBig(s.Mass.Denom()))
	return endFrame(wire.AppendCount(wire.AppendWords(data, s.Pending), s.files))
}

// Summary returns the counts as they were last committed.
func (tx *Tx) Summary() (Summary, error) {
	s := Summary{Ranks: map[int]int{}, Mass: new(big.Rat)}
	value, err := tx.get(summaryKey)
	if err != nil || value == nil && tx.before.Last == 0 {
		return s, err
	}
	body, sound := unframe(summaryMagic, value)
	if !sound {
		return s, damaged("its summary is missing or fails its checksum")
	}
	r := wire.Reader{Data: body}
	for range r.Length(2) {
		rank := int(r.Uint())
		s.Ranks[rank] = int(r.Uint())
	}
	s.Mass, s.Pending, s.files = zz.Ratio(r.Int(), r.Int()), r.Words(nil), int(r.Uint())
	return s, nil
}

func parseFileCount(value []byte) (file string, classes int, err error) {
	body, sound := unframe(fileMagic, value)
	if !sound {
		return "", 0, damaged("the count of a source fails its checksum")
	}
	r := wire.Reader{Data: body}
	return r.Text(), int(r.Uint()), nil
}

// Files returns how many classes each file is a source of.
func (tx *Tx) Files() (map[string]int, error) {
	summary, err := tx.Summary()
	if err != nil {
		return nil, err
	}
	files := map[string]int{}
	err = tx.each([]byte{fileSpace}, func(_, value []byte) error {
		file, classes, err := parseFileCount(value)
		files[file] = classes
		return err
	})
	if err == nil && len(files) != summary.files {
		err = damaged("the count of a source is missing")
	}
	return files, err
}

// A Count is a change to the summary, or a summary that is made afresh. The zero value is nothing.
type Count struct {
	ranks         map[int]int
	files         map[string]int
	added, gone   masscheck.Sum
	pendingChange map[uint64]int
}

// Add counts a record with all its sources, or takes it away if the sign is -1.
func (c *Count) Add(r *Record, sources []Source, sign int) {
	if c.ranks == nil {
		c.ranks, c.pendingChange = map[int]int{}, map[uint64]int{}
	}
	switch {
	case r.State == Pending:
		c.pendingChange[r.ID] += sign
		return
	case r.State != Class:
		return
	case sign > 0:
		c.added.Add(r.Order)
	default:
		c.gone.Add(r.Order)
	}
	c.ranks[r.Form.Rank()] += sign
	for _, source := range sources {
		c.addFile(source.File, sign)
	}
}

func (c *Count) addFile(file string, sign int) {
	if c.files == nil {
		c.files = map[string]int{}
	}
	c.files[file] += sign
}

func (c *Count) applyTo(s *Summary) {
	for rank, change := range c.ranks {
		if s.Ranks[rank] += change; s.Ranks[rank] == 0 {
			delete(s.Ranks, rank)
		}
	}
	s.Mass.Sub(s.Mass.Add(s.Mass, c.added.Total()), c.gone.Total())
	s.Pending = slices.DeleteFunc(s.Pending, func(id uint64) bool { return c.pendingChange[id] < 0 })
	for id, change := range c.pendingChange {
		if change > 0 {
			s.Pending = append(s.Pending, id)
		}
	}
	slices.Sort(s.Pending)
}

// putSummary writes a summary and the counts of files, with a change applied to both.
func (tx *Tx) putSummary(s Summary, change *Count) error {
	change.applyTo(&s)
	for file, classes := range change.files {
		if classes == 0 {
			continue
		}
		value, err := tx.get(fileKey(file))
		if err != nil {
			return err
		}
		if value != nil {
			_, before, err := parseFileCount(value)
			if err != nil {
				return err
			}
			classes, s.files, value = classes+before, s.files-1, nil
		}
		if classes > 0 {
			s.files, value = s.files+1, endFrame(wire.AppendCount(wire.AppendString(beginFrame(fileMagic, 64), file), classes))
		}
		tx.stage(fileKey(file), value)
	}
	tx.stage(summaryKey, s.encode())
	return nil
}

// Summarize replaces the summary by a count of all the records. From then on each
// commit keeps it up.
func (tx *Tx) Summarize(all *Count) error {
	if err := tx.deleteAll([]byte{fileSpace}); err != nil {
		return err
	}
	tx.Header.IsSummarized = true
	return tx.putSummary(Summary{Ranks: map[int]int{}, Mass: new(big.Rat)}, all)
}

// CheckSummary fails unless the summary is that of a count of all the records.
func (tx *Tx) CheckSummary(all *Count) error {
	stored, err := tx.Summary()
	if err != nil {
		return err
	}
	files, err := tx.Files()
	if err != nil {
		return err
	}
	counted := Summary{Ranks: map[int]int{}, Mass: new(big.Rat), files: len(all.files)}
	if all.applyTo(&counted); !bytes.Equal(counted.encode(), stored.encode()) || !maps.Equal(files, all.files) {
		return damaged("its summary does not agree with its records")
	}
	return nil
}
