//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

func products(out, entries, w []int16) {
	if hasAVX2 && len(out) > 0 {
		productsAVX2(out, entries, w)
		return
	}
	productsPortable(out, entries, w)
}

func colour(colours []uint32, entries, ws []int16, salts []uint32, width int) {
	if hasAVX2 && len(colours) > 0 && len(salts) > 0 {
		colourAVX2(colours, entries, ws, salts, width)
		return
	}
	colourPortable(colours, entries, ws, salts, width)
}

func sum(sums []int64, entries []int16, weights []uint32) {
	if hasAVX2 {
		sumAVX2(sums, entries, weights)
		return
	}
	sumPortable(sums, entries, weights)
}

//go:noescape
func productsAVX2(out, entries, w []int16)

//go:noescape
func colourAVX2(colours []uint32, entries, ws []int16, salts []uint32, width int)

//go:noescape
func sumAVX2(sums []int64, entries []int16, weights []uint32)
