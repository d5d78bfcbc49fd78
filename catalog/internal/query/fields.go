package query

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2/roaring64"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/genera/genus"
)

// A numberField is a field with a rational value, which is nil if it is undecided.
type numberField struct {
	index index.Field
	value func(*store.Record) *big.Rat
}

func ofClass(value func(*store.Record) *big.Rat) func(*store.Record) *big.Rat {
	return func(r *store.Record) *big.Rat {
		if !r.HasInvariants() {
			return nil
		}
		return value(r)
	}
}

var numberFields = map[string]numberField{
	"rank":    {index.Rank, func(r *store.Record) *big.Rat { return big.NewRat(int64(r.Form.Rank()), 1) }},
	"det":     {index.Det, (*store.Record).Det},
	"min":     {index.Minimum, ofClass((*store.Record).ScaledMinimum)},
	"kissing": {index.Kissing, ofClass(func(r *store.Record) *big.Rat { return big.NewRat(int64(r.Kissing), 1) })},
	"aut":     {index.Order, ofClass(func(r *store.Record) *big.Rat { return zz.Ratio(r.Order, zz.One) })},
}

// fieldName also takes the names that the fields have in JSON.
func fieldName(written string) string {
	name := strings.ToLower(written)
	if usual, ok := map[string]string{"minimum": "min", "aut_order": "aut", "dim": "rank", "names": "name", "root_system": "roots", "notes": "note"}[name]; ok {
		return usual
	}
	return name
}

// fieldCondition returns the meaning of field:value.
func fieldCondition(field, value string, follow FollowLabel) (Condition, error) {
	if number, ok := numberFields[field]; ok {
		return number.condition(value)
	}
	plain := strings.ToLower(strings.ReplaceAll(value, `"`, ""))
	if plain == "" {
		return Condition{}, fmt.Errorf("%s has no value", field)
	}
	if key, ok := strings.CutPrefix(field, "data."); ok || field == "data" {
		return dataCondition(key, !ok, value), nil
	}
	switch field {
	case "name":
		return nameCondition(value), nil
	case "source":
		accept := glob("", value, "")
		return historyCondition(func(h *store.History) bool {
			return slices.ContainsFunc(h.Sources, func(s store.Source) bool { return accept(strings.ToLower(s.File)) })
		}).indexed(index.Source, "", "", accept).orCrowded(), nil
	case "note":
		accept := glob("", value, "")
		return plainCondition(func(r *store.Record) bool { return anyInLowerCase(r.Notes, accept) }), nil
	case "label":
		return labelCondition(plain, follow)
	case "genus":
		return genusCondition(plain)
	case "id":
		return idCondition(plain)
	case "status":
		return statusCondition(plain)
	case "parity":
		return parityCondition(plain)
	case "structure":
		return structureCondition(plain)
	case "level":
		return levelCondition(plain)
	case "roots":
		return rootsCondition(plain)
	}
	return Condition{}, fmt.Errorf("unknown field %q; use rank, det, min, kissing, aut, parity, level, roots, genus, structure, name, "+
		"source, note, label, id or status, and data.%s for a field of your own", field, field)
}

func anyInLowerCase(all []string, accept func(string) bool) bool {
	return slices.ContainsFunc(all, func(s string) bool { return accept(strings.ToLower(s)) })
}

func nameCondition(pattern string) Condition {
	if !strings.ContainsAny(pattern, `*?\`) {
		return Named(strings.ReplaceAll(pattern, `"`, ""))
	}
	accept := glob("^", pattern, "$")
	return historyCondition(func(h *store.History) bool { return anyInLowerCase(h.Names, accept) }).indexed(index.Name, "", "", accept).orCrowded()
}

// Named selects a name that is no pattern, in either case.
func Named(name string) Condition {
	name = strings.ToLower(name)
	return historyCondition(func(h *store.History) bool {
		return anyInLowerCase(h.Names, func(have string) bool { return have == name })
	}).withTerm(index.Name, name).orCrowded()
}

func labelCondition(text string, follow FollowLabel) (Condition, error) {
	id, ok := store.ParseLabel(text)
	if !ok {
		return Condition{}, errors.New("a label looks like r8-17")
	}
	r, err := follow(text)
	if err != nil {
		return Condition{}, err
	}
	if r != nil {
		id, text = r.ID, r.Label()
	}
	labelled := plainCondition(func(r *store.Record) bool { return r.Label() == text })
	labelled.blocks = func(context.Context, *index.Index) (*index.Blocks, error) {
		return roaring64.BitmapOf(id / index.BlockSize), nil
	}
	return labelled, nil
}

func idCondition(id string) (Condition, error) {
	version, fingerprint, ok := classid.Parse(id)
	if !ok || version < 1 {
		return Condition{}, errors.New(`an id is as "latcat canon" prints it, such as c1- and 24 characters`)
	} else if version > classid.Solver {
		return Condition{}, fmt.Errorf("the id is of version %d, and this latcat computes up to version %d; look the Gram matrix up instead", version, classid.Solver)
	}
	term := index.FingerprintTerm(fingerprint)
	return plainCondition(func(r *store.Record) bool {
		return slices.Contains(r.FormerIDs, id) ||
			r.State == store.Class && index.FingerprintTerm(r.Fingerprint) == term && r.Solved().ID() == id
	}).withTerm(index.Fingerprint, term), nil
}

// genusCondition works out the symbol of each class that has the rank in it. It
// also takes the spelling of the first release.
func genusCondition(written string) (Condition, error) {
	symbol := genus.Respell(written)
	parts := regexp.MustCompile(`^ii?_(\d{1,3})(\(.+\))?(\*-?[\d/]+)?$`).FindStringSubmatch(symbol)
	if parts == nil {
		return Condition{}, errors.New(`a genus is as "latcat genus" prints it, such as II_2(3^-1)`)
	}
	c, err := numberFields["rank"].condition(parts[1])
	if det, ok := genus.DetOf(symbol); ok {
		c = c.indexed(index.Det, index.NumberTerm(det), index.NumberTerm(det), nil)
	}
	hasRank, known := c.holds, genus.Cache{}
	c.isCostly = true
	c.holds = func(ctx context.Context, r Subject) (bool, error) {
		if holds, err := hasRank(ctx, r); !holds || err != nil || !genus.MayHave(r.Form, symbol) {
			return false, err
		}
		g, err := known.Of(ctx, r.Form)
		return err == nil && strings.EqualFold(g.Symbol(), symbol), err
	}
	return c, err
}

func statusCondition(status string) (Condition, error) {
	switch status {
	case "class":
		return plainCondition(func(r *store.Record) bool { return r.State == store.Class }), nil
	case "pending":
		return plainCondition(func(r *store.Record) bool { return r.State == store.Pending }).withTerm(index.Flag, index.Pending), nil
	case "any":
		return plainCondition(func(*store.Record) bool { return true }), nil
	}
	return Condition{}, fmt.Errorf("the status is class, pending or any, not %q", status)
}
