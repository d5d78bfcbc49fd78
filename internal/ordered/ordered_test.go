package ordered_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/ordered"
)

type item int

func (item) Size() int { return 100 }

func double(_ context.Context, position int, x item) int { return position + int(x) }

func TestOrderIsKeptAndReadingIsBounded(t *testing.T) {
	const count = 50000
	var read atomic.Int64
	next := 0
	err := ordered.Map(budget.With(t.Context(), 0, 0, 5), func(yield func(item) bool) {
		for i := 0; i < count && yield(item(i)); i++ {
			read.Add(1)
		}
	}, double, func(batch []int) error {
		if read.Load() > int64(next+10000) {
			return errors.New("the reader ran far ahead")
		}
		for _, x := range batch {
			if x != 2*next {
				return errors.New("out of order")
			}
			next++
		}
		return nil
	})
	if err != nil || next != count {
		t.Errorf("%d results, and %v", next, err)
	}
}

func TestEachItemIsAnsweredBeforeTheNextArrives(t *testing.T) {
	answered := make(chan bool)
	errEnough := errors.New("enough")
	err := ordered.Map(t.Context(), func(yield func(item) bool) {
		for i := 0; yield(item(i)) && <-answered; i++ { //nolint:revive // the condition does the work
		}
	}, double, func(batch []int) error {
		if answered <- batch[0] < 10; batch[0] == 10 {
			return errEnough
		}
		return nil
	})
	if !errors.Is(err, errEnough) {
		t.Errorf("got %v", err)
	}
}

func TestCancellationDoesNotWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := ordered.Map(ctx, func(func(item) bool) {
		cancel()
		<-t.Context().Done()
	}, double, func([]int) error { return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
