package cli

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The commands make much garbage beside little live data, so that by default Go would
// collect every few milliseconds. They let the heap grow to twice its live size and
// garbageAllowance more. A short command then never collects.
const garbageAllowance = 16 << 20

// leastHeapGoal is the heap size below which Go does not collect when GOGC is 100. It
// grows in proportion to GOGC.
const leastHeapGoal = 4 << 20

// collectorPercent returns the GOGC that gives such a heap, from its live bytes.
func collectorPercent(live uint64) int {
	goal := 2*live + garbageAllowance
	return int(min(100*goal/leastHeapGoal, 100*(goal-live)/max(live, 1)))
}

// A tripwire is dropped so that its cleanup tells of the next collection. It is too large
// to share a span, and the runtime sweeps such objects first, so the news comes at once.
type tripwire [40 << 10]byte

// paceCollector sets GOGC now and after each collection until ctx ends, unless the user has.
func paceCollector(ctx context.Context, live uint64) {
	if os.Getenv("GOGC") != "" || ctx.Err() != nil {
		return
	}
	debug.SetGCPercent(collectorPercent(live))
	runtime.AddCleanup(new(tripwire), func(ctx context.Context) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(ctx, sample[0].Value.Uint64())
	}, ctx)
}
