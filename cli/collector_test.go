package cli

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func TestTheHeapMayDoubleAndReachItsLeast(t *testing.T) {
	for live, want := range map[uint64]int{0: 400, 2 << 20: 400, 4 << 20: 300, 8 << 20: 100, 8 << 30: 100} {
		if got := collectorPercent(live); got != want {
			t.Errorf("%d live bytes give GOGC=%d, want %d", live, got, want)
		}
	}
}

func currentPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestThePaceFollowsTheLiveHeap(t *testing.T) {
	before := debug.SetGCPercent(77)
	t.Cleanup(func() { debug.SetGCPercent(before) })
	t.Setenv("GOGC", "77")
	if paceCollector(t.Context(), 0); currentPercent() != 77 {
		t.Fatalf("the user's GOGC became %d", currentPercent())
	}
	t.Setenv("GOGC", "")
	if paceCollector(t.Context(), 0); currentPercent() != 400 {
		t.Fatalf("GOGC begins at %d", currentPercent())
	}
	live := make([]byte, leastHeap)
	for tries := 0; currentPercent() > 100; tries++ {
		if tries == 1000 {
			t.Fatalf("GOGC stays at %d", currentPercent())
		}
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	runtime.KeepAlive(live)
}
