package index_test

import (
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/testkit"
)

func TestNumberTermsKeepTheOrder(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var numbers []*big.Rat
		for range 20 {
			numbers = append(numbers, zz.Ratio(testkit.Int(t), testkit.Int(t).Abs().Add(zz.One)), zz.Ratio(testkit.Int(t), zz.One))
		}
		slices.SortFunc(numbers, (*big.Rat).Cmp)
		for i, x := range numbers[1:] {
			if index.NumberTerm(numbers[i]) > index.NumberTerm(x) {
				t.Fatalf("%v sorts after %v", numbers[i], x)
			}
		}
	})
	if index.NumberTerm(big.NewRat(1000, 1)) == index.NumberTerm(big.NewRat(1001, 1)) {
		t.Error("small integers share a term")
	}
}

func TestBlocksAreFoundInAllRunsAndByAllProcesses(t *testing.T) {
	const runs = 70 // enough to merge runs that were merged
	path, x := t.TempDir(), new(index.Index)
	folder := index.NewFolder(path)
	unlock, err := folder.Lock(t.Context())
	testkit.Must(t, err)
	for i := range runs {
		block, builder := index.Block{Number: uint64(i)}, folder.Extend(x)
		block.Terms[index.Name] = []string{"all", string(rune('A' + i))}
		testkit.Must(t, builder.Add([]index.Block{block}, 1))
		x = builder.Finish(store.Mark{Generation: uint64(i)})
	}
	unlock()
	if files, _ := os.ReadDir(filepath.Join(path, "index")); len(files) > 20 {
		t.Errorf("%d files are left", len(files))
	}
	other, _ := index.NewFolder(path).Load(new(index.Index))
	for _, x := range []*index.Index{x, other} {
		all, err := x.Find(index.Name, "all")
		testkit.Must(t, errors.Join(err, x.Check()))
		some, err := x.FindRange(t.Context(), index.Name, "A", "D", func(term string) bool { return term != "C" })
		if len(all) != runs || err != nil || !slices.Equal(some.ToArray(), []uint64{0, 1, 3}) {
			t.Errorf("%d blocks, and %v, %v", len(all), some, err)
		}
	}
}
