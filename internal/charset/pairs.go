package charset

import "github.com/latcat/latcat/internal/simd"

// A set without mirrors is symmetric under -1. While it is being built, and for
// good if it is large, it stores one vector of each pair.

// pairedFrom is the least number of pairs that stay so. It changes no result.
const pairedFrom = 2048

// Len returns the number of vectors in the set.
func (set *Set) Len() int {
	if set.Paired {
		return 2 * set.Stored.Len()
	}
	return set.Stored.Len()
}

// At returns the vector with an ID. It is valid until the next call.
func (set *Set) At(id int) []int32 {
	if set.Paired {
		return set.signed(id)
	}
	return set.Stored.At(id)
}

func (set *Set) signed(id int) []int32 {
	x := set.Stored.At(id >> 1)
	if id&1 == 0 {
		return x
	}
	negative := set.negative[:len(x)]
	for i, c := range x {
		negative[i] = -c
	}
	return negative
}

// StoredIndex returns where Stored has the vector with an ID, or its negative.
func (set *Set) StoredIndex(id int) int {
	if set.Paired {
		return id >> 1
	}
	return id
}

// settlePairs decides whether a finished set stays paired.
func (b *Builder) settlePairs() {
	set, n := &b.set, b.set.Stored.Dim
	if set.Paired && set.Stored.Len() >= pairedFrom && (int(simd.Magnitude(set.Stored.Coords))+1)*n <= simd.Prime/2 {
		set.negative = b.space.Coords.Take(n)
	} else {
		b.unpair()
	}
}

// unpair stores every vector. IDs do not change.
func (b *Builder) unpair() {
	if !b.set.Paired {
		return
	}
	all, meter := &b.set.Stored, &b.space.Meter
	pairs := all.Len()
	all.Grow(meter, pairs)
	all.Truncate(2 * pairs)
	for i := pairs - 1; i >= 0; i-- {
		positive, negative := all.At(2*i), all.At(2*i+1)
		for j, c := range all.At(i) {
			positive[j], negative[j] = c, -c
		}
		meter.Tick(len(positive))
	}
	b.set.Paired = false
}
