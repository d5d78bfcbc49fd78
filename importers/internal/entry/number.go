package entry

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// maxComputed bounds the digits of a decimal, its exponent, and the digits of the numbers in
// arithmetic, where a short text stands for a long number. An integer that is written out,
// and a quotient of two, may be longer, up to form.MaxDigits.
const maxComputed = 20000

// The errors of a number.
var (
	ErrDigits      = fmt.Errorf("a number has more than %d digits, or %d if it is an integer that is written out", maxComputed, form.MaxDigits)
	errDivideZero  = errors.New("a number is divided by zero")
	errPower       = errors.New("an exponent is not an integer")
	errRoundedMath = errors.New("a rounded decimal cannot be a divisor or be raised to a power")
)

// A Number is a rational number, which may stand for a rounded one.
type Number struct {
	num  zz.Int
	rest *fraction // nil for an exact integer
}

type fraction struct {
	den   zz.Int
	slack *big.Rat // how far off the value may be; nil if it is exact
	text  string   // as written, if it is rounded
}

// Integer returns n as a Number.
func Integer(n zz.Int) Number { return Number{num: n} }

// Exact returns r as a Number.
func Exact(r *big.Rat) Number {
	if r.IsInt() {
		return Number{num: zz.FromBig(r.Num())}
	}
	return Number{zz.FromBig(r.Num()), &fraction{den: zz.FromBig(r.Denom())}}
}

// Rounded returns a Number that is within slack of r, and was written as text.
func Rounded(r, slack *big.Rat, text string) Number {
	return Number{zz.FromBig(r.Num()), &fraction{zz.FromBig(r.Denom()), slack, text}}
}

func (n Number) den() zz.Int {
	if n.rest == nil {
		return zz.One
	}
	return n.rest.den
}

func (n Number) rounded() bool { return n.rest != nil && n.rest.slack != nil }

// IsExact reports whether n is sure not to have been rounded.
func (n Number) IsExact() bool { return !n.rounded() }

func (n Number) slack() *big.Rat {
	if n.rounded() {
		return n.rest.slack
	}
	return new(big.Rat)
}

// Rat returns the value as written.
func (n Number) Rat() *big.Rat { return zz.Ratio(n.num, n.den()) }

// Count returns n and true if it is an integer from 0 to limit.
func (n Number) Count(limit int) (int, bool) {
	v, isWord := n.num.Word()
	if n.rest != nil || !isWord || v < 0 || v > int64(limit) {
		return 0, false
	}
	return int(v), true
}

// Equal reports whether n and m were written with the same value.
func (n Number) Equal(m Number) bool { return n.num.Equal(m.num) && n.den().Equal(m.den()) }

// Size returns about how many bytes n occupies.
func (n Number) Size() int {
	if _, isWord := n.num.Word(); isWord && n.rest == nil {
		return 24
	}
	return 128 + (n.num.BitLen()+n.den().BitLen())/8
}

// IsZero reports whether n is exactly 0.
func (n Number) IsZero() bool { return n.num.IsZero() && !n.rounded() }

// Sign returns the sign of n as it was written.
func (n Number) Sign() int { return n.num.Sign() }

// Neg returns -n.
func (n Number) Neg() Number { return Number{n.num.Neg(), n.rest} }

// IsInteger reports whether n is exactly an integer.
func (n Number) IsInteger() bool { return n.rest == nil }

// BitLen returns the greater of the bit lengths of the numerator and the denominator.
func (n Number) BitLen() int { return max(n.num.BitLen(), n.den().BitLen()) }

// IsLong reports whether n is too long for arithmetic.
func (n Number) IsLong() bool { return n.BitLen() > maxBits }

// Apply returns n op m, for op one of + - * / ^. Of long numbers it only divides integers,
// which is how a fraction is written.
func (n Number) Apply(op byte, m Number) (Number, error) {
	var result Number
	switch isLong := n.IsLong() || m.IsLong(); {
	case op == '/' && n.rest == nil && m.rest == nil && !m.num.IsZero():
		return quotient(n.num, m.num), nil
	case isLong:
		return n, ErrDigits
	case op == '+':
		result = n.plus(m)
	case op == '-':
		result = n.plus(m.Neg())
	case op == '*':
		result = n.times(m)
	case m.rounded() || op == '^' && n.rounded():
		return n, errRoundedMath
	case op == '^':
		return n.power(m)
	case m.num.IsZero():
		return n, errDivideZero
	default:
		result = n.times(Exact(new(big.Rat).Inv(m.Rat())))
	}
	if result.IsLong() {
		return n, ErrDigits
	}
	return result, nil
}

