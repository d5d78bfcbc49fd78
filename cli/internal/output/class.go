package output

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// ClassObject adds the JSON fields of a class, as show and search print them.
func ClassObject(a *Answer, class *catalog.Class) {
	a.Str("label", class.Label)
	a.Number("rank", class.Lattice.Rank())
	a.Rational("det", class.Lattice.Det())
	if class.Pending {
		a.Boolean("undecided", true)
	}
	if class.Order != nil {
		a.Str("id", class.ID())
		a.Rational("minimum", class.Minimum)
		a.Number("kissing", class.Kissing)
		a.Integer("aut_order", class.Order)
	}
	if class.Builtin {
		a.Boolean("builtin", true)
	}
	a.Data(class.Data())
	history, _ := class.History().MarshalJSON() // it cannot fail
	a.Text = append(append(a.Text, ','), history[1:len(history)-1]...)
	a.Lattice(class.Lattice)
}

// Show adds all that is known of a class. That includes the plain lattice of one with structure.
func Show(ctx context.Context, a *Answer, c *catalog.Catalog, class *catalog.Class) {
	if a.JSON {
		ClassObject(a, class)
	} else {
		classRows(a, class)
	}
	if !class.Lattice.HasStructure() {
		return
	}
	switch plain, err := c.Plain(ctx, class.Lattice); {
	case err != nil:
		a.Warnings = append(a.Warnings, "the plain lattice of "+class.Label+" was not found: "+Explain(err))
	case a.JSON:
		if a.Str("plain_id", plain.ID()); plain.Label != "" {
			a.Str("plain_label", plain.Label)
		}
	case plain.Label == "":
		a.Row("plain lattice", plain.ID()+", which is not stored")
	default:
		a.Row("plain lattice", Called(plain))
	}
}

// DescribeStructure returns words such as "1 form, 2 vectors", or "" for a plain lattice.
func DescribeStructure(l *lattice.Lattice) string {
	var parts []string
	for kind, count := range (*form.Form)(l).Structure().Counts() {
		if count > 0 {
			parts = append(parts, Plural(count, strings.TrimSuffix(form.ListNames[kind], "s")))
		}
	}
	return strings.Join(parts, ", ")
}

// classRows is ClassObject for a person.
func classRows(a *Answer, class *catalog.Class) {
	switch {
	case class.Builtin:
		a.Line(Called(class) + ", built in")
	case class.Pending:
		a.Line(Called(class) + ", pending")
	default:
		a.Line(Called(class))
	}
	a.Row("rank", fmt.Sprint(class.Lattice.Rank()))
	a.Row("determinant", class.Lattice.Det().RatString())
	if class.Order != nil {
		a.Row("minimum", class.Minimum.RatString())
		a.Row("kissing number", fmt.Sprint(class.Kissing))
		a.Row("|Aut|", Factored(class.Order))
		a.Row("id", class.ID())
	}
	for _, note := range class.Notes {
		a.Row("note", note)
	}
	someRows(a, "source", class.Sources, importers.Source.String)
	someRows(a, "occurrence", class.Occurrences, describeOccurrence)
	a.Line("  Gram matrix")
	MatrixLines(a, class.Lattice.Gram())
	for kind, list := range (*form.Form)(class.Lattice).Preserved() {
		for i, m := range list {
			a.Line(fmt.Sprint("  preserved ", strings.TrimSuffix(form.ListNames[kind], "s"), " ", i+1))
			MatrixLines(a, lattice.Matrix(m))
		}
	}
}

// shownItems is how many names, sources or occurrences of a class a person is told of.
const shownItems = 12

func someRows[T any](a *Answer, heading string, items []T, text func(T) string) {
	for _, item := range items[:min(len(items), shownItems)] {
		a.Row(heading, text(item))
	}
	if len(items) > shownItems {
		a.Row("", fmt.Sprintf("and %d more; --json lists all", len(items)-shownItems))
	}
}

func describeOccurrence(o importers.Occurrence) string {
	var parts []string
	if o.Name != "" {
		parts = append(parts, o.Name)
	}
	for key, value := range userdata.Fields(o.Data) {
		parts = append(parts, fmt.Sprintf("%s: %.200s", key, userdata.Text(value)))
	}
	if o.Source.File == "" {
		return strings.Join(parts, ", ")
	}
	return strings.Join(parts, ", ") + " (" + o.Source.String() + ")"
}

// SomeNames returns the first names of a list.
func SomeNames(names []string) string {
	if len(names) > shownItems {
		names = append(names[:shownItems:shownItems], "...")
	}
	return strings.Join(names, ", ")
}

// MatrixLines prints a matrix in columns of one width.
func MatrixLines(a *Answer, m lattice.Matrix) {
	rows, cols := m.Dims()
	entries, width := make([]string, rows*cols), 0
	for i := range entries {
		entries[i] = m.At(i/cols, i%cols).RatString()
		width = max(width, utf8.RuneCountInString(entries[i]))
	}
	for ; len(entries) > 0; entries = entries[cols:] {
		a.Line("    " + strings.Join(Texts(entries[:cols], func(entry string) string { return fmt.Sprintf("%*s", width, entry) }), " "))
	}
}

// Lookup adds the answer of lookup. In text even a rejected record gets a line, since a
// program that sent it may be waiting for one. The caller adds the error.
func Lookup(a *Answer, r *catalog.Result) {
	switch known := r.Status == catalog.Known; {
	case r.Err != nil && !a.JSON && OutcomeOf(r.Err) == Undecided:
		a.Line(PaddedTitle(r.Index, r.Record) + "undecided")
	case r.Err != nil && !a.JSON:
		a.Line(PaddedTitle(r.Index, r.Record) + "rejected")
	case r.Err != nil:
	case known && a.JSON:
		a.Boolean("known", true)
		a.Str("label", r.Class.Label)
		a.Strs("names", r.Class.Names)
		a.Lattice(r.Class.Lattice)
		a.Integer("aut_order", r.Class.Order)
		if a.Matrix("transform", r.Transform); r.Scale != nil {
			a.Rational("scale", r.Scale)
		}
	case known && r.Scale != nil && r.Scale.Cmp(big.NewRat(1, 1)) != 0:
		a.Line(fmt.Sprintf("%sknown    %s once scaled by %s, |Aut| %v", PaddedTitle(r.Index, r.Record), Called(r.Class), r.Scale.RatString(), r.Class.Order))
	case known:
		a.Line(fmt.Sprintf("%sknown    %s, |Aut| %v", PaddedTitle(r.Index, r.Record), Called(r.Class), r.Class.Order))
	case a.JSON:
		a.Boolean("known", false)
		a.Outcome = No
		if r.Hint != "" {
			a.Str("hint", r.Hint)
		} else if r.Remark != "" {
			a.Str("remark", r.Remark)
		}
	default:
		a.Outcome = No
		a.Line(strings.TrimSpace(fmt.Sprintf("%sunknown  %s", PaddedTitle(r.Index, r.Record), r.Hint+r.Remark)))
	}
}

// Called returns a class's label and its other names.
func Called(class *catalog.Class) string {
	var others []string
	for _, name := range class.Names {
		if name != class.Label {
			others = append(others, name)
		}
	}
	if len(others) == 0 {
		return class.Label
	}
	return class.Label + " (" + SomeNames(others) + ")"
}

// FirstName returns the usual name of a class, or "".
func FirstName(class *catalog.Class) string {
	if len(class.Names) == 0 {
		return ""
	}
	return class.Names[0]
}
