package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/testkit"
)

// A loadCounter counts the lattices that the general solver loads under it. Each load
// asks the context for its rules once.
type loadCounter struct {
	context.Context //nolint:containedctx // it is a context
	loads           atomic.Int64
}

func (c *loadCounter) Value(key any) any {
	value := c.Context.Value(key)
	if _, isRules := value.(*rules.Rules); isRules {
		c.loads.Add(1)
	}
	return value
}

// countLoads runs a command in which each key of grams stands for a file with that lattice and the claims.
func countLoads(t *testing.T, command string, grams map[string]zz.Mat, claims string) (loads int64, remarks string) {
	t.Helper()
	folder, arguments := t.TempDir(), strings.Fields(command)
	for i, argument := range arguments {
		if gram, isLattice := grams[argument]; isLattice {
			arguments[i] = filepath.Join(folder, argument+".jsonl")
			record := fmt.Appendf(nil, `{"gram":%s%s}`, form.Integer(gram).Append(nil, &form.JSON), claims)
			testkit.Must(t, os.WriteFile(arguments[i], record, 0o600))
		} else if argument == "FOLDER" {
			arguments[i] = filepath.Join(folder, "made")
		}
	}
	ctx := &loadCounter{Context: rules.With(t.Context(), rules.From(t.Context()))}
	var out, errs strings.Builder
	if status := run(ctx, arguments, strings.NewReader(""), &out, &errs); status > 1 {
		t.Fatalf("%s: status %d: %s", command, status, errs.String())
	}
	return ctx.loads.Load(), errs.String()
}

func TestClaimsAreCheckedWithoutSolvingAgain(t *testing.T) {
	e8 := construct.Root('E', 8)
	grams := map[string]zz.Mat{
		"even":  construct.Sum(e8, e8),
		"again": construct.Scrambled(construct.Sum(e8, e8), testkit.Seeded(1)),
		"other": construct.DPlus(16),
		"odd":   construct.Z(16),
		"large": construct.Scaled(construct.Sum(e8, e8), 7),
		"small": construct.Root('A', 2),
	}
	const (
		all    = `,"minimum":99,"kissing":6,"aut_order":"5"`
		order  = `,"aut_order":"5"`
		ofEven = "group order 5, but it is 970864271032320000\n"
	)
	ofAll := []string{ofEven, "minimum 99, but it is 2\n", "kissing number 6, but it is 480\n"}
	for _, c := range []struct {
		command, claims string
		loads           int64
		disputes        []string
	}{
		{"aut even", all, 1, ofAll},
		{"canon even", all, 1, ofAll},
		{"info even", all, 1, ofAll},
		{"reduce even", all, 1, ofAll},
		{"split --shards 2 --output FOLDER even", all, 1, ofAll},
		{"iso even again", order, 2, []string{ofEven, ofEven}},
		{"iso even other", order, 2, []string{ofEven, "but it is 685597979049984000\n"}},
		{"iso even odd", order, 2, []string{ofEven, "but it is 1371195958099968000\n"}},
		{"iso even large", order, 2, []string{ofEven, ofEven}},
		{"aut small", order, 0, []string{"but it is 12\n"}},
		{"aut small", all, 1, []string{"but it is 12\n", "minimum 99, but it is 2\n"}},
	} {
		loads, remarks := countLoads(t, c.command, grams, c.claims)
		if loads != c.loads || strings.Count(remarks, "the table gives") != len(c.disputes) {
			t.Errorf("%s with %s: %d loads, want %d, and the remarks %q", c.command, c.claims, loads, c.loads, remarks)
		}
		for _, dispute := range c.disputes {
			if !strings.Contains(remarks, dispute) {
				t.Errorf("%s with %s: %q lacks %q", c.command, c.claims, remarks, dispute)
			}
		}
	}
	const lookup = "lookup --db FOLDER large"
	without, _ := countLoads(t, lookup, grams, "")
	if with, remarks := countLoads(t, lookup, grams, order); with != without || !strings.Contains(remarks, ofEven) {
		t.Errorf("an unknown lattice takes %d loads with a claim and %d without, with the remarks %q", with, without, remarks)
	}
}
