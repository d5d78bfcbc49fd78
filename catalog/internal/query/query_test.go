package query_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/query"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
)

// meanings has queries, and the letters of the classes on the shelf that they select.
var meanings = [][2]string{
	{"rank:2", "acdhi"}, {"DIM:=8", "be"}, {"rank:2..3", "acdghi"}, {"rank:..2", "acdfhi"}, {"rank:3..", "beg"}, {"rank:3..3", "g"},
	{"rank:>3", "be"}, {"rank:>=3", "beg"}, {"rank:<2", "f"}, {"rank:<=2", "acdfhi"},
	{"det:1/3", "d"}, {"det:0.3..0.4", "d"}, {"det:-1", "g"}, {"det:-1^2", "g"}, {"det:036/1", "e"}, {"det:6^2", "e"}, {"det:>1e7", "f"},
	{"det:16777217", "f"}, {"det:2^24", ""}, {"det:>2^24", "f"}, {"det:>16777217", ""}, // the two numbers share a term
	{"min:2/3", "d"}, {"minimum:1", "cgh"}, {"kissing:6", "adg"}, {"aut:>10^6", "b"}, {"aut_order:4", "hi"},
	{"parity:even", "abe"}, {"parity:ODD", "cfghi"}, {"parity:none", "d"}, {"even", "abe"}, {"Odd", "cefghi"}, {"unimodular", "bcfg"},
	{"level:3", "a"}, {"level:1", "b"}, {"level:6", "e"},
	{"roots:E8", "b"}, {"roots:A_2", "ad"}, {"roots:2A2+D4", "e"}, {`roots:"D4 A2^2"`, "e"}, {"roots:A2+D4", ""}, {"roots:A2*", "ade"},
	{"roots:A2^2*", "e"}, {"roots:A2^3*", ""}, {"roots:A2+D4+A2", "e"}, {"roots:none", "fh"}, {"roots:*", "abcdegi"},
	{"genus:II_2(3^-1)", "a"}, {"genus:ii_2(3^-1)*1/3", "d"}, {"genus:II_8", "b"}, {"genus:I_8", ""}, {"genus:I_3*-1", "g"},
	{"genus:I_2([1^+1,2^-1]_4,3^-1)", "h"}, {"genus:I_2([1^-1,2^+1]_0,3^-1)", "h"},
	{"structure:yes", "g"}, {"structure:vectors", "g"}, {"structure:forms", ""}, {"structure:no", "abcdefhi"},
	{"hexagonal", "a"}, {"hex", ""}, {"names:a2", "a"}, {"A2*", "ad"}, {`"A2*"`, "d"}, {`A2\*`, "d"}, {"?2", "ac"}, {`"A"*"*"`, "d"}, {"a.*", ""},
	{`"two words"`, "c"}, {`two\ words`, "c"}, {`say\ \"x\"`, "c"}, {"N(A2^2)", "e"}, {"(N(A2^2))", "e"}, {`"a:b"`, ""}, {`"a=b"`, ""}, {`"or"`, ""},
	{`"x)"`, ""}, {`"x("`, ""}, {"x)y", ""}, {`("x(")`, ""}, {`x(")"y)`, ""}, {"x(y)", ""}, {`"A?"*`, ""}, {"crowd", "h"}, {"cr*", "h"},
	{"source:nipp", "a"}, {"source:*.TXT", "ah"}, {`note:"to CHECK"`, "a"}, {"notes:other", ""},
	{"data.author:ada", "a"}, {"data.AUTHOR:ada*", "ab"}, {"data.author:hidden", "h"}, {"data.year:ada", ""}, {"data:lovelace", "a"}, {"data:love", ""},
	{"data.year:1843", "a"}, {"data.year:>1850", "a"}, {"data.year:0..1", "c"}, {"data.year:0.5", ""}, {"data.author:>0", ""}, {"data.author:..x", ""},
	{"data.label:2.3", ""}, {"data.label:1.2", ""}, {"data.label:1.2.3", "a"}, {"data.tags:z", "b"}, {"data.tags:>10", "b"}, {"data.run.seed:7", "b"}, {`data."Two words":ok`, "b"},
	{"data.text:needle", "c"}, {"data.text:thread", ""}, {`data.m:"[[1,2]]"`, "b"}, {"data.a.b.c.d.e:f", "c"}, {"data.a.b.c.d.e.f:1", ""},
	{"label:r8-33", "b"}, {"label:r7-33", ""}, {"label:R2-1000", "a"},
}

