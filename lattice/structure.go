package lattice

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"github.com/latcat/latcat/internal/form"
)

// A Structure is what a transform U from an input to an output must preserve beside the
// Gram matrix. Each list is ordered, and all are in the lattice's own coordinates.
type Structure struct {
	// Forms have Uᵀ·input·U = output. They need not be symmetric or definite.
	Forms []Matrix
	// Operators act on columns, and have input·U = U·output.
	Operators []Matrix
	// Vectors has one in each row. As columns they have input = U·output.
	Vectors Matrix
}

// WithStructure returns l with a structure in place of any that it has. Isometries,
// automorphisms, canonical forms and catalogues then respect that, and the result is
// never in the class of a lattice without. Scaling it scales the forms too. Invariants
// other than the fingerprint are those of [Lattice.Plain].
//
// The error wraps [ErrShape], and names the item that does not fit the rank.
func (l *Lattice) WithStructure(s Structure) (*Lattice, error) {
	var lists [3][]form.Matrix
	for kind, list := range [2][]Matrix{s.Forms, s.Operators} {
		for _, m := range list {
			lists[kind] = append(lists[kind], form.Matrix(m))
		}
	}
	vectors, den := form.Matrix(s.Vectors).Parts()
	for i := range vectors.Rows {
		lists[2] = append(lists[2], form.Over(vectors.Slice(i, i+1), den))
	}
	f, err := l.form().WithStructure(lists)
	if err != nil {
		return nil, form.Errorf(ErrShape, "%v", err)
	}
	return (*Lattice)(f), nil
}

// HasStructure reports whether l has any form, operator or vector to preserve.
func (l *Lattice) HasStructure() bool { return l.form().Structure() != nil }

// Structure returns what l has to preserve.
func (l *Lattice) Structure() (s Structure) {
	lists := l.form().Preserved()
	for kind, list := range [2]*[]Matrix{&s.Forms, &s.Operators} {
		for _, m := range lists[kind] {
			*list = append(*list, Matrix(m))
		}
	}
	rows := make([][]*big.Rat, len(lists[2]))
	for i, vector := range lists[2] {
		for j := range l.Rank() {
			rows[i] = append(rows[i], Matrix(vector).At(0, j))
		}
	}
	s.Vectors, _ = NewMatrix(rows) // they have one length
	return s
}

// Oriented returns l for transforms of determinant +1 alone. The classes of oriented binary
// forms are those of Gauss. A catalogue stores no oriented lattice.
func (l *Lattice) Oriented() *Lattice {
	return (*Lattice)(l.form().Bearing(l.form().Structure(), true))
}

// Plain returns l without structure or orientation.
func (l *Lattice) Plain() *Lattice { return (*Lattice)(l.form().Plain()) }

// structureFrom returns image, which is l in the rational basis u, with the structure of l.
func (l *Lattice) structureFrom(ctx context.Context, u Matrix, image *Lattice) (*Lattice, error) {
	image = (*Lattice)(image.form().Bearing(nil, l.form().IsOriented()))
	if !l.HasStructure() {
		return image, nil
	}
	inverse, err := u.Inverse(ctx)
	if errors.Is(err, ErrNotSquare) {
		return nil, fmt.Errorf("%w: a sublattice of lower rank cannot keep it", ErrStructure)
	}
	product := func(a, b Matrix) (m Matrix) {
		if err == nil {
			m, err = a.Mul(ctx, b)
		}
		return m
	}
	s := l.Structure()
	for i, m := range s.Forms {
		s.Forms[i] = product(u.Transpose(), product(m, u))
	}
	for i, m := range s.Operators {
		s.Operators[i] = product(inverse, product(m, u))
	}
	if rows, _ := s.Vectors.Dims(); rows > 0 {
		s.Vectors = product(s.Vectors, inverse.Transpose())
	}
	if err != nil {
		return nil, err
	}
	return image.WithStructure(s)
}

// MarshalJSON writes the object that a record has under "preserve".
func (s Structure) MarshalJSON() ([]byte, error) {
	object := struct {
		Forms     []Matrix `json:"forms,omitempty"`
		Operators []Matrix `json:"operators,omitempty"`
		Vectors   *Matrix  `json:"vectors,omitempty"`
	}{Forms: s.Forms, Operators: s.Operators}
	if rows, _ := s.Vectors.Dims(); rows > 0 {
		object.Vectors = &s.Vectors
	}
	return json.Marshal(object)
}
