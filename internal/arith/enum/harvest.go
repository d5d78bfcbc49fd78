package enum

import (
	"slices"
	"sync"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

// A harvest joins what the branches of a tree have found, in the order of the branches,
// whichever threads finish first. Only a branch that ends before its turn is copied to wait.
// It is safe for concurrent use.
type harvest struct {
	mu      sync.Mutex
	best    record
	list    zz.Compact     // the vectors of the record's norm under the branches before next
	next    int            // the first branch that has not ended
	waiting map[int][]byte // the same for each later branch that has
}

// record returns the least norm so far, and how many vectors have it.
func (h *harvest) record() record {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.best
}

// add takes the vectors of one norm that a branch has found, a signed byte for each
// coordinate. It does not keep found.
func (h *harvest) add(meter *budget.Meter, branch int, norm zz.Int, found []byte) {
	meter.Tick(len(found))
	h.mu.Lock()
	defer h.mu.Unlock()
	switch order := norm.Cmp(h.best.norm); {
	case order < 0:
		h.best.norm, h.best.count = norm, 0
		h.discard(meter)
	case order > 0:
		found = nil
	}
	h.best.count += len(found) / h.list.Dim
	if h.best.overLimit() {
		found = nil
		h.discard(meter)
	}
	if branch > h.next {
		meter.Reserve(len(found))
		h.waiting[branch] = slices.Clone(found)
		return
	}
	for ended := true; ended; {
		h.list.Append(meter, found)
		h.next++
		found, ended = h.waiting[h.next]
		delete(h.waiting, h.next)
		meter.Reserve(-len(found))
	}
}

// discard drops every vector so far.
func (h *harvest) discard(meter *budget.Meter) {
	h.list.Free(meter)
	for branch, found := range h.waiting {
		meter.Reserve(-len(found))
		h.waiting[branch] = nil
	}
}
