// Package simd takes inner products, modulo a prime, of one vector with many.
//
// The kernels exist twice: in AVX2 assembly, chosen at run time, and in plain
// Go, which the build tag purego selects everywhere. They agree bit for bit.
package simd
