package output

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
)

// An Export writes classes: in JSON with all that is known of them, in another format as
// lattices with their invariants, or as a table of chosen columns.
type Export struct {
	*Lattices
	table          *importers.TableWriter
	columns        []Column
	showsStructure bool
}

// IsTable reports whether a format and a list of columns, which may be empty, ask for a table.
func IsTable(format, columnList string) bool { return columnList != "" || format == "markdown" }

// NewExport begins an export on a target.
func NewExport(to *Target, columnList string) (e *Export, err error) {
	if !IsTable(to.Format, columnList) {
		e = new(Export)
		e.Lattices, err = to.Lattices()
		return e, err
	}
	e = &Export{Lattices: &Lattices{Target: to}}
	var headings []string
	for name := range strings.SplitSeq(cmp.Or(columnList, DefaultColumns), ",") {
		column, heading, err := ColumnOf(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		e.showsStructure = e.showsStructure || strings.TrimSpace(name) == "preserve"
		e.columns, headings = append(e.columns, column), append(headings, heading)
	}
	e.table, err = importers.NewTableWriter(to, to.Format, headings)
	return e, err
}

// KeepsStructure reports whether the export has a place for the structure of a lattice.
func (e *Export) KeepsStructure() bool {
	return e.showsStructure || e.table == nil && slices.Contains([]string{"jsonl", "json", "csv", "tsv", "text"}, e.Format)
}

// Add writes a class.
func (e *Export) Add(ctx context.Context, class *catalog.Class) (err error) {
	switch {
	case e.table != nil:
		if e.Count++; class.Lattice.HasStructure() && !e.showsStructure {
			e.stripped++
		}
		cells := make([]importers.Cell, len(e.columns))
		for i, column := range e.columns {
			if cells[i], err = column(ctx, class); err != nil {
				return fmt.Errorf("%s: %w", class.Label, err)
			}
		}
		return e.table.Write(cells)
	case !e.IsJSON():
		e.hasLostHistory = e.hasLostHistory || len(class.Notes) > 0 || len(class.Occurrences) > 1
		return e.Write(importers.Item{Lattice: class.Lattice, Name: FirstName(class), Data: JoinedData(class), Fields: classFields(class)})
	}
	item := importers.Item{Lattice: class.Lattice, Name: FirstName(class), Data: class.Data(), Fields: classFields(class)}
	if class.Builtin {
		item.Fields = append(item.Fields, importers.Field{Key: "builtin", Value: "true", Bare: true})
	}
	continued := append(slices.Clip(item.Fields), importers.Field{Key: "continued", Value: "true", Bare: true})
	for _, item.History = range cutHistory(class.History()) {
		if err := e.Write(item); err != nil {
			return err
		}
		item.Name, item.Data, item.Fields = "", nil, continued
	}
	return nil
}

// Close ends the export.
func (e *Export) Close() error {
	if e.table != nil {
		e.warnOfStructure()
		return e.table.Close()
	}
	return e.Lattices.Close()
}

// lineBytes is about the most history on one line, which leaves room below the 64 MiB that
// a reader takes. Tests lower it.
var lineBytes = 24 << 20

// cutHistory returns the parts in which a history is written: nearly always itself alone.
func cutHistory(h *importers.History) []*importers.History {
	sourceBytes := func(s importers.Source) int { return 48 + len(s.File) }
	occurrenceBytes := func(o importers.Occurrence) int { return sourceBytes(o.Source) + 2*len(o.Name) + len(o.Data) }
	parts, room := []*importers.History{{Notes: h.Notes, FormerIDs: h.FormerIDs}}, lineBytes
	partWith := func(bytes int) *importers.History {
		if room -= bytes; room < 0 {
			parts, room = append(parts, new(importers.History)), lineBytes-bytes
		}
		return parts[len(parts)-1]
	}
	for _, source := range h.Sources {
		part := partWith(sourceBytes(source))
		part.Sources = append(part.Sources, source)
	}
	for _, o := range h.Occurrences {
		part := partWith(occurrenceBytes(o))
		part.Occurrences = append(part.Occurrences, o)
	}
	if len(parts) == 1 {
		return []*importers.History{h}
	}
	// A name goes with the first occurrence that has it.
	partOf := map[string]*importers.History{}
	for _, part := range slices.Backward(parts) {
		for _, o := range part.Occurrences {
			partOf[o.Name] = part
		}
	}
	for _, name := range h.Names {
		part := cmp.Or(partOf[name], parts[0])
		part.Names = append(part.Names, name)
	}
	return parts
}

func classFields(class *catalog.Class) []importers.Field {
	fields := []importers.Field{
		{Key: "label", Value: class.Label}, {Key: "rank", Value: strconv.Itoa(class.Lattice.Rank()), Bare: true},
		{Key: "det", Value: class.Lattice.Det().RatString()}, {Key: "minimum"}, {Key: "kissing", Bare: true},
	}
	if class.Order != nil {
		fields[3].Value, fields[4].Value = class.Minimum.RatString(), strconv.Itoa(class.Kissing)
	}
	return append(OrderFields(fields, class, class.Pending), importers.Field{Key: "id", Value: class.ID()})
}

// OrderFields gives the order of a class's group if that is known, and says if something is undecided.
func OrderFields(fields []importers.Field, class *catalog.Class, isUndecided bool) []importers.Field {
	order, undecided := importers.Field{Key: "aut_order"}, importers.Field{Key: "undecided", Bare: true}
	if isUndecided {
		undecided.Value = "true"
	}
	if class.Order != nil {
		order.Value = string(AppendInteger(nil, class.Order))
	}
	return append(fields, order, undecided)
}
