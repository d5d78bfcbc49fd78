package query

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
)

// An interval is a set of rationals. A nil end is no bound.
type interval struct {
	low, high *big.Rat
	open      bool // it leaves out its ends
}

func (v interval) contains(x *big.Rat) bool {
	beyond := func(order int) bool { return order > 0 || order == 0 && v.open }
	return x != nil && (v.low == nil || !beyond(v.low.Cmp(x))) && (v.high == nil || !beyond(x.Cmp(v.high)))
}

// parseInterval reads a, a..b, a.., ..b, <a, <=a, >a or >=a.
func parseInterval(text string) (v interval, err error) {
	low, high, isRange := strings.Cut(text, "..")
	if number := strings.TrimLeft(text, "<>="); !isRange {
		switch relation := text[:len(text)-len(number)]; relation {
		case "", "=":
			low, high = number, number
		case ">", ">=":
			low, v.open = number, relation == ">"
		case "<", "<=":
			low, high, v.open = "", number, relation == "<"
		}
	}
	if low != "" || high == "" {
		v.low, err = parseNumber(low)
	}
	if high != "" && err == nil {
		v.high, err = parseNumber(high)
	}
	if err == nil && v.low != nil && v.high != nil && v.low.Cmp(v.high) > 0 {
		err = fmt.Errorf("the range is empty; write it as %s..%s", high, low)
	}
	return v, err
}

// number leaves out leading zeros, which would make a numerator octal.
var number = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(-?)0*(\d+(?:\.\d+)?(?:e\d{1,4})?|\d+/[1-9]\d*)$|^(-?)(\d{1,9})\^(\d{1,4})$`)
})

func parseNumber(text string) (*big.Rat, error) {
	parts := number().FindStringSubmatch(text)
	if parts == nil {
		return nil, fmt.Errorf("%q is not a number such as 8, 1/2 or 10^30", text)
	}
	if parts[2] != "" {
		x, _ := new(big.Rat).SetString(parts[1] + parts[2])
		return x, nil
	}
	base, _ := zz.Parse(parts[4])
	exponent, _ := strconv.Atoi(parts[5])
	if parts[3] == "-" {
		return zz.Ratio(base.Pow(exponent).Neg(), zz.One), nil
	}
	return zz.Ratio(base.Pow(exponent), zz.One), nil
}

func (f numberField) condition(text string) (Condition, error) {
	v, err := parseInterval(text)
	term := func(end *big.Rat) string {
		if end == nil {
			return ""
		}
		return index.NumberTerm(end)
	}
	return plainCondition(func(r *store.Record) bool { return v.contains(f.value(r)) }).indexed(f.index, term(v.low), term(v.high), nil), err
}
