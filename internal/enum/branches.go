package enum

import (
	"slices"
	"sync"

	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/zz"
)

const (
	// From branchedRank and branchedNodes on, a tree takes long enough to be
	// worth cutting into branches, which are swept, by several threads if there are any.
	branchedRank  = 16
	branchedNodes = 2e4
	// A branch has about branchNodes nodes, up to mostBranches of them. There are
	// many, as they differ widely in size.
	branchNodes  = 8192
	mostBranches = 4096
)

// A branch is a choice of the top coordinates, and the best vectors under it.
type branch struct {
	x     []int32
	norm  zz.Int
	found []byte
}

// branches cuts the tree at the highest level that gives enough subtrees.
func (f *Finder) branches(wanted int) (split int, all []branch) {
	n := f.walker.gso.N
	for split = n - 1; ; split-- {
		count := 0
		if f.walker.Walk(split, n, nil, 0, VisitorFunc(func(*Walker, float64) { count++ })); count >= wanted || split == 1 {
			break
		}
	}
	f.walker.Walk(split, n, nil, 0, VisitorFunc(func(w *Walker, _ float64) {
		x := make([]int32, n)
		w.Coords(x, split, n)
		all = append(all, branch{x: x})
	}))
	return split, all
}

// A collector sweeps branches for one thread, and keeps the vectors of least norm.
type collector struct {
	*sweeper
	gram  zz.Mat
	gso   *GSO
	norm  zz.Int
	found []byte
	x     []int32
}

func newCollector(gram zz.Mat, gso *GSO) *collector {
	c := &collector{sweeper: newSweeper(gso), gram: gram, gso: gso, x: make([]int32, gso.N)}
	c.visit = c.keep
	return c
}

func (c *collector) keep(packed []float64, computed float64) {
	end, n := len(c.found), len(c.x)
	if end+n+8 > cap(c.found) {
		more := cap(c.found) + 64*n
		c.meter.Reserve(more)
		c.found = append(make([]byte, 0, cap(c.found)+more), c.found...)
	}
	x := c.found[end : end+n+8]
	unpack(x, packed)
	if !c.gso.roundsExactly(computed) {
		for i := range c.x {
			c.x[i] = int32(int8(x[i]))
		}
	}
	if norm := c.gso.exactNorm(c.gram, c.x, computed); norm.Equal(c.norm) {
		c.found = c.found[:end+n]
	} else if norm.Cmp(c.norm) < 0 {
		c.norm, c.bound, c.found = norm, c.gso.widen(norm), append(c.found[:0], x[:n]...)
	}
}

// shortestByBranches does the walk that Shortest has set up. The branches depend
// on the basis alone and are joined in order, so threads do not change the list.
func (f *Finder) shortestByBranches(meter *budget.Meter, nodes float64) zz.Compact {
	split, branches := f.branches(int(min(nodes/branchNodes, mostBranches)))
	whole, gso := &f.shortest, &f.walker.gso
	collectors := make([]*collector, meter.Jobs())
	var mu sync.Mutex // guards whole.norm
	least := func(norm zz.Int) zz.Int {
		mu.Lock()
		defer mu.Unlock()
		if norm.Cmp(whole.norm) < 0 {
			whole.norm = norm
		}
		return whole.norm
	}
	reach := whole.norm
	meter.Parallel(len(branches), func(fork *budget.Meter, thread, task int) {
		if collectors[thread] == nil {
			collectors[thread] = newCollector(whole.gram, gso)
		}
		b, c := &branches[task], collectors[thread]
		c.meter, c.norm, c.found = fork, least(reach), c.found[:0]
		c.bound = gso.widen(c.norm)
		c.sweepBelow(split, b.x)
		if b.norm = c.norm; least(b.norm).Equal(b.norm) {
			fork.Reserve(len(c.found))
			b.found = slices.Clone(c.found)
		}
	})
	held, kept := 0, 0
	for _, b := range branches {
		if held += len(b.found); b.norm.Equal(whole.norm) {
			kept += len(b.found)
		}
	}
	list := zz.NewCompact(meter, gso.N, kept/gso.N)
	for _, b := range branches {
		if meter.Tick(len(b.found)); b.norm.Equal(whole.norm) {
			list.Append(b.found)
		}
	}
	for _, c := range collectors {
		if c != nil {
			held += cap(c.found)
		}
	}
	meter.Reserve(-held)
	return list
}
