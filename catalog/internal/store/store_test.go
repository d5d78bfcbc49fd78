package store

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
)

func TestEveryBitOfARecordIsChecked(t *testing.T) {
	record := &Record{
		ID: 300, State: Class, Generation: 2, Fingerprint: 1 << 63, Form: a2(t),
		Minimum: zz.Of(2), Order: zz.Factorial(30), Kissing: 6, Route: []uint64{1, 2},
		Solver: 2, IDVersion: 2,
		Annotations: Annotations{Names: []string{"A2"}, Notes: []string{"é"}, Sources: []Source{{"table.gp", 4, 3}}, FormerIDs: []string{"c1-a", "c1-b"}},
	}
	data := record.encode()
	raw, err := check(300, data)
	testkit.Must(t, err)
	if back, err := raw.Decode(); err != nil || !reflect.DeepEqual(back, record) {
		t.Fatalf("got %+v, %v", back, err)
	}
	for bit := range 8 * len(data) {
		data[bit/8] ^= 1 << (bit % 8)
		if _, err := check(300, data); !errors.Is(err, ErrDamaged) {
			t.Errorf("bit %d: got %v", bit, err)
		}
		data[bit/8] ^= 1 << (bit % 8)
	}
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	_, err := parseHeader(endFrame(wire.AppendCount(beginFrame(headerMagic, 0), Format+1)))
	if !errors.Is(err, ErrNewer) || !strings.Contains(err.Error(), "format 4") {
		t.Errorf("got %v", err)
	}
}

func TestUnknownTags(t *testing.T) {
	const later = 100 * tagKinds
	fields := []Field{{later + carried, "one"}, {later + derived, "stale"}, {later + carried, "two"}}
	want := []Field{fields[0], fields[2]}
	for _, refused := range []bool{false, true} {
		if refused {
			fields = append(fields, Field{later + essential, ""})
		}
		header, headerErr := parseHeader((&Header{Unknown: fields}).encode())
		raw, _ := parseRaw((&Record{State: Pending, Form: a2(t), Annotations: Annotations{Unknown: fields}}).encode())
		record, recordErr := raw.Decode()
		if refused {
			if !errors.Is(headerErr, ErrNewer) || !errors.Is(recordErr, ErrNewer) {
				t.Errorf("got %v and %v", headerErr, recordErr)
			}
			continue
		}
		testkit.Must(t, errors.Join(headerErr, recordErr))
		joined := new(Record)
		if _, err := new(Tx).Annotate(joined, History{Annotations: record.Annotations}); err != nil || !slices.Equal(header.Unknown, want) || !slices.Equal(joined.Unknown, want) {
			t.Errorf("got %v and %v", header.Unknown, joined.Unknown)
		}
	}
}

func a2(t *testing.T) *form.Form {
	t.Helper()
	return (*form.Form)(testkit.Lattice(t, construct.Root('A', 2)))
}

func TestOurOwnPanicIsNoDamage(t *testing.T) {
	folder := t.TempDir()
	testkit.Must(t, Create(folder, classid.Solver))
	s := Open(folder, Options{Writable: true})
	defer s.Close()
	put := func(tx *Tx) error { return tx.Put(&Record{State: Pending, Form: a2(t)}) }
	testkit.Must(t, s.Update(t.Context(), put))
	for i, err := range []error{
		s.View(t.Context(), func(tx *Tx) error { return tx.Scan(1, 1, func(Raw) error { panic("a bug") }) }),
		s.Update(t.Context(), func(tx *Tx) error { return errors.Join(put(tx), tx.Put(&Record{State: Class})) }), // it has no form
	} {
		if !errors.Is(err, errInternal) || errors.Is(err, ErrDamaged) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
	if header, err := s.Header(t.Context()); err != nil || header.Last != 1 {
		t.Errorf("got %+v, %v", header, err)
	}
}

func TestARefusalByTheSystemIsNoDamage(t *testing.T) {
	folder := t.TempDir()
	testkit.Must(t, Create(folder, classid.Solver))
	path := filepath.Join(folder, FileName)
	for _, cause := range []error{syscall.ENOMEM, syscall.ENOLCK, errors.New("madvise: refused")} {
		if err := explainOpen(cause); !errors.Is(err, cause) || errors.Is(err, ErrDamaged) {
			t.Errorf("got %v", err)
		}
	}
	testkit.Must(t, os.Truncate(path, int64(os.Getpagesize())+100))
	if _, err := Open(folder, Options{}).Header(t.Context()); !errors.Is(err, ErrDamaged) {
		t.Errorf("a file that is cut short gave %v", err)
	}
}
