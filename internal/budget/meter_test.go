package budget_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"github.com/latcat/latcat/internal/budget"
)

func metered(ctx context.Context, work func(*budget.Meter)) (err error) {
	var m budget.Meter
	defer m.Finish(&err)
	m.Start(ctx)
	work(&m)
	return nil
}

func spin(m *budget.Meter) {
	for {
		m.Tick(1000)
	}
}

func TestLimitsEndEndlessWork(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expired, stop := context.WithTimeout(t.Context(), 0)
	defer stop()
	brief := budget.With(t.Context(), time.Millisecond, 1000, 3)
	for name, c := range map[string]struct {
		got, want error
	}{
		"timeout":  {metered(brief, spin), budget.ErrTimeout},
		"deadline": {metered(expired, spin), budget.ErrTimeout},
		"cancel":   {metered(cancelled, spin), context.Canceled},
		"memory":   {metered(brief, func(m *budget.Meter) { m.Reserve(751) }), budget.ErrMemory},
		"fits":     {metered(brief, func(m *budget.Meter) { m.Reserve(750) }), nil},
		"threads": {metered(brief, func(m *budget.Meter) {
			m.Parallel(9, func(fork *budget.Meter, _, _ int) { spin(fork) })
		}), budget.ErrTimeout},
	} {
		if !errors.Is(c.got, c.want) || errors.Is(c.got, budget.ErrUndecided) != errors.Is(c.want, budget.ErrUndecided) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestLargeLatticesTakeTurns(t *testing.T) {
	ctx := budget.With(t.Context(), 0, 1000, 4)
	var inside atomic.Int32
	done := make(chan error)
	for range 4 {
		go func() {
			done <- metered(ctx, func(m *budget.Meter) {
				m.Reserve(700)
				if inside.Add(1) > 1 {
					budget.Abort(errors.New("two hold the large share"))
				}
				time.Sleep(time.Millisecond)
				inside.Add(-1)
			})
		}()
	}
	for range 4 {
		if err := <-done; err != nil {
			t.Error(err)
		}
	}
}
