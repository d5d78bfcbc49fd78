//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var (
	hasAVX2        = cpu.X86.HasAVX2
	hasAVX512      = cpu.X86.HasAVX512F && cpu.X86.HasAVX512VNNI
	hasPopcount512 = hasAVX512 && cpu.X86.HasAVX512VPOPCNTDQ && cpu.X86.HasAVX512DQ
)

//go:noescape
func productsAVX2(out, entries, w []int16)

//go:noescape
func colourAVX2(colours []uint32, entries, ws []int16, salts []uint32, width int)

//go:noescape
func colourAVX512(colours []uint32, entries, ws []int16, salts []uint32, width int)

//go:noescape
func sumAVX2(sums []int64, entries []int16, weights []uint32)

//go:noescape
func multiplyAVX2(c, a, b *int32, rows, inner, cols int)

//go:noescape
func transposeAVX2(t, m *int32, rows, cols int)

//go:noescape
func narrowAVX2(dst *int32, pairs *int64, count int) uint64

//go:noescape
func expandAVX2(t, below *Tier, bound float64)

//go:noescape
func widenAVX2(pairs *int64, src *int32, count int)

//go:noescape
func evaluateAVX2(out []uint64, vectors, picks []int32, w Weights, dim int)

//go:noescape
func widenBytesAVX2(dst *int32, src *byte, count int)

//go:noescape
func interleaveAVX2(out, low, high []int32)

//go:noescape
func momentsAVX2(square, twos *int32, count, dim, side int)

//go:noescape
func commonBitsAVX2(out []int32, sets, set []uint64)

//go:noescape
func magnitudeAVX2(entries []int32) uint32

//go:noescape
func outsideAVX512(out *uint64, stride int, entries, ws []byte, low, span int)

//go:noescape
func outsideAVX2(out *uint64, stride int, entries, ws []byte, low, span int)

//go:noescape
func maskedCommonAVX512(words []uint64, masks *uint64, maskByte int) uint64

//go:noescape
func sharedBitsAVX2(parts *uint64, chosen []uint64, part *[4]uint64) uint64
