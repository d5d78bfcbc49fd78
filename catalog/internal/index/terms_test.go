package index_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog/internal/index"
)

// Sorting trusts the index for the order of exact numbers, so no two of them may share a term.
func TestExactNumbersHaveTermsOfTheirOwn(t *testing.T) {
	numbers := []*big.Rat{new(big.Rat)}
	for _, size := range []int64{1, 2, 3, 1<<23 + 1, 1<<24 - 1, 1 << 24, 1<<24 + 1, 1<<24 + 2, 1<<25 - 1, 1<<60 + 1} {
		for _, factor := range []string{"1", "-1", "1/2", "-1/1024", "1/3", "-2/3", "0x1p2000", "0x1p-2000", "-0x1p2000"} {
			x, _ := new(big.Rat).SetString(factor)
			numbers = append(numbers, x.Mul(x, big.NewRat(size, 1)))
		}
	}
	slices.SortFunc(numbers, (*big.Rat).Cmp)
	for i, x := range numbers {
		// A binary fraction of 24 bits is exact, and nothing else.
		if want := new(big.Float).SetPrec(24).SetRat(x).Acc() == big.Exact; index.IsExact(x) != want {
			t.Errorf("%.60s: exact should be %t", x, want)
		}
		for _, y := range numbers[:i] {
			order := strings.Compare(index.NumberTerm(y), index.NumberTerm(x))
			if order > 0 || order != y.Cmp(x) && (y.Cmp(x) == 0 || index.IsExact(x) && index.IsExact(y)) {
				t.Errorf("the terms of %.60s and %.60s compare as %d", y, x, order)
			}
		}
	}
}

func TestTheTermsOfAKeyAreOneRange(t *testing.T) {
	long := strings.Repeat("x", 1000)
	keys := []string{"", "a", "a\x00b", "a.b", "a ", "b", long}
	for _, key := range keys {
		low, high := index.DataTerm(key, ""), index.DataTerm(key, index.LongValue)
		for _, other := range keys {
			for _, value := range []string{"", "b", "\x00", "\U0010ffff", long[:100], long} {
				term := index.DataTerm(other, value)
				if isInside := low <= term && term <= high; isInside != (key == other) {
					t.Errorf("%.20q is in the range of %.20q: %t", term, key, isInside)
				}
				if _, kept, _ := strings.Cut(term, "\x00"); kept != value && value != long || value == long && kept != index.LongValue {
					t.Errorf("the value %.20q is kept as %.20q", value, kept)
				}
			}
		}
	}
}
