package solver

import (
	"maps"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/charset"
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
// Automorphisms are then sought by sampling (birthday.go), as each spares many invariants.

// fewTraces is the number of different children of the root at which a first search is
// given up, as the lattice is probably not very symmetric.
const fewTraces = 3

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
		c.sample(8*l.Rules.LeastValues, func(member int) int { return member })
		if l.GroupOnly && !c.hasManyValues() {
			return
		}
		if !c.hasManyValues() {
			v.best = v.search.TryExplore(cost, 0)
		}
	}
	sources := c.orbitLines()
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
	v.best = nil
	l.Set.Novelty |= charset.OfSolver2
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
		if l.Set.Forms != nil { // solver 2 went on, so even the fingerprint may be new
			l.Set.Novelty |= charset.OfSolver3
		}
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

// sample draws some members of the cell, evaluates them and returns them. Of those with the
// same first member of their orbit it keeps one. A larger sample begins with the same draws.
func (c *stalledCell) sample(size int, first func(member int) int) (members []int) {
	var lines []int32
	isMet := map[int]bool{}
	for i := range min(len(c.lines), size) {
		member := int(zz.Mix(7, uint64(i)) % uint64(len(c.lines)))
		if !isMet[first(member)] {
			isMet[first(member)] = true
			members, lines = append(members, member), append(lines, c.lines[member])
		}
	}
	c.evaluate(lines)
	return members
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

// orbitLines returns, for each position, a line in the same orbit, and so with the same
// invariant. A known orbit has just one such line, which is an evaluated one if possible.
func (c *stalledCell) orbitLines() []int32 {
	v, l := c.solver, &c.solver.lattice
	if v.best == nil && l.Set.Groups[c.group].Lines < l.Rules.HuntedLines {
		return c.lines
	}
	defer v.space.Release(v.space.Mark())
	orbits := v.search.NewPartition()
	if v.best != nil {
		orbits.Apply(v.best)
	} else {
		c.huntOrbits(orbits)
	}
	lines := slices.Clone(c.lines)
	for member, line := range c.lines {
		if _, isKnown := c.values[line]; isKnown {
			lines[orbits.First(member)] = line
		}
	}
	for member := range lines {
		lines[member] = lines[orbits.First(member)]
	}
	return lines
}
