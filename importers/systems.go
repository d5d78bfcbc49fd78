package importers

import (
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/advice"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/form"
)

// The computer algebra systems each get a plain list of matrices, ready to loop
// over. Names, fields and data go in comments before the matrix, where nothing in
// them can be run, and from where the grammar reads the name and data back.

// commentSafe keeps the strings of JSON from opening or closing a comment of Mathematica.
var commentSafe = strings.NewReplacer("(*)", `\u0028*\u0029`, "(*", `\u0028*`, "*)", `*\u0029`)

// appendComment writes an item's data, and in another comment its name and fields, if it has any.
func appendComment(text []byte, open string, item *Item, end string) []byte {
	if item.Data != nil {
		text = append(text, open+syntax.DataKey+" "+commentSafe.Replace(string(item.Data))+end...)
	}
	var parts []string
	if item.Name != "" {
		parts = append(parts, "name "+commentSafe.Replace(string(quote.JSON(nil, item.Name))))
	}
	for _, field := range item.Fields {
		if value := field.Value; value != "" {
			parts = append(parts, field.Key+" "+strings.NewReplacer("*", "∗", `\`, "∖", `"`, "'").Replace(quote.Visible(value)))
		}
	}
	if len(parts) == 0 {
		return text
	}
	return append(append(append(text, open...), strings.Join(parts, ", ")...), end...)
}

// listed returns the style of a list whose items are a comment and a matrix.
func listed(open, comment, commentEnd, end string, matrix func([]byte, *Item) []byte) style {
	return style{open: open, between: ",", close: "\n" + end + "\n", item: func(text []byte, item *Item, _ int) ([]byte, error) {
		return matrix(appendComment(append(text, '\n'), comment, item, commentEnd+"\n"), item), nil
	}}
}

func nested(layout *form.Syntax) func([]byte, *Item) []byte {
	return func(text []byte, item *Item) []byte { return item.gram().Append(text, layout) }
}

// constructed writes call(ring, n, n, [entries]).
func constructed(call, integers, rationals, slash string) func([]byte, *Item) []byte {
	flat := &form.Syntax{Open: "[", Close: "])", Comma: ",", RowComma: ", ", Slash: slash}
	return func(text []byte, item *Item) []byte {
		ring, n := rationals, item.Lattice.Rank()
		if item.Lattice.Scale().IsInt() {
			ring = integers
		}
		return item.gram().Append(fmt.Appendf(text, "%s(%s, %d, %d, ", call, ring, n, n), flat)
	}
}

var (
	magmaStyle = listed("lattices := [*", "// ", "", "*];", constructed("Matrix", "Integers()", "Rationals()", "/"))
	sageStyle  = listed("lattices = [", "# ", "", "]", constructed("matrix", "ZZ", "QQ", "/"))
	oscarStyle = listed("lattices = [", "# ", "", "]", constructed("matrix", "ZZ", "QQ", "//"))
	gapStyle   = listed("lattices := [", "# ", "", "];;", nested(&form.Lists))

	mathematicaStyle = listed("{", "(* ", " *)", "}",
		nested(&form.Syntax{Open: "{", Close: "}", RowOpen: "{", RowClose: "}", Comma: ",", RowComma: ",", Slash: "/"}))
)

// appendGPLine writes one matrix a line, for readvec.
func appendGPLine(text []byte, item *Item, _ int) ([]byte, error) {
	layout := form.Syntax{Open: "[", Close: "]\n", Comma: ",", RowComma: ";", Slash: "/"}
	if item.Lattice.Rank() == 1 {
		layout.Open, layout.Close = "Mat(", ")\n"
	}
	return item.gram().Append(appendComment(text, `\\ `, item, "\n"), &layout), nil
}

// appendTextLine writes nested lists for a person, one lattice a line. One with structure
// is a line of JSON.
func appendTextLine(text []byte, item *Item, _ int) ([]byte, error) {
	if item.Lattice.HasStructure() {
		return appendJSONLine(text, &Item{Lattice: item.Lattice, Name: item.Name, Fields: item.Fields, Data: item.Data}, 0)
	}
	text = item.gram().Append(appendComment(text, "# ", &Item{Name: item.Name, Data: item.Data}, "\n"), &form.Lists)
	return append(appendComment(text, "  # ", &Item{Fields: item.Fields}, ""), '\n'), nil
}

// appendFplll writes a bare matrix: the format has no place for a name.
func appendFplll(text []byte, item *Item, _ int) ([]byte, error) {
	if !item.Lattice.Scale().IsInt() {
		return nil, advice.New("fplll reads integers only", "multiply with {Scale}, or write another format")
	}
	return item.gram().Append(text, &form.Syntax{Open: "[", Close: "]\n", RowOpen: "[", RowClose: "]\n", Comma: " "}), nil
}
