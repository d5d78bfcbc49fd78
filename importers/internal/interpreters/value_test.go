//go:build systems

package interpreters

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/latcat/latcat/lattice"
)

// Floats must agree to within tolerance times the largest entry. That is sound only while
// rounding errors grow by less than worstCondition.
const (
	tolerance      = 1e-10
	worstCondition = 1e4
)

// A value is a matrix as an interpreter holds it.
type value struct {
	lattice.Matrix
	isFloat bool
}

// parseValue reads the entries of a matrix by rows, and reports whether all are real numbers.
// A float is written with a point or an exponent.
func parseValue(columns int, words []string) (v value, ok bool) {
	entries := make([]*big.Rat, len(words))
	for i, word := range words {
		if entries[i], ok = new(big.Rat).SetString(word); !ok {
			return v, false
		}
		v.isFloat = v.isFloat || strings.ContainsAny(word, ".e")
	}
	if len(entries) == 0 {
		return v, false
	}
	var err error
	v.Matrix, err = lattice.NewMatrix(slices.Collect(slices.Chunk(entries, columns)))
	return v, err == nil
}

// largest returns the largest absolute value that entry takes over the places of m.
func largest(m lattice.Matrix, entry func(i, j int) *big.Rat) (most float64) {
	rows, columns := m.Dims()
	for k := range rows * columns {
		x, _ := entry(k/columns, k%columns).Float64()
		most = max(most, math.Abs(x))
	}
	return most
}

// matches reports whether m is the value: exactly, or but for the rounding of floats.
func (v value) matches(m lattice.Matrix) bool {
	rows, columns := v.Dims()
	if r, c := m.Dims(); r != rows || c != columns || !v.isFloat {
		return v.Equal(m)
	}
	difference := func(i, j int) *big.Rat { return new(big.Rat).Sub(v.At(i, j), m.At(i, j)) }
	return largest(m, difference) <= tolerance*largest(m, v.At)
}

// isBlurred reports whether rounding may have moved the value by more than the tolerance.
func (v value) isBlurred(ctx context.Context) bool {
	if !v.isFloat {
		return false
	}
	inverse, err := v.Inverse(ctx)
	return err == nil && largest(v.Matrix, v.At)*largest(inverse, inverse.At) > worstCondition
}

// isLattice reports whether the value is definite, and symmetric but for rounding.
func (v value) isLattice(ctx context.Context) bool {
	rank, _ := v.Dims()
	if !v.matches(v.Transpose()) {
		return false
	}
	rows := make([][]*big.Rat, rank)
	for k := range rank * rank {
		i, j := k/rank, k%rank
		rows[i] = append(rows[i], v.At(min(i, j), max(i, j)))
	}
	symmetric, err := lattice.NewMatrix(rows)
	if err == nil {
		_, err = lattice.New(ctx, symmetric)
	}
	return err == nil
}
