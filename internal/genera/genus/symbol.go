package genus

import (
	"cmp"
	"math/big"
	"regexp"
	"strconv"
	"sync"

	"github.com/latcat/latcat/internal/arith/factor"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// A Genus is a form at 2 and at each prime of its determinant. It owns its memory.
type Genus struct {
	rank          int
	det, num, den zz.Int
	locals        []local // that for 2 is first
}

// Primes returns 2 and the primes of the primitive determinant.
func Primes(s *zz.Space, f *form.Form) []zz.Int {
	defer s.Release(s.Mark())
	primes, det := []zz.Int{zz.Of(2)}, f.PrimitiveDet()
	if det.BitLen() < 48 {
		return factor.Primes(&s.Meter, primes, det)
	}
	// These have the same primes, and are far smaller if those are repeated.
	for _, divisor := range s.ElementaryDivisors(f.Primitive(), det) {
		primes = factor.Primes(&s.Meter, primes, divisor)
	}
	return primes
}

// Of returns the genus of f, given its Primes.
func Of(s *zz.Space, f *form.Form, primes []zz.Int) *Genus {
	g := &Genus{rank: f.Rank(), det: f.PrimitiveDet(), locals: make([]local, len(primes))}
	g.num, g.den = f.Scale()
	for i, p := range primes {
		g.locals[i] = jordan(s, f.Primitive(), g.det, p, digits(p))
	}
	return g
}

// Symbol returns a string that is equal exactly for forms of one genus, such as
// II_4(1^-2,2^-2) or I_3([1^+2,2^+1]_3)*-1/2. docs/genus.md explains it.
func (g *Genus) Symbol() string {
	text := []byte("II_")
	if g.locals[0].parts[0].odd {
		text = text[1:]
	}
	text = strconv.AppendInt(text, int64(g.rank), 10)
	// What is left out follows from the determinant and the oddity formula.
	start := len(text)
	if len(g.locals[0].parts) > 1 {
		text = g.locals[0].walked().appendDyadic(text)
	}
	for _, l := range g.locals[1:] {
		for k := 1; k < len(l.parts); k++ {
			if l.parts[k].rank > 0 {
				text = l.appendPart(append(text, ','), k)
			}
		}
	}
	if len(text) > start {
		text[start] = '('
		text = append(text, ')')
	}
	if !g.num.Is(1) || !g.den.Is(1) {
		text = append(append(text, '*'), zz.Ratio(g.num, g.den).RatString()...)
	}
	return string(text)
}

func (l local) appendPart(text []byte, k int) []byte {
	sign := "^+"
	if l.parts[k].minus {
		sign = "^-"
	}
	return strconv.AppendInt(append(l.p.Pow(k).Append(text), sign...), int64(l.parts[k].rank), 10)
}

var scaleAndRank = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\d+)\^[-+](\d+)`) })

// MayHave reports whether f has the determinant that a symbol implies. If it has,
// its primes are in the symbol, and so were within someone's reach.
func MayHave(f *form.Form, symbol string) bool {
	det := f.PrimitiveDet()
	for _, part := range scaleAndRank().FindAllStringSubmatch(symbol, -1) {
		scale, _ := zz.Parse(part[1])
		rank, err := strconv.Atoi(part[2])
		for i := 0; i < rank && !scale.Is(1); i++ {
			if err != nil || scale.IsZero() || !scale.Divides(det) {
				return false
			}
			det = det.Quo(scale)
		}
	}
	return det.Is(1)
}

// DetOf returns the determinant of the forms that have a symbol, in either case. It
// reports false if the text is no symbol, or the determinant is huge.
func DetOf(symbol string) (*big.Rat, bool) {
	const mostBits = 1 << 16
	parts := regexp.MustCompile(`^(?i)II?_(\d{1,3})(\(.+\))?(?:\*(-?\d+(?:/\d+)?))?$`).FindStringSubmatch(symbol)
	if parts == nil {
		return nil, false
	}
	det := zz.One
	for _, part := range scaleAndRank().FindAllStringSubmatch(parts[2], -1) {
		scale, _ := zz.Parse(part[1])
		rank, err := strconv.Atoi(part[2])
		if err != nil || rank > form.MaxRank || det.BitLen()+rank*scale.BitLen() > mostBits {
			return nil, false
		}
		det = det.Mul(scale.Pow(rank))
	}
	rank, _ := strconv.Atoi(parts[1])
	scale, ok := new(big.Rat).SetString(cmp.Or(parts[3], "1"))
	if !ok || rank*len(parts[3]) > mostBits {
		return nil, false
	}
	return zz.Ratio(det.Mul(zz.FromBig(scale.Num()).Pow(rank)), zz.FromBig(scale.Denom()).Pow(rank)), true
}
