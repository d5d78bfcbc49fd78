package refine

import (
	"math"
	"math/bits"
	"slices"
)

// A cell is the vectors of one colour in a node.
type cell struct {
	colour uint32
	size   int32
}

// rank orders cells by size, and then by colour.
func (c cell) rank() uint64 { return uint64(c.size)<<32 | uint64(c.colour) }

// A cellCounter counts the vectors of each colour, in an open hash table. It runs after
// every step of refinement, and is five times as fast as a map (BenchmarkCellCounter).
// The largest nodes have few colours, so the table grows with the cells that it meets.
type cellCounter struct {
	dropped uint64 // the bits that a trace goes without; none, outside tests
	slots   []cell // a power of two; those beyond the length are free
	filled  []int32
	ranks   []uint64
	sorted  []cell
	next    []int32 // by slot; zero outside members
}

// countedTogether is how many colours are counted between two looks at the table's room.
const countedTogether = 1 << 11

// count counts the colours of n, and sets what follows from the counts.
func (c *cellCounter) count(n *Node) {
	colours := n.colours[:len(n.ids)]
	c.reset(min(len(colours), countedTogether))
	if len(colours) > countedTogether { // a large root is often one cell
		run := 1
		for run < len(colours) && colours[run] == colours[0] {
			run++
		}
		c.put(cell{colours[0], int32(run)})
		colours = colours[run:]
	}
	for len(colours) > 0 {
		block := colours[:min(len(colours), countedTogether)]
		if 2*(len(c.filled)+len(block)) >= len(c.slots) {
			c.grow(min(len(c.filled)+len(colours), 4*(len(c.filled)+len(block))))
		}
		c.add(block)
		colours = colours[len(block):]
	}
	var trace uint64
	least := uint64(math.MaxUint64)
	for _, at := range c.filled {
		key := uint64(uint32(c.slots[at].size-2))<<32 | uint64(c.slots[at].colour) // singletons wrap to the top
		mixed := key * 0x9e3779b97f4a7c15
		trace += (mixed ^ mixed>>32) * 0xd6e8feb86659fd93
		least = min(least, key)
	}
	n.cells, n.Trace, n.target = len(c.filled), trace&^c.dropped, cell{uint32(least), int32(least>>32) + 2}
}

// reset empties the table and sizes it for some cells: sparse for few, and under half full.
func (c *cellCounter) reset(cells int) {
	for _, at := range c.filled {
		c.slots[at].size = 0
	}
	size := max(1<<9, 2<<bits.Len(uint(cells)))
	if cap(c.slots) < size {
		c.slots, c.filled = make([]cell, size), make([]int32, size/2)
	}
	c.slots, c.filled = c.slots[:size], c.filled[:0]
}

// grow is reset, but keeps the cells so far.
func (c *cellCounter) grow(cells int) {
	c.sorted = c.sorted[:0]
	for _, at := range c.filled {
		c.sorted = append(c.sorted, c.slots[at])
	}
	c.reset(cells)
	for _, kept := range c.sorted {
		c.put(kept)
	}
}

// put enters a cell whose colour is new.
func (c *cellCounter) put(added cell) {
	at := c.slotOf(added.colour)
	c.slots[at], c.filled = added, append(c.filled, int32(at))
}

// add counts some colours, for which there is room even if all are new. The loop is
// written so that the compiler needs almost no branches: colours are random, and on a
// small node mispredictions would be most of the cost.
func (c *cellCounter) add(colours []uint32) {
	slots, filled, count := c.slots, c.filled[:cap(c.filled)], len(c.filled)
	mask := uint32(len(slots) - 1)
	for _, colour := range colours {
		at := colour & mask
		for uint64(slots[at].size)*uint64(slots[at].colour^colour) != 0 {
			at = (at + 1) & mask
		}
		filled[count] = int32(at)
		count += int(uint32(slots[at].size-1) >> 31)
		slots[at] = cell{colour, slots[at].size + 1}
	}
	c.filled = filled[:count]
}

// recount is count after the colours have changed, and reports whether a cell split.
func (c *cellCounter) recount(n *Node) bool {
	before := n.cells
	c.count(n)
	return n.cells > before
}

// bySize lists the cells of the last count, smallest first.
func (c *cellCounter) bySize() []cell {
	c.ranks, c.sorted = c.ranks[:0], c.sorted[:0]
	for _, at := range c.filled {
		c.ranks = append(c.ranks, c.slots[at].rank())
	}
	slices.Sort(c.ranks)
	for _, rank := range c.ranks {
		c.sorted = append(c.sorted, cell{uint32(rank), int32(rank >> 32)})
	}
	return c.sorted
}

// leastAbove returns the first cell of bySize that exceeds a size, or else the last.
func (c *cellCounter) leastAbove(size int32) cell {
	best := c.slots[c.filled[0]]
	for _, at := range c.filled {
		if other := c.slots[at]; best.size <= size && other.rank() > best.rank() || other.size > size && other.rank() < best.rank() {
			best = other
		}
	}
	return best
}

// slotOf returns the slot of a colour in the last count, or a free one.
func (c *cellCounter) slotOf(colour uint32) uint32 {
	mask := uint32(len(c.slots) - 1)
	at := colour & mask
	for c.slots[at].colour != colour && c.slots[at].size != 0 {
		at = (at + 1) & mask
	}
	return at
}

// members returns the positions in some leading cells of bySize, one cell after another.
func (c *cellCounter) members(n *Node, cells []cell) []int32 {
	// Each slot counts up from where its cell starts; the cells not wanted stay at 0.
	total := int32(1)
	if len(c.next) < len(c.slots) {
		c.next = make([]int32, len(c.slots))
	}
	for _, taken := range cells {
		c.next[c.slotOf(taken.colour)] = total
		total += taken.size
	}
	positions := make([]int32, total)
	for position, colour := range n.colours[:len(n.ids)] {
		at := &c.next[c.slotOf(colour)]
		positions[*at] = int32(position)
		*at += min(*at, 1)
	}
	for _, taken := range cells {
		c.next[c.slotOf(taken.colour)] = 0
	}
	return positions[1:]
}
