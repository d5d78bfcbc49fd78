package query_test

import (
	"errors"
	"math/big"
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

// A shelf is a few records with known invariants, and their index. Each is called by a
// letter, from a on, and has a block to itself, so that no other can cover for it.
type shelf struct {
	subjects []query.Subject
	index    *index.Index
}

const formerID = "c1-zzzzzzzzzzzzzzzzzzzzzzzz"

func newShelf(t *testing.T) *shelf {
	class := func(gram zz.Mat, minimum int64, kissing int, order int64, names ...string) *store.Record {
		return &store.Record{
			State: store.Class, IDVersion: 1, Form: (*form.Form)(testkit.Lattice(t, gram)),
			Minimum: zz.Of(minimum), Kissing: kissing, Order: zz.Of(order), Annotations: store.Annotations{Names: names},
		}
	}
	a2 := construct.Root('A', 2)
	a := class(a2, 2, 6, 12, "A2", "Hexagonal")
	b := class(construct.Root('E', 8), 2, 240, 696729600, "E8")
	c := class(construct.Z(2), 1, 4, 8, "Z2", "two words", `say "x"`)
	d := class(a2, 2, 6, 12, "A2*") // at the scale 1/3
	e := class(construct.Sum(a2, a2, construct.Root('D', 4)), 2, 36, 331776, "N(A2^2)", "odd")
	f := class(construct.Z(1), 1, 2, 2, "unimodular") // at the scale 2²⁴+1
	g := class(construct.Z(3), 1, 6, 16)              // negative definite, with a vector
	h := class(zz.MatOf([][]int64{{1, 0}, {0, 6}}), 1, 2, 4)
	i := class(zz.MatOf([][]int64{{2, 0}, {0, 3}}), 2, 2, 4)
	p := class(zz.MatOf([][]int64{{4, 1}, {1, 6}}), 0, 0, 0, "later")
	d.Form, f.Form = d.Form.Scaled(zz.One, zz.Of(3)), f.Form.Scaled(zz.Of(1<<24+1), zz.One)
	g.Form = g.Form.Scaled(zz.Of(-1), zz.One).Bearing(&form.Structure{Vectors: []form.Matrix{form.Integer(zz.MatOf([][]int64{{1, 0, 0}}))}}, false)
	a.Notes, a.Sources, b.FormerIDs, p.State = []string{"To check"}, []store.Source{{File: "tables/Nipp.txt"}}, []string{formerID}, store.Pending
	data := map[*store.Record][]string{
		a: {`{"Author":"Ada Lovelace","year":1843,"label":"1.2.3"}`, `{"year":1900}`},
		b: {`{"author":"Adam","tags":["x","y z",40],"run":{"Seed":7},"two words":"ok.","m":[[1,2]]}`},
		c: {`{"text":"` + strings.Repeat("long ", 40) + `needle","year":"1/2","a":{"b":{"c":{"d":{"e":{"f":1}}}}}}`},
		h: {`{"author":"Hidden"}`},
	}

	s := new(shelf)
	var blocks []index.Block
	for at, r := range []*store.Record{a, b, c, d, e, f, g, h, i, p} {
		r.ID, r.Fingerprint, r.Extras = uint64(at*index.BlockSize+1), uint64(at+1)<<56|1, len(data[r])
		history := &store.History{Annotations: r.Annotations}
		for _, text := range data[r] {
			history.Occurrences = append(history.Occurrences, store.Occurrence{Data: text})
		}
		block := blockOf(r, history)
		if r == h { // whose history is too long for the index
			history.Names, history.Sources = []string{"crowd"}, []store.Source{{File: "crowd.txt"}}
			block.Terms[index.Data], block.Terms[index.Flag] = nil, []string{index.Crowded}
		}
		blocks = append(blocks, block)
		s.subjects = append(s.subjects, query.Subject{Record: r, History: func() (*store.History, error) { return history, nil }})
	}
	builder := index.NewFolder("").Extend(new(index.Index))
	testkit.Must(t, builder.Add(blocks, len(blocks)))
	s.index = builder.Finish(store.Mark{})
	return s
}

// blockOf returns the terms that a catalogue gives a record.
func blockOf(r *store.Record, history *store.History) index.Block {
	block := index.Block{Number: r.ID / index.BlockSize}
	add := func(field index.Field, term string) { block.Terms[field] = append(block.Terms[field], term) }
	numbers := map[index.Field]*big.Rat{index.Rank: big.NewRat(int64(r.Form.Rank()), 1), index.Det: r.Det()}
	if r.State == store.Pending {
		add(index.Flag, index.Pending)
	} else {
		add(index.Fingerprint, index.FingerprintTerm(r.Fingerprint))
		numbers[index.Minimum], numbers[index.Kissing], numbers[index.Order] = r.ScaledMinimum(), big.NewRat(int64(r.Kissing), 1), zz.Ratio(r.Order, zz.One)
	}
	for field, x := range numbers {
		add(field, index.NumberTerm(x))
	}
	if len(r.FormerIDs) > 0 {
		add(index.Fingerprint, index.FingerprintTerm(1<<64-1))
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
	return block
}

var errUnreadable = errors.New("the store cannot be read")

// follow leads from r2-1000, which was joined to the record a, to that. It fails on r2-2000.
func (s *shelf) follow(label string) (*store.Record, error) {
	switch label {
	case "r2-1000":
		return s.subjects[0].Record, nil
	case "r2-2000":
		return nil, errUnreadable
	}
	return nil, nil
}

const letters = "abcdefghip"

// search returns the letters of the records that a query selects, and of those that the
// index lets through. It ends the test if the index would hide a match.
func (s *shelf) search(t *testing.T, text string) (matches, candidates string) {
	t.Helper()
	c, err := query.Parse(text, s.follow)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	blocks, err := c.Blocks(t.Context(), s.index)
	testkit.Must(t, err)
	for at, subject := range s.subjects {
		holds, err := c.Holds(t.Context(), subject)
		testkit.Must(t, err)
		if blocks == nil || blocks.Contains(uint64(at)) {
			candidates += letters[at : at+1]
		} else if holds {
			t.Fatalf("%s: the index hides %c", text, letters[at])
		}
		if holds {
			matches += letters[at : at+1]
		}
	}
	return matches, candidates
}
