package shell

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/solver/rules"
)

// MostNorm is the greatest norm of a shell.
const MostNorm = 127

// A Shell is the lines of one norm in a lattice.
type Shell struct {
	rules      *rules.Rules
	rank, norm int
	isMinimal  bool
	lines      int
	table      simd.Bytes
	// A vector of each line, and its products with the basis, modulo 256.
	vectors, duals []byte
	isSmall        bool // every entry of duals is below 64 in size
	// oddAt has, for each coordinate, the bit set of the lines that are odd in it.
	oddAt []uint64

	adjacency []uint64 // of all lines, once it is needed
	workers   []*worker
	finer     *worker
}

// New returns the shell of some vectors, one of each ± pair, that all have the given norm
// in gram. isMinimal says that they are all the minimal vectors.
func New(s *zz.Space, r *rules.Rules, gram zz.Mat, norm int, isMinimal bool, lines int, at func(line int) []int32) *Shell {
	defer s.Release(s.Mark())
	n := gram.Rows
	s.Reserve(3 * (n + 3) * lines)
	h := &Shell{rules: r, rank: n, norm: norm, isMinimal: isMinimal, lines: lines, table: simd.NewBytes(lines, n), isSmall: true}
	width := h.table.Width
	h.vectors, h.duals = make([]byte, width*lines), make([]byte, width*(lines+simd.Queries))
	words := (lines + 63) / 64
	h.oddAt = make([]uint64, n*words)
	form, x, dual := s.Coords.Take(n*n+simd.Overrun), s.Coords.Take(n+simd.Overrun), s.Coords.Take(n+simd.Overrun)
	for i, entry := range gram.E {
		form[i] = int32(entry.Low())
	}
	for line := range lines {
		s.Tick(n * n / 4)
		copy(x, at(line))
		simd.Multiply(dual, x, form, 1, n, n)
		for j := range n {
			h.vectors[line*width+j], h.duals[line*width+j] = byte(x[j]), byte(dual[j])
			h.oddAt[j*words+line/64] |= uint64(x[j]&1) << (line % 64)
			h.isSmall = h.isSmall && byte(dual[j]+63) < 127
		}
		h.table.Put(line, h.vectors[line*width:])
	}
	return h
}

// Cost estimates the nanoseconds that the invariants of all of so many lines take. It
// steers effort, and never an answer.
func Cost(r *rules.Rules, lines int) int64 {
	n := int64(lines)
	if lines <= r.GlobalLines {
		return n * n * (n/256 + 4) / 2
	}
	return n * (n/4 + 80000)
}

// leastProduct returns the least size of a product whose square is above so many times
// the mean square, which is norm²/rank in a design. It is at most half the norm, which no
// product of two minimal vectors exceeds.
func (h *Shell) leastProduct(times int) int {
	least := 1
	for least < h.norm/2 && least*least*h.rank <= times*h.norm*h.norm {
		least++
	}
	return least
}

// smallerThan returns the window of the products whose size is below a bound.
func smallerThan(bound int) simd.Window {
	return simd.Window{Low: byte(1 - bound), Span: byte(2*bound - 2)}
}

// batch is how many lines a thread takes at a time.
const batch = 16 * simd.Queries

// Invariants returns a hash for each of some lines, that isometries preserve.
func (h *Shell) Invariants(meter *budget.Meter, lines []int32) []uint64 {
	isGlobal := h.lines <= h.rules.GlobalLines
	if isGlobal && h.adjacency == nil {
		h.joinAll(meter)
	}
	if h.workers == nil {
		h.workers = make([]*worker, meter.Jobs())
	}
	hashes := make([]uint64, len(lines))
	meter.Parallel((len(lines)+batch-1)/batch, func(fork *budget.Meter, thread, task int) {
		if h.workers[thread] == nil {
			h.workers[thread] = &worker{Shell: h}
		}
		from, to := task*batch, min((task+1)*batch, len(lines))
		if isGlobal {
			h.workers[thread].squareRows(fork, hashes[from:to], lines[from:to])
		} else {
			h.workers[thread].localTriangles(fork, hashes[from:to], lines[from:to])
		}
	})
	return hashes
}

// joinAll makes the adjacency matrix of all lines.
func (h *Shell) joinAll(meter *budget.Meter) {
	stride, words := simd.SetWords(h.lines), (h.lines+63)/64
	meter.Reserve(8 * stride * h.lines)
	h.adjacency = make([]uint64, stride*(h.lines+simd.Queries))
	window := smallerThan(h.leastProduct(1))
	for line := 0; line < h.lines; line += simd.Queries { // the table is zero past the last line
		meter.Tick(h.lines)
		h.table.Outside(h.adjacency[line*stride:], stride, words, h.duals[line*h.table.Width:], window, h.isSmall)
	}
}

// A worker is the memory of one thread.
type worker struct {
	*Shell
	common []int32

	near        []uint64 // for each query, the lines near it
	queries     []byte
	local       simd.Bytes // the neighbours of one vector
	localDuals  []byte
	graph, room []uint64
	negative    []byte

	members   []int // the lines in the local table
	negatives []int // the places there whose sign must change
}

// squareRows hashes the rows of the square of the adjacency matrix.
func (w *worker) squareRows(meter *budget.Meter, hashes []uint64, lines []int32) {
	if w.common == nil {
		w.common = make([]int32, w.lines)
	}
	stride := simd.SetWords(w.lines)
	for i, line := range lines {
		meter.Tick(w.lines * stride / 4)
		row, sum := w.adjacency[int(line)*stride:][:stride], uint64(0)
		simd.CommonBits(w.common, w.adjacency, row)
		for other, count := range w.common {
			term := (uint64(count)<<1 | row[other/64]>>(other%64)&1) * 0x9e3779b97f4a7c15
			sum += (term ^ term>>29) * 0xd6e8feb86659fd93
		}
		hashes[i] = sum
	}
}

