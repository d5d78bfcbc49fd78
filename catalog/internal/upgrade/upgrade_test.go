package upgrade

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

// classOf returns the record that solver 1 made of a lattice whose id has not changed.
func classOf(t *testing.T, gram zz.Mat) *store.Record {
	t.Helper()
	r, err := solved.Afresh(t.Context(), testkit.Lattice(t, gram))
	testkit.Must(t, err)
	r.Solver = 1
	return r
}

// outdated returns a store of solver 1, and a function that changes it as that release would.
func outdated(t *testing.T, records ...*store.Record) (s *store.Store, write func(func(*store.Tx) error)) {
	t.Helper()
	folder := t.TempDir()
	testkit.Must(t, store.Create(folder, 1))
	s = store.Open(folder, store.Options{Writable: true, Wait: time.Minute})
	t.Cleanup(func() { _ = s.Close() })
	write = func(change func(*store.Tx) error) {
		other := store.Open(folder, store.Options{Writable: true, Wait: time.Minute})
		testkit.Must(t, errors.Join(other.UpdateAnyVersion(t.Context(), change), other.Close()))
	}
	write(func(tx *store.Tx) (err error) {
		tx.Header.IsSummarized = false
		for _, r := range records {
			err = errors.Join(err, tx.Put(r))
		}
		return err
	})
	return s, write
}

func contents(t *testing.T, s *store.Store) (text string) {
	t.Helper()
	view := store.Viewer(s.View)
	testkit.Must(t, view.Each(t.Context(), func(r *store.Record) error {
		text += fmt.Sprintf("%s %c %v %v;", r.Label(), r.State, r.Order, r.Notes)
		return nil
	}))
	count, err := view.Count(t.Context())
	testkit.Must(t, errors.Join(err, s.View(t.Context(), func(tx *store.Tx) error { return tx.CheckSummary(count) })))
	return text
}

func noting(id uint64, note string) func(*store.Tx) error {
	return func(tx *store.Tx) error {
		r, err := tx.Get(id)
		if err != nil {
			return err
		}
		r.Notes = append(r.Notes, note)
		return tx.Put(r)
	}
}

// The wrong orders show which records were solved again.
func TestOnlyWhatCanHaveChangedIsSolvedAgain(t *testing.T) {
	small, large, moved, otherVersion := classOf(t, construct.Root('A', 2)), classOf(t, construct.Root('A', 9)), classOf(t, construct.Root('D', 9)), classOf(t, construct.Root('A', 10))
	small.Order, large.Order, moved.Order, otherVersion.Order = zz.One, zz.One, zz.One, zz.One
	small.Fingerprint, moved.Fingerprint, otherVersion.IDVersion = 1, 1, 2
	s, _ := outdated(t, small, large, moved, otherVersion)
	testkit.Must(t, Run(t.Context(), s, func(message string) { t.Error(message) }))
	if got := contents(t, s); got != "r2-1 c 1 [];r9-2 c 1 [];r9-3 c 185794560 [];r10-4 c 79833600 [];" {
		t.Errorf("got %s", got)
	}
}

func TestAnUpgradeOverwritesNothingThatWasWrittenMeanwhile(t *testing.T) {
	s, write := outdated(t, classOf(t, construct.Root('A', 9)))
	header, err := s.Header(t.Context())
	testkit.Must(t, err)
	r := round{store: s, view: s.ViewAnyVersion, expected: header.Mark()}
	var batch []renewal
	for old := range r.view.Items(t.Context(), mayHaveChanged) {
		batch = append(batch, newAllowance(t.Context()).renew(t.Context(), old.Record))
	}
	write(noting(1, "meanwhile"))
	testkit.Must(t, r.putRenewals(t.Context(), batch))
	testkit.Must(t, r.finish(t.Context(), header))
	if _, err := store.Viewer(s.View).Header(t.Context()); !errors.Is(err, store.ErrOutdated) {
		t.Errorf("a disturbed round ended the upgrade: %v", err)
	}
	testkit.Must(t, Run(t.Context(), s, nil))
	if err := r.putRenewals(t.Context(), batch); !errors.Is(err, errDone) {
		t.Errorf("after the upgrade: %v", err)
	}
	if got := contents(t, s); got != "r9-1 c 7257600 [meanwhile];" {
		t.Errorf("got %s", got)
	}
}

// The other process writes between two steps of the upgrade, and would wait in vain if that held the lock.
func TestOthersMayWriteDuringAnUpgrade(t *testing.T) {
	a2 := func() *store.Record { return classOf(t, construct.Root('A', 2)) }
	s, write := outdated(t, a2(), a2(), a2())
	hasWritten := false
	testkit.Must(t, Run(t.Context(), s, func(string) {
		if !hasWritten {
			write(func(tx *store.Tx) error {
				return errors.Join(noting(3, "late")(tx), tx.Put(a2()), tx.Put(classOf(t, construct.Root('A', 3))))
			})
		}
		hasWritten = true
	}))
	if got := contents(t, s); got != "r2-1 c 12 [late];r3-5 c 48 [];" {
		t.Errorf("got %s", got)
	}
}

func TestTheAllowanceShrinksWithEachFailure(t *testing.T) {
	if got := time.Duration(newAllowance(t.Context()).nanoseconds.Load()); got != time.Minute {
		t.Errorf("without a timeout: %v", got)
	}
	ctx := lattice.WithBudget(t.Context(), lattice.Budget{Timeout: 8 * time.Millisecond})
	a, hard := newAllowance(ctx), &store.Record{State: store.Class, Order: zz.Of(2), Form: (*form.Form)(testkit.Lattice(t, construct.BarnesWall(64)))}
	a.least = 2 * time.Millisecond
	for _, want := range []time.Duration{4, 2, 2} {
		renewed := a.renew(ctx, hard)
		if got := time.Duration(a.nanoseconds.Load()); got != want*time.Millisecond || renewed.record.State != store.Pending || !errors.Is(renewed.err, lattice.ErrTimeout) {
			t.Errorf("got %v and %+v", got, renewed)
		}
	}
}
