package output

import (
	"context"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/budget"
)

func TestAdviceNamesOnlyTheFlagsWhoseLimitsWereMet(t *testing.T) {
	metered := func(ctx context.Context, work func(*budget.Meter)) (err error) {
		var m budget.Meter
		defer m.Finish(&err)
		m.Start(ctx)
		work(&m)
		return nil
	}
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	var both budget.Causes
	for _, err := range []error{budget.ErrTimeout, budget.ErrMemory, budget.ErrTimeout} {
		both.Add(err)
	}
	for ending, err := range map[string]error{
		"the time budget ran out; raise --timeout":                                             budget.ErrTimeout,
		"the time budget ran out (context deadline exceeded)":                                  metered(expired, func(m *budget.Meter) { m.Tick(1 << 30) }),
		"the time budget ran out, and the memory budget ran out; raise --memory and --timeout": both.Err(),
		"so it was not begun; raise --memory":                                                  metered(t.Context(), func(m *budget.Meter) { m.Reserve(1 << 40) }),
		"refused as too large for any budget: its rank":                                        budget.TooLarge("its rank"),
	} {
		if got := Explain(err); !strings.HasSuffix(got, ending) {
			t.Errorf("got %q, want the ending %q", got, ending)
		}
	}
}