func TestEachConditionHasItsDocumentedMeaning(t *testing.T) {
	s := newShelf(t)
	id := s.subjects[0].Solved().ID()
	for _, c := range slices.Concat(meanings, [][2]string{
		{"", "abcdefghi"}, {" \t", "abcdefghi"}, {" E8  rank:8 ", "b"}, {"later", ""}, {"status:pending", "p"}, {"status:class", "abcdefghi"}, {"status:any det:23", "p"},
		{"status:any aut:<3", "f"}, {"id:" + id, "a"}, {"id:" + formerID, "b"}, {"id:" + id[:len(id)-4] + "0000", ""}, {"later or id:" + id, "ap"},
		{"E8 or rank:2 even", "ab"}, {"not even rank:2", "cdhi"}, {"not(even rank:2) rank:>2", "beg"}, {"( E8\u00a0OR A2 ) AND not not rank:8", "b"},
	}) {
		if got, _ := s.search(t, c[0]); got != c[1] {
			t.Errorf("%s selects %q, want %q", c[0], got, c[1])
		}
	}
}

func TestAMultipleOfZIsNotUnimodular(t *testing.T) {
	c, err := query.Parse("unimodular", nil)
	testkit.Must(t, err)
	z := (*form.Form)(testkit.Lattice(t, construct.Z(1)))
	for _, f := range []*form.Form{z, z.Scaled(zz.Of(2), zz.One), z.Scaled(zz.One, zz.Of(2))} {
		if holds, err := c.Holds(t.Context(), query.Subject{Record: &store.Record{State: store.Class, Form: f, Order: zz.Of(2)}}); holds != (f == z) || err != nil {
			t.Errorf("%v gives %t, %v", f.Gram(), holds, err)
		}
	}
}

func TestTheIndexRulesOutBlocks(t *testing.T) {
	s := newShelf(t)
	for text, want := range map[string]string{
		"rank:2 det:1..3": "ac", "rank:1 or rank:8": "bef", "even rank:8": "be", "E8": "bh", "E*": "bh", "source:nipp": "ah", "data.author:ada": "ah",
		"data:adam": "bch", "genus:II_2(3^-1)": "a", "label:r8-33": "b", "status:pending": "p", "id:" + formerID: "b",
	} {
		if _, got := s.search(t, text); got != want {
			t.Errorf("%s reads %q, want %q", text, got, want)
		}
	}
}

// randomQuery returns a query that is nested up to depth, and the test of a letter that it stands for.
func randomQuery(random *rand.Rand, depth int) (string, func(rune) bool) {
	if depth == 0 {
		c := meanings[random.IntN(len(meanings))]
		return c[0], func(letter rune) bool { return strings.ContainsRune(c[1], letter) }
	}
	left, inLeft := randomQuery(random, depth-1)
	right, inRight := randomQuery(random, random.IntN(depth))
	switch random.IntN(4) {
	case 0:
		return "not " + left, func(letter rune) bool { return !inLeft(letter) }
	case 1:
		return "(" + left + " " + right + ")", func(letter rune) bool { return inLeft(letter) && inRight(letter) }
	}
	return "(" + left + " or " + right + ")", func(letter rune) bool { return inLeft(letter) || inRight(letter) }
}

func TestAndOrAndNotAreThoseOfSets(t *testing.T) {
	s, random := newShelf(t), testkit.Seeded(1)
	for range 300 {
		text, selects := randomQuery(random, 1+random.IntN(3))
		want := string(slices.DeleteFunc([]rune("abcdefghi"), func(letter rune) bool { return !selects(letter) }))
		if got, _ := s.search(t, text); got != want {
			t.Fatalf("%s selects %q, want %q", text, got, want)
		}
	}
}

func TestAFaultyQueryIsRefusedWithItsCause(t *testing.T) {
	s := newShelf(t)
	for want, texts := range map[string][]string{
		"is not a number":      {"rank:", "rank:x", "rank:..", "rank:<", "rank:<>2", "rank:x..2", "rank:1..x", "det:1/0", "det:0x10", "det:9^99999", "det:1e99999", "level:x"},
		"write it as 1..2":     {"rank:2..1"},
		"unknown field":        {"colour:red", "E8 or not (colour:red)"},
		"has no value":         {"name:", `note:""`},
		"field:value":          {"rank=8", "det>2"},
		"quote is not closed":  {`"E8`},
		"is not closed":        {"(E8", "((E8)"},
		"was not opened":       {"E8)", "(E8))"},
		"condition is missing": {"or E8", "E8 or", "E8 and", "and E8", "not", "()", "(or", "E8 or or A2"},
		"more than 1000 words": {strings.Repeat("(", 500) + "E8" + strings.Repeat(")", 500)},
		"the parity is":        {"parity:yes"},
		"the structure is":     {"structure:form"},
		"the status is":        {"status:removed"},
		"a root system is":     {"roots:D3", "roots:E9", "roots:A0"},
		"a label looks":        {"label:17"},
		"a genus is":           {"genus:III_2"},
		"an id is":             {"id:c1-abc", "id:c0" + formerID[2:]},
		"of version 999":       {"id:c999" + formerID[2:]},
		errUnreadable.Error():  {"label:r2-2000"},
	} {
		for _, text := range texts {
			if _, err := query.Parse(text, s.follow); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%.40s gives %v, want %q", text, err, want)
			}
		}
	}
}

