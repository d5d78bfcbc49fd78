package scratch_test

import (
	"runtime/debug"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/scratch"
)

func TestFreshIsMake(t *testing.T) {
	for _, n := range []int{0, 1, 1023, 1025, 6000, 1 << 18} {
		if got := scratch.Fresh[int32](n); !slices.Equal(got, make([]int32, n)) || cap(got) != n {
			t.Errorf("%d elements: not zeros, or %d of them", n, cap(got))
		}
	}
}

// BenchmarkFresh fills a megabyte that the process does not hold yet.
func BenchmarkFresh(b *testing.B) {
	for name, allocate := range map[string]func(int) []byte{"fresh": scratch.Fresh[byte], "make": func(n int) []byte { return make([]byte, n) }} {
		b.Run(name, func(b *testing.B) {
			defer debug.SetGCPercent(debug.SetGCPercent(-1))
			for i := 0; b.Loop(); i++ {
				clear(allocate(1 << 20))
				if i%256 == 255 {
					b.StopTimer()
					debug.FreeOSMemory()
					b.StartTimer()
				}
			}
		})
	}
}
