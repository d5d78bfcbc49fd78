package kneser_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/genera/kneser"
	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/lattice"
)

// A starvedClassifier knows the class of its seed, and has no memory for any group.
type starvedClassifier struct{ seed *form.Form }

func (starvedClassifier) Classify(context.Context, *form.Form) (int, error) { return 1, nil }
func (c starvedClassifier) Describe(int) (*form.Form, zz.Int)               { return c.seed, zz.Of(4) }
func (starvedClassifier) Generators(context.Context, *form.Form) ([]form.Matrix, error) {
	return nil, budget.ErrMemory
}

func TestAStalledSearchNamesWhatStoppedItsNeighbours(t *testing.T) {
	l, err := lattice.FromInts([][]int64{{2, 1}, {1, 12}})
	if err != nil {
		t.Fatal(err)
	}
	seed := (*form.Form)(l)
	ctx := budget.With(t.Context(), 200*time.Millisecond, 0, 1)
	err = kneser.Enumerate(ctx, starvedClassifier{seed}, []wire.PackedForm{wire.Pack(seed)}, func([]int, masscheck.Coverage) error { return nil })
	if !errors.Is(err, budget.ErrMemory) || !errors.Is(err, budget.ErrTimeout) {
		t.Errorf("got %v, want both the memory and the time named", err)
	}
}
