package enum

import (
	"slices"
	"sync"

	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/zz"
)

const (
	// parallelRank and parallelNodes mark where a tree takes about a
	// millisecond, and threads begin to pay.
	parallelRank  = 16
	parallelNodes = 1e5
	// branchesPerJob evens out the threads, as branches differ widely in size.
	branchesPerJob = 64
)

// A branch is a choice of the top coordinates, and the best vectors under it.
type branch struct {
	x     []int32
	base  float64
	norm  zz.Int
	found zz.Vectors
}

// branches cuts the tree at the highest level that gives enough subtrees.
func (f *Finder) branches(wanted int) (split int, all []branch) {
	n := f.walker.gso.N
	for split = n - 1; ; split-- {
		all = all[:0]
		f.walker.Walk(split, n, nil, 0, VisitorFunc(func(w *Walker, base float64) {
			x := make([]int32, n)
			w.Coords(x, split, n)
			all = append(all, branch{x: x, base: base})
		}))
		if len(all) >= wanted || split == 1 {
			return split, all
		}
	}
}

// shortestInParallel does the walk that Shortest has set up. Joining the
// branches in order gives the very list that one thread finds.
func (f *Finder) shortestInParallel(meter *budget.Meter) {
	split, branches := f.branches(branchesPerJob * meter.Jobs())
	whole, gso := &f.shortest, &f.walker.gso
	var mu sync.Mutex // guards whole.norm
	meter.Parallel(len(branches), func(fork *budget.Meter, _, task int) {
		b := &branches[task]
		mu.Lock()
		visitor := shortestVisitor{gram: whole.gram, norm: whole.norm, found: &b.found, x: slices.Clone(b.x)}
		mu.Unlock()
		b.found.Reset(whole.found.Dim)
		walker := Walker{Bound: gso.widen(visitor.norm)}
		walker.Attach(fork, gso)
		walker.WalkBelow(split, b.x, b.base, make([]float64, split), &visitor)
		b.norm = visitor.norm
		mu.Lock()
		defer mu.Unlock()
		if b.norm.Cmp(whole.norm) < 0 {
			whole.norm = b.norm
		}
	})
	branches = slices.DeleteFunc(branches, func(b branch) bool { return !b.norm.Equal(whole.norm) })
	total := 0
	for i := range branches {
		total += branches[i].found.Len()
	}
	whole.found.Grow(meter, total)
	for i := range branches {
		for j := range branches[i].found.Len() {
			whole.found.Push(meter, branches[i].found.At(j))
		}
		branches[i].found.Free(meter)
	}
}
