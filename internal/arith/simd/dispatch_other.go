//go:build !amd64 || purego

package simd

const hasAVX2, hasAVX512, hasPopcount512 = false, false, false

// The compiler removes every call of these.

func productsAVX2(_, _, _ []int16)                             {}
func colourAVX2(_ []uint32, _, _ []int16, _ []uint32, _ int)   {}
func colourAVX512(_ []uint32, _, _ []int16, _ []uint32, _ int) {}
func sumAVX2([]int64, []int16, []uint32)                       {}
func multiplyAVX2(_, _, _ *int32, _, _, _ int)                 {}
func transposeAVX2(_, _ *int32, _, _ int)                      {}
func narrowAVX2(*int32, *int64, int) uint64                    { return 0 }
func widenAVX2(*int64, *int32, int)                            {}
func expandAVX2(_, _ *Tier, _ float64)                         {}
func evaluateAVX2(_ []uint64, _, _ []int32, _ Weights, _ int)  {}
func widenBytesAVX2(*int32, *byte, int)                        {}
func interleaveAVX2(_, _, _ []int32)                           {}
func momentsAVX2(_, _ *int32, _, _, _ int)                     {}
func commonBitsAVX2(_ []int32, _, _ []uint64)                  {}
func magnitudeAVX2([]int32) uint32                             { return 0 }
func outsideAVX512(_ *uint64, _ int, _, _ []byte, _, _ int)    {}
func outsideAVX2(_ *uint64, _ int, _, _ []byte, _, _ int)      {}
func maskedCommonAVX512([]uint64, *uint64, int) uint64         { return 0 }
func sharedBitsAVX2(*uint64, []uint64, *[4]uint64) uint64      { return 0 }
