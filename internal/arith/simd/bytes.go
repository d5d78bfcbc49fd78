package simd

import "math/bits"

// Queries is how many vectors [Bytes.Outside] takes at once.
const Queries = 4

// Bytes holds vectors modulo 256, in blocks of 16. Within a block, entries 4k to 4k+3 of
// all its vectors lie together. Unused places may hold anything.
type Bytes struct {
	Width   int // of a vector: a multiple of 4
	Entries []byte
}

// NewBytes returns a table with room for count vectors of dim entries.
func NewBytes(count, dim int) Bytes {
	width := (dim + 3) &^ 3
	return Bytes{width, make([]byte, width*((count+63)&^63))}
}

// Put stores vector i, which has Width entries.
func (t Bytes) Put(i int, x []byte) {
	block := t.Entries[(i&^15)*t.Width+4*(i&15):]
	for k := 0; k < t.Width; k += 4 {
		*(*[4]byte)(block[16*k:]) = [4]byte(x[k:])
	}
}

// A Window is the residues from Low to Low+Span, modulo 256.
type Window struct{ Low, Span byte }

// Outside multiplies the first 64·words vectors by each of Queries others, laid end to end
// in ws. It sets bit i of the row at out[q·stride] if product i of query q is outside the
// window. isSmall promises that each entry of ws is a signed byte of size below 64.
func (t Bytes) Outside(out []uint64, stride, words int, ws []byte, window Window, isSmall bool) {
	entries, ws := t.Entries[:64*words*t.Width], ws[:Queries*t.Width]
	_ = out[(Queries-1)*stride+words-1]
	switch {
	case hasAVX512:
		outsideAVX512(&out[0], stride, entries, ws, int(window.Low), int(window.Span))
	case hasAVX2 && isSmall: // so that no sum of two products saturates
		outsideAVX2(&out[0], stride, entries, ws, int(window.Low), int(window.Span))
	default:
		outsidePortable(out, stride, entries, ws, window)
	}
}

func outsidePortable(out []uint64, stride int, entries, ws []byte, window Window) {
	width := len(ws) / Queries
	for q := range Queries {
		w, row := ws[q*width:][:width], out[q*stride:][:len(entries)/width/64]
		clear(row)
		for first := 0; first < 64*len(row); first += 16 {
			var products [16]byte
			for k := 0; k < width; k += 4 {
				quad, block := [4]byte(w[k:]), (*[64]byte)(entries[first*width+16*k:])
				for lane := range products {
					products[lane] += quad[0]*block[4*lane] + quad[1]*block[4*lane+1] + quad[2]*block[4*lane+2] + quad[3]*block[4*lane+3]
				}
			}
			for lane, product := range products {
				if product-window.Low > window.Span {
					row[first/64] |= 1 << (first%64 + lane)
				}
			}
		}
	}
}

// Triangles counts the triangles of a graph. Row i, at rows[i·stride], has a bit for each
// neighbour j < i and no other, and ends with word i/64. room has 64·stride² words.
func Triangles(rows []uint64, stride, vertices int, room []uint64) uint64 {
	switch {
	case hasPopcount512:
		return trianglesAVX512(rows, stride, vertices, room)
	case hasAVX2 && stride >= 4: // so that room holds four words of each row
		return trianglesAVX2(rows, stride, vertices, room)
	}
	return trianglesPortable(rows, stride, vertices)
}

// trianglesAVX512 lays word k of every row side by side, so that a register holds it for eight rows.
func trianglesAVX512(rows []uint64, stride, vertices int, room []uint64) (count uint64) {
	height, words := 64*stride, (vertices+63)/64
	for k := range words {
		column := room[k*height:][:height]
		for i := 64 * k; i < vertices; i++ {
			column[i] = rows[i*stride+k]
		}
	}
	for first := 0; first < vertices; first += 8 {
		for k := 0; k <= first/64; k++ {
			count += maskedCommonAVX512(room[k*height+first:][:vertices-first], &room[first/64*height+first], first/8%8)
		}
	}
	return count
}

// trianglesAVX2 counts the triangles by their least vertex, 256 of those at a time. It copies
// that part of each row to room, filled up with zeros, so that a register holds it.
func trianglesAVX2(rows []uint64, stride, vertices int, room []uint64) (count uint64) {
	for first := 0; first < vertices; first += 256 {
		for i := first; i < vertices; i++ {
			row, part := rows[i*stride:][first/64:i/64+1], (*[4]uint64)(room[4*(i-first):])
			*part = [4]uint64{}
			copy(part[:], row)
			count += sharedBitsAVX2(&room[0], row, part)
		}
	}
	return count
}

func trianglesPortable(rows []uint64, stride, vertices int) (count uint64) {
	for i := range vertices {
		row := rows[i*stride:][:i/64+1]
		for k, word := range row {
			for ; word != 0; word &= word - 1 {
				for l, other := range rows[(64*k+bits.TrailingZeros64(word))*stride:][:k+1] {
					count += uint64(bits.OnesCount64(other & row[l]))
				}
			}
		}
	}
	return count
}

// AppendBits appends the members of a bit set, in ascending order.
func AppendBits[T int | int32](members []T, set []uint64) []T {
	for k, word := range set {
		for ; word != 0; word &= word - 1 {
			members = append(members, T(64*k+bits.TrailingZeros64(word)))
		}
	}
	return members
}
