package lattice

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// A Matrix is an immutable rational matrix: a Gram matrix, a basis or a
// transform. The zero value is the 0×0 matrix. Compare matrices with [Matrix.Equal].
type Matrix form.Matrix

// NewMatrix returns the matrix with the given rows, which it copies. Rows of
// different lengths give [ErrRagged].
func NewMatrix(rows [][]*big.Rat) (Matrix, error) {
	if len(rows) == 0 {
		return Matrix{}, nil
	}
	den := zz.One
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			return Matrix{}, ErrRagged
		}
		for _, x := range row {
			if x == nil {
				return Matrix{}, form.Errorf(ErrArgument, "an entry of the matrix is nil")
			}
			den = zz.LCM(den, zz.FromBig(x.Denom()))
		}
	}
	num := zz.NewMat(len(rows), len(rows[0]))
	for i, row := range rows {
		for j, x := range row {
			num.Set(i, j, zz.FromBig(x.Num()).Mul(den.Quo(zz.FromBig(x.Denom()))))
		}
	}
	return Matrix(form.Over(num, den)), nil
}

// MatrixFromInts is [NewMatrix] for machine integers.
func MatrixFromInts(rows [][]int64) (Matrix, error) {
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			return Matrix{}, ErrRagged
		}
	}
	return Matrix(form.Integer(zz.MatOf(rows))), nil
}

// Ints returns the rows as machine integers, in new slices. It never rounds: the error
// wraps [ErrNotInteger] or [ErrOverflow], for the first entry that is no int64.
func (m Matrix) Ints() ([][]int64, error) {
	num, den := form.Matrix(m).Parts()
	rows := make([][]int64, num.Rows)
	for i := range rows {
		rows[i] = make([]int64, num.Cols)
		for j, x := range num.Row(i) {
			entry, err := exactInt64(x, den)
			if err != nil {
				return nil, fmt.Errorf("%w: row %d, column %d", err, i+1, j+1)
			}
			rows[i][j] = entry
		}
	}
	return rows, nil
}

func exactInt64(num, den zz.Int) (int64, error) {
	quotient, remainder := num.DivMod(den)
	if !remainder.IsZero() {
		return 0, ErrNotInteger
	}
	if word, ok := quotient.Word(); ok {
		return word, nil
	}
	// A zz.Int leaves its word before the range of int64 ends.
	if wide := quotient.Big(); wide.IsInt64() {
		return wide.Int64(), nil
	}
	return 0, ErrOverflow
}

// Dims returns the numbers of rows and columns.
func (m Matrix) Dims() (rows, cols int) {
	num, _ := form.Matrix(m).Parts()
	return num.Rows, num.Cols
}

// At returns the entry in row i and column j, both counted from 0, as a new
// value. Like the index of a slice, i and j must be in range.
func (m Matrix) At(i, j int) *big.Rat {
	num, den := form.Matrix(m).Parts()
	return zz.Ratio(num.Row(i)[j], den)
}

// String returns the rows as nested lists, such as [[2,-1],[-1,1/2]].
func (m Matrix) String() string { return string(form.Matrix(m).Append(nil, &form.Lists)) }

// MarshalJSON writes the rows as arrays. An entry is a number if it is an
// integer below 2^53 in size, and otherwise a string such as "1/2".
func (m Matrix) MarshalJSON() ([]byte, error) { return form.Matrix(m).Append(nil, &form.JSON), nil }

// UnmarshalJSON reads what MarshalJSON writes. Any entry may be a string.
func (m *Matrix) UnmarshalJSON(text []byte) error {
	var written [][]json.RawMessage
	if err := json.Unmarshal(text, &written); err != nil {
		return err
	}
	rows := make([][]*big.Rat, len(written))
	for i, row := range written {
		for _, raw := range row {
			entry := strings.Trim(string(raw), `"`)
			top, bottom, isFraction := strings.Cut(entry, "/")
			if !isFraction {
				bottom = "1"
			}
			if max(len(strings.TrimPrefix(top, "-")), len(bottom)) > form.MaxDigits {
				return form.Errorf(ErrArgument, "an entry has more than %d digits", form.MaxDigits)
			}
			num, numOK := zz.Parse(top)
			den, denOK := zz.Parse(bottom)
			if !numOK || !denOK || den.Sign() <= 0 {
				return form.Errorf(ErrArgument, "the entry %.40s is not an integer or a fraction", raw)
			}
			rows[i] = append(rows[i], zz.Ratio(num, den))
		}
	}
	parsed, err := NewMatrix(rows)
	*m = parsed
	return err
}
