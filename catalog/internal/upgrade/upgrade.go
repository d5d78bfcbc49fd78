// Package upgrade brings a store that an earlier release wrote up to this one.
//
// An upgrade holds no lock while it solves, so it keeps nobody waiting. Any process that
// finds the store outdated upgrades it too, and an earlier release may still write until
// the first commit. Each commit therefore checks that its records are as they were read.
// The header is changed last, after a whole round in which no one else has written. So an
// upgrade that is interrupted goes on where it stopped.
package upgrade

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/ordered"
)

// A round is one pass over the store.
type round struct {
	store  *store.Store
	view   store.Viewer
	notify func(message string)
	// expected is the state that the store is in unless another process has written.
	expected    store.Mark
	isDisturbed bool
}

var errDone = errors.New("another process has finished the upgrade")

// Run renews the records whose form can have changed, joins the classes that turn out to
// be one, and counts them all. A class that is not renewed within the budget of ctx becomes
// pending. notify hears of those, and of the classes that are joined.
func Run(ctx context.Context, s *store.Store, notify func(message string)) error {
	allowance := newAllowance(ctx)
	for {
		header, err := s.Header(ctx)
		if err != nil || !header.IsOutdated() {
			return err
		}
		r := round{store: s, view: s.ViewAnyVersion, notify: notify, expected: header.Mark()}
		if err = r.renewAll(ctx, allowance); err == nil {
			err = r.joinRepeats(ctx)
		}
		if err == nil {
			err = r.finish(ctx, header)
		}
		if err != nil && !errors.Is(err, errDone) {
			return err
		}
	}
}

// commit makes one commit, unless the upgrade is over.
func (r *round) commit(ctx context.Context, write func(*store.Tx) error) error {
	var committed *store.Header
	err := r.store.UpdateAnyVersion(ctx, func(tx *store.Tx) error {
		if !tx.Header.IsOutdated() {
			return errDone
		}
		r.isDisturbed = r.isDisturbed || tx.Header.Mark() != r.expected
		committed = &tx.Header
		return write(tx)
	})
	if err == nil {
		r.expected = committed.Mark()
	}
	return err
}

// isAsRead reports whether no commit has rewritten a record since it was read.
func isAsRead(tx *store.Tx, read *store.Record) (bool, error) {
	now, err := tx.Get(read.ID)
	return err == nil && now.Generation == read.Generation && now.Solver == read.Solver && now.State == read.State, err
}

func (r *round) renewAll(ctx context.Context, allowance *allowance) error {
	return ordered.Map(ctx, r.view.Items(ctx, mayHaveChanged), func(ctx context.Context, _ int, old store.Item) renewal {
		if old.Err != nil {
			return renewal{err: old.Err}
		}
		return allowance.renew(ctx, old.Record)
	}, func(batch []renewal) error { return r.putRenewals(ctx, batch) })
}

func (r *round) putRenewals(ctx context.Context, batch []renewal) error {
	for _, renewed := range batch {
		if renewed.record == nil {
			return renewed.err
		}
	}
	var messages []string
	err := r.commit(ctx, func(tx *store.Tx) error {
		for _, renewed := range batch {
			isCurrent, err := isAsRead(tx, renewed.old)
			if isCurrent {
				err = tx.Put(renewed.record)
			}
			if err != nil {
				return err
			}
			if isCurrent && renewed.err != nil && renewed.old.State == store.Class {
				messages = append(messages, fmt.Sprintf(`%s keeps its label, id, order and data, but is pending until "latcat retry" solves it: %v`, renewed.old.Label(), renewed.err))
			}
		}
		return nil
	})
	for i := 0; i < len(messages) && err == nil; i++ {
		r.notify(messages[i])
	}
	return err
}

// joinRepeats leaves each class in its first record, with the history of all. The
// labels of the others lead to it.
func (r *round) joinRepeats(ctx context.Context) error {
	return r.view.EachRepeat(ctx, func(first, repeat *store.Record) error {
		isJoined := false
		err := r.commit(ctx, func(tx *store.Tx) error {
			if r.isDisturbed {
				return nil // the next round sees to it
			}
			history, err := tx.TakeHistory(repeat)
			if err == nil {
				_, err = tx.Annotate(first, history)
			}
			isJoined = true
			return cmp.Or(err, tx.Put(first), tx.Put(&store.Record{ID: repeat.ID, State: store.Removed, Successor: first.ID}))
		})
		if err == nil && isJoined {
			r.notify(repeat.Label() + " is the same class as " + first.Label() + "; they are joined, and both labels lead to " + first.Label())
		}
		return err
	})
}

// finish ends the upgrade of a store that had the given header, unless the round was disturbed.
func (r *round) finish(ctx context.Context, before store.Header) (err error) {
	var count *store.Count
	if !before.IsSummarized && !r.isDisturbed {
		if count, err = r.view.Count(ctx); err != nil {
			return err
		}
	}
	return r.commit(ctx, func(tx *store.Tx) error {
		if r.isDisturbed {
			return nil
		}
		tx.Header.Solver = classid.Solver
		if count == nil {
			return nil
		}
		return tx.Summarize(count)
	})
}
