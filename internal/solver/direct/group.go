package direct

import (
	"math/bits"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// maxGenerators is enough: each at least doubles the order.
const maxGenerators = 62

// An automorphism is the images of the basis, and their codes.
type automorphism struct {
	images [maxRank]pick
	codes  [maxRank]int64
}

// Group returns the order of the automorphism group and generators for it, verified
// and in the public convention. It reports false if it declines.
func (l *Lattice) Group() (order int64, generators []form.Matrix, ok bool) {
	var colours row
	n := l.n
	flatten(&l.flatGram, &l.gram, n)
	for k := range n {
		colours[k] = int32(l.colours[l.own[k]])
	}
	l.begin(l.flatGram[:n*n], colours[:n])
	if len(l.bilinear)+len(l.linear) > 0 {
		l.narrowByValues()
	}
	for k := range n {
		l.choose(k, pick(2*l.own[k]))
	}
	// Going up, the automorphisms so far generate the stabiliser of b₀ to bₖ.
	order, count := 1, 0
	for k := n - 1; k >= 0; k-- {
		var orbit picks
		own, cell := pick(2*l.own[k]), l.open[k][k]
		orbit.add(own)
		for rest := cell; ; {
			p, more := rest.take()
			if !more {
				break
			}
			if orbit.has(p) || !l.choose(k, p) || !l.complete(k+1) {
				continue
			}
			g := &l.found[count]
			g.images = l.chosen
			for j, image := range g.images[:n] {
				g.codes[j] = l.codes[image>>1] * (1 - 2*int64(image&1))
			}
			count++
			l.closeOrbit(&orbit, cell, l.found[:count])
		}
		order *= int64(orbit.size())
	}
	if l.steps < 0 {
		return 0, nil, false
	}
	generators, ok = l.inInputBasis(l.found[:count])
	return order, generators, ok
}

// closeOrbit extends an orbit in a cell, under all but the last generator, to one under all.
func (l *Lattice) closeOrbit(orbit *picks, cell picks, generators []automorphism) {
	for old, waiting := *orbit, *orbit; *orbit != cell; {
		p, more := waiting.take()
		if !more {
			return
		}
		first := 0
		if old.has(p) {
			first = len(generators) - 1
		}
		for i := first; i < len(generators); i++ {
			if image := l.image(p, &generators[i], cell); !orbit.has(image) {
				orbit.add(image)
				waiting.add(image)
			}
		}
	}
}

// image applies an automorphism that preserves a cell to a member.
func (l *Lattice) image(p pick, g *automorphism, cell picks) pick {
	var code int64
	for j, c := range l.vectors[int(p>>1)*l.n:][:min(l.n, maxRank)] {
		code += int64(c) * g.codes[j]
	}
	negative, image := code>>63, 0
	code = (code ^ negative) - negative // a candidate's code is positive
	for rest := cell[0] | cell[1]; rest != 0; rest &= rest - 1 {
		if q := bits.TrailingZeros64(rest); l.codes[q%maxPairs] == code {
			image = q
		}
	}
	return pick(2*image) | (p^pick(negative))&1
}

func (l *Lattice) inInputBasis(found []automorphism) ([]form.Matrix, bool) {
	n := l.n
	flatten(&l.left, &l.dual, n)
	simd.Transpose(l.inverse[:], l.left[:], n, n)
	l.beginChecks()
	entries, all := zz.NewMat(len(found)*n, n), make([]form.Matrix, len(found))
	for i := range found {
		u := entries.Slice(i*n, (i+1)*n)
		if !l.carries(&l.inverse, &found[i].images, l.input[:n*n]) {
			return nil, false
		}
		zz.SetCoords(u.E, l.turned[:n*n])
		all[i] = form.Integer(u)
	}
	return all, true
}
