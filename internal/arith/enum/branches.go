package enum

import (
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
)

const (
	// From branchedRank and branchedNodes on, a tree is cut into branches, which are
	// enumerated in batches, by several threads if there are any. That saves time on
	// each node, but has to allocate the tiers and walk the top of the tree first.
	// BenchmarkBranchedNodes shows where it begins to pay. The rank only spares small
	// lattices the estimate of their nodes. Neither changes which vectors are found.
	branchedRank  = 16
	branchedNodes = 2e4
	// A branch has about branchNodes nodes, up to mostBranches of them. Branches differ
	// widely in size, so smaller ones share the work more evenly, but each ends in
	// batches that are not full.
	branchNodes  = 8192
	mostBranches = 4096
)

// branches cuts the tree at the highest level that gives enough subtrees. A
// branch is a choice of the coordinates from split on, and is zero before them.
func (f *Finder) branches(wanted int) (split int, all [][]int32) {
	n := f.walker.gso.N
	for split = n - 1; ; split-- {
		count := 0
		f.walker.Walk(split, n, nil, 0, VisitorFunc(func(*Walker, float64) { count++ }))
		if count >= wanted || split == 1 {
			break
		}
	}
	f.walker.Walk(split, n, nil, 0, VisitorFunc(func(w *Walker, _ float64) {
		x := make([]int32, n)
		w.Coords(x, split, n)
		all = append(all, x)
	}))
	return split, all
}

// A collector enumerates branches for one thread, and keeps the vectors of least norm.
type collector struct {
	*batcher
	record
	gram    zz.Mat
	gso     *GSO
	exclude *zz.Span // nil if every vector counts
	found   []byte   // under the current branch, a signed byte for each coordinate
	x       []int32  // scratch
}

func newCollector(v *shortestVisitor, gso *GSO) *collector {
	c := &collector{batcher: newBatcher(gso), gram: v.gram, gso: gso, x: make([]int32, gso.N)}
	c.visit = c.keep
	if v.exclude != nil {
		c.exclude = v.exclude.Reader()
	}
	return c
}

// keep adds a leaf to found, unless it is excluded or longer than the record.
func (c *collector) keep(packed []float64, computed float64) {
	if computed > c.bound {
		return
	}
	end, n := len(c.found), len(c.x)
	if end+n+8 > cap(c.found) {
		more := cap(c.found) + 64*n
		c.meter.Reserve(more)
		c.found = append(make([]byte, 0, cap(c.found)+more), c.found...)
	}
	x := c.found[end : end+n+8]
	unpack(x, packed)
	if c.exclude != nil || !c.gso.roundsExactly(computed) {
		for i := range c.x {
			c.x[i] = int32(int8(x[i]))
		}
		c.meter.Tick(4 * n)
		if c.exclude != nil && c.exclude.Contains(c.x) {
			return
		}
	}
	switch norm := c.gso.exactNorm(c.gram, c.x, computed); {
	case norm.Equal(c.norm):
		c.found = c.found[:end+n]
		c.count++
		if c.overLimit() {
			c.bound = c.floatBound(c.gso)
		}
	case norm.Cmp(c.norm) < 0:
		c.norm, c.count, c.found = norm, 1, append(c.found[:0], x[:n]...)
		c.bound = c.floatBound(c.gso)
	}
}

// shortestByBranches does the walk that begin has set up. The branches depend on
// the basis alone and are joined in order, so threads do not change the list.
// It is empty if the record is over its limit.
func (f *Finder) shortestByBranches(meter *budget.Meter, nodes float64) zz.Compact {
	split, branches := f.branches(int(min(nodes/branchNodes, mostBranches)))
	gso, collectors := &f.walker.gso, make([]*collector, meter.Jobs())
	found := harvest{best: f.shortest.record, list: zz.Compact{Dim: gso.N}, waiting: map[int][]byte{}}
	meter.Parallel(len(branches), func(fork *budget.Meter, thread, task int) {
		if collectors[thread] == nil {
			fork.Reserve(batcherBytes(gso.N))
			collectors[thread] = newCollector(&f.shortest, gso)
		}
		c := collectors[thread]
		c.record = found.record()
		c.meter, c.found, c.bound = fork, c.found[:0], c.floatBound(gso)
		c.visitBelow(split, branches[task])
		found.add(fork, task, c.norm, c.found)
	})
	for _, c := range collectors {
		if c != nil {
			meter.Reserve(-cap(c.found) - batcherBytes(gso.N))
		}
	}
	f.shortest.norm = found.best.norm
	return found.list
}
