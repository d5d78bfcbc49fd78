package lattice_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func Example() {
	l, err := lattice.FromInts([][]int64{{-4, 2}, {2, -4}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(l.Rank(), l.Det().RatString(), l.Scale().RatString(), l.Primitive())
	// Output: 2 12 -2 [[2,-1],[-1,2]]
}

func TestBadMatricesNameTheirFault(t *testing.T) {
	for _, c := range []struct {
		rows [][]int64
		want error
	}{
		{[][]int64{{1, 2, 3}, {2, 5, 6}}, lattice.ErrNotSquare},
		{[][]int64{{2, 1}, {0, 2}}, lattice.ErrNotSymmetric},
		{[][]int64{{1, 2}, {2, 1}}, lattice.ErrIndefinite},
		{[][]int64{{0, 1}, {1, 0}}, lattice.ErrIndefinite},
		{[][]int64{{-1, 0}, {0, 1}}, lattice.ErrIndefinite},
		{[][]int64{{1, 1}, {1, 1}}, lattice.ErrSingular},
		{[][]int64{{0}}, lattice.ErrSingular},
	} {
		if _, err := lattice.FromInts(c.rows); !errors.Is(err, c.want) {
			t.Errorf("%v: got %v, want %v", c.rows, err, c.want)
		}
	}
	for _, rows := range [][][]int64{nil, {{}}, {{1, 0}, {0}}} {
		if _, err := lattice.FromInts(rows); err == nil {
			t.Errorf("%v was accepted", rows)
		}
	}
}

func TestRationalEntriesAreExact(t *testing.T) {
	m, err := lattice.NewMatrix([][]*big.Rat{{big.NewRat(1, 2), big.NewRat(-3, 1)}, {big.NewRat(-3, 1), big.NewRat(1<<53, 1)}})
	testkit.Must(t, err)
	l, err := lattice.New(t.Context(), m)
	testkit.Must(t, err)
	dual, err := l.Dual(t.Context())
	testkit.Must(t, err)
	back, err := dual.Dual(t.Context())
	testkit.Must(t, err)
	text, err := json.Marshal(l.Gram())
	testkit.Must(t, err)
	if string(text) != `[["1/2",-3],[-3,"9007199254740992"]]` || l.Det().Cmp(big.NewRat(1<<52-9, 1)) != 0 || !back.Equal(l) || dual.Equal(l) {
		t.Errorf("%s has determinant %v and double dual %v", text, l.Det(), back)
	}
}

func TestCarries(t *testing.T) {
	a, _ := lattice.FromInts([][]int64{{1, 0}, {0, 1}})
	b, _ := lattice.FromInts([][]int64{{1, 1}, {1, 2}})
	one, zero := big.NewRat(1, 1), new(big.Rat)
	u, _ := lattice.NewMatrix([][]*big.Rat{{one, one}, {zero, one}})
	if !lattice.Carries(u, a, b) || lattice.Carries(u, b, a) || lattice.Carries(lattice.Matrix{}, a, a) {
		t.Error("wrong verdict")
	}
}
