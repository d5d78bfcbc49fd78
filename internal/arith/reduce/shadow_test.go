package reduce

import (
	"math/rand/v2"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
)

// The products, and apart from them the coordinates, lie on either side of what a word holds.
func TestTheShadowChangesNoBasis(t *testing.T) {
	const n = 30
	var s zz.Space
	for seed := range uint64(24) {
		random, g, basis := rand.New(rand.NewPCG(seed, 0)), s.Identity(n), s.Identity(n)
		for range 10 * n {
			i := random.IntN(n)
			g.AddBasis(i, (i+1+random.IntN(n-1))%n, zz.Of(2*random.Int64N(2)-1))
		}
		zz.Scale(g.E, zz.Of(1<<(seed%4*9)))
		zz.Scale(basis.E, zz.Of(3).Pow(int(seed/4*9)))
		plain, fast := newL2(&s, s.Copy(g), s.Copy(basis)), newL2(&s, g, basis)
		fast.shadow = newShadow(g, basis)
		bits := g.MaxDiagonalBits()
		for _, l := range []*l2{&plain, &fast} {
			isSound := l.reduce(0, n, 0, bits)
			Insert(l.gram, l.basis, 5, []int32{2, -3, 1, 4})
			l.shadow.refresh(l.gram, l.basis, 5, 9)
			isSoundAgain := l.reduce(5, n, 0, bits)
			if !isSound || !isSoundAgain {
				t.Fatalf("seed %d: no reduction", seed)
			}
		}
		if !g.Equal(plain.gram) || !basis.Equal(plain.basis) {
			t.Errorf("seed %d: the bases differ", seed)
		}
	}
}
