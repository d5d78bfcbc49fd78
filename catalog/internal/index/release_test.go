package index_test

import (
	"math/big"
	"os"
	"testing"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/testkit"
)

// releasedModel is what release 620db72 indexed in testdata/620db72, which is never rewritten.
func releasedModel() model {
	return model{
		index.Fingerprint: {index.FingerprintTerm(0x0123456789abcdef): {0}, index.FingerprintTerm(1 << 63): {0, 7}},
		index.Name:        {"e8": {0}, "leech": {7}},
		index.Flag:        {index.Pending: {0}, index.Crowded: {7}, index.Rounded(index.Det): {7}},
		index.Det: {
			index.NumberTerm(big.NewRat(-5, 1)): {0}, index.NumberTerm(big.NewRat(1, 3)): {7}, index.NumberTerm(big.NewRat(1<<40, 1)): {0, 7},
		},
		index.Data: {index.DataTerm("author", "ada"): {0}, index.DataTerm("a", index.LongValue): {7}},
	}
}

// A change to the terms, hashes or files that kept the version would lose stored classes.
func TestTheIndexOfAReleaseIsReadRightOrNotAtAll(t *testing.T) {
	catalogue := t.TempDir()
	testkit.Must(t, os.CopyFS(catalogue, os.DirFS("testdata/620db72")))
	if x, isDamaged := newFolder(t, catalogue).Load(new(index.Index)); !isDamaged || x.Mark != (store.Mark{}) {
		testkit.Must(t, releasedModel().ask(t, x))
	}
}

func TestAnIndexOfALaterVersionIsNotUsed(t *testing.T) {
	if x, isDamaged := newFolder(t, "testdata/later").Load(new(index.Index)); !isDamaged || x.Mark != (store.Mark{}) {
		t.Errorf("it is loaded as %v; damaged: %t", x.Mark, isDamaged)
	}
}
