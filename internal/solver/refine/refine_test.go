package refine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/charset"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
)

func TestCellCounterAgreesWithAMap(t *testing.T) {
	var c cellCounter
	for size := 1; size < 60000; size += 1 + size/3 {
		n, counts := Node{ids: make([]int32, size)}, map[uint32]int32{}
		for i := range size {
			colour := uint32(zz.Mix(1, uint64(i))%uint64(size)) << (size % 12) // shifted, to collide in the table
			n.colours = append(n.colours, colour)
			counts[colour]++
		}
		c.count(&n)
		for colour, count := range counts {
			if found := c.slots[c.slotOf(colour)]; found.size != count || count > 1 && found.rank() < n.target.rank() {
				t.Fatalf("size %d: colour %d has %d members, not %d, or beats the target", size, colour, count, found.size)
			}
		}
		if n.cells != len(counts) || !n.Discrete() && counts[n.target.colour] < 2 {
			t.Fatalf("size %d: %d cells and target %v", size, n.cells, n.target)
		}
	}
}

func TestOneFixedVectorRestrictsLeech(t *testing.T) {
	var (
		s zz.Space
		r Refiner
	)
	root := r.Root(&s, rules.Released(), new(charset.Builder).Build(&s, rules.Released(), construct.Leech(), zz.One), zz.One)
	if child := r.Child(&root, 0); len(root.ids) != 196560 || len(child.ids) != 2+4600 {
		t.Errorf("%d vectors, and then %d", len(root.ids), len(child.ids))
	}
}

func TestAPairedSetIsColouredLikeAPlainOne(t *testing.T) {
	restricted := map[bool]int{}
	for i, gram := range []zz.Mat{construct.Leech(), construct.ShorterLeech(), construct.Sum(construct.OddLeech(), construct.ShorterLeech())} {
		var (
			spaces   [2]zz.Space
			refiners [2]Refiner
			traces   [2][]uint64
		)
		det := (*form.Form)(testkit.Lattice(t, gram)).PrimitiveDet()
		for side, plain := range []bool{false, true} {
			s, r := &spaces[side], &refiners[side]
			given := rules.Released()
			if plain {
				given.PairedFrom = math.MaxInt
			}
			set := new(charset.Builder).Build(s, given, gram, det)
			if set.Paired() == plain {
				t.Fatalf("lattice %d: %d vectors, paired %v", i, set.Len(), set.Paired())
			}
			root := r.Root(s, given, set, det)
			traces[side] = append(traces[side], set.Hash, root.Trace)
			for _, id := range []int32{0, 7, 500} { // a plain set has the negatives in its second half
				if plain {
					id = id/2 + id%2*int32(set.Len()/2)
				}
				child := r.Child(&root, id)
				traces[side] = append(traces[side], child.Trace)
				restricted[len(child.ids) < len(root.ids)]++
			}
		}
		if !slices.Equal(traces[0], traces[1]) {
			t.Errorf("lattice %d: traces %x and %x", i, traces[0], traces[1])
		}
	}
	if len(restricted) < 2 {
		t.Errorf("one kind of child is missing: %v", restricted)
	}
}

// The group is transitive on the first two levels, so every guess there is right.
func TestAGuessedNodeIsTheRealOne(t *testing.T) {
	var (
		s zz.Space
		r Refiner
	)
	root := r.Root(&s, rules.Released(), new(charset.Builder).Build(&s, rules.Released(), construct.Leech(), zz.One), zz.One)
	first := r.Child(&root, 0)
	second := r.Child(&first, r.Target(&first)[0])
	for _, c := range []struct{ parent, seen *Node }{{&root, &first}, {&first, &second}} {
		position := r.Target(c.parent)[99]
		guessed, plain := r.Guess(c.parent, position, c.seen.Trace), r.Child(c.parent, position)
		if guessed.Trace != plain.Trace || !slices.Equal(guessed.ids, plain.ids) || !slices.Equal(guessed.colours[:len(plain.ids)], plain.colours[:len(plain.ids)]) {
			t.Errorf("depth %d: the guess differs", plain.depth)
		}
		if r.Guess(c.parent, position, 1).Trace == 1 {
			t.Errorf("depth %d: a trace that no child had is accepted", plain.depth)
		}
	}
	if len(r.notes.idle) == 0 || len(r.notes.restricted) == 0 {
		t.Error("nothing was noted")
	}
}

// The nodes of most lattices have tens of vectors, and those of the hardest thousands.
func BenchmarkCellCounter(b *testing.B) {
	for _, size := range []int{30, 4600} {
		n := Node{ids: make([]int32, size)}
		for i := range size {
			n.colours = append(n.colours, uint32(zz.Mix(1, uint64(i%(size/3)))))
		}
		b.Run(fmt.Sprint("table/", size), func(b *testing.B) {
			var c cellCounter
			for b.Loop() {
				c.count(&n)
			}
		})
		b.Run(fmt.Sprint("map/", size), func(b *testing.B) {
			counts := map[uint32]int32{}
			for b.Loop() {
				clear(counts)
				for _, colour := range n.colours {
					counts[colour]++
				}
				for colour, count := range counts {
					n.Trace += zz.Mix(uint64(colour), uint64(count))
				}
			}
		})
	}
}
