package zz_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
)

func TestLongTextsParseAsInMathBig(t *testing.T) {
	digits, zeros := strings.Repeat("9081726354", 900), strings.Repeat("0", 9000)
	for _, text := range []string{
		digits + "7", "-" + digits, "+" + digits, "-" + zeros + digits, "1" + zeros, digits + "-" + digits[1:], digits + "+" + digits[1:], digits + "x",
	} {
		want, isNumber := new(big.Int).SetString(text, 10)
		if got, ok := zz.Parse(text); ok != isNumber || ok && got.Big().Cmp(want) != 0 {
			t.Errorf("%.20s… of length %d was misread", text, len(text))
		}
	}
}
