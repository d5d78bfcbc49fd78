package pipe_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/pipe"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

// An answer has the fields of all answers in JSON.
type answer struct {
	Serial                      int
	Error, ID, Label, Reason    string
	Undecided, Known, Isometric bool
	Order                       string   `json:"aut_order"`
	Orders                      []string `json:"aut_orders"`
	Names                       []string
	Classes                     []int
	Gram, Transform             [][]int64
	Generators                  [][][]int64
}

func ask(ctx context.Context, t *testing.T, p pipe.Answerer, words ...string) (a answer) {
	t.Helper()
	line := p.Answer(ctx, "7\t"+strings.Join(words, "\t"))
	if err := json.Unmarshal(line, &a); err != nil || a.Serial != 7 || slices.Index(line, '\n') != len(line)-1 {
		t.Fatalf("%q is not one line that answers request 7: %v", line, err)
	}
	return a
}

func record(gram [][]int64) string {
	return `{"gram":` + strings.ReplaceAll(fmt.Sprint(gram), " ", ",") + "}"
}

// carries reports whether UᵀAU = B.
func carries(u, a, b [][]int64) bool {
	if len(u) != len(a) || len(b) != len(a) {
		return false
	}
	for i := range b {
		for j, rest := range b[i] {
			for k := range a {
				for l := range a {
					rest -= u[k][i] * a[k][l] * u[l][j]
				}
			}
			if rest != 0 {
				return false
			}
		}
	}
	return true
}

// The three reduced forms of discriminant -23 are principal and the mirror images left and right.
var (
	principal = [][]int64{{2, 1}, {1, 12}}
	left      = [][]int64{{4, 1}, {1, 6}}
	right     = [][]int64{{4, -1}, {-1, 6}}
	sheared   = [][]int64{{4, 5}, {5, 12}} // left in another basis of the same orientation
)

func TestIsoTellsYesFromNo(t *testing.T) {
	twins := testkit.Twins(t)
	gram := func(l *lattice.Lattice) [][]int64 { return construct.Rows(testkit.Ints(l.Gram())) }
	for _, c := range []struct {
		verb string
		a, b [][]int64
		want bool
	}{
		{"iso", left, sheared, true}, {"iso", left, right, true}, {"iso", left, principal, false}, {"iso", left, [][]int64{{23}}, false},
		{"iso proper", left, sheared, true}, {"iso proper", left, right, false},
		{"iso", gram(twins[0]), gram(twins[1]), false}, {"iso", gram(twins[0]), gram(testkit.Scrambled(twins[0], testkit.Seeded(1))), true},
	} {
		a := ask(t.Context(), t, pipe.Answerer{}, c.verb, record(c.a), record(c.b))
		if a.Error != "" || a.Isometric != c.want || carries(a.Transform, c.a, c.b) != c.want || (a.Reason == "") != c.want {
			t.Errorf("%v: got %+v", c, a)
		}
		want := `"isometric",` + map[bool]string{false: "0;", true: "1;"}[c.want]
		if got := (pipe.Answerer{InGP: true}).Answer(t.Context(), "1\t"+c.verb+"\t"+record(c.a)+"\t"+record(c.b)); !strings.Contains(string(got), want) {
			t.Errorf("%v: %s lacks %s", c, got, want)
		}
	}
}

