package lattice_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"time"

	"github.com/latcat/latcat/lattice"
)

func ExampleNew() {
	half, one := big.NewRat(1, 2), big.NewRat(1, 1)
	gram, _ := lattice.NewMatrix([][]*big.Rat{{one, half}, {half, one}})
	l, _ := lattice.New(context.Background(), gram)
	fmt.Println(l, l.Det(), l.Primitive())
	// Output: [[1,1/2],[1/2,1]] 3/4 [[2,1],[1,2]]
}

func ExampleFromInts() {
	_, err := lattice.FromInts([][]int64{{1, 2}, {2, 1}})
	fmt.Println(errors.Is(err, lattice.ErrIndefinite), err)
	// Output: true the matrix is indefinite
}

func ExampleFromBasis() {
	roots, _ := lattice.MatrixFromInts([][]int64{{1, -1, 0}, {0, 1, -1}}) // A2, in a plane of Z³
	fmt.Println(lattice.FromBasis(context.Background(), roots))
	// Output: [[2,-1],[-1,2]] <nil>
}

func ExampleFromBasisIn() {
	lorentzian, _ := lattice.MatrixFromInts([][]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}})
	basis, _ := lattice.MatrixFromInts([][]int64{{2, 0, 1}, {1, 1, 0}})
	fmt.Println(lattice.FromBasisIn(context.Background(), basis, lorentzian))
	// Output: [[3,2],[2,2]] <nil>
}

func ExampleDirectSum() {
	hexagonal, _ := lattice.FromInts([][]int64{{2, -1}, {-1, 2}})
	line, _ := lattice.FromInts([][]int64{{3}})
	fmt.Println(lattice.DirectSum(hexagonal, line))
	// Output: [[2,-1,0],[-1,2,0],[0,0,3]] <nil>
}

func ExampleLattice_Transformed() {
	square, _ := lattice.FromInts([][]int64{{1, 0}, {0, 1}})
	u, _ := lattice.MatrixFromInts([][]int64{{1, 1}, {0, 1}}) // its columns are the new basis
	sheared, _ := square.Transformed(context.Background(), u)
	fmt.Println(sheared, lattice.Carries(u, square, sheared))
	// Output: [[1,1],[1,2]] true
}

func ExampleLattice_Dual() {
	hexagonal, _ := lattice.FromInts([][]int64{{2, -1}, {-1, 2}})
	fmt.Println(hexagonal.Dual(context.Background()))
	// Output: [[2/3,1/3],[1/3,2/3]] <nil>
}

func ExampleLattice_LLL() {
	l, _ := lattice.FromInts([][]int64{{1, 10}, {10, 103}})
	reduced, u, _ := l.LLL(context.Background())
	fmt.Println(reduced, lattice.Carries(u, l, reduced))
	// Output: [[1,0],[0,3]] true
}

func ExampleLattice_KZ() {
	l, _ := lattice.FromInts([][]int64{{103, 10}, {10, 1}})
	reduced, _, _ := l.KZ(context.Background())
	fmt.Println("the minimum is", reduced.Gram().At(0, 0).RatString())
	// Output: the minimum is 1
}

func ExampleLattice_RandomNeighbour() {
	l, _ := lattice.FromInts([][]int64{{2, 1, 0}, {1, 2, 0}, {0, 0, 7}})
	neighbour, _ := l.RandomNeighbour(context.Background(), 5, rand.NewPCG(1, 2))
	fmt.Println(l.Det().RatString(), neighbour.Det().RatString()) // the genus fixes the determinant
	// Output: 21 21
}

func ExampleMatrix_Mul() {
	gram, _ := lattice.MatrixFromInts([][]int64{{2, -1}, {-1, 2}})
	v, _ := lattice.MatrixFromInts([][]int64{{1, 2}})
	products, _ := v.Mul(context.Background(), gram)
	norm, _ := products.Mul(context.Background(), v.Transpose())
	fmt.Println(products, norm)
	// Output: [[0,3]] [[6]]
}

func ExampleMatrix_Inverse() {
	m, _ := lattice.MatrixFromInts([][]int64{{1, 2}, {3, 4}})
	fmt.Println(m.Inverse(context.Background()))
	// Output: [[-2,1],[3/2,-1/2]] <nil>
}

func ExampleMatrix_Ints() {
	hexagonal, _ := lattice.FromInts([][]int64{{2, -1}, {-1, 2}})
	fmt.Println(hexagonal.Gram().Ints())
	dual, _ := hexagonal.Dual(context.Background())
	_, err := dual.Gram().Ints()
	fmt.Println(err)
	// Output:
	// [[2 -1] [-1 2]] <nil>
	// an entry of the matrix is not an integer: row 1, column 1
}

func ExampleWithBudget() {
	ctx := lattice.WithBudget(context.Background(), lattice.Budget{Timeout: time.Minute, Memory: 1 << 20})
	row, _ := lattice.MatrixFromInts([][]int64{make([]int64, 1000)})
	_, err := row.Transpose().Mul(ctx, row) // a million entries
	fmt.Println(errors.Is(err, lattice.ErrUndecided), err)
	// Output: true the memory budget ran out: one step needs 31250 KiB, and a lattice may take 768 KiB, so it was not begun
}
