package latex

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/advice"
)

const asItStands = "to take the matrix as it stands use {As gram}"

var (
	errBlocks      = errors.New("the matrix is made of blocks, which are not put together; write it out")
	errDeterminant = advice.New("bars around a matrix mean its determinant", asItStands)
	errTable       = advice.New("a table without brackets may not be a matrix", asItStands)
	errLayout      = errors.New("the numbers here may be a matrix, in a macro or a layout that is not known; use pmatrix or array")
)

// isUnbracketed reports whether the grid of this name draws no brackets of its own, and so
// may only lay out other matrices.
func isUnbracketed(name string) bool {
	return slices.Contains([]string{"array", "matrix", "smallmatrix", `\matrix`}, name)
}

func isMatrixName(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, "matrix") || strings.HasSuffix(name, "array")
}

// cellsOf cuts the nodes of a grid into rows of cells, and leaves out empty lines.
func cellsOf(nodes []node) (rows [][][]node) {
	var row [][]node
	for start, i := 0, 0; i <= len(nodes); i++ {
		if i < len(nodes) && nodes[i].kind != cellEnd {
			continue
		}
		row, start = append(row, withoutGaps(nodes[start:i])), i+1
		if at(nodes, i).text == "&" {
			continue
		}
		if len(row) > 1 || len(row[0]) > 0 {
			rows = append(rows, row)
		}
		row = nil
	}
	return rows
}

// withoutBorder returns cells without the first row if top is 1, and the first column if left is.
func withoutBorder(cells [][][]node, top, left int) (inside [][][]node) {
	for _, row := range cells[min(top, len(cells)):] {
		inside = append(inside, row[left:])
	}
	return inside
}

// showsGram reports whether the nodes of a table are a symmetric matrix, perhaps with headings.
func showsGram(nodes []node) bool {
	cells := cellsOf(nodes)
	for border := range 4 {
		if rows, err := rowsOf(withoutBorder(cells, border/2, border%2), false); err == nil && len(rows) > 1 && rows.Symmetric() {
			return true
		}
	}
	return false
}

// rowsOf evaluates cells. An empty one is 0, so that a triangle is refused as not symmetric;
// but if isTriangle is set, it is left out, as is a star.
func rowsOf(cells [][][]node, isTriangle bool) (rows entry.Rows, err error) {
	if len(cells) > entry.MaxRows {
		return nil, entry.ErrTooLarge
	}
	count, growth := 0, 0
	for i, written := range cells {
		var row []entry.Number
		for j, cell := range written {
			var x entry.Number
			if isTriangle && (len(cell) == 0 || len(cell) == 1 && cell[0].is("*", `\ast`)) {
				continue
			} else if len(cell) > 0 {
				x, err = numberOf(cell)
			}
			if err != nil {
				return nil, fmt.Errorf("entry (%d,%d), %.40q, is not a rational number", i+1, j+1, spell(cell...))
			}
			for _, n := range cell {
				growth -= len(n.text)
			}
			if count, growth = count+1, growth+x.Size(); count > entry.MaxNumbers || growth > entry.MaxBytes {
				return nil, entry.ErrTooLarge
			}
			row = append(row, x)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// readGrid returns the numbers of the matrix g, which mean what as says. isBracketed says that
// there are brackets just around it.
func readGrid(g node, as entry.Kind, isBracketed bool) (entry.Rows, error) {
	switch {
	case g.inner.err != nil:
		return nil, g.inner.err
	case g.inner.hasMatrix:
		return nil, errBlocks
	case strings.HasPrefix(g.text, "v") && as == "":
		return nil, errDeterminant
	case !tables[g.text] && !isMatrixName(g.text):
		return nil, errLayout
	}
	cells := cellsOf(g.inner.nodes)
	if g.text == `\bordermatrix` {
		cells = withoutBorder(cells, 1, 1)
	}
	rows, err := rowsOf(cells, as.OneRow())
	if err == nil && tables[g.text] && !isBracketed && as == "" {
		return nil, errTable
	}
	return rows, err
}

// showsTuples reports whether the group g is a symmetric matrix as ((2,1),(1,2)) or \{\{2,1\},\{1,2\}\},
// which could also be vectors or sets.
func showsTuples(g node) bool {
	var cells []node
	for _, row := range g.inner.nodes {
		if row.is(",") {
			cells = append(cells, node{kind: cellEnd})
			continue
		}
		if row.kind != group || row.text != g.text {
			return false
		}
		for _, n := range row.inner.nodes {
			if n.is(",") {
				n = node{kind: cellEnd, text: "&"}
			}
			cells = append(cells, n)
		}
	}
	return showsGram(cells)
}

// hidesMatrix reports whether nodes[i] is the first sign of a matrix that no grid holds: an
// unknown macro with three numbers for arguments, or the first & of a row of numbers.
func hidesMatrix(nodes []node, i int) bool {
	isNumber := func(n node) bool {
		if !n.isBraces() {
			return false
		}
		_, err := numberOf(n.inner.nodes)
		return err == nil
	}
	n := nodes[i]
	if n.kind == command {
		return n.text != `\frac` && isNumber(at(nodes, i+1)) && isNumber(at(nodes, i+2)) && isNumber(at(nodes, i+3))
	}
	if n.kind != wideSpace || n.text != "&" || at(nodes, i-1).kind != number {
		return false
	}
	before, after := at(nodes, i-2), unbraced(at(nodes, i+1))
	if before.is("-") {
		before = at(nodes, i-3)
	}
	isFirst := before.kind == nothing || before.isGap() && before.kind != wideSpace
	return isFirst && (after.kind == number || after.is("-", `\frac`))
}