func TestGroupsAndClasses(t *testing.T) {
	var p pipe.Answerer
	d4 := construct.Rows(construct.Root('D', 4))
	for verb, order := range map[string]int64{"aut": 1152, "aut proper": 576} {
		a := ask(t.Context(), t, p, verb, record(d4))
		var generators []lattice.Matrix
		for _, g := range a.Generators {
			m, err := lattice.MatrixFromInts(g)
			if err != nil || !carries(g, d4, d4) {
				t.Fatalf("%v is no automorphism: %v", g, err)
			}
			generators = append(generators, m)
		}
		if a.Order != fmt.Sprint(order) || testkit.GeneratedOrder(generators) != order {
			t.Errorf("%s: got %+v", verb, a)
		}
	}
	a := ask(t.Context(), t, p, "canon", record(sheared))
	same, other := ask(t.Context(), t, p, "canon", record(right)), ask(t.Context(), t, p, "canon", record(principal))
	if a.ID != same.ID || a.ID == other.ID || a.Order != "2" || record(a.Gram) != record(same.Gram) || !carries(a.Transform, sheared, a.Gram) {
		t.Errorf("got %+v, %+v and %+v", a, same, other)
	}
	for verb, want := range map[string]string{"dedup": "[1 2 1 1] [2 4]", "dedup proper": "[1 2 3 1] [2 2 2]"} {
		a := ask(t.Context(), t, p, verb, record(left), record(principal), record(right), record(sheared))
		if got := fmt.Sprint(a.Classes, a.Orders); got != want {
			t.Errorf("%s: got %+v, want %s", verb, a, want)
		}
	}
}

func TestOnlyAddWrites(t *testing.T) {
	c, err := catalog.Open(t.Context(), filepath.Join(t.TempDir(), "c.latcat"), catalog.Options{NoBuiltin: true})
	testkit.Must(t, err)
	defer c.Close()
	var writes []bool
	p := pipe.Answerer{Open: func(toWrite bool) (*catalog.Catalog, error) {
		writes = append(writes, toWrite)
		return c, nil
	}}
	for i, step := range []struct {
		verb      string
		gram      [][]int64
		wantKnown bool
		wantLabel string
	}{
		{"lookup", left, false, ""}, {"add", left, false, "r2-1"}, {"lookup", sheared, true, "r2-1"}, {"add", right, true, "r2-1"}, {"lookup", principal, false, ""},
	} {
		a := ask(t.Context(), t, p, step.verb, record(step.gram))
		if a.Error != "" || a.Known != step.wantKnown || a.Label != step.wantLabel || writes[i] != (step.verb == "add") ||
			a.Label != "" && !carries(a.Transform, step.gram, a.Gram) {
			t.Errorf("step %d: got %+v", i+1, a)
		}
	}

	// GP evaluates the answer, so a name must stay within its quotes.
	p.InGP = true
	got := string(p.Answer(t.Context(), "1\tadd\t"+`{"name":"a\");b\\","gram":[["1/2"]]}`))
	for _, want := range []string{`"names",["a\");b\\"`, `"gram",Mat([1/2]);`, `["aut_order",2;`, `"known",0;`} {
		if !strings.Contains(got, want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
}

func TestAFailureIsNeverAnAnswer(t *testing.T) {
	p := pipe.Answerer{Open: func(bool) (*catalog.Catalog, error) { return nil, errors.New("no catalogue") }}
	good, bad := record(left), record([][]int64{{1, 2}, {2, 1}})
	for want, words := range map[string][]string{
		`no request "sum"`:               {"sum", good},
		`no request "iso" with 1 record`: {"iso", good},
		`no request "aut" with 2`:        {"aut", good, good},
		"lattice 2: ":                    {"iso", good, bad},
		"indefinite":                     {"dedup", bad},
		"holds several":                  {"canon", good + good},
		"no catalogue":                   {"lookup", good},
	} {
		if a := ask(t.Context(), t, p, words...); !strings.Contains(a.Error, want) || a.Undecided {
			t.Errorf("%q: got %+v, want %s", words, a, want)
		}
	}
	if got := string(p.Answer(t.Context(), "")); !strings.HasPrefix(got, `{"error":"a request is`) {
		t.Errorf("an empty line gives %s", got)
	}
	starved, leech := lattice.WithBudget(t.Context(), lattice.Budget{Memory: 1 << 20}), record(construct.Rows(construct.Leech()))
	for _, verb := range []string{"aut", "canon", "dedup"} {
		if a := ask(starved, t, p, verb, leech); !a.Undecided || a.Order != "" || a.Classes != nil {
			t.Errorf("%s without memory gives %+v", verb, a)
		}
	}
}
