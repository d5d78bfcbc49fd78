package solver

import (
	"cmp"
	"maps"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/search"
	"github.com/latcat/latcat/internal/solver/shell"
)

// A stalled cell needs one invariant for each orbit, but its group is far too dear to find by
// searching. As in the birthday problem, though, a sample of about the square root of the
// number of orbits meets one of them twice. Two such lines have the same invariant, and the
// same finer one, which lines of different orbits seldom have. A probe from one to the other
// then gives an exact automorphism, and that joins orbits throughout the cell.
//
// The sample doubles from round to round. If there is no symmetry its invariants are needed
// anyway, and only the finer ones are wasted, of which a round takes few.

const (
	// firstSample is the number of members drawn in the first round.
	firstSample = 64
	// linesPerSuspect and leastSuspects say how many finer invariants a round takes: one for so
	// many lines, but no fewer than the least.
	linesPerSuspect, leastSuspects = 4096, 8
	// Failed probes may take one part in probeShare of the cost of all invariants.
	probeShare = 128
)

// An orbitHunt looks for automorphisms that join the members of a stalled cell.
type orbitHunt struct {
	*stalledCell
	orbits  *search.Partition
	isTried map[int32]bool // by line: it has had its finer invariant
	byFiner map[uint64]int // the first member that had each finer invariant
	spare   int64          // the work that failed probes may still take
}

// huntOrbits joins what orbits it can. It stops when the sample has a third of the size of what is
// left, as little can then be saved.
func (c *stalledCell) huntOrbits(orbits *search.Partition) {
	l := &c.solver.lattice
	lines := l.Set.Groups[c.group].Lines
	h := orbitHunt{c, orbits, map[int32]bool{}, map[uint64]int{}, shell.Cost(l.Rules, lines) / probeShare}
	for size := firstSample; h.spare >= 0; {
		hasJoined := h.round(size, max(leastSuspects, lines/linesPerSuspect))
		if hasJoined {
			continue // the same sample may show more of the group
		}
		if size *= 2; 3*size > h.countOrbits() {
			return
		}
	}
}

func (h *orbitHunt) countOrbits() (count int) {
	for member := range h.lines {
		if h.orbits.First(member) == member {
			count++
		}
	}
	return count
}

// round gives the finer invariant to some suspects from a sample, at most so many, and
// reports whether that joined orbits.
func (h *orbitHunt) round(size, most int) bool {
	refiner := &h.solver.lattice.Refiner
	for _, member := range h.suspects(size, most) {
		line := h.lines[member]
		h.isTried[line] = true
		key := zz.Mix(h.values[line], h.shell.Finer(&h.solver.space.Meter, line))
		twin, isKnown := h.byFiner[key]
		if !isKnown {
			h.byFiner[key] = member
			continue
		}
		if h.orbits.First(twin) == h.orbits.First(member) {
			continue
		}
		began := refiner.Work
		hasJoined := h.orbits.TryJoin(twin, member)
		if hasJoined {
			return true
		}
		if h.spare -= int64(refiner.Work - began); h.spare < 0 {
			break
		}
	}
	return false
}

// suspects evaluates a sample, and returns at most so many members of it that share their
// invariant with one of another known orbit and have no finer one yet. The rarest values come
// first, as they are the least likely to agree by chance.
func (h *orbitHunt) suspects(size, most int) []int {
	members := h.sample(size, h.orbits.First)
	byValue := map[uint64][]int{}
	for _, member := range members {
		value := h.values[h.lines[member]]
		byValue[value] = append(byValue[value], member)
	}
	var suspects []int
	for _, alike := range slices.SortedFunc(maps.Values(byValue), func(a, b []int) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a[0], b[0]))
	}) {
		for _, member := range alike {
			if !h.isTried[h.lines[member]] && len(alike) > 1 && len(suspects) < most {
				suspects = append(suspects, member)
			}
		}
	}
	return suspects
}
