package genus

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/testkit"
)

// The bound on rounding in lvalue.go holds only up to "a few bits", and the guard bits pay
// for those. The rounded L-values would not show their loss, so this test looks at single
// terms K·g(n). The values are from PARI's incgam, at 120 digits.
func TestTermsOfTheSeriesHaveBitsToSpare(t *testing.T) {
	const spareBits = 32
	for _, c := range []struct {
		f      int64
		s, n   int
		wanted string
	}{
		{103, 1, 1, "3.938366606346235881827624823588"},
		{103, 1, 20, "0.000001594644762851459490423215"},
		{1005, 2, 3, "181.738239843548801916853958765791"},
		{1005, 2, 80, "0.000000000998654917163011518908"},
		{1000003, 3, 1, "16125888160363.725487537091597019083698156076"},
		{1000003, 3, 3000, "0.000000017631531775500222068373"},
		{101, 12, 1, "2364411657355911100233.722814178809863764248951216490"},
	} {
		l := newLSeries(c.f, c.s)
		wanted, _, err := big.ParseFloat(c.wanted, 10, 400, big.ToNearestEven)
		testkit.Must(t, err)
		term := l.block(c.n, []big.Int{*big.NewInt(1)})
		off, _ := wanted.Sub(wanted, term.Mul(term, l.factor)).Float64()
		if math.Abs(off)*float64(l.terms) > 1.0/(1<<(marginBits+spareBits)) {
			t.Errorf("f = %d, s = %d: term %d is off by %g", c.f, c.s, c.n, off)
		}
	}
}

// With the wrong parity of s, or a d that is no discriminant, the series is no L-value. It
// stands here for a sum that has gone wrong.
func TestAnLValueThatIsNoIntegerIsNeverRounded(t *testing.T) {
	for d, s := range map[int64]int{101: 1, -103: 2, -1005: 3, 131103: 2} {
		err := func() (err error) {
			defer budget.Catch(&err)
			absoluteLValue(new(budget.Meter), zz.Of(d), s)
			return nil
		}()
		if err == nil || !strings.Contains(err.Error(), "from an integer") {
			t.Errorf("d = %d, s = %d: got %v", d, s, err)
		}
	}
}
