// Package pipe answers the requests of the clients for GP and Python: a line for a line.
//
// A request is a number, a verb and records in JSON, with tabs between them. The answer is
// a JSON object, or the two columns of a Map of GP, and repeats the number. docs/clients.md
// has the verbs.
package pipe

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// An Answerer serves one client.
type Answerer struct {
	InGP bool
	// Open returns the catalogue, which a request needs only for lookup or add.
	Open func(toWrite bool) (*catalog.Catalog, error)
}

// Answer returns the line that answers a request.
func (p Answerer) Answer(ctx context.Context, request string) []byte {
	words := strings.Split(request, "\t")
	serial, _ := strconv.Atoi(words[0])
	answer, err := p.answer(ctx, serial, words[1:])
	if errors.Is(err, lattice.ErrUndecided) {
		answer = object{"undecided": truth(true), "error": text(output.Explain(err))}
	} else if err != nil {
		answer = object{"error": text(output.Explain(err))}
	}
	answer["serial"] = count(serial)
	return append(answer.appendTo(nil, p.InGP), '\n')
}

func (p Answerer) answer(ctx context.Context, serial int, words []string) (object, error) {
	if len(words) == 0 {
		return nil, errors.New("a request is a number, a verb and records, with tabs between them")
	}
	verb, proper := strings.CutSuffix(words[0], " proper")
	inputs, err := read(ctx, serial, words[1:], importers.Options{Proper: proper})
	switch wanted := map[string]int{"lookup": 1, "add": 1, "aut": 1, "canon": 1, "iso": 2}[verb]; {
	case err != nil:
		return nil, err
	case verb == "dedup":
		return dedup(ctx, inputs)
	case wanted == 0 || len(inputs) != wanted:
		return nil, fmt.Errorf("there is no request %q with %s", verb, output.Plural(len(inputs), "record"))
	}
	l := inputs[0].Value
	switch verb {
	case "aut":
		group, err := iso.Aut(ctx, l)
		return object{"aut_order": integer{group.Order}, "generators": listOf(group.Generators, matrixOf)}, err
	case "iso":
		verdict, err := iso.Isometry(ctx, l, inputs[1].Value)
		return object{"isometric": truth(verdict.Isometric), "transform": matrixOf(verdict.Transform), "reason": text(verdict.Reason)}, err
	case "canon":
		class, u, err := iso.Classify(ctx, l)
		if err != nil {
			return nil, err
		}
		return object{"id": text(class.ID()), "aut_order": integer{class.Order}, "transform": matrixOf(u)}.with(class.Canonical), nil
	}
	return p.askCatalogue(ctx, inputs[0].Record, verb == "add")
}

func read(ctx context.Context, serial int, records []string, options importers.Options) (inputs []input.Lattice, err error) {
	for i, written := range records {
		in, err := input.Only(ctx, importers.Read(strings.NewReader(written), "", options), "a record")
		if err != nil && len(records) > 1 {
			return nil, fmt.Errorf("lattice %d: %w", i+1, err)
		} else if err != nil {
			return nil, err
		}
		in.Source = importers.Source{File: "(client)", Record: serial}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

func (p Answerer) askCatalogue(ctx context.Context, record *importers.Record, add bool) (object, error) {
	c, err := p.Open(add)
	if err != nil {
		return nil, err
	}
	ask := c.LookupAll
	if add {
		ask = c.Import
	}
	var r catalog.Result
	err = ask(ctx, slices.Values([]*importers.Record{record}), func(results []catalog.Result) error {
		r = results[0]
		return r.Err
	})
	if err != nil || r.Status == catalog.Unknown {
		return object{"known": truth(false)}, err
	}
	return object{
		"known": truth(r.Status != catalog.Added), "label": text(r.Class.Label), "id": text(r.Class.ID()), "aut_order": integer{r.Class.Order},
		"names": listOf(r.Class.Names, func(name string) value { return text(name) }), "transform": matrixOf(r.Transform),
	}.with(r.Class.Lattice), nil
}

// dedup gives the class of each input, counted from 1, and the order of each class's group.
func dedup(ctx context.Context, inputs []input.Lattice) (object, error) {
	records := make([]*importers.Record, len(inputs))
	for i, in := range inputs {
		in.Source.File, records[i] = "", in.Record
	}
	var classes, orders list
	tally, err := catalog.Dedup(ctx, slices.Values(records), func(results []catalog.Result) error {
		for _, r := range results {
			if classes = append(classes, count(r.Number)); r.Err != nil {
				return fmt.Errorf("lattice %d: %w", r.Index, r.Err)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for class := range tally.All() {
		orders = append(orders, integer{class.Order})
	}
	return object{"classes": classes, "aut_orders": orders}, nil
}
