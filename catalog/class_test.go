package catalog_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func TestTheIDIsThatOfTheLattice(t *testing.T) {
	c := open(t, filled(t, t.TempDir(), 2), catalog.Options{})
	want, other := find(t, c, "r3-2").ID(), testkit.Scrambled(distinct(t, 1), testkit.Seeded(1))
	replaced, overwritten := find(t, c, "r3-1"), find(t, c, "r3-1")
	replaced.Lattice, *overwritten.Lattice = other, *other
	for name, class := range map[string]*catalog.Class{"by hand": {Lattice: other}, "replaced": replaced, "overwritten": overwritten} {
		if got := class.ID(); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	for _, class := range []*catalog.Class{nil, {}, {Lattice: new(lattice.Lattice)}, {Lattice: other, Pending: true}} {
		if got := class.ID(); got != "" {
			t.Errorf("got %s", got)
		}
	}
}

func TestAClassInJSON(t *testing.T) {
	c := open(t, t.TempDir(), catalog.Options{})
	importText(t, c, "f", `["x",[[4,1],[1,6]]]`)
	half, err := distinct(t, 0).Scaled(big.NewRat(1, 2))
	testkit.Must(t, err)
	for want, class := range map[string]catalog.Class{
		`{"label":"r2-1","rank":2,"det":"23","id":"c1-se4g6g2abnn6an5kba5sm2c9","minimum":"4","kissing":2,"aut_order":"2",` +
			`"gram":[[4,-1],[-1,6]],"names":["x"],"notes":[],"sources":[{"file":"f","line":1,"record":1}],` +
			`"occurrences":[{"file":"f","line":1,"record":1,"name":"x"}]}`: *find(t, c, "x"),
		`{"label":"","rank":3,"det":"111/2","undecided":true,"gram":[[2,"1/2",0],["1/2",3,1],[0,1,10]],"names":[],"notes":[],"sources":[]}`: {Lattice: half, Pending: true},
		`{"label":"","names":[],"notes":[],"sources":[]}`: {},
	} {
		var back catalog.Class
		text, err := json.Marshal(class)
		testkit.Must(t, errors.Join(err, json.Unmarshal(text, &back)))
		if again, err := json.Marshal(&back); string(text) != want || string(again) != want || err != nil {
			t.Errorf("got %s, and then %s, %v", text, again, err)
		}
	}
	for _, bad := range []string{`{"gram":[[1,2],[2,1]]}`, `{"aut_order":"many"}`} {
		if err := json.Unmarshal([]byte(bad), new(catalog.Class)); err == nil {
			t.Errorf("%s was taken", bad)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestAZeroOrClosedCatalogueSaysSo(t *testing.T) {
	ctx, l := t.Context(), distinct(t, 0)
	live, closed := open(t, t.TempDir(), catalog.Options{}), open(t, t.TempDir(), catalog.Options{})
	testkit.Must(t, closed.Close())
	for _, c := range []*catalog.Catalog{closed, new(catalog.Catalog)} {
		for i, err := range []error{
			errorOf(c.Add(ctx, l, "")), errorOf(c.Lookup(ctx, l)), errorOf(c.Find(ctx, "x")), errorOf(c.Find(ctx, "r3-1")),
			errorOf(c.Annotate(ctx, "r3-1", catalog.Edit{})), errorOf(c.Count(ctx, catalog.Query{})), errorOf(c.Stats(ctx)),
			errorOf(c.Census(ctx, 0)), errorOf(c.Verify(ctx, catalog.Checks{})), errorOf(c.Merge(ctx, live)), errorOf(live.Merge(ctx, c)),
			errorOf(c.Dedup(ctx, collection(t, 1, 1), nil)), c.Import(ctx, collection(t, 1, 1), nil), c.LookupAll(ctx, collection(t, 1, 1), nil),
			c.Remove(ctx, "r3-1"), c.Retry(ctx, nil), c.Enumerate(ctx, []*lattice.Lattice{l}, nil),
			c.BeginShard(ctx, importers.Shard{}), c.FinishShards(ctx),
		} {
			if !errors.Is(err, catalog.ErrClosed) {
				t.Errorf("call %d: got %v", i, err)
			}
		}
		testkit.Must(t, c.Close())
	}
}

func TestMissingArgumentsAreErrors(t *testing.T) {
	ctx, c := t.Context(), open(t, t.TempDir(), catalog.Options{})
	for _, l := range []*lattice.Lattice{nil, new(lattice.Lattice)} {
		for i, err := range []error{
			errorOf(c.Add(ctx, l, "")), errorOf(c.Lookup(ctx, l)), errorOf(c.Merge(ctx, nil)), errorOf(catalog.Audit(ctx, nil)),
			c.Enumerate(ctx, []*lattice.Lattice{l}, nil), catalog.Enumerate(ctx, []*lattice.Lattice{l}, nil),
		} {
			if err == nil {
				t.Errorf("call %d gave no error", i)
			}
		}
	}
	if half := (catalog.Coverage{Mass: new(big.Rat)}); half.Complete() || half.Missing() != nil || new(catalog.Tally).Mass().Sign() != 0 {
		t.Error("an empty value claims something")
	}
}
