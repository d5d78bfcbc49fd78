package ordered

import (
	"context"
	"iter"
	"sync"
	"time"

	"github.com/latcat/latcat/internal/budget"
)

// The window is the items that have been read and not yet emitted. Its limits
// make memory independent of the length of the stream.
const (
	itemsPerJob   = 1 << 10
	bytesPerJob   = 4 << 20
	maxWindowJobs = 32
)

// readAhead is how many items per thread are read before they are needed: few
// enough to be still in the cache by then.
const readAhead = 256

// A thread takes as many items at once as it can do in about chunkTime, which
// spreads the cost of the lock over cheap items and shares out the dear ones.
const (
	chunkTime = 200 * time.Microsecond
	maxChunk  = 64
)

// An Item knows about how much memory it holds.
type Item interface{ Size() int }

type slot[T Item, R any] struct {
	item T
	size int
	done bool
}

type pipeline[T Item, R any] struct {
	jobs    int
	slots   []slot[T, R]
	results []R

	mu                     sync.Mutex
	room, work, ready      sync.Cond
	read, claimed, emitted int // counts of items
	bytes                  int
	ended, stopped         bool
}

// Map calls work on each item, with its number from 0, on as many threads as
// the budget of ctx allows. It hands emit the results in order, in batches of
// whatever is ready, and never waits for input while there is something to emit.
// A batch is valid during the call.
//
// Map returns when emit fails or ctx ends, once the calls of work have. If the
// stream is then blocked, it is abandoned at its next item.
func Map[T Item, R any](ctx context.Context, items iter.Seq[T], work func(context.Context, int, T) R, emit func([]R) error) error {
	jobs := budget.From(ctx).Jobs()
	window := itemsPerJob * min(jobs, maxWindowJobs)
	p := &pipeline[T, R]{jobs: jobs, slots: make([]slot[T, R], window), results: make([]R, window)}
	p.room.L, p.work.L, p.ready.L = &p.mu, &p.mu, &p.mu
	var workers sync.WaitGroup
	defer workers.Wait()
	inner, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(inner, p.stop)
	go p.feed(items)
	for range jobs {
		workers.Go(func() { p.serve(inner, work) })
	}
	for {
		from, to := p.finished()
		if err := ctx.Err(); err != nil || from == to {
			return err
		}
		if err := emit(p.results[from:to]); err != nil {
			return err
		}
		p.retire(from, to)
	}
}

func (p *pipeline[T, R]) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopped = true
	p.room.Broadcast()
	p.work.Broadcast()
	p.ready.Broadcast()
}

func (p *pipeline[T, R]) feed(items iter.Seq[T]) {
	for item := range items {
		if !p.push(item) {
			return
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	p.work.Broadcast()
	p.ready.Broadcast()
}

func (p *pipeline[T, R]) push(item T) bool {
	size := item.Size()
	p.mu.Lock()
	defer p.mu.Unlock()
	for (p.read-p.emitted == len(p.slots) || p.read-p.claimed >= readAhead*p.jobs || p.bytes > bytesPerJob*len(p.slots)/itemsPerJob) && !p.stopped {
		p.room.Wait()
	}
	if p.stopped {
		return false
	}
	p.slots[p.read%len(p.slots)] = slot[T, R]{item: item, size: size}
	p.read++
	p.bytes += size
	p.work.Signal()
	return true
}

func (p *pipeline[T, R]) serve(ctx context.Context, work func(context.Context, int, T) R) {
	chunk := 1
	for from, to := p.claim(0, 0, chunk); from < to; from, to = p.claim(from, to, chunk) {
		began := time.Now()
		for i := from; i < to && ctx.Err() == nil; i++ {
			p.results[i%len(p.slots)] = work(ctx, i, p.slots[i%len(p.slots)].item)
		}
		if time.Since(began) < chunkTime {
			chunk = min(2*chunk, maxChunk)
		} else {
			chunk = max(chunk/2, 1)
		}
	}
}

// claim marks one range of items as done and returns the next, empty at the end.
func (p *pipeline[T, R]) claim(doneFrom, doneTo, chunk int) (from, to int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for i := doneFrom; i < doneTo; i++ {
		p.slots[i%len(p.slots)].done = true
	}
	if doneFrom <= p.emitted && p.emitted < doneTo {
		p.ready.Signal()
	}
	for p.claimed == p.read && !p.ended && !p.stopped {
		p.work.Wait()
	}
	if from = p.claimed; !p.stopped {
		p.claimed += min(chunk, (p.read-from+p.jobs-1)/p.jobs)
	}
	if p.read-p.claimed < readAhead*p.jobs/2 {
		p.room.Signal()
	}
	return from, p.claimed
}

// finished waits for results, and returns their slots: none at the end.
func (p *pipeline[T, R]) finished() (from, to int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	from = p.emitted % len(p.slots)
	for !p.slots[from].done && !p.stopped && (!p.ended || p.emitted < p.read) {
		p.ready.Wait()
	}
	for to = from; to < len(p.slots) && p.slots[to].done; {
		to++
	}
	return from, to
}

func (p *pipeline[T, R]) retire(from, to int) {
	clear(p.results[from:to])
	p.mu.Lock()
	defer p.mu.Unlock()
	for i := from; i < to; i++ {
		p.bytes -= p.slots[i].size
	}
	clear(p.slots[from:to])
	p.emitted += to - from
	p.room.Signal()
}
