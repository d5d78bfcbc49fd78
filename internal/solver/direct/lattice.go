package direct

import (
	"sync"

	"github.com/latcat/latcat/internal/arith/scratch"
	"github.com/latcat/latcat/internal/arith/simd"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

const (
	maxRank = 12
	// maxPairs bounds the candidates, up to sign, so that a set of them is a word.
	maxPairs = 64
	// maxEntry bounds the size of an entry of the primitive Gram matrix.
	maxEntry = 1 << 30
	// maxSteps bounds the nodes of enumeration and search on one lattice, to about
	// what the general solver would take.
	maxSteps = 3000
)

// A square is an n×n matrix by rows, as the kernels take it.
type square [maxRank*maxRank + simd.Overrun]int32

type row = [maxRank]int32

// A Lattice is a small lattice with its candidates. It serves one goroutine.
type Lattice struct {
	form   *form.Form
	n      int
	steps  int // that are left
	input  square
	target [len(header{}) + maxRank + 3*maxRank*maxRank]int32

	// The values of a structure on the candidates; see structure.go. linear has a row for each form.
	bilinear []formTable
	linear   formTable
	tables   scratch.Stack[int64] // where they are

	reduction
	candidates
	search
	checker
}

var lattices = sync.Pool{New: func() any { return new(Lattice) }}

// Open returns the lattice of a form, or nil if it declines.
func Open(f *form.Form) *Lattice {
	if f.Rank() > maxRank || !f.IsPlain() {
		return nil
	}
	l, _ := lattices.Get().(*Lattice)
	l.form, l.n, l.steps = f, f.Rank(), maxSteps
	if !l.load(f.Primitive()) || !l.reduce() || !l.tabulate() {
		l.Close()
		return nil
	}
	return l
}

// Close gives back the memory. Results already returned stay valid.
func (l *Lattice) Close() {
	l.form, l.bilinear, l.linear = nil, nil, nil
	lattices.Put(l)
}

func (l *Lattice) load(g zz.Mat) bool {
	for i := range l.n {
		l.basis[i], l.dual[i] = row{}, row{}
		l.basis[i][i], l.dual[i][i] = 1, 1
		for j, x := range g.Row(i) {
			v, _ := x.Word()
			if uint64(v+maxEntry) >= 2*maxEntry {
				return false
			}
			l.gram[i][j], l.input[i*l.n+j] = int32(v), int32(v)
		}
	}
	return true
}

// flatten writes the leading n×n block of a matrix as a square.
func flatten(to *square, from *[maxRank]row, n int) {
	for i := range n {
		*(*row)(to[i*n:]) = from[i] // the next row overwrites the excess
	}
}
