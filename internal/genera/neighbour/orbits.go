package neighbour

import (
	"github.com/latcat/latcat/internal/form"
)

// maxListed is the most vectors modulo p for which orbits are listed. A list
// never repeats an orbit, but takes time and memory in proportion to pⁿ.
const maxListed = 1 << 14

// vectorCount returns pⁿ, or 0 if that is above maxListed.
func vectorCount(n, p int) int {
	count := 1
	for range n {
		count *= p
		if count > maxListed {
			return 0
		}
	}
	return count
}

// orbits returns one isotropic line from each orbit of a group of automorphisms,
// which act on columns. Lines in one orbit have isometric neighbours.
func (q *Quadric) orbits(generators []form.Matrix) (lines [][]int64) {
	maps := q.modularMaps(generators)
	seen, v, image := make([]bool, vectorCount(q.n, int(q.p))), make([]int64, q.n), make([]int64, q.n)
	for start := 1; start < len(seen); start++ {
		q.decode(v, start)
		if seen[start] || v[firstNonZero(v, -1)] != 1 || !q.isotropic(v) {
			continue
		}
		lines, seen[start] = append(lines, append([]int64(nil), v...)), true
		for orbit := []int{start}; len(orbit) > 0; orbit = orbit[1:] {
			q.space.Tick(len(maps) * q.n * q.n)
			q.decode(v, orbit[0])
			for _, m := range maps {
				q.apply(image, m, v)
				if code := q.encode(image); !seen[code] {
					seen[code], orbit = true, append(orbit, code)
				}
			}
		}
	}
	return lines
}

// encode numbers the line through v, which it normalizes.
func (q *Quadric) encode(v []int64) (code int) {
	q.normalize(v, firstNonZero(v, -1))
	for i := q.n - 1; i >= 0; i-- {
		code = code*int(q.p) + int(v[i])
	}
	return code
}

func (q *Quadric) decode(v []int64, code int) {
	for i := range v {
		v[i], code = int64(code)%q.p, code/int(q.p)
	}
}
