package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/internal/testkit"
)

func TestIntegerListsAgreeWithTheGrammar(t *testing.T) {
	random := testkit.Seeded(1)
	for range 20000 {
		written := []byte([]string{"[[2,-1],[-1, 2]]", "[2, -1; -1, 2]", "[ 2 -1 ]\n[-1 2]", "[[2 1],[1 2]]", "[1,2,3]", "[[7]]"}[random.IntN(6)])
		for range random.IntN(3) {
			written[random.IntN(len(written))] = "[],; -1.\n"[random.IntN(9)]
		}
		as := []entry.Kind{"", entry.Lower}[random.IntN(2)]
		var got [2]strings.Builder
		for i := range got {
			p := newReader(language.All, text.Of(written, 1), as, func(e entry.Entry) { fmt.Fprintln(&got[i], e.Line, e.Err, e.Rows) })
			p.tokensOnly = i == 0
			p.read()
		}
		if a, b := got[0].String(), got[1].String(); a != b && !strings.Contains(a, "0x") { // fractions print as pointers
			t.Fatalf("%q as %q:\n%s\n%s", written, as, a, b)
		}
	}
}
