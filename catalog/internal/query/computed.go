package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/lattice"
)

// These fields are not stored. They are worked out for each record that meets the
// rest of the query.

func parityCondition(parity string) (Condition, error) {
	want, known := map[string]invariants.Parity{"even": invariants.Even, "odd": invariants.Odd, "none": invariants.NotIntegral}[parity]
	if !known {
		return Condition{}, fmt.Errorf("the parity is even, odd, or none for a lattice that is not integral, and not %q", parity)
	}
	return plainCondition(func(r *store.Record) bool { return invariants.ParityOf((*lattice.Lattice)(r.Form)) == want }), nil
}

func structureCondition(kind string) (Condition, error) {
	list := slices.Index(form.ListNames[:], kind)
	if list < 0 && kind != "yes" && kind != "no" {
		return Condition{}, fmt.Errorf("the structure is yes, no, forms, operators or vectors, and not %q", kind)
	}
	return plainCondition(func(r *store.Record) bool {
		if list >= 0 {
			return r.Form.Structure().Counts()[list] > 0
		}
		return (r.Form.Structure() != nil) == (kind == "yes")
	}), nil
}

func levelCondition(text string) (Condition, error) {
	v, err := parseInterval(text)
	return Condition{isCostly: true, holds: func(ctx context.Context, s Subject) (bool, error) {
		level, err := invariants.Level(ctx, (*lattice.Lattice)(s.Form))
		return level != nil && v.contains(new(big.Rat).SetInt(level)), err
	}}, err
}

var errRoots = errors.New(`a root system is none, or components such as "A5^4 D4", A5^4+D4 or 4A5+D4; a last * allows further ones`)

// parseRoots returns how often each component comes in a root system in lower case.
func parseRoots(text string) (map[string]int, error) {
	component, components := rootComponent(), map[string]int{}
	for _, word := range strings.FieldsFunc(strings.ReplaceAll(text, "_", ""), func(r rune) bool { return strings.ContainsRune(" +,⊕", r) }) {
		parts := component.FindStringSubmatch(word)
		if parts == nil {
			return nil, errRoots
		}
		before, _ := strconv.Atoi(cmp.Or(parts[1], "1"))
		after, _ := strconv.Atoi(cmp.Or(parts[3], "1"))
		components[parts[2]] += before * after
	}
	return components, nil
}

var rootComponent = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([1-9]\d{0,2})?(a[1-9]\d*|d[4-9]|d[1-9]\d+|e[678])(?:\^([1-9]\d{0,2}))?$`)
})

func rootsCondition(text string) (Condition, error) {
	text, isPart := strings.CutSuffix(text, "*")
	if text == "none" {
		text = ""
	}
	want, err := parseRoots(text)
	return Condition{isCostly: true, holds: func(ctx context.Context, s Subject) (bool, error) {
		name, err := invariants.RootSystem(ctx, (*lattice.Lattice)(s.Form))
		have, _ := parseRoots(strings.ToLower(name))
		for component, copies := range want {
			if have[component] < copies {
				return false, err
			}
		}
		return isPart && len(have) > 0 || !isPart && maps.Equal(have, want), err
	}}, err
}
