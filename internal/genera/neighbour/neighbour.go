package neighbour

import (
	"math/big"
	"math/rand/v2"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// MaxPrime keeps all sums of products within a word, and a random search for an
// isotropic line short.
const MaxPrime = 1 << 15

// A Quadric is a lattice modulo a prime. It lives in the Space that made it.
type Quadric struct {
	space    *zz.Space
	form     *form.Form
	n        int
	p        int64
	gram     []int64 // the primitive form modulo 2p²
	even     bool
	products []int64 // scratch
}

// Usable reports whether p is a prime at which f can have neighbours.
func Usable(f *form.Form, p int) bool {
	return 2 <= p && p <= MaxPrime && f.PrimitiveDet().Residue(int64(p)) != 0 && big.NewInt(int64(p)).ProbablyPrime(0)
}

// isNearlyUsable reports whether p divides the determinant so seldom that most lines are as good
// as at a Usable prime. Such a line lies in a hyperbolic plane that splits off at p, and the
// neighbour only changes that plane for another. In an odd lattice that may fail at 2.
func isNearlyUsable(f *form.Form, p int) bool {
	gram, power := f.Primitive(), zz.Of(int64(p)).Pow(f.Rank()/8+1)
	return (p > 2 || gram.IsEven()) && !zz.GCD(f.PrimitiveDet(), power).Equal(power) && big.NewInt(int64(p)).ProbablyPrime(0)
}

// New needs a prime that is Usable or nearly so.
func New(s *zz.Space, f *form.Form, p int) *Quadric {
	gram := f.Primitive()
	return &Quadric{s, f, f.Rank(), int64(p), residues(gram, int64(2*p*p)), gram.IsEven(), make([]int64, f.Rank())}
}

func residues(m zz.Mat, modulus int64) []int64 {
	all := make([]int64, len(m.E))
	for i, x := range m.E {
		all[i] = x.Residue(modulus)
	}
	return all
}

// apply sets image to m·v modulo p, for a symmetric m or one given by columns.
func (q *Quadric) apply(image, m, v []int64) {
	clear(image)
	for i, x := range v {
		if x != 0 {
			addMultiple(image, m[i*q.n:(i+1)*q.n], x)
		}
	}
	q.reduce(image)
}

func addMultiple(sum, v []int64, factor int64) {
	sum = sum[:len(v)]
	for i, x := range v {
		sum[i] += factor * x
	}
}

// reduce takes entries that are not negative modulo p. It spares the prime 2, which does most
// of a search, a division that would cost more than the rest of a matrix product.
func (q *Quadric) reduce(v []int64) {
	for i := range v {
		if q.p == 2 {
			v[i] &= 1
		} else {
			v[i] %= q.p
		}
	}
}

// norm returns that of v modulo 2p², for entries from 0 to p-1.
func (q *Quadric) norm(v []int64) (norm int64) {
	q.space.Tick(q.n * q.n)
	modulus := 2 * q.p * q.p
	for i, x := range v {
		if x != 0 {
			product := int64(0)
			for j, entry := range q.gram[i*q.n : (i+1)*q.n] {
				product += entry * v[j]
			}
			norm += x * (product % modulus)
		}
	}
	return norm % modulus
}

// isotropic reports whether the line through v has a neighbour.
func (q *Quadric) isotropic(v []int64) bool {
	modulus := q.p
	if modulus == 2 {
		modulus = 4
	}
	if q.norm(v)%modulus != 0 {
		return false
	}
	q.apply(q.products, q.gram, v)
	return firstNonZero(q.products, -1) >= 0
}

func firstNonZero(v []int64, except int) int {
	for i, x := range v {
		if x != 0 && i != except {
			return i
		}
	}
	return -1
}

func (q *Quadric) inverse(x int64) int64 {
	result := int64(1)
	for power := q.p - 2; power > 0; power, x = power/2, x*x%q.p {
		if power&1 == 1 {
			result = result * x % q.p
		}
	}
	return result
}

// normalize scales v so that entry i, which must not be 0, is 1.
func (q *Quadric) normalize(v []int64, i int) {
	if v[i] != 1 {
		factor := q.inverse(v[i])
		for j := range v {
			v[j] = v[j] * factor % q.p
		}
	}
}

// Neighbour returns the neighbour along an isotropic line, on the heap, or nil if
// it is in another genus. random chooses where there are two.
func (q *Quadric) Neighbour(line []int64, random *rand.Rand) *form.Form {
	s, p := q.space, q.p
	defer s.Release(s.Mark())
	v, products := append([]int64(nil), line...), make([]int64, q.n)
	q.apply(products, q.gram, v)
	// The product with basis vector i is a unit, and v/p replaces basis vector j.
	// There is such a j, since otherwise the norm of v would be a unit.
	i := firstNonZero(products, -1)
	j := firstNonZero(v, i)
	q.normalize(v, j)
	q.apply(products, q.gram, v)
	switch norm := q.norm(v); {
	case p > 2:
		v[i] -= p * (norm / p * q.inverse(2*products[i]%p) % p)
	case q.even && norm != 0 || !q.even && random.IntN(2) == 0:
		v[i] -= 2
	}
	q.normalize(products, i)
	basis := s.Mat(q.n, q.n) // times p
	for k := range q.n {
		basis.Set(k, i, zz.Of(-p*products[k]))
		basis.Set(k, k, zz.Of(p))
	}
	basis.Set(i, i, zz.Of(p*p))
	for k, x := range v {
		basis.Set(j, k, zz.Of(x))
	}
	gram := s.Gram(basis, q.form.Primitive()).Clone()
	zz.Divide(gram.E, zz.Of(p*p))
	if gram.IsEven() != q.even {
		return nil
	}
	return q.form.Rebased(gram)
}

// RandomLine returns a uniformly random isotropic line, or nil if a long search
// meets none. If there are any, they are about 1/p of all.
func (q *Quadric) RandomLine(random *rand.Rand) []int64 {
	v := make([]int64, q.n)
	for range 256 * q.p {
		for i := range v {
			v[i] = random.Int64N(q.p)
		}
		if q.isotropic(v) {
			return v
		}
	}
	return nil
}
