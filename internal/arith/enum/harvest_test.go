package enum

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// The lists are long enough to fill several pages, which the last Widen reads across.
func TestAHarvestDoesNotDependOnWhichBranchEndsFirst(t *testing.T) {
	const dim, branches = 3, 12
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 60 {
		var (
			meter budget.Meter
			norms [branches]int64
			found [branches][]byte
			want  []int32
		)
		for b := range branches {
			norms[b] = 4 + random.Int64N(3)
			for range dim * random.IntN(900) {
				found[b] = append(found[b], byte(random.Uint32()))
			}
		}
		least, limit := slices.Min(norms[:]), trial%2*2000
		for b := range branches {
			for i := 0; norms[b] == least && i < len(found[b]); i++ {
				want = append(want, int32(int8(found[b][i])))
			}
		}
		if limit > 0 && len(want) > dim*limit {
			want = nil
		}
		h := harvest{best: record{norm: zz.Of(6), limit: limit}, list: zz.Compact{Dim: dim}, waiting: map[int][]byte{}}
		for _, b := range random.Perm(branches) {
			h.add(&meter, b, zz.Of(norms[b]), found[b])
			clear(found[b])
		}
		got := h.list.Widen(make([]int32, dim*h.list.Len()+simd.Overrun), 0, h.list.Len())
		if !h.best.norm.Is(least) || !slices.Equal(got, want) || len(h.waiting) > 0 {
			t.Fatalf("trial %d: %d vectors of norm %v, want %d of norm %d", trial, h.list.Len(), h.best.norm, len(want)/dim, least)
		}
	}
}
