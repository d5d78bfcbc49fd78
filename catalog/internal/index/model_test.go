package index_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/testkit"
)

// A model is the plain reference for an index: the blocks of each term in each field.
type model map[index.Field]map[string][]uint64

// The fields that the tests fill. Only the first three may be given to Find.
var fields = []index.Field{index.Fingerprint, index.Name, index.Flag, index.Det, index.Data}

// randomTerm draws from so few terms that blocks share them, and some begin with others.
func randomTerm(random *rand.Rand) string {
	term := make([]byte, 1+random.IntN(3))
	for i := range term {
		term[i] = "\x00ab\xff"[random.IntN(4)]
	}
	return string(term)
}

// extend adds some random blocks to x and to the model, and returns the new index. A block
// may come again in a later step, as it does when one of its records changes.
func (m model) extend(t *testing.T, folder *index.Folder, x *index.Index, random *rand.Rand) *index.Index {
	t.Helper()
	var blocks []index.Block
	for _, number := range random.Perm(20)[:3] {
		block := index.Block{Number: uint64(number) << (number % 3 * 20)}
		for _, field := range fields {
			if m[field] == nil {
				m[field] = map[string][]uint64{}
			}
			for range random.IntN(4) {
				term := randomTerm(random)
				block.Terms[field], m[field][term] = append(block.Terms[field], term), append(m[field][term], block.Number)
			}
		}
		blocks = append(blocks, block)
	}
	return extend(t, folder, x, blocks)
}

func extend(t *testing.T, folder *index.Folder, x *index.Index, blocks []index.Block) *index.Index {
	t.Helper()
	unlock, err := folder.Lock(t.Context())
	testkit.Must(t, err)
	defer unlock()
	builder := folder.Extend(x)
	testkit.Must(t, builder.Add(blocks, len(blocks)))
	return builder.Finish(store.Mark{Generation: x.Mark.Generation + 1})
}

func asSet(blocks []uint64) []uint64 { return slices.Compact(slices.Sorted(slices.Values(blocks))) }

// ask puts every kind of question to x. A wrong answer ends the test, and the errors are returned.
func (m model) ask(t *testing.T, x *index.Index) error {
	t.Helper()
	var errs []error
	compare := func(question string, got, want []uint64, err error) {
		t.Helper()
		if err != nil && !errors.Is(err, index.ErrFault) || err == nil && !slices.Equal(asSet(got), asSet(want)) {
			t.Fatalf("%s: got %v and %v, want %v", question, got, err, asSet(want))
		}
		errs = append(errs, err)
	}
	for _, field := range fields[:3] {
		for _, term := range append(slices.Sorted(maps.Keys(m[field])), "absent") {
			got, err := x.Find(field, term)
			compare(fmt.Sprintf("%q in field %d", term, field), got, m[field][term], err)
		}
	}
	for _, field := range fields {
		for _, bounds := range [][2]string{{"", ""}, {"a", "a"}, {"a", "b"}, {"ab", ""}, {"", "a\x00"}, {"\xff", "\xff\xff"}, {"c", "d"}} {
			for _, accept := range []func(string) bool{nil, func(term string) bool { return len(term) == 3 }} {
				var got []uint64
				found, err := x.FindRange(t.Context(), field, bounds[0], bounds[1], accept)
				if err == nil {
					got = found.ToArray()
				}
				compare(fmt.Sprintf("%q in field %d", bounds, field), got, m.between(field, bounds[0], bounds[1], accept), err)
			}
		}
	}
	return errors.Join(append(errs, m.walk(t, x, false), m.walk(t, x, true))...)
}

func (m model) between(field index.Field, low, high string, accept func(string) bool) (all []uint64) {
	for term, blocks := range m[field] {
		if low <= term && (high == "" || term <= high) && (accept == nil || accept(term)) {
			all = append(all, blocks...)
		}
	}
	return all
}

// walk is the part of ask that goes through the numbers in order.
func (m model) walk(t *testing.T, x *index.Index, descending bool) (failure error) {
	t.Helper()
	terms := slices.Sorted(maps.Keys(m[index.Det]))
	if descending {
		slices.Reverse(terms)
	}
	for got, err := range x.Numbers(index.Det, descending) {
		switch {
		case failure != nil:
			t.Fatalf("the walk goes on after %v", failure)
		case err != nil:
			failure = err
		case len(terms) == 0 || got.Term != terms[0] || !slices.Equal(got.Blocks.ToArray(), asSet(m[index.Det][got.Term])):
			t.Fatalf("the walk gives %q with %v, where %q are left", got.Term, got.Blocks, terms)
		default:
			terms = terms[1:]
		}
	}
	if failure == nil && len(terms) > 0 {
		t.Fatalf("the walk misses %q", terms)
	}
	return failure
}

// newFolder returns the folder of a catalogue as a new process sees it.
func newFolder(t *testing.T, catalogue string) *index.Folder {
	folder := index.NewFolder(catalogue)
	t.Cleanup(func() { folder.Keep(new(index.Index)) })
	return folder
}

func TestEveryStateAgreesWithAMap(t *testing.T) {
	for _, catalogue := range []string{"", t.TempDir()} {
		folder, reader, random := newFolder(t, catalogue), newFolder(t, catalogue), testkit.Seeded(1)
		m, x, seen := model{}, new(index.Index), new(index.Index)
		for range 18 {
			x = m.extend(t, folder, x, random)
			folder.Keep(x)
			loaded, isDamaged := folder.Load(x)
			if isDamaged || loaded.Mark != x.Mark {
				t.Fatalf("%v is loaded as %v; damaged: %t", x.Mark, loaded.Mark, isDamaged)
			}
			testkit.Must(t, errors.Join(m.ask(t, x), x.Check()))
			if catalogue != "" {
				seen, _ = reader.Load(seen)
				reader.Keep(seen)
				testkit.Must(t, m.ask(t, seen))
			}
		}
		for range x.Numbers(index.Det, false) {
			break // which panics if the walk goes on
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := x.FindRange(ctx, index.Det, "", "", nil); !errors.Is(err, context.Canceled) {
			t.Errorf("an interrupted search gives %v", err)
		}
	}
}

func TestNoneOfManyFingerprintsIsMissed(t *testing.T) {
	catalogue, random := t.TempDir(), testkit.Seeded(1)
	blocks := make([]index.Block, 200)
	for i := range blocks {
		blocks[i].Number = uint64(i)
		for range index.BlockSize {
			blocks[i].Terms[index.Fingerprint] = append(blocks[i].Terms[index.Fingerprint], index.FingerprintTerm(random.Uint64()))
		}
	}
	extend(t, newFolder(t, catalogue), new(index.Index), blocks)
	x, _ := newFolder(t, catalogue).Load(new(index.Index))
	for _, block := range blocks {
		for _, term := range block.Terms[index.Fingerprint] {
			if got, err := x.Find(index.Fingerprint, term); err != nil || !slices.Equal(got, []uint64{block.Number}) {
				t.Fatalf("%q of block %d gives %v, %v", term, block.Number, got, err)
			}
		}
	}
}
