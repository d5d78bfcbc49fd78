//go:build !amd64 || purego

package simd

func products(out, entries, w []int16) { productsPortable(out, entries, w) }

func colour(colours []uint32, entries, ws []int16, salts []uint32, width int) {
	colourPortable(colours, entries, ws, salts, width)
}

func sum(sums []int64, entries []int16, weights []uint32) { sumPortable(sums, entries, weights) }
