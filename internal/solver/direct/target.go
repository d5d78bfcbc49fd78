package direct

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// A Target is what it takes to find isometries to one Gram matrix. It is flat,
// so that many can share a block of memory: a header, the colours of the reduced
// basis, and three squares, which are the reduced Gram matrix, the change from
// the reduced basis, and the Gram matrix itself. Anything may follow.
type Target []int32

// A header is the rank, and the scale and determinant in two halves each.
type header [7]int32

// header reports false if a number is beyond a word.
func (l *Lattice) header() (h header, ok bool) {
	num, den := l.form.Scale()
	h[0] = int32(l.n)
	for i, x := range [3]zz.Int{num, den, l.form.PrimitiveDet()} {
		word, isWord := x.Word()
		if !isWord {
			return h, false
		}
		h[2*i+1], h[2*i+2] = int32(word), int32(word>>32)
	}
	return h, true
}

// Target returns the lattice, in its input basis, as a target that is valid until
// Close. It is empty if the scale or determinant is too long.
func (l *Lattice) Target() Target {
	h, ok := l.header()
	if !ok {
		return nil
	}
	t := append(l.target[:0], h[:]...)
	for _, own := range l.own[:l.n] {
		t = append(t, int32(l.colours[own]))
	}
	for i := range l.n {
		t = append(t, l.gram[i][:l.n]...)
	}
	for i := range l.n {
		for j := range l.n {
			t = append(t, l.dual[j][i])
		}
	}
	return append(t, l.input[:l.n*l.n]...)
}

// Match reports whether it found and verified a transform from the lattice to a target,
// which may be empty. False proves nothing.
func (l *Lattice) Match(t Target) bool {
	h, ok := l.header()
	if !ok || len(t) == 0 || !slices.Equal(h[:], t[:len(h)]) {
		return false
	}
	n, area := l.n, l.n*l.n
	colours, squares := t[len(h):][:n], t[len(h)+n:][:3*area]
	var change square
	copy(change[:], squares[area:2*area])
	l.steps = maxSteps
	if l.begin(squares[:area], colours); !l.complete(0) {
		return false
	}
	l.beginChecks()
	return l.carries(&change, &l.chosen, squares[2*area:])
}

// Transform returns the transform of a Match that has just succeeded. It depends on the
// two Gram matrices alone.
func (l *Lattice) Transform() form.Matrix {
	u := zz.NewMat(l.n, l.n)
	zz.SetCoords(u.E, l.turned[:len(u.E)])
	return form.Integer(u)
}
