package solver

import (
	"maps"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/shell"
)

// The root of an indecomposable lattice has stalled if its target cell is still large. The
// invariants of package shell then recolour that cell, provided that they take at least
// rules.LeastValues values on it. That is a property of the class. A very symmetric lattice
// fails it, and keeps the colours, fingerprint and form that it would have had anyway.
//
// How the property is decided is a matter of effort alone. Invariants are constant on an
// orbit, so a search that ends soon shows that they are few, or which few lines need
// them. Where the search does not end soon, a sample nearly always shows that they are many.
// If the sample also seems to meet one orbit twice, the orbits are few and the search gets
// another turn, as it is then far cheaper than an invariant for every line.

// fewTraces is the number of different children of the root at which a first search is
// given up, as the lattice is probably not very symmetric.
const fewTraces = 3

// comparedChildren is how many sampled lines are tested for lying in one orbit.
const comparedChildren = 4

// A stalledCell is the target cell of such a root.
type stalledCell struct {
	solver    *Solver
	group     int
	positions []int32 // set by listMembers, with lines
	lines     []int32 // of the vector at each position
	shell     *shell.Shell
	values    map[int32]uint64 // by line
}

// splitStalledCell applies that rule, and may leave the lattice solved.
func (v *Solver) splitStalledCell() {
	if c := v.findStalledCell(); c != nil {
		c.split()
	}
}

func (c *stalledCell) split() {
	v, l := c.solver, &c.solver.lattice
	cost := shell.Cost(l.Rules, l.Set.Groups[c.group].Lines)
	v.best = v.search.TryExplore(cost/4, fewTraces)
	isOneOrbit := v.best != nil && v.best.Orbit == l.Root.TargetSize()
	if v.best != nil && l.GroupOnly || isOneOrbit && l.Rules.LeastValues > 1 {
		return
	}
	c.listMembers()
	if v.best == nil {
		sample := c.sample()
		if l.GroupOnly && !c.hasManyValues() {
			return
		}
		if !c.hasManyValues() || c.seemsToRepeatAnOrbit(sample) {
			v.best = v.search.TryExplore(cost, 0)
		}
	}
	if v.best != nil && l.GroupOnly {
		return
	}
	sources := c.lines // for each position, a line with its invariant
	if v.best != nil {
		sources = c.orbitLines()
	}
	if len(distinct(sources)) < l.Rules.LeastValues {
		return
	}
	c.evaluate(sources)
	if !c.hasManyValues() {
		return
	}
	hashes := make([]uint64, len(sources))
	for i, line := range sources {
		hashes[i] = c.values[line]
	}
	l.Refiner.Recolour(&l.Root, c.positions, hashes)
	v.best, l.Set.Version = nil, 2
	v.search.Reset(v.space, l)
}

func (v *Solver) findStalledCell() *stalledCell {
	l := &v.lattice
	if l.Root.TargetSize() < l.Rules.StalledCell {
		return nil
	}
	c := &stalledCell{solver: v, group: l.Set.GroupOf(l.Root.ID(l.Root.FirstOfTarget())), values: map[int32]uint64{}}
	group := l.Set.Groups[c.group]
	if group.Lines == 0 || group.Lines > l.Rules.MostLines || l.Set.LayerNorm(v.space, c.group).Cmp(zz.Of(shell.MostNorm)) > 0 {
		return nil
	}
	if _, ranks := v.summands(); len(ranks) > 1 {
		return nil // each summand has its turn
	}
	return c
}

// listMembers sets positions and lines.
func (c *stalledCell) listMembers() {
	l := &c.solver.lattice
	// Only a collision of colours can bring in members of a later group.
	end := l.Set.Groups[c.group].End
	c.positions = slices.DeleteFunc(l.Refiner.Target(&l.Root), func(position int32) bool { return l.Root.ID(position) >= end })
	c.lines = c.solver.space.Coords.Take(len(c.positions))
	for i, position := range c.positions {
		c.lines[i] = l.Set.LineOf(l.Root.ID(position))
	}
}

func distinct(lines []int32) []int32 {
	lines = slices.Compact(slices.Clone(lines)) // which spares most of the sorting for few orbits
	slices.Sort(lines)
	return slices.Compact(lines)
}

// evaluate finds the invariants of some lines, unless they are known.
func (c *stalledCell) evaluate(lines []int32) {
	s, l := c.solver.space, &c.solver.lattice
	if c.shell == nil {
		norm, group := l.Set.LayerNorm(s, c.group), l.Set.Groups[c.group]
		c.shell = shell.New(s, l.Rules, l.Set.LayerGram(s, c.group), int(norm.Coord()), group.IsMinimal, group.Lines, l.Set.LineVectors(c.group))
	}
	lines = slices.DeleteFunc(distinct(lines), func(line int32) bool {
		_, known := c.values[line]
		return known
	})
	s.Reserve(48 * len(lines))
	for i, hash := range c.shell.Invariants(&s.Meter, lines) {
		c.values[lines[i]] = hash
	}
}

// sample evaluates some members of the cell, and returns their indices in it, one for each line.
func (c *stalledCell) sample() (members []int) {
	var lines []int32
	for i := range min(len(c.lines), 8*c.solver.lattice.Rules.LeastValues) {
		member := int(zz.Mix(7, uint64(i)) % uint64(len(c.lines)))
		if !slices.Contains(lines, c.lines[member]) {
			members, lines = append(members, member), append(lines, c.lines[member])
		}
	}
	c.evaluate(lines)
	return members
}

// seemsToRepeatAnOrbit reports whether two members of a sample have the same invariant and
// children of the same trace. The invariant alone says little: on a lattice without
// symmetry it may take only a few dozen values. Children are dear, so only a few members with
// the commonest value are tried, and none where all invariants take a fraction of a second.
func (c *stalledCell) seemsToRepeatAnOrbit(sample []int) bool {
	l := &c.solver.lattice
	if l.Set.Groups[c.group].Lines <= l.Rules.GlobalLines {
		return false
	}
	var commonest []int
	byValue := map[uint64][]int{}
	for _, member := range sample {
		value := c.values[c.lines[member]]
		if byValue[value] = append(byValue[value], member); len(byValue[value]) > len(commonest) {
			commonest = byValue[value]
		}
	}
	if len(commonest) < comparedChildren {
		return false
	}
	var traces []uint64
	for _, member := range commonest[:comparedChildren] {
		trace := l.Refiner.ChildTrace(&l.Root, c.positions[member])
		if slices.Contains(traces, trace) {
			return true
		}
		traces = append(traces, trace)
	}
	return false
}

func (c *stalledCell) hasManyValues() bool {
	seen := map[uint64]bool{}
	for value := range maps.Values(c.values) {
		seen[value] = true
		if len(seen) >= c.solver.lattice.Rules.LeastValues {
			return true
		}
	}
	return false
}

// orbitLines returns, for each position, the line of the first vector in its orbit.
func (c *stalledCell) orbitLines() []int32 {
	firsts := c.solver.search.RootOrbits(c.solver.best)
	lines := make([]int32, len(c.positions))
	for i := range lines {
		lines[i] = c.lines[firsts[i]]
	}
	return lines
}
