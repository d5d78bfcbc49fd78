package index_test

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/filelock"
	"github.com/latcat/latcat/internal/testkit"
)

// saved returns a catalogue whose index was extended so many times as steps says, and its model.
func saved(t *testing.T, steps int) (catalogue string, m model) {
	catalogue, m = t.TempDir(), model{}
	folder, x, random := index.NewFolder(catalogue), new(index.Index), testkit.Seeded(2)
	for range steps {
		x = m.extend(t, folder, x, random)
	}
	folder.Keep(new(index.Index))
	return catalogue, m
}

// contents returns the files under a folder that are not empty, by their paths.
func contents(t *testing.T, folder string) map[string]string {
	files := map[string]string{}
	testkit.Must(t, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		if len(data) > 0 {
			files[path] = string(data)
		}
		return err
	}))
	return files
}

// damaged returns a file cut short, zeroed, and with one bit changed in each of several places.
func damaged(sound string) [][]byte {
	const places = 24
	all := [][]byte{{}, []byte(sound[:len(sound)/2]), make([]byte, len(sound))}
	for place := range places {
		data := []byte(sound)
		data[(len(data)-1)*place/(places-1)] ^= 1
		all = append(all, data)
	}
	return all
}

func TestDamageIsNoticedAndGivesNoWrongAnswer(t *testing.T) {
	catalogue, m := saved(t, 2)
	files := contents(t, catalogue)
	if len(files) == 0 {
		t.Fatal("nothing was saved")
	}
	for path, sound := range files {
		for i, data := range damaged(sound) {
			testkit.Must(t, os.WriteFile(path, data, 0o666))
			// Each must notice by itself, in a process of its own.
			for _, use := range []func(*index.Index) error{(*index.Index).Check, func(x *index.Index) error { return m.ask(t, x) }} {
				folder := index.NewFolder(catalogue)
				x, isDamaged := folder.Load(new(index.Index))
				if !isDamaged {
					if err := use(x); !errors.Is(err, index.ErrFault) {
						t.Fatalf("damage %d to %s gives %v", i, filepath.Base(path), err)
					}
					x, isDamaged = folder.Load(x)
				}
				if !isDamaged || x.Mark != (store.Mark{}) {
					t.Fatalf("after damage %d to %s the index is loaded as %v", i, filepath.Base(path), x.Mark)
				}
				folder.Keep(x)
				if _, isDamaged = folder.Load(x); !isDamaged {
					t.Fatalf("damage %d to %s is forgotten", i, filepath.Base(path))
				}
			}
		}
		testkit.Must(t, os.WriteFile(path, []byte(sound), 0o666))
	}
}

func TestALostFileIsNoticedAndTheIndexCanBeRebuilt(t *testing.T) {
	catalogue, m := saved(t, 1)
	for i := range len(contents(t, catalogue)) {
		testkit.Must(t, os.Remove(slices.Sorted(maps.Keys(contents(t, catalogue)))[i]))
		folder := newFolder(t, catalogue)
		x, _ := folder.Load(new(index.Index))
		if x.Mark != (store.Mark{}) {
			if err := m.ask(t, x); !errors.Is(err, index.ErrFault) || errors.Is(err, fs.ErrNotExist) {
				t.Fatalf("got %v, want a fault that does not pass for a missing catalogue", err)
			}
			x, _ = folder.Load(x)
		}
		m = model{}
		x, isDamaged := folder.Load(m.extend(t, folder, x, testkit.Seeded(uint64(i))))
		if err := m.ask(t, x); err != nil || isDamaged {
			t.Fatalf("the new index gives %v; damaged: %t", err, isDamaged)
		}
		folder.Keep(new(index.Index))
	}
}

func TestAnIndexThatIsCutWhileInUseGivesAFault(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be cut")
	}
	catalogue, m := saved(t, 1)
	x, _ := newFolder(t, catalogue).Load(new(index.Index))
	testkit.Must(t, m.ask(t, x))
	for path := range contents(t, catalogue) {
		testkit.Must(t, os.Truncate(path, 0))
	}
	if err := errors.Join(m.ask(t, x), x.Check()); !errors.Is(err, index.ErrFault) {
		t.Errorf("got %v", err)
	}
}

