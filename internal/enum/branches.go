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
	x      []int32
	norm   zz.Int
	packed []float64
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
	gram   zz.Mat
	gso    *GSO
	norm   zz.Int
	packed []float64
	x      []int32
}

func newCollector(gram zz.Mat, gso *GSO) *collector {
	c := &collector{sweeper: newSweeper(gso), gram: gram, gso: gso, x: make([]int32, gso.N)}
	c.visit = c.keep
	return c
}

func (c *collector) keep(packed []float64, computed float64) {
	if !c.gso.roundsExactly(computed) {
		unpack(c.x, packed)
	}
	if norm := c.gso.exactNorm(c.gram, c.x, computed); !norm.Equal(c.norm) {
		if norm.Cmp(c.norm) > 0 {
			return
		}
		c.norm, c.bound, c.packed = norm, c.gso.widen(norm), c.packed[:0]
	}
	if len(c.packed)+len(packed) > cap(c.packed) {
		more := cap(c.packed) + 1024
		c.meter.Reserve(8 * more)
		c.packed = append(make([]float64, 0, cap(c.packed)+more), c.packed...)
	}
	for _, word := range packed {
		c.packed = append(c.packed, word) //nolint:staticcheck // too few for a call to pay
	}
}

// shortestByBranches does the walk that Shortest has set up. The branches depend
// on the basis alone and are joined in order, so threads do not change the list.
func (f *Finder) shortestByBranches(meter *budget.Meter, nodes float64) {
	split, branches := f.branches(int(min(nodes/branchNodes, mostBranches)))
	whole, gso := &f.shortest, &f.walker.gso
	collectors, words := make([]*collector, meter.Jobs()), packedWords(gso.N)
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
		c.meter, c.norm, c.packed = fork, least(reach), c.packed[:0]
		c.bound = gso.widen(c.norm)
		c.sweepBelow(split, b.x)
		if b.norm = c.norm; least(b.norm).Equal(b.norm) {
			fork.Reserve(8 * len(c.packed))
			b.packed = slices.Clone(c.packed)
		}
	})
	held, count := 0, 0
	for _, b := range branches {
		if held += len(b.packed); b.norm.Equal(whole.norm) {
			count += len(b.packed) / words
		}
	}
	whole.found.Grow(meter, count)
	for _, b := range branches {
		for at := 0; at < len(b.packed) && b.norm.Equal(whole.norm); at += words {
			meter.Tick(2 * gso.N)
			x := whole.found.Extend(meter)
			unpack(x[:gso.N], b.packed[at:at+words])
			clear(x[gso.N:])
		}
	}
	for _, c := range collectors {
		if c != nil {
			held += cap(c.packed)
		}
	}
	meter.Reserve(-8 * held)
}
