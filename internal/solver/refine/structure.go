package refine

import "github.com/latcat/latcat/internal/arith/zz"

// Colours see a structure in two ways. Each vector starts with a colour from the values of
// the forms on it. And every product is taken in one combination of the Gram matrix with
// the bilinear forms and their transposes, so that one pass sees them all. Any fixed
// combination is preserved by the isometries that matter; an unlucky one only merges cells.

// weight returns the coefficient of a form in a combination.
func weight(combination, form int) uint64 {
	return zz.Mix(zz.Mix(10, uint64(combination)), uint64(form))
}

// mixInForms adds bilinear forms to r.gram, which then need not be symmetric. Their
// coefficients are those of a combination, and their transposes' those of the next.
func (r *Refiner) mixInForms(forms []zz.Mat, combination int) {
	n, prime := r.set.Gram.Rows, r.modulus.Value()
	for k, m := range forms {
		r.space.Tick(20 * n * n)
		own, transposed := int64(weight(combination, k)%uint64(prime)), int64(weight(combination+1, k)%uint64(prime))
		for at, x := range m.E {
			residue, mirrored := x.Residue(prime), at%n*n+at/n
			r.gram[at] = int32(r.modulus.Centre(int64(r.gram[at]) + own*residue))
			r.gram[mirrored] = int32(r.modulus.Centre(int64(r.gram[mirrored]) + transposed*residue))
		}
	}
}

// colourByForms colours each vector of the root by a combination of the values of the
// forms on it, modulo 2^64.
func (r *Refiner) colourByForms(root *Node) {
	forms, n := r.set.Forms, r.set.Gram.Rows
	quadratic, linear := make([]uint64, n*n), make([]uint64, n) // the first as a lower triangle
	for k, m := range forms.Bilinear {
		factor := weight(2, k) | 1
		for at, x := range m.E {
			quadratic[max(at/n, at%n)*n+min(at/n, at%n)] += factor * x.Low()
		}
	}
	for at, x := range forms.Linear.E {
		linear[at%n] += (weight(3, at/n) | 1) * x.Low()
	}
	for id := range root.ids {
		r.space.Tick(n * n / 2)
		var value uint64
		x := r.set.At(id)
		for i, c := range x {
			sum := linear[i]
			if c != 0 && len(forms.Bilinear) > 0 {
				for j, entry := range quadratic[i*n:][:i+1] {
					sum += entry * uint64(x[j])
				}
			}
			value += sum * uint64(c)
		}
		root.colours[id] += uint32(zz.Mix(11, value))
	}
}
