package output

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

func TestALongHistoryIsCutIntoLinesThatImportWhole(t *testing.T) {
	defer func(usual int) { lineBytes = usual }(lineBytes)
	lineBytes = 1000
	var input strings.Builder
	for i := range 100 {
		fmt.Fprintf(&input, `{"name":"n%d","i":%[1]d,"gram":[[7]]}`+"\n", i)
	}
	roundTrip := func(text string) string {
		c, err := catalog.Open(t.Context(), t.TempDir(), catalog.Options{})
		testkit.Must(t, err)
		defer c.Close()
		testkit.Must(t, c.Import(t.Context(), importers.Read(strings.NewReader(text), "f", importers.Options{}), nil))
		classes, err := c.Find(t.Context(), "n99")
		testkit.Must(t, err)
		var out strings.Builder
		e, err := NewExport(NewTarget(&out, "jsonl"), "")
		testkit.Must(t, errors.Join(err, e.Add(t.Context(), classes[0]), e.Close()))
		return out.String()
	}
	first := roundTrip(input.String())
	if second := roundTrip(first); second != first || strings.Count(first, `"continued":true`) < 5 || strings.Count(first, `"line":`) != 101 {
		t.Errorf("got\n%s\nand then\n%s", first, second)
	}
}
