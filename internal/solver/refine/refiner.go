package refine

import (
	"github.com/latcat/latcat/internal/arith/scratch"
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/solver/charset"
	"github.com/latcat/latcat/internal/solver/rules"
)

// largeSet is the size from which a set's nodes count against the memory budget.
const largeSet = 1 << 11

// A Refiner makes the nodes of one set at a time. The zero value is ready for Root.
type Refiner struct {
	// Work counts the steps taken so far, alike on every machine.
	Work int

	space     *zz.Space
	rules     *rules.Rules
	set       *charset.Set
	det       zz.Int // of the input, which has the primes of its dual
	modulus   simd.Modulus
	walls     int
	form      simd.Table // the Gram matrix; empty if too heavy for the kernel
	gram      []int32    // the same, centred
	fullTable simd.Table // of a paired set, once it is needed
	counter   cellCounter
	keys      []uint64

	notes    notes
	guessing bool

	centred, product []int16
	sums             []int64

	entries scratch.Stack[int16]
	colours scratch.Stack[uint32]
}

// A Mark is a position in a Refiner's memory and in its Space.
type Mark struct {
	space            zz.Mark
	entries, colours scratch.Mark
}

// Mark returns the current position.
func (r *Refiner) Mark() Mark { return Mark{r.space.Mark(), r.entries.Mark(), r.colours.Mark()} }

// Release takes back every node made since m.
func (r *Refiner) Release(m Mark) {
	r.space.Release(m.space)
	r.entries.Release(m.entries)
	r.colours.Release(m.colours)
}

// Trim lets go of the memory of a large lattice.
func (r *Refiner) Trim() {
	r.fullTable, r.notes = simd.Table{}, notes{}
	if cap(r.counter.slots) > 4*largeSet {
		r.counter, r.keys = cellCounter{}, nil
	}
}

// Root returns the node in which nothing is fixed.
func (r *Refiner) Root(s *zz.Space, given *rules.Rules, set *charset.Set, det zz.Int) Node {
	r.rules, r.counter.dropped = given, ^given.TraceMask
	r.space, r.set, r.det, r.walls, r.Work, r.fullTable = s, set, det, 0, 0, simd.Table{}
	r.notes, r.guessing = notes{}, false
	r.entries.Release(scratch.Mark{})
	r.colours.Release(scratch.Mark{})
	r.loadForm(r.chooseModulus())
	count := set.Len()
	if count > largeSet {
		s.Reserve(count * (2*set.Gram.Rows + 160))
	}
	root := Node{ids: s.Coords.Take(count), colours: r.colours.Take(simd.Padded(count))}
	for g, group := range set.Groups {
		colour := uint32(zz.Mix(1, uint64(g)))
		for id := group.Start; id < group.End; id++ {
			root.ids[id], root.colours[id] = int32(id), colour
		}
		if group.Walls {
			r.walls += group.End - group.Start
		}
	}
	root.table.Width = len(r.centred)
	if !set.Paired() {
		if count > largeSet {
			s.Reserve(2 * set.Gram.Rows * count)
		}
		r.pack(&root)
	}
	if set.Forms != nil {
		r.colourByForms(&root)
	}
	r.refineRoot(&root)
	r.chooseTarget(&root)
	return root
}

// Recolour adds a hash to the colour of the vector at each of some positions of the root,
// and refines it further. The hashes are invariants, and alike for v and -v.
func (r *Refiner) Recolour(root *Node, positions []int32, hashes []uint64) {
	for i, position := range positions {
		root.colours[position] += uint32(zz.Mix(9, hashes[i]))
	}
	r.counter.count(root)
	r.splitByPairs(root, r.smallestCells(root, min(r.rules.AllPairs, r.rules.PairProducts/len(root.ids), len(root.ids)-1)))
	r.refine(root)
	r.chooseTarget(root)
}

// Child returns the node that also fixes the vector at a position.
func (r *Refiner) Child(parent *Node, position int32) Node {
	child := r.individualise(parent, position)
	first := child.key(childStep)
	r.refine(&child)
	r.chooseTarget(&child)
	r.hashGlue(&child)
	if r.takesNotes() {
		r.roomForNote(0)
		r.notes.leads[zz.Mix(first, child.Trace)] = true
	}
	return child
}

// ChildTrace returns the trace of a child, and keeps none of its memory.
func (r *Refiner) ChildTrace(parent *Node, position int32) uint64 {
	defer r.Release(r.Mark())
	return r.Child(parent, position).Trace
}

// individualise returns a child that is coloured by the fixed vector alone.
func (r *Refiner) individualise(parent *Node, position int32) Node {
	salt := uint32(zz.Mix(2, uint64(parent.depth+1)))
	r.centre(parent.ID(position))
	if parent.depth == 0 && r.set.Paired() {
		if child, ok := r.restrictedChild(parent, position, salt); ok {
			return child
		}
	}
	child := Node{ids: parent.ids, table: parent.table, depth: parent.depth + 1}
	child.colours = r.colours.Take(len(parent.colours))
	copy(child.colours, parent.colours)
	child.colours[position] += salt
	r.colourBy(&child, r.dual(), []uint32{salt})
	return child
}

// loadForm reduces the form of the products modulo the prime.
func (r *Refiner) loadForm(hidden []zz.Mat) {
	g := r.set.Gram
	n, width := g.Rows, simd.Width(g.Rows)
	r.centred, r.product = r.entries.Take(width), r.entries.Take(simd.Padded(n))
	r.sums = append(r.sums[:0], make([]int64, width)...)
	r.gram = r.space.Coords.Take(n * n)
	for i, x := range g.E {
		v, isWord := x.Word()
		if !isWord {
			v = x.Residue(r.modulus.Value())
		}
		r.gram[i] = int32(r.modulus.Centre(v))
	}
	if r.set.Forms != nil {
		r.mixInForms(r.set.Forms.Bilinear, 0)
	}
	r.mixInForms(hidden, 4)
	r.form = simd.Table{Modulus: r.modulus, Width: width, Entries: r.entries.Take(width * simd.Padded(n))}
	for i := range n {
		fits := r.form.Put(i, r.gram[i*n:][:n])
		if !fits {
			r.form = simd.Table{}
			return
		}
	}
}

// pack gives a node a table of its own vectors.
func (r *Refiner) pack(n *Node) {
	width := len(r.centred)
	n.table = simd.Table{Modulus: r.modulus, Width: width, Entries: r.entries.Take(width * len(n.colours))}
	r.fill(n.table, n.ids)
}

func (r *Refiner) fill(table simd.Table, ids []int32) {
	for position, id := range ids {
		r.space.Tick(2 * table.Width)
		fits := table.Put(position, r.set.At(int(id)))
		if !fits {
			budget.Abort(budget.ErrPrecision)
		}
	}
}

// centre loads a vector of the set into r.centred.
func (r *Refiner) centre(id int) {
	for i, c := range r.set.At(id) {
		r.centred[i] = r.modulus.Centre(int64(c))
	}
}

// dual returns the products of r.centred with the basis, valid until the next call.
func (r *Refiner) dual() []int16 {
	if r.form.Width > 0 {
		r.form.Products(r.product, r.centred)
		return r.product[:len(r.centred)]
	}
	n := r.set.Gram.Rows
	for i := range n {
		sum := int64(0)
		for j, entry := range r.gram[i*n:][:n] {
			sum += int64(entry) * int64(r.centred[j])
		}
		r.product[i] = r.modulus.Centre(sum)
	}
	return r.product[:len(r.centred)]
}
