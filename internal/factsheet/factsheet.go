// Package factsheet lets the claims of a table be checked without solving a lattice again.
//
// Whoever will check claims opens a [Sheet] for the lattice in the context of the question
// that is asked anyway. Packages iso and invariants fill it in before they let go of their
// solver, under the budget of that question. A sheet holds only what was computed: no claim
// enters it, and it changes no answer.
package factsheet

import (
	"context"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
)

// A Sheet holds what has been computed about one lattice. It serves one goroutine.
// All methods but Fill may be called on a nil sheet, and do nothing.
type Sheet struct {
	// Each of these is nil until it is known.
	Minimum, Kissing, Order *big.Rat
	// Err is why the search for the order gave up. It is not tried again.
	Err error

	wantsOrder bool
}

type key struct{ form *form.Form }

// Open returns a context with an empty sheet for f. With wantsOrder, a solver that
// has not needed the group goes on to find it.
func Open(ctx context.Context, f *form.Form, wantsOrder bool) context.Context {
	return context.WithValue(ctx, key{f}, &Sheet{wantsOrder: wantsOrder})
}

// Of returns the sheet that was opened for the very pointer f, or nil.
func Of(ctx context.Context, f *form.Form) *Sheet {
	sheet, _ := ctx.Value(key{f}).(*Sheet)
	return sheet
}

// NoteOrder records the order of the lattice's group.
func (s *Sheet) NoteOrder(order *big.Int) {
	if s != nil {
		s.Order = new(big.Rat).SetInt(order)
	}
}

// LacksOrder reports whether the order is wanted, and has been neither found nor given up.
func (s *Sheet) LacksOrder() bool { return s != nil && s.wantsOrder && s.Order == nil && s.Err == nil }

// A Solver has loaded a lattice, and unwinds through package budget if it gives up.
type Solver interface {
	Group() (order zz.Int, generators []form.Matrix)
}

// Fill records minimum and kissing, and asks v for the order if that is lacking. If an
// earlier question to v has failed, failure is its error, and v searches no more.
func (s *Sheet) Fill(minimum *big.Rat, kissing int, v Solver, failure error) {
	s.Minimum, s.Kissing = minimum, big.NewRat(int64(kissing), 1)
	switch {
	case !s.LacksOrder():
	case failure != nil:
		s.Err = failure
	default:
		defer budget.Catch(&s.Err)
		order, _ := v.Group()
		s.NoteOrder(order.Big())
	}
}
