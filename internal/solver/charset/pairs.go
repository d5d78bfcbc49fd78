package charset

import (
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
)

// The largest sets are just the minimal vectors, of a lattice that they generate
// and that has no mirrors. Such a set is paired: it stores a compact copy of one
// vector from each ± pair. That changes no result.

// PairsChunk is the most pairs that are read at once.
const PairsChunk = 128

// Paired reports whether the IDs 2i and 2i+1 are pair i and its negative. The set
// is then one group.
func (set *Set) Paired() bool { return set.pairs.Len() > 0 }

// Len returns the number of vectors in the set.
func (set *Set) Len() int { return set.Groups[len(set.Groups)-1].End }

// At returns the vector with an ID. It is valid until the set is next read.
func (set *Set) At(id int) []int32 {
	if set.Paired() {
		return set.signed(id)
	}
	return set.vectors.At(id)
}

func (set *Set) signed(id int) []int32 {
	x := set.pairs.Widen(set.room, id>>1, id>>1+1)
	if id&1 != 0 {
		negate(x)
	}
	return x
}

// Stored returns the number of pairs in a paired set, and of vectors in another.
func (set *Set) Stored() int { return set.vectors.Len() + set.pairs.Len() }

// Run returns up to PairsChunk of those, end to end, valid until the set is next read.
func (set *Set) Run(from, to int) []int32 {
	if set.Paired() {
		return set.pairs.Widen(set.room, from, to)
	}
	return set.vectors.Coords[from*set.vectors.Dim : to*set.vectors.Dim]
}

// Evaluate sets out to the values of two linear forms on the vectors with some
// IDs, which ascend.
func (set *Set) Evaluate(out []uint64, ids []int32, forms simd.Weights) {
	dim := set.Gram.Rows
	if !set.Paired() {
		forms.Evaluate(out, set.vectors.Coords, ids, dim)
		return
	}
	var picks [PairsChunk]int32
	for ; len(ids) > 0; ids, out = ids[min(len(ids), PairsChunk):], out[min(len(ids), PairsChunk):] {
		chunk := ids[:min(len(ids), PairsChunk)]
		if first, last := int(chunk[0]>>1), int(chunk[len(chunk)-1]>>1); last-first < PairsChunk {
			set.pairs.Widen(set.room, first, last+1)
			for i, id := range chunk {
				picks[i] = id>>1 - int32(first)
			}
		} else {
			for i, id := range chunk {
				set.pairs.Widen(set.room[i*dim:], int(id>>1), int(id>>1)+1)
				picks[i] = int32(i)
			}
		}
		forms.Evaluate(out, set.room, picks[:len(chunk)], dim)
		for i, id := range chunk {
			if id&1 != 0 {
				out[i] = simd.NegateHalves(out[i])
			}
		}
	}
}

// tryPairing completes the set from the compact minimal vectors, if it can be paired,
// and reports whether it did. Otherwise it moves them to b.shortest.
func (b *Builder) tryPairing(norm zz.Int) bool {
	s, set, n, count := b.space, &b.set, b.set.Gram.Rows, b.compact.Len()
	if count == 0 {
		return false
	}
	set.room = s.Coords.Take(PairsChunk*n + simd.Overrun)
	at := func(i int) []int32 { return b.compact.Widen(set.room, i, i+1) }
	span := s.NewSpan(n)
	paired := count >= b.rules.PairedFrom && b.compact.Dim == n && b.forms == nil
	if paired {
		paired = span.AddUntil(s, count, at, span.Whole)
	}
	for i, possible := 0, b.mayReflect(norm); paired && possible && i < count; i++ {
		paired = !b.reflects(at(i), norm, 0)
	}
	if !paired {
		b.compact.MoveTo(&s.Meter, &b.shortest)
		return false
	}
	set.pairs, b.compact, set.OneLayer = b.compact, zz.Compact{}, true
	set.Groups = append(set.Groups, Group{End: 2 * count, Lines: count, IsMinimal: true})
	set.blocks = append(set.blocks, layerBlock{0, n, set.Gram})
	b.hashLayer(norm, n, count)
	return true
}