// A merge that read a damaged part would give the damage a new, valid checksum.
func TestExtendingADamagedIndexDoesNotHideTheDamage(t *testing.T) {
	catalogue, m := saved(t, 7)
	for path, sound := range contents(t, catalogue) {
		if filepath.Ext(path) == ".zap" {
			testkit.Must(t, os.WriteFile(path, damaged(sound)[5], 0o666))
			break
		}
	}
	folder := newFolder(t, catalogue)
	x, _ := folder.Load(new(index.Index))
	builder := folder.Extend(x)
	err := builder.Add([]index.Block{{Number: 1}}, 3)
	if err == nil {
		err = m.ask(t, builder.Finish(store.Mark{Generation: 8}))
	}
	builder.Abandon()
	if !errors.Is(err, index.ErrFault) {
		t.Errorf("got %v", err)
	}
}

func TestAnIndexThatIsNotToBeSavedStillGrows(t *testing.T) {
	untouched, m := saved(t, 1)
	blocked := t.TempDir() // where a file has the name of the folder
	testkit.Must(t, os.WriteFile(filepath.Join(blocked, "index"), []byte("in the way"), 0o666))
	for catalogue, m := range map[string]model{untouched: m, blocked: {}} {
		before, folder, random := contents(t, catalogue), newFolder(t, catalogue), testkit.Seeded(3)
		if catalogue == untouched {
			folder.LeaveUntouched()
		}
		x := new(index.Index)
		for range 10 {
			var isDamaged bool
			if x, isDamaged = folder.Load(x); isDamaged {
				t.Fatal("the index counts as damaged")
			}
			x = m.extend(t, folder, x, random)
		}
		testkit.Must(t, m.ask(t, x))
		if !maps.Equal(before, contents(t, catalogue)) {
			t.Error("the files have changed")
		}
	}
}

func TestAnIndexWhoseFolderVanishesWhileItIsBuiltIsWhole(t *testing.T) {
	catalogue := t.TempDir()
	folder := newFolder(t, catalogue)
	unlock, err := folder.Lock(t.Context())
	testkit.Must(t, err)
	unlock()
	testkit.Must(t, os.RemoveAll(catalogue))
	block, builder := index.Block{Number: 5}, folder.Extend(new(index.Index))
	block.Terms[index.Name] = []string{"a"}
	testkit.Must(t, builder.Add([]index.Block{block}, 1))
	x, _ := folder.Load(builder.Finish(store.Mark{Generation: 1}))
	testkit.Must(t, model{index.Name: {"a": {5}}}.ask(t, x))
}

func TestOneProcessBuildsAtATime(t *testing.T) {
	catalogue := t.TempDir()
	unlock, err := index.NewFolder(catalogue).Lock(t.Context())
	testkit.Must(t, err)
	impatient, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if _, err := index.NewFolder(catalogue).Lock(impatient); !errors.Is(err, filelock.ErrHeld) {
		t.Errorf("a second lock gives %v", err)
	}
	unlock()
	unlock, err = index.NewFolder(catalogue).Lock(impatient)
	testkit.Must(t, err)
	unlock()
}

func TestRemoveVersion1TakesNothingElse(t *testing.T) {
	catalogue := t.TempDir()
	isKept := map[string]bool{"index.seal": false, "index-1/root.bolt": false, "index-notes/mine": true, "backup/root.bolt": true, "index/runs.json": true}
	for name := range isKept {
		path := filepath.Join(catalogue, name)
		testkit.Must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, nil, 0o666)))
	}
	index.RemoveVersion1(catalogue)
	for name, want := range isKept {
		if _, err := os.Stat(filepath.Join(catalogue, name)); (err == nil) != want {
			t.Errorf("%s: %v", name, err)
		}
	}
}
