//go:build unix

package store

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/testkit"
)

// A modelRecord is a record and its history, kept the plain way.
type modelRecord struct {
	state   State
	order   int64
	history History
}

func (m *modelRecord) annotate(more History) (changed bool) {
	h := &m.history
	before := len(h.Names) + len(h.Sources) + len(h.Occurrences)
	h.Names, h.Occurrences = union(h.Names, more.Names), union(h.Occurrences, more.Occurrences)
	for _, source := range more.Sources {
		if !slices.ContainsFunc(h.Sources, func(s Source) bool { return s.File == source.File }) {
			h.Sources = append(h.Sources, source)
		}
	}
	return len(h.Names)+len(h.Sources)+len(h.Occurrences) > before
}

// checkAgainst compares all that a store holds and counts with a model.
func checkAgainst(t *testing.T, tx *Tx, model []modelRecord) {
	t.Helper()
	want, files := Summary{Ranks: map[int]int{}, Mass: new(big.Rat)}, map[string]int{}
	for i, m := range model {
		r, err := tx.Get(uint64(i + 1))
		testkit.Must(t, err)
		h, err := tx.History(r)
		if err != nil || r.State != m.state || fmt.Sprint(h) != fmt.Sprint(m.history) || max(len(r.Names), len(r.Sources)) > Brief {
			t.Fatalf("record %d is %c with %v, %v; want %c with %v", i+1, r.State, h, err, m.state, m.history)
		}
		switch m.state {
		case Removed: // counts for nothing
		case Pending:
			want.Pending = append(want.Pending, r.ID)
		case Class:
			want.Ranks[2]++
			want.Mass.Add(want.Mass, big.NewRat(1, m.order))
			for _, source := range h.Sources {
				files[source.File]++
			}
		}
	}
	got, err := tx.Summary()
	gotFiles, filesErr := tx.Files()
	if want.files = len(files); fmt.Sprint(got) != fmt.Sprint(want) || !maps.Equal(gotFiles, files) || errors.Join(err, filesErr) != nil {
		t.Fatalf("got %v and %v, %v, %v; want %v and %v", got, gotFiles, err, filesErr, want, files)
	}
}

func TestTheStoreBehavesLikeAList(t *testing.T) {
	for _, options := range []Options{patientWriter, {InMemory: true}} {
		s, random, f := opened(t, created(t), options), testkit.Seeded(1), a2(t)
		var model []modelRecord
		step := func(tx *Tx) (err error) {
			at := random.IntN(min(len(model)+1, 4))
			r := &Record{ID: uint64(at + 1), State: Removed}
			if at == len(model) {
				model = append(model, modelRecord{state: Removed})
			} else if r, err = tx.Get(r.ID); err != nil {
				return err
			}
			m := &model[at]
			if m.state == Removed || random.IntN(60) == 0 {
				*m = modelRecord{state: []State{Class, Class, Pending, Removed}[random.IntN(4)], order: 1 + random.Int64N(9)}
				_, err = tx.TakeHistory(r)
				return errors.Join(err, tx.Put(&Record{ID: r.ID, State: m.state, Form: f, Order: zz.Of(m.order)}))
			}
			name, source := fmt.Sprint(random.IntN(40)), Source{File: fmt.Sprint(random.IntN(40)), Record: random.IntN(2)}
			more := History{Annotations: Annotations{Names: []string{name, ""}, Sources: []Source{source}}}
			if random.IntN(2) == 0 {
				more.Occurrences = []Occurrence{{Name: name, Source: source}}
			}
			changed, err := tx.Annotate(r, more)
			if hasChanged := m.annotate(more); hasChanged && !changed {
				t.Fatalf("a change of record %d went unreported", r.ID)
			}
			return errors.Join(err, tx.Put(r))
		}
		for range 100 {
			testkit.Must(t, s.Update(t.Context(), func(tx *Tx) (err error) {
				for range 1 + random.IntN(20) {
					err = errors.Join(err, step(tx))
				}
				return err
			}))
			testkit.Must(t, s.View(t.Context(), func(tx *Tx) error {
				checkAgainst(t, tx, model)
				return nil
			}))
		}
	}
}

