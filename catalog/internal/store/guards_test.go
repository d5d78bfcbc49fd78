//go:build unix

package store

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/testkit"
)

// overwrite replaces bytes of the store's file.
func overwrite(t *testing.T, folder string, offset uint64, data []byte) {
	t.Helper()
	file, err := os.OpenFile(filepath.Join(folder, FileName), os.O_RDWR, 0)
	testkit.Must(t, err)
	_, err = file.WriteAt(data, int64(offset))
	testkit.Must(t, errors.Join(err, file.Close()))
}

// grown returns a store with so many records of 3 KB, its last meta page, and its root page.
func grown(t *testing.T, records int) (folder string, latest meta, root uint64) {
	t.Helper()
	folder = created(t)
	s, add := opened(t, folder, patientWriter), adding(t, strings.Repeat("x", 3000))
	testkit.Must(t, s.Update(t.Context(), func(tx *Tx) (err error) {
		for range records - 1 {
			err = errors.Join(err, add(tx))
		}
		return err
	}))
	testkit.Must(t, errors.Join(s.Update(t.Context(), add), s.Close()))
	file, err := os.Open(s.path())
	testkit.Must(t, err)
	defer file.Close()
	v, err := newPageChecker(file)
	testkit.Must(t, err)
	root, _, err = v.bucketRoot()
	testkit.Must(t, err)
	return folder, v.meta, root
}

func TestALivePageOnTheFreeListIsNeverOverwritten(t *testing.T) {
	folder, latest, root := grown(t, 2*smallFile/3000)
	s := opened(t, folder, patientWriter)
	file, err := os.Open(s.path())
	testkit.Must(t, err)
	defer file.Close()
	if !s.isVouchedFor(file) {
		t.Error("a commit left no checksum, so every writer checks every page")
	}
	overwrite(t, folder, latest.freelist*latest.pageSize+pageHeader, native.AppendUint64(nil, root))
	if err := s.Update(t.Context(), adding(t, "")); !errors.Is(err, ErrDamaged) {
		t.Errorf("a writer got %v", err)
	}
	backup := t.TempDir()
	if err := opened(t, folder, Options{}).Backup(t.Context(), backup); !errors.Is(err, ErrDamaged) {
		t.Errorf("a backup got %v", err)
	}
	if _, err := os.Stat(filepath.Join(backup, FileName)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the backup was left: %v", err)
	}
}

func TestEachKindOfBadPageIsNoticed(t *testing.T) {
	word := func(x uint64) []byte { return native.AppendUint64(nil, x) }
	short := func(x uint16) []byte { return native.AppendUint16(nil, x) }
	sound, m, root := grown(t, 20)
	data, err := os.ReadFile(filepath.Join(sound, FileName))
	testkit.Must(t, err)
	branch, free := root*m.pageSize, m.freelist*m.pageSize
	leaf := native.Uint64(data[branch+pageHeader+8:]) * m.pageSize
	for _, test := range []struct {
		name   string
		offset uint64
		data   []byte
		depth  checkDepth
	}{
		{"the first meta page", pageHeader + 48, word(99), metaPages},
		{"the second meta page", m.pageSize + pageHeader + 48, word(99), metaPages},
		{"a cycle", branch + pageHeader + 8, word(root), upperBranches},
		{"a child past the end", branch + pageHeader + 8, word(m.pages), upperBranches},
		{"a meta page as a child", branch + pageHeader + 8, word(1), upperBranches},
		{"a branch without children", branch + 10, short(0), upperBranches},
		{"a branch with too many", branch + 10, short(9999), upperBranches},
		{"a page of no kind", branch + 8, short(0x40), upperBranches},
		{"a page in the wrong place", branch, word(root + 1), upperBranches},
		{"a root of no kind", m.root*m.pageSize + 8, short(0x40), upperBranches},
		{"an empty root", m.root*m.pageSize + 10, short(0), upperBranches},
		{"a value that leaves its page", leaf + pageHeader + 12, short(0xffff), everyPage},
		{"a leaf with too many values", leaf + 10, short(9999), everyPage},
		{"a leaf that runs past the end", leaf + 12, short(9999), everyPage},
		{"a free list of another kind", free + 8, short(leafPage), everyPage},
		{"a free list that is too long", free + 10, short(9999), everyPage},
	} {
		folder := t.TempDir()
		testkit.Must(t, os.WriteFile(filepath.Join(folder, FileName), data, 0o666))
		overwrite(t, folder, test.offset, test.data)
		s := opened(t, folder, Options{Writable: test.depth == everyPage})
		file, err := os.Open(s.path())
		testkit.Must(t, err)
		if err := errors.Join(s.checkForLease(file), file.Close()); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got %v", test.name, err)
		}
	}
}