func TestWhatCannotBeReadIsAnErrorAndNoMismatch(t *testing.T) {
	s := newShelf(t)
	subject := s.subjects[0]
	subject.History = func() (*store.History, error) { return nil, errUnreadable }
	for text, want := range map[string]error{
		"data:x": errUnreadable, "not data:x": errUnreadable, "data:x or rank:2": errUnreadable, "data:x rank:2": errUnreadable, "E8": errUnreadable,
		"A2": nil, // the record itself has this name
	} {
		c, err := query.Parse(text, s.follow)
		testkit.Must(t, err)
		if _, err := c.Holds(t.Context(), subject); !errors.Is(err, want) {
			t.Errorf("%s gives %v, want %v", text, err, want)
		}
	}

	// The index of this catalogue is deleted after it has been loaded.
	catalogue := t.TempDir()
	folder, block := index.NewFolder(catalogue), blockOf(subject.Record, new(store.History))
	unlock, err := folder.Lock(t.Context())
	testkit.Must(t, err)
	builder := folder.Extend(new(index.Index))
	testkit.Must(t, builder.Add([]index.Block{block}, 1))
	x := builder.Finish(store.Mark{})
	unlock()
	testkit.Must(t, os.RemoveAll(catalogue))
	for _, text := range []string{"rank:2", "rank:2 or label:r2-1", "label:r2-1 rank:2 label:r2-1", "id:" + subject.Solved().ID()} {
		c, err := query.Parse(text, s.follow)
		testkit.Must(t, err)
		if _, err := c.Blocks(t.Context(), x); !errors.Is(err, index.ErrFault) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestWhatCannotBeComputedIsAnErrorUnlessTheRestDecides(t *testing.T) {
	s := newShelf(t)
	subject := query.Subject{Record: &store.Record{State: store.Class, Form: (*form.Form)(testkit.Lattice(t, construct.Root('A', 100))), Order: zz.Factorial(101).Mul(zz.Of(2))}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, costly := range []string{"level:202", "roots:A100", "roots:none", "genus:II_100(101^+1)"} {
		for text, want := range map[string]error{costly: context.Canceled, "(not " + costly + ") rank:1": nil, costly + " or rank:100": nil} {
			c, err := query.Parse(text, s.follow)
			testkit.Must(t, err)
			if _, err := c.Holds(ctx, subject); !errors.Is(err, want) {
				t.Errorf("%s gives %v, want %v", text, err, want)
			}
		}
	}
}

func TestOrders(t *testing.T) {
	s := newShelf(t)
	for text, want := range map[string]string{
		"": "abcdefghip", "label": "abcdefghip", "-label": "pihgfedcba", "det": "gdbcahipef", "-DIM": "begacdhipf", "min": "pdcghabeif",
		"-aut_order": "begadchifp", "names": "ghiadbpefc", "-name": "cfepbdaghi", "-names": "cfepbdaghi",
	} {
		order, err := query.ParseOrder(text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		key := func(letter rune) query.Key {
			at := strings.IndexRune(letters, letter)
			return order.Key(s.subjects[at].Record, at)
		}
		sorted := []rune(letters)
		slices.SortStableFunc(sorted, func(a, b rune) int { return order.Compare(key(a), key(b)) })
		for _, a := range letters {
			for _, b := range letters {
				if order.Compare(key(a), key(b)) != -order.Compare(key(b), key(a)) {
					t.Errorf("%q: the order of %c and %c depends on which is asked first", text, a, b)
				}
			}
		}
		_, isIndexed := order.Indexed()
		isNumber := text != "" && !strings.Contains(text, "name") && !strings.Contains(text, "label")
		if string(sorted) != want || order.AsStored() != (want == letters) || order.IsDescending() != strings.HasPrefix(text, "-") || isIndexed != isNumber {
			t.Errorf("%q gives %s and %+v, want %s", text, string(sorted), order, want)
		}
	}
	for _, text := range []string{"level", "-", "--det"} {
		if _, err := query.ParseOrder(text); err == nil {
			t.Errorf("%q is taken for an order", text)
		}
	}
}