func quotient(num, den zz.Int) Number {
	common := zz.GCD(num, den)
	if den.Sign() < 0 {
		common = common.Neg()
	}
	if den = den.Quo(common); den.Is(1) {
		return Number{num: num.Quo(common)}
	}
	return Number{num.Quo(common), &fraction{den: den}}
}

const maxBits = maxComputed*10/3 + 1

func (n Number) plus(m Number) Number {
	if n.rest == nil && m.rest == nil {
		return Number{num: n.num.Add(m.num)}
	}
	sum := new(big.Rat).Add(n.Rat(), m.Rat())
	return derived(sum, n, m, func() *big.Rat { return new(big.Rat).Add(n.slack(), m.slack()) })
}

func (n Number) times(m Number) Number {
	if n.rest == nil && m.rest == nil {
		return Number{num: n.num.Mul(m.num)}
	}
	product := new(big.Rat).Mul(n.Rat(), m.Rat())
	return derived(product, n, m, func() *big.Rat {
		reach := func(x Number) *big.Rat { r := x.Rat(); return r.Add(r.Abs(r), x.slack()) }
		slack := reach(n)
		return slack.Sub(slack.Mul(slack, reach(m)), new(big.Rat).Abs(product))
	})
}

func derived(value *big.Rat, n, m Number, slack func() *big.Rat) Number {
	switch {
	case n.rounded():
		return Rounded(value, slack(), n.rest.text)
	case m.rounded():
		return Rounded(value, slack(), m.rest.text)
	}
	return Exact(value)
}

func (n Number) power(m Number) (Number, error) {
	if m.rest != nil {
		return n, errPower
	}
	exponent, small := Number{num: m.num.Abs()}.Count(maxBits)
	if !small || int64(exponent)*int64(max(n.num.BitLen(), n.den().BitLen())-1) > maxBits {
		return n, ErrDigits
	}
	raised := Exact(zz.Ratio(n.num.Pow(exponent), n.den().Pow(exponent)))
	if m.num.Sign() < 0 {
		return Integer(zz.One).Apply('/', raised)
	}
	return Integer(zz.One).Apply('*', raised)
}

// ErrNotNumber is the error of ParseDecimal for text that is not a number at all.
var ErrNotNumber = errors.New("not a number")

// ParseDecimal reads an unsigned number such as 12, 0.25 or 2.0e+03.
func ParseDecimal(text []byte) (Number, error) {
	if v, ok := parseWord(text); ok {
		return Number{num: zz.Of(v)}, nil
	}
	if len(text) > form.MaxDigits {
		return Number{}, ErrDigits
	}
	mantissa, exponent, isFloat := text, 0, false
	if at := bytes.IndexAny(text, "eE"); at >= 0 {
		var err error
		if exponent, err = strconv.Atoi(string(text[at+1:])); err != nil && !errors.Is(err, strconv.ErrRange) {
			return Number{}, ErrNotNumber
		}
		mantissa, isFloat = text[:at], true
	}
	whole, decimals, hasPoint := bytes.Cut(mantissa, []byte("."))
	digits := string(whole) + string(decimals)
	if digits == "" || bytes.ContainsFunc([]byte(digits), func(r rune) bool { return r < '0' || r > '9' }) {
		return Number{}, ErrNotNumber
	}
	if !isFloat && !hasPoint {
		n, _ := zz.Parse(digits)
		return Number{num: n}, nil
	}
	if len(digits) > maxComputed || exponent > maxComputed || exponent < -maxComputed {
		return Number{}, ErrDigits
	}
	return decimal(digits, exponent-len(decimals), string(text)), nil
}

func parseWord(text []byte) (v int64, ok bool) {
	for _, c := range text {
		if c-'0' > 9 {
			return 0, false
		}
		v = 10*v + int64(c-'0')
	}
	return v, 0 < len(text) && len(text) <= 18
}
