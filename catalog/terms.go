package catalog

import (
	"math/big"
	"strings"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/query"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
)

// mostIndexedExtras is how many extras a record may have for their terms to be indexed.
// Each change of a record indexes it again, so without a bound a class that is met again
// and again would cost quadratic time. A search by name, source or data reads the others.
const mostIndexedExtras = 64

// addTerms adds the terms of a record to its block.
func addTerms(tx *store.Tx, b *index.Block, r *store.Record) (err error) {
	add := func(field index.Field, term string) {
		if all := b.Terms[field]; len(all) == 0 || all[len(all)-1] != term {
			b.Terms[field] = append(all, term)
		}
	}
	addNumber := func(field index.Field, x *big.Rat) {
		if add(field, index.NumberTerm(x)); !index.IsExact(x) {
			add(index.Flag, index.Rounded(field))
		}
	}
	known := facts(r)
	addNumber(index.Rank, big.NewRat(int64(r.Form.Rank()), 1))
	addNumber(index.Det, known.Det)
	if r.State == store.Pending {
		add(index.Flag, index.Pending)
	} else {
		add(index.Fingerprint, index.FingerprintTerm(r.Fingerprint))
		add(index.Fingerprint, index.FingerprintTerm(shapeOf(r.Form, r.Fingerprint)))
	}
	if r.HasInvariants() {
		addNumber(index.Minimum, known.Minimum)
		addNumber(index.Kissing, known.Kissing)
		addNumber(index.Order, known.Order)
	}
	for _, id := range r.FormerIDs {
		if _, fingerprint, ok := classid.Parse(id); ok {
			add(index.Fingerprint, index.FingerprintTerm(fingerprint))
		}
	}
	history := store.History{Annotations: r.Annotations}
	if r.Extras > mostIndexedExtras {
		add(index.Flag, index.Crowded)
	} else if history, err = tx.History(r); err != nil {
		return err
	}
	for _, name := range history.Names {
		add(index.Name, strings.ToLower(name))
	}
	for _, source := range history.Sources {
		add(index.Source, strings.ToLower(source.File))
	}
	for _, o := range history.Occurrences {
		query.EachDatum(o.Data, func(key, value string) { add(index.Data, index.DataTerm(key, value)) })
	}
	return nil
}

// shapeOf returns the fingerprint of the primitive multiple of a lattice, given its own.
func shapeOf(f *form.Form, fingerprint uint64) uint64 {
	num, den := f.Scale()
	return classid.Rescaled(fingerprint, num, den, zz.One, zz.One)
}