func TestOnlyAChangeThatSucceedsIsCommitted(t *testing.T) {
	s, failure := opened(t, created(t), patientWriter), errors.New("no")
	testkit.Must(t, s.Update(t.Context(), func(*Tx) error { return nil }))
	if err := s.Update(t.Context(), func(tx *Tx) error { return errors.Join(adding(t, "")(tx), failure) }); !errors.Is(err, failure) || errors.Is(err, errCommit) {
		t.Errorf("got %v", err)
	}
	testkit.Must(t, errors.Join(s.Update(t.Context(), adding(t, "")), s.Update(t.Context(), func(tx *Tx) error { return tx.Put(&Record{ID: 1, State: Removed}) })))
	testkit.Must(t, s.View(t.Context(), func(tx *Tx) error {
		r, err := tx.Get(1)
		if tx.Header.Generation != 2 || r.Generation != 2 || r.State != Removed {
			t.Errorf("got %+v and %+v", tx.Header, r)
		}
		return err
	}))
}

func TestAStoreOfAnotherVersionIsNotUsedAsItIs(t *testing.T) {
	for _, test := range []struct {
		header Header
		want   error
	}{
		{Header{Solver: classid.Solver - 1, IsSummarized: true}, ErrOutdated},
		{Header{Solver: classid.Solver}, ErrOutdated},
		{Header{Solver: classid.Solver + 1, IsSummarized: true}, ErrNewer},
	} {
		s := opened(t, created(t), patientWriter)
		testkit.Must(t, s.Update(t.Context(), func(tx *Tx) error {
			tx.Header = test.header
			return nil
		}))
		if readErr, writeErr := s.View(t.Context(), func(*Tx) error { return nil }), s.Update(t.Context(), adding(t, "")); !errors.Is(readErr, test.want) || !errors.Is(writeErr, test.want) {
			t.Errorf("%+v: got %v and %v", test.header, readErr, writeErr)
		}
	}
}

func TestASoundFrameWithAMalformedBodyIsRefused(t *testing.T) {
	record := (&Record{ID: 1, State: Class, Form: a2(t)}).encode()
	raw, err := check(1, endFrame(record[:len(record)-12]))
	testkit.Must(t, err)
	_, recordErr := raw.Decode()
	_, headerErr := parseHeader(endFrame(wire.AppendCount(beginFrame(headerMagic, 0), Format)))
	_, kindErr := parseHeader(endFrame(append(beginFrame(fileMagic, 0), 2, 1, 0, 0, 0, 0)))
	_, emptyErr := check(1, endFrame(beginFrame(recordMagic, 0)))
	_, shortErr := check(1, []byte(recordMagic))
	for i, err := range []error{recordErr, headerErr, kindErr, emptyErr, shortErr} {
		if !errors.Is(err, ErrDamaged) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestAFileThatIsEmptiedOrReplacedIsCheckedAnew(t *testing.T) {
	damagedFolder, m, root := grown(t, 20)
	overwrite(t, damagedFolder, root*m.pageSize+pageHeader+8, native.AppendUint64(nil, root))
	folder := created(t)
	s := opened(t, folder, Options{})
	_, err := s.Header(t.Context())
	testkit.Must(t, errors.Join(err, s.Close(), os.Rename(filepath.Join(damagedFolder, FileName), s.path())))
	_, replacedErr := s.Header(t.Context())
	testkit.Must(t, os.Truncate(s.path(), 0))
	_, emptiedErr := opened(t, folder, patientWriter).Header(t.Context())
	if _, err := os.Stat(filepath.Join(folder, claimName, "free")); err != nil || !errors.Is(replacedErr, ErrDamaged) || !errors.Is(emptiedErr, ErrDamaged) {
		t.Errorf("got %v and %v, and of the claim %v", replacedErr, emptiedErr, err)
	}
}

func TestEachLeaseHasItsOwnNumber(t *testing.T) {
	s := opened(t, created(t), Options{})
	var numbers []uint64
	for range 3 {
		testkit.Must(t, errors.Join(s.View(t.Context(), func(tx *Tx) error {
			numbers = append(numbers, tx.Lease)
			return nil
		}), s.Close()))
	}
	if !slices.Equal(numbers, []uint64{1, 2, 3}) {
		t.Errorf("got %v", numbers)
	}
}
