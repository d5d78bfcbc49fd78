package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOutsideAgreesWithPlainProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for dim := 1; dim < 70; dim += 3 {
		const count, stride = 128, 3
		table, window := NewBytes(count, dim), Window{byte(random.Uint32()), byte(random.Uint32())}
		ws, want := make([]byte, Queries*table.Width), make([]uint64, Queries*stride)
		for i := range ws {
			ws[i] = byte(random.IntN(127) - 63)
		}
		for i := range count {
			x := make([]byte, table.Width)
			for j := range x {
				x[j] = byte(random.Uint32())
			}
			table.Put(i, x)
			for q := range Queries {
				product := byte(0)
				for j, c := range x {
					product += c * ws[q*table.Width+j]
				}
				if product-window.Low > window.Span {
					want[q*stride+i/64] |= 1 << (i % 64)
				}
			}
		}
		got, portable, narrower := make([]uint64, len(want)), make([]uint64, len(want)), slices.Clone(want)
		table.Outside(got, stride, count/64, ws, window, true)
		outsidePortable(portable, stride, table.Entries, ws, window)
		if hasAVX2 {
			clear(narrower)
			outsideAVX2(&narrower[0], stride, table.Entries, ws, int(window.Low), int(window.Span))
		}
		if !slices.Equal(got, want) || !slices.Equal(portable, want) || !slices.Equal(narrower, want) {
			t.Fatalf("dimension %d: %x, %x and %x, want %x", dim, got, portable, narrower, want)
		}
	}
}

func TestTrianglesAgreeWithTriples(t *testing.T) {
	random, sizes := rand.New(rand.NewPCG(1, 1)), []int{640, 513, 512, 300, 257, 256, 129, 65, 64, 63, 3, 1}
	for vertices := 255; vertices >= 0; vertices -= 17 {
		sizes = append(sizes, vertices)
	}
	for _, vertices := range sizes {
		stride := max(4, (vertices+63)/64)                                 // 4 is the least that the AVX2 kernel takes
		room := slices.Repeat([]uint64{random.Uint64()}, 64*stride*stride) // no kernel may count on zeros
		rows, want := make([]uint64, stride*vertices), uint64(0)
		edge := func(i, j int) uint64 { return rows[i*stride+j/64] >> (j % 64) & 1 }
		for i := range vertices {
			for k := i/64 + 1; k < stride; k++ {
				rows[i*stride+k] = random.Uint64() // past the end of the row
			}
			for j := range i {
				rows[i*stride+j/64] |= random.Uint64N(2) << (j % 64)
				for k := range j {
					want += edge(i, j) & edge(i, k) & edge(j, k)
				}
			}
		}
		if got, portable := Triangles(rows, stride, vertices, room), trianglesPortable(rows, stride, vertices); got != want || portable != want {
			t.Fatalf("%d vertices: %d and %d, want %d", vertices, got, portable, want)
		}
		if hasAVX2 && trianglesAVX2(rows, stride, vertices, room) != want {
			t.Fatalf("%d vertices: the AVX2 kernel does not count %d", vertices, want)
		}
	}
}
