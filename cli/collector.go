package cli

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// Go collects when the heap has doubled, but not below goLeastHeap times GOGC/100.
	goLeastHeap = 4 << 20
	// The commands make much garbage beside little live data, and would so collect every few
	// milliseconds. They wait for leastHeap instead, which a short command never reaches.
	leastHeap = 16 << 20
)

// collectorPercent returns the GOGC at which a heap with so many live bytes is next
// collected when it has doubled, and has reached leastHeap.
func collectorPercent(live uint64) int {
	goal := max(2*live, leastHeap)
	return int(min(100*goal/goLeastHeap, 100*(goal-live)/max(live, 1)))
}

// A tripwire is dropped so that its finalizer tells of the next collection. The runtime
// sweeps large objects first, so the news comes soon; a cleanup would wait for the whole sweep.
type tripwire [40 << 10]byte

// paceCollector sets GOGC now and after each collection until ctx ends, unless the user has.
func paceCollector(ctx context.Context, live uint64) {
	if os.Getenv("GOGC") != "" || ctx.Err() != nil {
		return
	}
	debug.SetGCPercent(collectorPercent(live))
	runtime.SetFinalizer(new(tripwire), func(*tripwire) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(ctx, sample[0].Value.Uint64())
	})
}
