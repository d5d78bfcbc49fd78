package refine

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/latcat/latcat/internal/zz"
)

type cell struct {
	colour uint32
	size   int32
}

func compareCells(a, b cell) int {
	return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.colour, b.colour))
}

// A census counts the vectors of each colour, in an open hash table.
type census struct {
	slots  []cell
	filled []int32
	sorted []cell
}

// take counts the colours of n, and sets what follows from the counts.
func (c *census) take(n *Node) {
	for _, slot := range c.filled {
		c.slots[slot].size = 0
	}
	size := 2 << bits.Len(uint(len(n.ids)))
	if len(c.slots) < size {
		c.slots = make([]cell, size)
	}
	slots, filled, mask := c.slots, c.filled[:0], uint32(size-1)
	for _, colour := range n.colours[:len(n.ids)] {
		at := colour & mask
		for slots[at].size != 0 && slots[at].colour != colour {
			at = (at + 1) & mask
		}
		if slots[at].size == 0 {
			slots[at].colour, filled = colour, append(filled, int32(at))
		}
		slots[at].size++
	}
	c.filled, n.cells, n.target, n.Trace = filled, len(filled), cell{}, 0
	for _, at := range filled {
		found := slots[at]
		n.Trace += zz.Mix(uint64(found.colour), uint64(found.size)<<32)
		if found.size > 1 && (n.target.size == 0 || found.size < n.target.size ||
			found.size == n.target.size && found.colour < n.target.colour) {
			n.target = found
		}
	}
}

// bySize lists the cells of the last count, smallest first.
func (c *census) bySize() []cell {
	c.sorted = c.sorted[:0]
	for _, at := range c.filled {
		c.sorted = append(c.sorted, c.slots[at])
	}
	slices.SortFunc(c.sorted, compareCells)
	return c.sorted
}

// cellOf returns the cell, in the last count, of a colour that occurred in it.
func (c *census) cellOf(n *Node, colour uint32) cell {
	mask := uint32(2<<bits.Len(uint(len(n.ids))) - 1)
	at := colour & mask
	for c.slots[at].colour != colour {
		at = (at + 1) & mask
	}
	return c.slots[at]
}
