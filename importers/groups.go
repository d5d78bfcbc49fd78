package importers

import (
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// A groupStyle is how a system makes a matrix group.
type groupStyle struct {
	style
	comment, commentEnd string
	// before and after enclose the generators. RANK and ORDER stand for those numbers.
	before, after string
	matrix        func(rank int) form.Syntax
}

const groupConvention = "Each generator U has U^T G U = G, where G is the Gram matrix as it was given."

func groupList(open, comment, commentEnd, end string) groupStyle {
	list := style{open: comment + groupConvention + commentEnd + "\n" + open + "\n", between: ",\n", close: "\n" + end + "\n"}
	return groupStyle{style: list, comment: comment, commentEnd: commentEnd}
}

func (s groupStyle) of(before, after string, matrix func(int) form.Syntax) groupStyle {
	s.before, s.after, s.matrix = before, after, matrix
	return s
}

func flatMatrix(call string) func(int) form.Syntax {
	return func(n int) form.Syntax {
		return form.Syntax{Open: fmt.Sprintf("%s, %d, %[2]d, [", call, n), Close: "])", Comma: ",", RowComma: ", "}
	}
}

var groupStyles = map[string]groupStyle{
	"gap":   groupList("groups := [", "# ", "", "];;").of("Group([", "])", func(int) form.Syntax { return form.Lists }),
	"magma": groupList("groups := [*", "// ", "", "*];").of("MatrixGroup<RANK, Integers() | ", ">", flatMatrix("Matrix(Integers()")),
	"sage":  groupList("groups = [", "# ", "", "]").of("MatrixGroup([", "])", flatMatrix("matrix(ZZ")),
	"oscar": groupList("groups = [", "# ", "", "]").of("matrix_group([", "])", flatMatrix("matrix(ZZ")),
	"mathematica": groupList("{", "(* ", " *)", "}").of("{", "}", func(int) form.Syntax {
		return form.Syntax{Open: "{", Close: "}", RowOpen: "{", RowClose: "}", Comma: ",", RowComma: ","}
	}),
	// One line for each, as qfauto gives it, for readvec.
	"gp": groupStyle{style: style{between: "\n", close: "\n"}, comment: `\\ `}.of("[ORDER, [", "]]", func(int) form.Syntax {
		return form.Syntax{Open: "Mat([", Close: "])", Comma: ",", RowComma: ";"}
	}),
}

// A GroupWriter writes automorphism groups for another system to load.
type GroupWriter struct {
	list  *Writer
	style groupStyle
}

// NewGroupWriter returns a GroupWriter for gap, gp, magma, mathematica, oscar or sage.
func NewGroupWriter(out io.Writer, format string) (*GroupWriter, error) {
	s, ok := groupStyles[strings.ToLower(format)]
	if !ok {
		return nil, fmt.Errorf("groups cannot be written as %q; use one of %s", format, strings.Join(slices.Sorted(maps.Keys(groupStyles)), ", "))
	}
	return &GroupWriter{&Writer{out: out, style: s.style}, s}, nil
}

// Write writes the group of an item's lattice, with the rest of the item in comments.
func (w *GroupWriter) Write(item Item, order *big.Int, generators []lattice.Matrix) error {
	s, rank := w.style, item.Lattice.Rank()
	item.Lattice = item.Lattice.Plain() // which is not written
	item.Fields = append(slices.Clip(item.Fields), Field{Key: "aut_order", Value: order.String()})
	w.list.style.item = func(text []byte, item *Item, _ int) ([]byte, error) {
		text = appendComment(text, s.comment, item, s.commentEnd+"\n")
		text = append(text, strings.NewReplacer("RANK", strconv.Itoa(rank), "ORDER", order.String()).Replace(s.before)...)
		layout := s.matrix(rank)
		for i, u := range generators {
			if i > 0 {
				text = append(text, ", "...)
			}
			text = form.Matrix(u).Append(text, &layout)
		}
		return append(text, s.after...), nil
	}
	return w.list.Write(item)
}

// Close ends the list. It does not close the underlying writer.
func (w *GroupWriter) Close() error { return w.list.Close() }
