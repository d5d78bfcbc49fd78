//go:build unix

package main

import (
	"math/rand/v2"

	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
)

// A shape is a lattice with structure, all in its own coordinates. Vectors are rows, and
// operators act on them from the right. Each matrix matters only up to a positive factor,
// which changes no group, so that all of them can be integral.
type shape struct {
	gram                      zz.Mat
	forms, operators, vectors []zz.Mat
}

func product(a, b zz.Mat) zz.Mat { return new(zz.Space).Mul(a, b).Clone() }

func transposed(m zz.Mat) zz.Mat { return new(zz.Space).Transpose(m).Clone() }

// primitive divides m by its content, in place.
func primitive(m zz.Mat) zz.Mat {
	if !zz.IsZero(m.E) {
		zz.Divide(m.E, zz.Content(m.E))
	}
	return m
}

// inverse returns the primitive positive multiple of the inverse of m.
func inverse(m zz.Mat) zz.Mat {
	numerators, _ := new(zz.Space).Inverse(m)
	return primitive(numerators.Clone())
}

func tensor(a, b zz.Mat) zz.Mat {
	m := zz.NewMat(a.Rows*b.Rows, a.Cols*b.Cols)
	for at := range m.E {
		i, j := at/m.Cols, at%m.Cols
		m.E[at] = a.At(i/b.Rows, j/b.Cols).Mul(b.At(i%b.Rows, j%b.Cols))
	}
	return m
}

func stacked(a, b zz.Mat) zz.Mat {
	m := zz.NewMat(a.Rows+b.Rows, a.Cols)
	m.Paste(0, 0, a)
	m.Paste(a.Rows, 0, b)
	return m
}

// shift returns the cyclic permutation of n coordinates.
func shift(n int) zz.Mat {
	m := zz.NewMat(n, n)
	for i := range n {
		m.Set(i, (i+1)%n, zz.One)
	}
	return m
}

// randomRows has entries from 0 to bound-1, and a 1 in each row.
func randomRows(rows, cols int, bound int64, random *rand.Rand) zz.Mat {
	m := zz.NewMat(rows, cols)
	for at := range m.E {
		m.E[at] = zz.Of(random.Int64N(bound))
	}
	for i := range rows {
		m.Set(i, random.IntN(cols), zz.One)
	}
	return m
}

// orbit returns the rows and their images under the first length-1 powers of the operator.
func orbit(rows, operator zz.Mat, length int) zz.Mat {
	all := rows
	for range length - 1 {
		rows = product(rows, operator)
		all = stacked(all, rows)
	}
	return all
}

// on returns the sublattice that the rows of basis span. It keeps the scale.
func (s shape) on(basis zz.Mat) shape {
	pulledBack := func(f zz.Mat) zz.Mat { return product(product(basis, f), transposed(basis)) }
	back, t := inverse(basis), shape{gram: pulledBack(s.gram)}
	for _, f := range s.forms {
		t.forms = append(t.forms, pulledBack(f))
	}
	for _, x := range s.operators {
		t.operators = append(t.operators, primitive(product(product(basis, x), back)))
	}
	for _, v := range s.vectors {
		t.vectors = append(t.vectors, primitive(product(v, back)))
	}
	return t
}

// glued adds the words, divided by q, to the lattice, and marks them.
func (s shape) glued(words zz.Mat, q int64) shape {
	for i := range words.Rows {
		s.vectors = append(s.vectors, words.Slice(i, i+1))
	}
	return s.on(new(zz.Space).Overlattice(words, zz.Of(q)).Clone())
}

// kernel returns the vectors whose products with the rows of checks are multiples of q.
func (s shape) kernel(checks zz.Mat, q int64) shape {
	return s.on(transposed(inverse(new(zz.Space).Overlattice(checks, zz.Of(q)))))
}

func (s shape) dual() shape { return s.on(inverse(s.gram)) }

// reduced makes the Gram matrix of a shape without forms primitive and LLL-reduced.
func (s shape) reduced() shape {
	s.gram = primitive(s.gram.Clone())
	basis := construct.Z(s.gram.Rows)
	reduce.ExactLLL(new(zz.Space), s.gram.Clone(), basis, 0)
	return s.on(basis)
}

// scrambled changes to a basis that is 2n random steps away, for the rank n.
func (s shape) scrambled(random *rand.Rand) shape {
	n := s.gram.Rows
	basis := construct.Z(n)
	for range 2 * n {
		i := random.IntN(n)
		zz.AddMul(basis.Row(i), basis.Row((i+1+random.IntN(n-1))%n), zz.Of(2*random.Int64N(2)-1))
	}
	random.Shuffle(n, basis.SwapRows)
	return s.on(basis)
}
