package entry

import (
	"errors"
	"math/big"

	"github.com/latcat/latcat/internal/form"
)

var (
	errShapes = errors.New("the shapes of the matrices do not fit together")
	errWork   = errors.New("the arithmetic in this file is more than is evaluated; write the matrices out")
)

// Work is how many more products of machine words a file's arithmetic may take.
type Work int64

// MaxWork is a few seconds' worth.
const MaxWork Work = 1 << 27

// spend charges for so many operations on numbers as long as those of some matrices.
func (w *Work) spend(operations int, matrices ...Rows) error {
	words := 1
	for _, rows := range matrices {
		for _, row := range rows {
			for _, x := range row {
				words = max(words, x.Size()/24)
			}
		}
	}
	*w -= Work(operations) * Work(words) * Work(words)
	if *w < 0 {
		return errWork
	}
	return nil
}

// Copy charges for the use of so many bytes of numbers that were not written out.
func (w *Work) Copy(bytes int) error { return w.spend(bytes / 8) }

// Clone returns a copy of the rows, and charges for it.
func (w *Work) Clone(rows Rows) (Rows, error) {
	if err := w.Copy(rows.Size()); err != nil {
		return nil, err
	}
	clone := make(Rows, len(rows))
	for i, row := range rows {
		clone[i] = append([]Number(nil), row...)
	}
	return clone, nil
}

// tryFill is Fill for entries that may fail, within the limits of an entry.
func tryFill(rows, cols int, at func(i, j int) (Number, error)) (filled Rows, err error) {
	if rows*cols > MaxNumbers {
		return nil, ErrTooLarge
	}
	size := 0
	filled = Fill(rows, cols, func(i, j int) (x Number) {
		if err == nil {
			x, err = at(i, j)
		}
		size += x.Size()
		if size > MaxBytes {
			err = ErrTooLarge
		}
		return x
	})
	return filled, err
}

// Entrywise returns the matrix of the a[i][j] op b[i][j].
func (w *Work) Entrywise(a Rows, op byte, b Rows) (Rows, error) {
	if !a.Rectangular() || !b.Rectangular() || len(a) != len(b) || len(a[0]) != len(b[0]) {
		return nil, errShapes
	}
	if err := w.spend(len(a)*len(a[0]), a, b); err != nil {
		return nil, err
	}
	return tryFill(len(a), len(a[0]), func(i, j int) (Number, error) { return a[i][j].Apply(op, b[i][j]) })
}

// Product returns a·b.
func (w *Work) Product(a, b Rows) (Rows, error) {
	if !a.Rectangular() || !b.Rectangular() || len(a[0]) != len(b) {
		return nil, errShapes
	}
	if err := w.spend(len(a)*len(b)*len(b[0]), a, b); err != nil {
		return nil, err
	}
	return tryFill(len(a), len(b[0]), func(i, j int) (sum Number, err error) {
		for k := 0; k < len(b) && err == nil; k++ {
			if !a[i][k].IsZero() {
				sum, err = sum.Apply('+', a[i][k].times(b[k][j]))
			}
		}
		return sum, err
	})
}

// Inverse returns the inverse of a matrix of exact numbers, by Gauss-Jordan elimination.
func (w *Work) Inverse(a Rows) (Rows, error) {
	n := len(a)
	if !a.Rectangular() || len(a[0]) != n {
		return nil, form.ErrNotSquare
	}
	if a.firstRounded() != "" {
		return nil, errRoundedMath
	}
	both := Fill(n, 2*n, func(i, j int) (x Number) {
		if j < n {
			return a[i][j]
		} else if j-n == i {
			return Exact(big.NewRat(1, 1))
		}
		return x
	})
	for column := range n {
		pivot := column
		for pivot < n && both[pivot][column].IsZero() {
			pivot++
		}
		if pivot == n {
			return nil, form.ErrSingular
		}
		both[column], both[pivot] = both[pivot], both[column]
		if err := errors.Join(w.spend(8*n*n, both), both[column:column+1].Scale('/', both[column][column])); err != nil {
			return nil, err
		}
		for i, row := range both {
			for j, factor := column, row[column].Neg(); j < 2*n && i != column && !factor.IsZero(); j++ {
				row[j] = row[j].plus(factor.times(both[column][j]))
			}
		}
	}
	return tryFill(n, n, func(i, j int) (Number, error) { return both[i][n+j], nil })
}

// Blocks returns the matrix that is made of a grid of smaller ones. A nil block is zero.
func Blocks(grid [][]Rows) (Rows, error) {
	heights, widths := make([]int, len(grid)), make([]int, len(grid[0]))
	for i, blocks := range grid {
		for j, block := range blocks {
			switch {
			case len(blocks) != len(widths):
				return nil, errShapes
			case block == nil:
			case !block.Rectangular(), heights[i] != 0 && heights[i] != len(block), widths[j] != 0 && widths[j] != len(block[0]):
				return nil, errShapes
			default:
				heights[i], widths[j] = len(block), len(block[0])
			}
		}
	}
	rows, cols := places(heights), places(widths)
	if rows == nil || cols == nil {
		return nil, errShapes
	}
	return tryFill(len(rows), len(cols), func(i, j int) (x Number, _ error) {
		if block := grid[rows[i].block][cols[j].block]; block != nil {
			x = block[rows[i].within][cols[j].within]
		}
		return x, nil
	})
}

type place struct{ block, within int }

// places returns where each row falls among blocks of some sizes, or nil if one is unknown.
func places(sizes []int) (all []place) {
	for block, size := range sizes {
		if size == 0 || len(all) > MaxRows {
			return nil
		}
		for within := range size {
			all = append(all, place{block, within})
		}
	}
	return all
}

// BlockDiagonal returns the matrix with these blocks down its diagonal.
func BlockDiagonal(blocks []Rows) (Rows, error) {
	grid := make([][]Rows, len(blocks))
	for i, block := range blocks {
		grid[i] = make([]Rows, len(blocks))
		grid[i][i] = block
	}
	return Blocks(grid)
}
