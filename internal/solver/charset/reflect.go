package charset

import "github.com/latcat/latcat/internal/arith/zz"

// keepReflective cuts b.shortest down to the vectors that give reflections of
// the whole lattice and its structure, if there are any, and reports whether there are.
func (b *Builder) keepReflective(norm zz.Int) bool {
	if len(b.layers) == 0 && (norm.Is(1) || norm.Is(2)) && b.forms == nil {
		return true
	}
	if len(b.layers) == 0 && !b.mayReflect(norm) {
		return false
	}
	kept := 0
	for i := range b.shortest.Len() {
		if y := b.shortest.At(i); b.reflects(y, norm, len(b.layers)) && b.mirrorKeepsStructure() {
			copy(b.shortest.At(kept), y)
			kept++
		}
	}
	if kept > 0 {
		b.shortest.Truncate(kept)
	}
	return kept > 0
}

// mayReflect reports false if no minimal vector y is reflective. If one is, 2y/norm
// lies in the dual, which the determinant takes into the lattice.
func (b *Builder) mayReflect(norm zz.Int) bool { return norm.Divides(b.det.Add(b.det)) }

// reflects reports whether the reflection in the vector y of the projection
// preserves the lattice, and if so leaves a normal of its mirror in b.x.
//
// The reflection subtracts c·y from a vector v, where c = 2(v,y)/norm. Every c
// must be an integer; they then generate Z or 2Z, so y or 2y, taken orthogonal
// to the layers below, must lie in the lattice.
func (b *Builder) reflects(y []int32, norm zz.Int, below int) bool {
	multiple := int32(2)
	for i := range b.projected.Rows {
		b.space.Tick(len(y) * norm.Cost())
		if _, rest := zz.DotCoords(b.projected.Row(i), y).DivMod(norm); !rest.IsZero() {
			if !rest.Add(rest).Equal(norm) {
				return false
			}
			multiple = 1
		}
	}
	clear(b.x[b.start:])
	for i, c := range y {
		b.x[b.start+i] = multiple * c
	}
	for j := below - 1; j >= 0; j-- {
		l := &b.layers[j]
		nearest := b.findOrthogonal(l)
		if nearest == nil {
			return false
		}
		copy(b.x[l.start:], nearest)
	}
	return true
}
