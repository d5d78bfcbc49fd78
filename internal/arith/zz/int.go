package zz

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// wordLimit bounds the size of a word value, so that a sum of two cannot wrap.
const wordLimit = 1 << 62

// An Int is an immutable integer of any size. The zero value is 0.
//
// If its size is below wordLimit it is v. Otherwise it is big, and v is the
// extreme word of its sign, so that a range check on v alone selects a fast path.
type Int struct {
	v   int64
	big *big.Int
}

// One is the integer 1.
var One = Int{v: 1}

// Of returns v as an Int.
func Of(v int64) Int {
	if isWord(v) {
		return Int{v: v}
	}
	return wide(v)
}

func wide(v int64) Int { return adopt(big.NewInt(v)) }

func isWord(v int64) bool { return uint64(v+(wordLimit-1)) < 2*wordLimit-1 }

// isHalf reports whether a product of two such values is well inside a word.
func isHalf(v int64) bool { return uint64(v+1<<30) < 1<<31 }

// magnitude has at least the bits of |v|-1, without a branch.
func magnitude(v int64) uint64 { return uint64(v ^ v>>63) }

// FromBig returns the value of b.
func FromBig(b *big.Int) Int {
	if b.IsInt64() {
		return Of(b.Int64())
	}
	return adopt(new(big.Int).Set(b))
}

// adopt is FromBig for a value that nobody will change.
func adopt(b *big.Int) Int {
	if b.IsInt64() && isWord(b.Int64()) {
		return Int{v: b.Int64()}
	}
	return Int{v: int64(b.Sign()) * math.MaxInt64, big: b}
}

// Parse reads a decimal integer.
func Parse(text string) (Int, bool) {
	if len(text) > shortDigits {
		return parseHalves(text)
	}
	b, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return Int{}, false
	}
	return adopt(b), true
}

// shortDigits is the length up to which the quadratic time of big.Int.SetString does not matter.
const shortDigits = 4000

// parseHalves is Parse in the time of a few multiplications.
func parseHalves(text string) (Int, bool) {
	half := len(text) / 2
	high, isHigh := Parse(text[:half])
	low, isLow := Parse(text[half:])
	if !isHigh || !isLow || text[half] == '-' || text[half] == '+' {
		return Int{}, false
	}
	if text[0] == '-' {
		low = low.Neg()
	}
	return high.Mul(Of(10).Pow(len(text) - half)).Add(low), true
}

// view returns a as a big.Int that must not be changed.
func (a Int) view() *big.Int {
	if a.big != nil {
		return a.big
	}
	return big.NewInt(a.v)
}

// Big returns a as a new big.Int.
func (a Int) Big() *big.Int {
	if a.big != nil {
		return new(big.Int).Set(a.big)
	}
	return big.NewInt(a.v)
}

// Ratio returns a/b as a new big.Rat.
func Ratio(a, b Int) *big.Rat {
	if b.Is(1) && a.big == nil {
		return new(big.Rat).SetInt64(a.v)
	}
	return new(big.Rat).SetFrac(a.view(), b.view())
}

// Word returns a and true if a is small enough to be held in a word.
func (a Int) Word() (int64, bool) { return a.v, a.big == nil }

// Is reports whether a is the small constant v.
func (a Int) Is(v int64) bool { return a.v == v }

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.v == 0 }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int { return cmp.Compare(a.v, 0) }

// Cmp compares a with b.
func (a Int) Cmp(b Int) int {
	if a.big != nil && b.big != nil {
		return a.big.Cmp(b.big)
	}
	return cmp.Compare(a.v, b.v)
}

// Equal reports whether a and b are the same integer.
func (a Int) Equal(b Int) bool { return a.v == b.v && (a.big == nil || a.big.Cmp(b.big) == 0) }

// BitLen returns the length of |a| in bits.
func (a Int) BitLen() int {
	if a.big != nil {
		return a.big.BitLen()
	}
	return bits.Len64(uint64(max(a.v, -a.v)))
}

// Cost estimates the nanoseconds that one operation on a value like a takes.
func (a Int) Cost() int {
	if a.big == nil {
		return 4
	}
	words := len(a.big.Bits())
	return 100 + words*words
}

// Low returns a modulo 2^64.
func (a Int) Low() uint64 {
	if a.big == nil {
		return uint64(a.v)
	}
	return new(big.Int).And(a.big, new(big.Int).SetUint64(math.MaxUint64)).Uint64()
}

// Residue returns a modulo m, in [0, m).
func (a Int) Residue(m int64) int64 {
	if a.big != nil {
		return new(big.Int).Mod(a.big, big.NewInt(m)).Int64()
	}
	r := a.v % m
	return r + r>>63&m
}

// Float returns a/2^shift, with a relative error of at most 2^-52 unless it
// leaves the range of a float64.
func (a Int) Float(shift int) float64 {
	if a.big == nil && shift == 0 {
		return float64(a.v)
	}
	return a.scaledFloat(shift)
}

func (a Int) scaledFloat(shift int) float64 {
	if a.big == nil {
		return math.Ldexp(float64(a.v), -shift)
	}
	dropped := a.big.BitLen() - 62
	return math.Ldexp(float64(new(big.Int).Rsh(a.big, uint(dropped)).Int64()), dropped-shift)
}

// Log2 returns the logarithm of the positive a, rounded.
func (a Int) Log2() float64 {
	shift := max(0, a.BitLen()-52)
	return float64(shift) + math.Log2(float64(new(big.Int).Rsh(a.view(), uint(shift)).Int64()))
}

// FromFloat returns the value of f, which must be a finite integer.
func FromFloat(f float64) Int {
	if math.Abs(f) < wordLimit {
		return Int{v: int64(f)}
	}
	b, _ := big.NewFloat(f).Int(nil)
	return adopt(b)
}

// Append appends a in decimal.
func (a Int) Append(text []byte) []byte {
	switch {
	case uint64(a.v) < 10:
		return append(text, '0'+byte(a.v))
	case a.big == nil:
		return strconv.AppendInt(text, a.v, 10)
	}
	return a.big.Append(text, 10)
}

func (a Int) String() string { return string(a.Append(nil)) }

// Mix folds a word into a running hash. Its values are stored in catalogues
// and shape canonical forms: it must never change.
func Mix(h, word uint64) uint64 {
	h = (h ^ word) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>29 + 0x632be59bd9b4e019
}

// Hash folds a into a running hash, alike on every platform.
func (a Int) Hash(h uint64) uint64 {
	h = Mix(h, uint64(a.v))
	if a.big != nil {
		for _, b := range a.big.Bytes() {
			h = Mix(h, uint64(b))
		}
	}
	return h
}
