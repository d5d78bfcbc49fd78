package entry

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/exported"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// Limits on one entry.
const (
	// MaxRows bounds the rows of a matrix, which as generators may far exceed the rank.
	MaxRows = 4096
	// MaxNumbers bounds the numbers in a matrix or a row.
	MaxNumbers = 1 << 20
	// MaxBytes bounds the memory that those numbers take beyond the length of their text.
	MaxBytes = 64 << 20
)

// ErrTooLarge is the error of an entry past those limits.
var ErrTooLarge = fmt.Errorf("the matrix has more than %d rows, %d numbers or %d MiB of digits", MaxRows, MaxNumbers, MaxBytes>>20)

// A Kind says what the numbers of an entry mean.
type Kind string

// The kinds. The empty Kind leaves the choice to the user, and then means Gram.
const (
	Gram       Kind = "gram"
	Basis      Kind = "basis"
	Generators Kind = "generators"
	Flat       Kind = "flat"
	Lower      Kind = "lower"
	Upper      Kind = "upper"
	Polynomial Kind = "polynomial"
	Ternary    Kind = "ternary"
	Forms      Kind = "forms"
)

// OneRow reports whether a lattice of this kind is a single list of numbers.
func (k Kind) OneRow() bool {
	return k != "" && k != Gram && k != Basis && k != Generators && k != Forms
}

// Rows are the rows of a matrix, which may be ragged.
type Rows [][]Number

// Claims are what a table states about a lattice. Nil is no claim.
type Claims struct{ Det, Minimum, Kissing, Order *big.Rat }

// An Entry is one item of a table: numbers that should be a lattice, or the
// error that kept them from being read.
type Entry struct {
	Line int
	Err  error
	Rows Rows
	// Kind is set when the syntax fixes it.
	Kind Kind
	// InRows says that the syntax has put a basis in rows.
	InRows bool
	// IsLone marks one number with nothing around it to say that it is a matrix.
	IsLone bool
	// Ambient is the form in which a basis is given; nil is the standard one.
	Ambient Rows
	Name    string
	Claims  *Claims
	// Preserve has the forms, operators and vectors of a structure, or is nil.
	Preserve *[3][]Rows
	// Data is the user's own fields, as package userdata holds them.
	Data    []byte
	History *exported.History
	// Notes are things that the user should hear of, though they are no error.
	Notes []string
}

// Failed returns the entry for an error.
func Failed(line int, err error) Entry { return Entry{Line: line, Err: err} }

// AddData puts fields before the data that the entry has.
func (e *Entry) AddData(data *userdata.Object) {
	data.AddAll(e.Data)
	if e.Data = data.Bytes(); data.TooLarge {
		e.Notes = append(e.Notes, fmt.Sprintf("the record has more than %d MiB of other fields, and some are left out of its data", userdata.MaxBytes>>20))
	}
}

// Claim returns the claims, to add one.
func (e *Entry) Claim() *Claims {
	if e.Claims == nil {
		e.Claims = new(Claims)
	}
	return e.Claims
}

// Size returns about how many bytes the entry occupies.
func (e *Entry) Size() (size int) {
	for kind := 0; e.Preserve != nil && kind < len(e.Preserve); kind++ {
		for _, rows := range e.Preserve[kind] {
			size += rows.Size()
		}
	}
	return size + 200 + len(e.Name) + len(e.Data) + e.Rows.Size() + e.Ambient.Size()
}

// Size returns about how many bytes the rows occupy.
func (rows Rows) Size() (size int) {
	for _, row := range rows {
		for _, x := range row {
			size += x.Size()
		}
	}
	return size
}

// Any reports whether any of the numbers passes a test.
func (rows Rows) Any(test func(Number) bool) bool {
	return slices.ContainsFunc(rows, func(row []Number) bool { return slices.ContainsFunc(row, test) })
}

// Rectangular reports whether there are rows, all of one positive length.
func (rows Rows) Rectangular() bool {
	for _, row := range rows {
		if len(row) != len(rows[0]) || len(row) == 0 {
			return false
		}
	}
	return len(rows) > 0
}

// Symmetric reports whether the rows are a symmetric matrix.
func (rows Rows) Symmetric() bool {
	if !rows.Rectangular() || len(rows) != len(rows[0]) {
		return false
	}
	for i, row := range rows {
		for j, x := range row[:i] {
			if !x.Equal(rows[j][i]) {
				return false
			}
		}
	}
	return true
}

// Equal reports whether two matrices were written with the same values.
func (rows Rows) Equal(other Rows) bool {
	return slices.EqualFunc(rows, other, func(a, b []Number) bool { return slices.EqualFunc(a, b, Number.Equal) })
}

// Transposed returns the transpose of rectangular rows.
func (rows Rows) Transposed() Rows {
	return Fill(len(rows[0]), len(rows), func(i, j int) Number { return rows[j][i] })
}

// Fill returns the matrix with the given entries.
func Fill(rows, cols int, at func(i, j int) Number) Rows {
	numbers := make([]Number, 0, rows*cols)
	for i := range rows {
		for j := range cols {
			numbers = append(numbers, at(i, j))
		}
	}
	return Reshape(numbers, cols)
}

// Diagonal returns the diagonal matrix with the given entries.
func Diagonal(n int, at func(i int) Number) Rows {
	return Fill(n, n, func(i, j int) (x Number) {
		if i == j {
			x = at(i)
		}
		return x
	})
}

// Scale multiplies (op '*') or divides (op '/') the rows by a number, in place.
func (rows Rows) Scale(op byte, factor Number) (err error) {
	size := 0
	for _, row := range rows {
		for j, x := range row {
			if row[j], err = x.Apply(op, factor); err != nil {
				return err
			}
			if size += row[j].Size(); size > MaxBytes {
				return ErrTooLarge
			}
		}
	}
	return nil
}

// Reshape cuts numbers into rows. The last is short if cols does not divide their count.
func Reshape(numbers []Number, cols int) Rows {
	rows := make(Rows, 0, len(numbers)/cols+1)
	for ; len(numbers) > 0; numbers = numbers[min(cols, len(numbers)):] {
		rows = append(rows, numbers[:min(cols, len(numbers))])
	}
	return rows
}

// FromMatrix returns the rows of m.
func FromMatrix(m form.Matrix) Rows {
	num, den := m.Parts()
	return Fill(num.Rows, num.Cols, func(i, j int) Number {
		if den.Is(1) {
			return Integer(num.At(i, j))
		}
		return Exact(zz.Ratio(num.At(i, j), den))
	})
}

// matrix returns rectangular rows, as written, over a common denominator.
func (rows Rows) matrix(s *zz.Space) (form.Matrix, error) {
	// Each entry that is not 0 grows by what its own denominator lacks of the common one.
	den, growing, ownBits := zz.One, 0, 0
	for _, row := range rows {
		for _, x := range row {
			if !x.num.IsZero() {
				growing, ownBits = growing+1, ownBits+x.den().BitLen()
			}
		}
	}
	for _, row := range rows {
		for _, x := range row {
			if x.rest != nil {
				s.Tick(den.Cost())
				if den = zz.LCM(den, x.rest.den); (den.BitLen()*growing-ownBits)/8 > MaxBytes {
					return form.Matrix{}, ErrTooLarge
				}
			}
		}
	}
	num := zz.NewMat(len(rows), len(rows[0]))
	for i, row := range rows {
		for j, x := range row {
			if !x.num.IsZero() {
				s.Tick(den.Cost())
				num.Set(i, j, x.num.Mul(den.Quo(x.den())))
			}
		}
	}
	return form.Over(num, den), nil
}
