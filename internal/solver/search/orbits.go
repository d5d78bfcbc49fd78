package search

import (
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/solver/refine"
)

// orbits is a union-find forest on a target cell. The root of an orbit is its
// first member. Where -1 preserves the node and the set is paired, a member
// stands for a pair.
//
// The image of a vector under g is found by a linear hash: h(x·g) = x·(g·h) costs
// n operations where x·g costs n². The lookup is exact, as g is known to
// permute the cell and h is chosen to be injective on it.
type orbits struct {
	node   refine.Node
	cell   []int32 // the position in the node of each member
	parent []int32 // nil until pairs are first joined, which a transitive cell never needs
	count  int     // of orbits
	pairs  bool

	ids     []int32
	weights simd.Weights     // h
	members map[uint64]int32 // by their value under h
}

func (s *Search) newOrbits(node *refine.Node) orbits {
	o := orbits{node: *node, pairs: s.lattice.Set.Paired() && len(s.path) == 0}
	if o.pairs {
		o.cell = s.lattice.Refiner.TargetPairs(node)
	} else {
		o.cell = s.lattice.Refiner.Target(node)
	}
	o.count = len(o.cell)
	if !o.pairs {
		s.plantForest(&o)
	}
	return o
}

// plantForest makes each member a tree of its own.
func (s *Search) plantForest(o *orbits) {
	o.parent = s.space.Coords.Take(len(o.cell))
	for i := range o.parent {
		o.parent[i] = int32(i)
	}
}

// isTwo reports whether the cell is two vectors. Whatever fixes one fixes both.
func (o *orbits) isTwo() bool { return len(o.cell) == 2 && !o.pairs }

// needIndex readies o for merging, the first time.
func (s *Search) needIndex(o *orbits) {
	if o.members != nil {
		return
	}
	if o.parent == nil {
		s.plantForest(o)
	}
	coords := &s.space.Coords
	o.ids, o.weights = coords.Take(len(o.cell)), coords.Take(simd.WeightsLen(s.lattice.Set.Gram.Rows))
	for member, position := range o.cell {
		o.ids[member] = int32(o.node.ID(position))
	}
	for seed := uint64(0); ; seed++ {
		injective := s.index(o, seed)
		if injective {
			return
		}
	}
}

// index chooses h by a seed and fills o.members, and reports false if two members collide.
func (s *Search) index(o *orbits, seed uint64) bool {
	for j := range s.lattice.Set.Gram.Rows {
		both := zz.Mix(zz.Mix(4, seed), uint64(j))
		o.weights.Set(j, int32(both), int32(both>>32))
	}
	defer s.words.Release(s.words.Mark())
	hashes := s.words.Take(len(o.cell))
	s.hash(o, hashes, 0, o.weights)
	o.members = make(map[uint64]int32, len(hashes))
	for member, hash := range hashes {
		o.members[hash] = int32(member)
	}
	return len(o.members) == len(hashes)
}

// hash fills out with the hashes of the members from first on.
func (s *Search) hash(o *orbits, out []uint64, first int, weights simd.Weights) {
	set := s.lattice.Set
	s.space.Tick(len(out) * (set.Gram.Rows/4 + 10))
	set.Evaluate(out, o.ids[first:][:len(out)], weights)
	if o.pairs {
		for i, hash := range out {
			out[i] = min(hash, simd.NegateHalves(hash))
		}
	}
}

func (o *orbits) root(member int32) int32 {
	for o.parent != nil && o.parent[member] != member {
		o.parent[member] = o.parent[o.parent[member]]
		member = o.parent[member]
	}
	return member
}

func (o *orbits) join(a, b int32) {
	if a, b = o.root(a), o.root(b); a != b {
		o.parent[max(a, b)] = min(a, b)
		o.count--
	}
}

// length returns the number of vectors in a member's orbit.
func (o *orbits) length(member int32) (length int) {
	if o.count == 1 {
		length = len(o.cell)
	} else {
		for other := range o.cell {
			if o.root(int32(other)) == o.root(member) {
				length++
			}
		}
	}
	if o.pairs {
		return 2 * length
	}
	return length
}

// mergeBatch is how many images are looked up together. They fit the first-level cache.
const mergeBatch = 256

// pull returns the weights of the hash x ↦ h(x·g). They live in the Space.
func (s *Search) pull(o *orbits, g zz.Mat) simd.Weights {
	s.space.Tick(len(g.E))
	pulled := simd.Weights(s.space.Coords.Take(len(o.weights)))
	for i := range g.Rows {
		var low, high int32
		for j, x := range g.Row(i) {
			if !x.IsZero() {
				first, second := o.weights.At(j)
				low, high = low+int32(x.Low())*first, high+int32(x.Low())*second
			}
		}
		pulled.Set(i, low, high)
	}
	return pulled
}

// permutation returns the image of each member under g, which preserves the node. It lives in the Space.
func (s *Search) permutation(o *orbits, g zz.Mat) []int32 {
	s.needIndex(o)
	defer s.words.Release(s.words.Mark())
	hashes, images := s.words.Take(len(o.cell)), s.space.Coords.Take(len(o.cell))
	s.hash(o, hashes, 0, s.pull(o, g))
	for member, hash := range hashes {
		images[member] = o.members[hash]
	}
	return images
}

// merge joins the orbits that g, which preserves the node, connects, and reports
// whether there were any. In a cell of two, g must exchange the members.
func (s *Search) merge(o *orbits, g zz.Mat) bool {
	before := o.count
	if o.isTwo() {
		o.join(0, 1)
		return o.count < before
	}
	s.needIndex(o)
	defer s.words.Release(s.words.Mark())
	defer s.space.Coords.Release(s.space.Coords.Mark())
	pulled := s.pull(o, g)
	// One kind of step at a time, so that the cache misses of a batch overlap.
	images := s.words.Take(min(len(o.cell), mergeBatch))
	for first := 0; first < len(o.cell) && o.count > 1; first += mergeBatch {
		images = images[:min(len(images), len(o.cell)-first)]
		s.hash(o, images, first, pulled)
		for i, hash := range images {
			images[i] = uint64(o.members[hash])
		}
		for i, image := range images {
			o.join(int32(first+i), int32(image))
		}
	}
	return o.count < before
}
