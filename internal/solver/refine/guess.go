package refine

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
)

// Most nodes of a large group's tree are images of earlier ones, and most of a
// large node's cost is steps that turn out to do nothing. So the outcome of such
// a step is noted under the trace before it, and Guess takes that on trust. A
// guessed node proves nothing, but a leaf below it may be an automorphism, and
// that can be checked.

// mostNotes bounds the size of the notes, in words.
const mostNotes = 1 << 20

// notes are the outcomes of steps, by the trace of the node before the step.
type notes struct {
	size int // in words, roughly
	// leads has a hash of the first and the final trace of each child.
	leads map[uint64]bool
	// restricted has the number of cells that restriction kept, or 0 if it failed.
	restricted map[uint64]int
	// idle has, for a step that split nothing, what it added to each colour.
	idle map[uint64][]shift
}

type shift struct{ colour, by uint32 }

// The kinds of step, as part of a key.
const (
	childStep = iota
	restrictStep
	pairsStep
	bacherStep
	squaresStep
)

func (n *Node) key(step int) uint64 { return zz.Mix(n.Trace, uint64(8*n.depth+step)) }

// takesNotes reports whether the outcome of a step is to be noted.
func (r *Refiner) takesNotes() bool {
	return !r.guessing && r.set.Len() >= r.rules.GuessedSet && r.notes.size <= mostNotes
}

// roomForNote accounts for a note of some words.
func (r *Refiner) roomForNote(words int) {
	if r.notes.size == 0 {
		r.notes = notes{leads: map[uint64]bool{}, restricted: map[uint64]int{}, idle: map[uint64][]shift{}}
	}
	r.notes.size += words + 4
}

// Guess is Child for a node that is expected to have a given trace. It gives up at
// once, with some other trace, unless a child that had it began in the same way.
func (r *Refiner) Guess(parent *Node, position int32, trace uint64) Node {
	child := r.individualise(parent, position)
	if !r.notes.leads[zz.Mix(child.key(childStep), trace)] {
		child.Trace = ^trace
		return child
	}
	r.guessing = true
	r.refine(&child)
	r.chooseTarget(&child)
	r.hashGlue(&child)
	r.guessing = false
	return child
}

// splitAndNote takes a step that is worth noting, and reports whether a cell split.
func (r *Refiner) splitAndNote(n *Node, step int, split func() bool) bool {
	key := n.key(step)
	shifts, known := r.notes.idle[key]
	if known && r.guessing {
		r.recolour(n, shifts)
		return false
	}
	if known || n.depth == 0 || !r.takesNotes() {
		return split()
	}
	r.roomForNote(n.cells)
	before := slices.Clone(n.colours[:len(n.ids)])
	hasSplit := split()
	if hasSplit {
		return true
	}
	seen := make([]bool, len(r.counter.slots))
	for position, colour := range before {
		if slot := r.counter.slotOf(n.colours[position]); !seen[slot] {
			seen[slot], shifts = true, append(shifts, shift{colour, n.colours[position] - colour})
		}
	}
	r.notes.idle[key] = shifts
	return false
}

// recolour adds to each colour what a step that split nothing once added to it.
func (r *Refiner) recolour(n *Node, shifts []shift) {
	by := r.colours.Take(len(r.counter.slots))
	for _, s := range shifts {
		by[r.counter.slotOf(s.colour)] = s.by
	}
	for position, colour := range n.colours[:len(n.ids)] {
		n.colours[position] += by[r.counter.slotOf(colour)]
	}
	r.Work += 6 * len(n.ids)
	r.counter.count(n)
}
