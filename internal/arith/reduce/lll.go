package reduce

import (
	"math"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/zz"
)

// The δ of Lovász's condition, and the η that bounds a size-reduced coefficient.
const (
	lovasz      = 0.99
	sizeReduced = 0.51
)

// LLL reduces g as Lenstra, Lenstra and Lovász do, by the fastest of three methods
// that succeeds. No vector crosses the barrier: the first `barrier` vectors keep their
// span, and they and the projection away from them come out reduced.
func LLL(s *zz.Space, g, basis zz.Mat, barrier int) {
	done := g.Rows == 1
	if !done && g.Rows <= smallRank && g.MaxDiagonalBits() <= smallBits {
		done = smallLLL(s, &g, &basis, barrier)
	}
	if !done {
		done = floatLLL(s, g, basis, barrier)
	}
	if !done {
		ExactLLL(s, g, basis, barrier)
	}
}

// l2 is the state of Nguyen and Stehlé's L² algorithm: the Gram matrix is
// exact, and each row of the factorisation is recomputed from it when needed.
type l2 struct {
	space       *zz.Space
	gram, basis zz.Mat
	shift       int       // all products are divided by 2^shift, so that the longest and 1 both fit a float64
	mu          []float64 // by rows
	r           []float64 // Gram-Schmidt norms
	row         []float64 // μ·r for the current vector
	steps       []step
	projected   []float64 // its norm away from each number of first vectors
	shadow      *shadow   // nil below shadowRank. It must be told of every change to gram and basis.
}

// newL2 returns the state for a Gram matrix of at most 2·FloatBits, with nothing reduced.
func newL2(s *zz.Space, g, basis zz.Mat) l2 {
	n := g.Rows
	floats := s.Floats.Take(n*n + 3*n)
	l := l2{space: s, gram: g, basis: basis, shift: max(0, g.MaxDiagonalBits()-enum.FloatBits)}
	l.mu, l.r, l.row, l.projected = floats[:n*n], floats[n*n:][:n], floats[n*n+n:][:n], floats[n*n+2*n:][:n]
	if n >= shadowRank {
		l.shadow = newShadow(g, basis)
	}
	return l
}

// floatLLL is L². It reports false if a float64 had too little range or precision.
// g and basis are a valid pair either way.
func floatLLL(s *zz.Space, g, basis zz.Mat, barrier int) bool {
	bits := g.MaxDiagonalBits()
	if bits > 2*enum.FloatBits {
		return false
	}
	defer s.Floats.Release(s.Floats.Mark())
	l := newL2(s, g, basis)
	return l.reduce(0, g.Rows, barrier, bits)
}

// reduce extends the reduced and factored vectors from the first `from` to the first `end`,
// whose norms have at most so many bits. It reports false as floatLLL does.
func (l *l2) reduce(from, end, barrier, bits int) bool {
	g, n, projected := l.gram, l.gram.Rows, l.projected
	if from == 0 {
		l.r[0] = g.E[0].Float(l.shift)
	}
	// Each swap shrinks the potential by 1%, which bounds the steps of a sound run.
	for k, steps := max(1, from), 100*n*n*(bits+1); k < end; steps-- {
		if steps < 0 {
			return false
		}
		converged := l.sizeReduce(k)
		if !converged {
			return false
		}
		mu := l.mu[k*n:][:k]
		projected[0] = g.At(k, k).Float(l.shift)
		for j, m := range mu {
			projected[j+1] = projected[j] - m*l.row[j]
		}
		to := k
		for to > 0 && to != barrier && lovasz*l.r[to-1] > projected[to-1] {
			g.SwapBasis(to-1, to)
			l.basis.SwapRows(to-1, to)
			to--
		}
		if !(projected[to] > 0) {
			return false
		}
		if to < k {
			copy(l.mu[to*n:], mu[:to])
			l.shadow.moveDown(k, to)
		}
		l.r[to], k = projected[to], to+1
	}
	return true
}

// dot returns the product of a with the start of b. Four sums run side by side, since each
// addition has to wait for the last.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// sizeReduce makes the Gram-Schmidt coefficients of vector k small, about 50
// bits a pass, and leaves them in row k of mu. It reports false if they do not converge.
func (l *l2) sizeReduce(k int) bool {
	n := l.gram.Rows
	mu, row, entries := l.mu[k*n:][:k], l.row[:k], l.gram.Row(k)
	for range 4 + enum.FloatBits/10 {
		l.space.Tick(k * n * entries[k].Cost())
		for j := range mu {
			product := entries[j].Float(l.shift) - dot(l.mu[j*n:][:j], row)
			row[j], mu[j] = product, product/l.r[j]
		}
		steps := l.steps[:0]
		for j := k - 1; j >= 0; j-- {
			if math.Abs(mu[j]) <= sizeReduced {
				continue
			}
			q := math.RoundToEven(mu[j])
			if !(math.Abs(q) < math.MaxFloat64) {
				return false
			}
			for i, m := range l.mu[j*n:][:j] {
				mu[i] -= q * m
			}
			factor := zz.FromFloat(-q)
			steps = append(steps, step{j, factor})
		}
		l.steps = steps
		if len(steps) == 0 {
			return true
		}
		l.add(k, steps)
	}
	return false
}

// A step adds a multiple of an earlier vector.
type step struct {
	vector int
	factor zz.Int
}

// add takes steps on vector k. Its column of the Gram matrix is written once, at the end.
func (l *l2) add(k int, steps []step) {
	row := l.gram.Row(k)
	isAdded := l.shadow.add(l.gram, l.basis, k, steps)
	if !isAdded {
		for _, s := range steps {
			zz.AddMul(row, l.gram.Row(s.vector), s.factor)
			zz.AddMul(l.basis.Row(k), l.basis.Row(s.vector), s.factor)
		}
	}
	// So far row[k] is the product of the new vector with the old.
	for _, s := range steps {
		zz.AddMul(row[k:k+1], row[s.vector:], s.factor)
	}
	for i, x := range row {
		l.gram.Set(i, k, x)
	}
	l.shadow.refresh(l.gram, l.basis, k, k+1)
}