func TestAWriterChecksASmallFileWhateverItsChecksum(t *testing.T) {
	folder, m, root := grown(t, 20)
	data, err := os.ReadFile(filepath.Join(folder, FileName))
	testkit.Must(t, err)
	leaf := native.Uint64(data[root*m.pageSize+pageHeader+3*elementSize+8:])
	overwrite(t, folder, leaf*m.pageSize+10, native.AppendUint16(nil, 9999))
	if _, err := opened(t, folder, patientWriter).Header(t.Context()); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestTheJournalKnowsItsOwnStates(t *testing.T) {
	folder, twin := created(t), t.TempDir()
	s := opened(t, folder, patientWriter)
	step := func(s *Store, write func(*Tx) error) Mark {
		testkit.Must(t, s.Update(t.Context(), write))
		header, err := s.Header(t.Context())
		testkit.Must(t, err)
		return header.Mark()
	}
	step(s, adding(t, ""))
	shared := step(s, adding(t, ""))
	testkit.Must(t, s.Backup(t.Context(), twin))
	ours, theirs := step(s, adding(t, "")), step(opened(t, twin, patientWriter), adding(t, ""))
	changed := func(since Mark) (got string) {
		testkit.Must(t, s.View(t.Context(), func(tx *Tx) error {
			ids, err := tx.Changed(since)
			if got = "foreign"; errors.Is(err, ErrForeignState) {
				return nil
			}
			got = fmt.Sprint(ids.ToArray())
			return err
		}))
		return got
	}
	if got := changed(theirs) + changed(ours); got != "foreign[]" {
		t.Errorf("in the same generation: %s", got)
	}
	step(s, func(tx *Tx) error {
		return errors.Join(tx.Put(&Record{ID: 2, State: Removed}), tx.Put(&Record{ID: 1, State: Removed}), adding(t, "")(tx))
	})
	future := Mark{Generation: 99, Last: 1, Token: ours.Token}
	if got := changed(theirs) + changed(ours) + changed(shared) + changed(future) + changed(Mark{}); got != "foreign[1 2 4][1 2 3 4]foreign[1 2 3 4]" {
		t.Errorf("later: %s", got)
	}
	for _, entry := range [][]byte{nil, []byte("unsound")} {
		step(s, func(tx *Tx) error {
			tx.stage(journalKey(ours.Generation), entry)
			return nil
		})
		if got := changed(shared); got != "foreign" {
			t.Errorf("with the entry %q: %s", entry, got)
		}
	}
}

// colliding returns two texts with the same CRC-32C.
func colliding() (a, b string) {
	random, seen := testkit.Seeded(1), map[uint32]string{}
	for {
		b = fmt.Sprintf("%016x", random.Uint64())
		sum := crc32.Checksum([]byte(b), castagnoli())
		if a, ok := seen[sum]; ok {
			return a, b
		}
		seen[sum] = b
	}
}

func TestNoOccurrenceIsLostUnnoticed(t *testing.T) {
	a, b := colliding()
	want := []Occurrence{{Data: a}, {Data: b}, {Name: a[:4], Data: a[4:]}}
	keyOf := func(collisions uint32) []byte {
		return (&extra{id: 1, kind: extraOccurrence, Occurrence: want[0]}).key(collisions)
	}
	for name, change := range map[string]func(*Tx){
		"":        func(*Tx) {},
		"missing": func(tx *Tx) { tx.stage(keyOf(1), nil) },
		"unsound": func(tx *Tx) { tx.stage(keyOf(1), []byte("unsound")) },
		"twice":   func(tx *Tx) { tx.stage(keyOf(1), (&extra{id: 1, kind: extraName}).encode()) },
		"surplus": func(tx *Tx) { tx.stage(keyOf(1), (&extra{id: 1, kind: extraName, position: 3}).encode()) },
		"foreign": func(tx *Tx) { tx.stage(keyOf(1), (&extra{id: 2, kind: extraName, position: 1}).encode()) },
	} {
		s, r := opened(t, created(t), patientWriter), &Record{State: Pending, Form: a2(t)}
		annotate := func(tx *Tx) error {
			_, err := tx.Annotate(r, History{Occurrences: want})
			return errors.Join(err, tx.Put(r))
		}
		testkit.Must(t, errors.Join(s.Update(t.Context(), annotate), s.Update(t.Context(), func(tx *Tx) error {
			defer change(tx)
			return annotate(tx)
		})))
		got, err := Viewer(s.View).History(t.Context(), r)
		if name == "" && (err != nil || !slices.Equal(got.Occurrences, want)) || name != "" && !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
		if err := s.Update(t.Context(), annotate); name == "unsound" && !errors.Is(err, ErrDamaged) {
			t.Errorf("adding beside an unsound one gave %v", err)
		}
	}
}

func TestAMissingOrMisplacedValueIsNoticed(t *testing.T) {
	class := func(id uint64, file string) *Record {
		return &Record{ID: id, State: Class, Form: a2(t), Order: zz.Of(12), Annotations: Annotations{Sources: []Source{{File: file}}}}
	}
	count := func(file string, classes uint64) []byte {
		return endFrame(append(append(append(beginFrame(fileMagic, 0), byte(len(file))), file...), byte(classes)))
	}
	for _, test := range []struct {
		name       string
		key, value []byte
	}{
		{"nothing", []byte("z"), []byte("a later release's")},
		{"a missing record", key(1), nil},
		{"the last record missing", key(2), nil},
		{"a record under another's key", key(1), class(2, "a").encode()},
		{"a record of no state", key(1), (&Record{ID: 1, State: 'x', Form: a2(t)}).encode()},
		{"a record that the summary lacks", key(1), (&Record{ID: 1, State: Removed}).encode()},
		{"a missing summary", summaryKey, nil},
		{"a wrong summary", summaryKey, (&Summary{Ranks: map[int]int{2: 3}, Mass: zz.Ratio(zz.One, zz.Of(6)), files: 2}).encode()},
		{"a missing count", fileKey("a"), nil},
		{"an unsound count", fileKey("a"), []byte("unsound")},
		{"a wrong count", fileKey("a"), count("a", 2)},
	} {
		s := opened(t, created(t), patientWriter)
		testkit.Must(t, s.Update(t.Context(), func(tx *Tx) error { return errors.Join(tx.Put(class(0, "a")), tx.Put(class(0, "b"))) }))
		testkit.Must(t, s.read(t.Context(), func(l *lease) error {
			return l.db.Update(func(raw *bolt.Tx) error {
				if test.value == nil {
					return raw.Bucket(bucketName).Delete(test.key)
				}
				return raw.Bucket(bucketName).Put(test.key, test.value)
			})
		}))
		all, err := Viewer(s.View).Count(t.Context())
		if err == nil {
			err = s.View(t.Context(), func(tx *Tx) error { return tx.CheckSummary(all) })
		}
		if errors.Is(err, ErrDamaged) == (test.name == "nothing") {
			t.Errorf("%s: got %v", test.name, err)
		}
		if err := s.View(t.Context(), func(tx *Tx) error { _, err := tx.Files(); return err }); test.name == "a missing count" && !errors.Is(err, ErrDamaged) {
			t.Errorf("the files gave %v", err)
		}
	}
}
