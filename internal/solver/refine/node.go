package refine

import (
	"math"
	"slices"

	"github.com/latcat/latcat/internal/arith/simd"
)

// A Node is a colouring of those vectors of the set that are still in play. They
// include the walls and, unless the node is guessed, the fixed vectors, and span
// the space. A vector is known by its position in the node or by its ID in the
// set; both are in the same order.
type Node struct {
	// Trace is a hash of the colours and their counts.
	Trace uint64

	ids     []int32
	colours []uint32
	table   simd.Table
	cells   int
	target  cell // the cell to branch on; during refinement, the smallest with several members
	depth   int
	// restricted says that the node was made with the first step of refine already taken.
	restricted bool
}

// Discrete reports whether every vector has a colour of its own. Only the
// identity then preserves the node.
func (n *Node) Discrete() bool { return n.cells == len(n.ids) }

// TargetSize returns the size of the target cell, which is 1 at a leaf.
func (n *Node) TargetSize() int { return int(n.target.size) }

// ID returns the index in the set of the vector at a position.
func (n *Node) ID(position int32) int { return int(n.ids[position]) }

// FirstOfTarget returns the least position in the target cell.
func (n *Node) FirstOfTarget() int32 { return int32(slices.Index(n.colours, n.target.colour)) }

// Target returns the positions of the target cell, whose members the children fix.
// They ascend, and live in the Space.
func (r *Refiner) Target(n *Node) []int32 {
	positions := r.space.Coords.Take(int(n.target.size))[:0]
	for position, colour := range n.colours[:len(n.ids)] {
		if colour == n.target.colour {
			positions = append(positions, int32(position))
		}
	}
	return positions
}

// TargetPairs is Target for the root of a paired set, but has only the first of each ± pair.
func (r *Refiner) TargetPairs(root *Node) []int32 {
	positions := r.space.Coords.Take(int(root.target.size) / 2)[:0]
	for position := 0; position < len(root.ids); position += 2 {
		if root.colours[position] == root.target.colour {
			positions = append(positions, int32(position))
		}
	}
	return positions
}

// Ordered returns the IDs of a discrete node by group, and by colour within a
// group, and then the same for its walls alone. If brief, the first list may
// stop early in a large group, which is usually long after it spans.
func (r *Refiner) Ordered(n *Node, brief bool) (all, walls []int32) {
	all, walls = r.space.Coords.Take(len(n.ids))[:0], r.space.Coords.Take(r.walls)[:0]
	position, enough, stopped := 0, 4*r.set.Gram.Rows, false
	for _, group := range r.set.Groups {
		r.keys = r.keys[:0]
		for ; position < len(n.ids) && int(n.ids[position]) < group.End; position++ {
			r.keys = append(r.keys, uint64(n.colours[position])<<32|uint64(n.ids[position]))
		}
		if stopped && !group.Walls {
			continue
		}
		cut := brief && !group.Walls && len(r.keys) > 2*enough
		if cut { // colours are spread evenly
			limit := math.MaxUint64 / uint64(len(r.keys)) * uint64(enough)
			r.keys = slices.DeleteFunc(r.keys, func(key uint64) bool { return key > limit })
		}
		slices.Sort(r.keys)
		for _, key := range r.keys {
			if !stopped {
				all = append(all, int32(uint32(key)))
			}
			if group.Walls {
				walls = append(walls, int32(uint32(key)))
			}
		}
		stopped = stopped || cut
	}
	return all, walls
}
