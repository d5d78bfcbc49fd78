package output

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/invariants"
)

// A Column gives one cell for each class of a table.
type Column func(context.Context, *catalog.Class) (importers.Cell, error)

// DefaultColumns are those of a table for which none were chosen.
const DefaultColumns = "label,name,rank,det,min,kissing,aut"

func textColumn(text func(*catalog.Class) string) Column {
	return func(_ context.Context, class *catalog.Class) (importers.Cell, error) {
		return importers.Cell{Text: text(class)}, nil
	}
}

func numberColumn(ofPending bool, number func(*catalog.Class) string) Column {
	return func(_ context.Context, class *catalog.Class) (importers.Cell, error) {
		if class.Order == nil && !ofPending {
			return importers.Cell{Text: "undecided"}, nil
		}
		return importers.Cell{Text: number(class), IsNumber: true}, nil
	}
}

var columns = map[string]Column{
	"label":   textColumn(func(c *catalog.Class) string { return c.Label }),
	"name":    textColumn(FirstName),
	"names":   textColumn(func(c *catalog.Class) string { return joinCells(c.Names) }),
	"id":      textColumn((*catalog.Class).ID),
	"notes":   textColumn(func(c *catalog.Class) string { return joinCells(c.Notes) }),
	"sources": textColumn(func(c *catalog.Class) string { return joinCells(Texts(c.Sources, importers.Source.String)) }),
	"parity":  textColumn(func(c *catalog.Class) string { return string(invariants.ParityOf(c.Lattice)) }),
	"preserve": textColumn(func(c *catalog.Class) string {
		if !c.Lattice.HasStructure() {
			return ""
		}
		return string((*form.Form)(c.Lattice).AppendPreserved(nil))
	}),
	"rank":    numberColumn(true, func(c *catalog.Class) string { return strconv.Itoa(c.Lattice.Rank()) }),
	"det":     numberColumn(true, func(c *catalog.Class) string { return c.Lattice.Det().RatString() }),
	"min":     numberColumn(false, func(c *catalog.Class) string { return c.Minimum.RatString() }),
	"kissing": numberColumn(false, func(c *catalog.Class) string { return strconv.Itoa(c.Kissing) }),
	"aut":     numberColumn(false, func(c *catalog.Class) string { return c.Order.String() }),
	"gram": func(_ context.Context, c *catalog.Class) (importers.Cell, error) {
		return importers.Cell{Matrix: new(c.Lattice.Gram())}, nil
	},
	"level": func(ctx context.Context, c *catalog.Class) (importers.Cell, error) {
		level, err := invariants.Level(ctx, c.Lattice)
		if level == nil {
			return importers.Cell{}, err
		}
		return importers.Cell{Text: level.String(), IsNumber: true}, nil
	},
	"roots": func(ctx context.Context, c *catalog.Class) (importers.Cell, error) {
		roots, err := invariants.RootSystem(ctx, c.Lattice)
		return importers.Cell{Text: cmp.Or(roots, "none")}, err
	},
	"genus": func(ctx context.Context, c *catalog.Class) (importers.Cell, error) {
		genus, err := invariants.GenusOf(ctx, c.Lattice)
		return importers.Cell{Text: genus.String()}, err
	},
}

// ColumnOf returns the column with a name of the query language or of JSON, and its heading.
func ColumnOf(name string) (column Column, heading string, err error) {
	if key, isData := strings.CutPrefix(name, "data."); isData {
		return textColumn(func(c *catalog.Class) string {
			for have, value := range userdata.Fields(JoinedData(c)) {
				if strings.EqualFold(have, key) {
					return userdata.Text(value)
				}
			}
			return ""
		}), key, nil
	}
	usual := map[string]string{"minimum": "min", "aut_order": "aut", "root_system": "roots", "dim": "rank", "note": "notes", "source": "sources"}
	if column = columns[cmp.Or(usual[name], name)]; column == nil {
		return nil, "", fmt.Errorf("there is no column %q; use %s, or data.KEY", name, strings.Join(slices.Sorted(maps.Keys(columns)), ", "))
	}
	return column, name, nil
}

// mostJoined is how many values share one cell.
const mostJoined = 100

func joinCells(values []string) string {
	if len(values) > mostJoined {
		values = append(values[:mostJoined:mostJoined], "and more")
	}
	return strings.Join(values, "; ")
}

// JoinedData returns the data of all the occurrences of a class as one object. Where they
// differ under a key, its value is one text with each of theirs.
func JoinedData(class *catalog.Class) json.RawMessage {
	if len(class.Occurrences) < 2 {
		return class.Data()
	}
	var keys []string
	values := map[string][]string{}
	for _, o := range class.Occurrences {
		for key, value := range userdata.Fields(o.Data) {
			if values[key] == nil {
				keys = append(keys, key)
			}
			if len(values[key]) <= mostJoined && !slices.Contains(values[key], string(value)) {
				values[key] = append(values[key], string(value))
			}
		}
	}
	var joined userdata.Object
	for _, key := range keys {
		if len(values[key]) == 1 {
			joined.Add(key, []byte(values[key][0]))
		} else {
			joined.AddText(key, joinCells(Texts(values[key], func(value string) string { return userdata.Text([]byte(value)) })))
		}
	}
	return joined.Bytes()
}