// needLocal makes room for the neighbours of a vector, the first time.
func (w *worker) needLocal(meter *budget.Meter) {
	if w.near != nil {
		return
	}
	width, words, most := w.table.Width, (w.lines+63)/64, w.rules.MostNeighbours
	stride := most/64 + 1
	meter.Reserve(2*8*64*stride*stride + 2*width*most + w.lines)
	w.near, w.queries, w.negative = make([]uint64, simd.Queries*words), make([]byte, simd.Queries*width), make([]byte, width)
	w.local, w.localDuals = simd.NewBytes(most+1, width), make([]byte, (most+1+simd.Queries)*width)
	w.graph, w.room = make([]uint64, (most+simd.Queries)*stride), make([]uint64, 64*stride*stride)
}

// localTriangles hashes the number of neighbours of each line, and of triangles among them.
func (w *worker) localTriangles(meter *budget.Meter, hashes []uint64, lines []int32) {
	w.needLocal(meter)
	width, words := w.table.Width, (w.lines+63)/64
	least := w.leastProduct(4)
	for i, line := range lines {
		if i%simd.Queries == 0 {
			for q, next := range lines[i:min(i+simd.Queries, len(lines))] {
				copy(w.queries[q*width:], w.duals[int(next)*width:][:width])
			}
			w.table.Outside(w.near, words, words, w.queries, smallerThan(least), w.isSmall)
		}
		degree, count, isHalved := w.neighbours(meter, line, w.near[i%simd.Queries*words:][:words])
		hashes[i] = zz.Mix(6, uint64(degree))
		if count >= 0 {
			hashes[i] = zz.Mix(hashes[i], w.triangles(count, least, isHalved))
		}
	}
}

// neighbours returns the degree of a line, given the lines near it, and fills the local table.
// count is how many it took, or -1 if they are too many.
func (w *worker) neighbours(meter *budget.Meter, line int32, near []uint64) (degree, count int, isHalved bool) {
	degree = -1 // the line is near itself
	for _, word := range near {
		degree += bits.OnesCount64(word)
	}
	meter.Tick(w.lines / 4)
	// Half a neighbourhood says it all if w ↦ v-w pairs its members off.
	isHalved = w.isMinimal && 2*w.leastProduct(4) == w.norm
	if most := w.rules.MostNeighbours; degree > most && (!isHalved || degree > 2*most) {
		return degree, -1, isHalved
	}
	meter.Tick(degree * degree / 8)
	return degree, w.gather(int(line), near, isHalved), isHalved
}

// gather copies the neighbours of a line to the local table, each with the sign that
// makes its product positive, and returns how many it took. It uses near up.
func (w *worker) gather(line int, near []uint64, isHalved bool) int {
	width := w.table.Width
	near[line/64] &^= 1 << (line % 64)
	if isHalved {
		// The lines of u and v-u differ by v modulo 2, and a minimal vector has an odd
		// coordinate, so just one of the two is even there.
		odd := slices.IndexFunc(w.vectors[line*width:][:width], func(c byte) bool { return c&1 == 1 })
		for k := range near {
			near[k] &^= w.oddAt[odd*len(near)+k]
		}
	}
	w.members = simd.AppendBits(w.members[:0], near)
	for i, other := range w.members {
		w.local.Put(i, w.vectors[other*width:])
		copy(w.localDuals[i*width:], w.duals[other*width:][:width])
	}
	// The graph's memory is free until the triangles are counted.
	words := len(w.members)/64 + 1
	w.local.Outside(w.graph, words, words, w.duals[line*width:], simd.Window{Low: 0, Span: 127}, w.isSmall)
	w.negatives = simd.AppendBits(w.negatives[:0], w.graph[:words])
	for _, i := range w.negatives {
		if i < len(w.members) {
			negate(w.negative, w.vectors[w.members[i]*width:])
			w.local.Put(i, w.negative)
			negate(w.localDuals[i*width:][:width], w.localDuals[i*width:])
		}
	}
	return len(w.members)
}

// negate sets each byte of to, whose length is a multiple of 4, to minus that of from.
func negate(to, from []byte) {
	const signs = 0x80808080 // kept apart, so that no byte borrows from the next
	for j := 0; j < len(to); j += 4 {
		x := binary.LittleEndian.Uint32(from[j:])
		binary.LittleEndian.PutUint32(to[j:], (signs-x&^signs)^(signs&^x))
	}
}

// unjoined returns the window of the products of two members of the local table that are not
// joined. They are joined if they are neighbours, or in half a neighbourhood if one is a
// neighbour of the other's partner.
func unjoined(least int, isHalved bool) simd.Window {
	if isHalved {
		return simd.Window{Low: 1, Span: byte(least - 2)}
	}
	return simd.Window{Low: 128, Span: byte(127 + least)} // the products below least
}

// triangles counts those among the local table.
func (w *worker) triangles(count, least int, isHalved bool) uint64 {
	window := unjoined(least, isHalved)
	if isHalved && least < 2 {
		return 0
	}
	stride := w.rules.MostNeighbours/64 + 1
	for i := 0; i < count; i += simd.Queries {
		w.local.Outside(w.graph[i*stride:], stride, i/64+1, w.localDuals[i*w.local.Width:], window, w.isSmall)
	}
	for i := range count {
		w.graph[i*stride+i/64] &= 1<<(i%64) - 1
	}
	return simd.Triangles(w.graph, stride, count, w.room)
}
