package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomSlice[T int16 | int32 | uint32](random *rand.Rand, count int, reach int64) []T {
	all := make([]T, count, count+Overrun)
	for i := range all {
		all[i] = T(random.Int64N(2*reach+1) - reach)
	}
	return all
}

func TestTableKernelsAgreeWithTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		dim, count := 1+random.IntN(64), Padded(1+random.IntN(50+trial*50))
		table := Table{Width(dim), make([]int16, Width(dim)*count)}
		ws, salts := randomSlice[int16](random, 3*table.Width, Prime/2), randomSlice[uint32](random, 3, 1<<31)
		exact := make([]int16, count)
		for i := range count {
			x, product := randomSlice[int32](random, dim, 1<<(trial%20)), int64(0)
			if !table.Put(i, x) {
				t.Fatal("64 entries are within the weight")
			}
			for j, c := range x {
				product += int64(c) * int64(ws[j])
			}
			exact[i] = Centre(product)
		}
		fast, plain := make([]int16, count), make([]int16, count)
		table.Products(fast, ws)
		productsPortable(plain, table.Entries, ws[:table.Width])
		colours := randomSlice[uint32](random, count, 1<<31)
		twin := slices.Clone(colours)
		table.Colour(colours, ws, salts)
		colourPortable(twin, table.Entries, ws, salts, table.Width)
		sums, twinSums := make([]int64, table.Width), make([]int64, table.Width)
		table.Sum(sums, colours)
		sumPortable(twinSums, table.Entries, colours)
		if !slices.Equal(fast, exact) || !slices.Equal(plain, exact) || !slices.Equal(colours, twin) || !slices.Equal(sums, twinSums) {
			t.Fatalf("%d vectors of %d entries: the kernels differ", count, dim)
		}
	}
}

func TestHeavyVectorsAreRefused(t *testing.T) {
	if (Table{100, make([]int16, 100*Lanes)}).Put(0, slices.Repeat([]int32{Prime / 2}, 100)) {
		t.Error("its products could overflow")
	}
}

func TestMatrixKernelsAgreeWithTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		rows, inner, cols := 1+random.IntN(20), 1+random.IntN(20), 1+random.IntN(20)
		a, b := randomSlice[int32](random, rows*inner, 1<<30), randomSlice[int32](random, inner*cols, 1<<30)
		c, twin := randomSlice[int32](random, rows*cols, 9), make([]int32, rows*cols)
		Multiply(c, a, b, rows, inner, cols)
		multiplyPortable(twin, a, b, inner, cols)
		turned, twinTurned := randomSlice[int32](random, len(a), 9), make([]int32, len(a))
		Transpose(turned, a, rows, inner)
		transposePortable(twinTurned, a, inner)
		pairs, twinPairs := make([]int64, 2*len(a)), make([]int64, 2*len(a))
		Widen(pairs, a)
		widenPortable(twinPairs, a)
		if !slices.Equal(c, twin) || !slices.Equal(turned, twinTurned) || !slices.Equal(pairs, twinPairs) {
			t.Fatalf("%d×%d×%d: the kernels differ", rows, inner, cols)
		}
		pairs[2*random.IntN(len(a))] <<= random.IntN(30)
		if Narrow(turned, pairs) != narrowPortable(twinTurned, pairs) || !slices.Equal(turned, twinTurned) {
			t.Fatalf("%d entries: Narrow differs", len(a))
		}
	}
}
