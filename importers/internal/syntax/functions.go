package syntax

import (
	"fmt"
	"slices"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// construct applies a call on a line to the arguments that have matched its signature.
func (p *parser) construct(c language.Call, line int, g given) value {
	var first value
	if len(g.values) > 0 {
		first = g.values[0]
	}
	var v value
	if c.Meaning >= language.Gram {
		v = p.constructLattice(c.Meaning, line, first, g)
	} else {
		v = p.constructMatrix(c.Meaning, line, first, g)
	}
	v.variable = nil
	if c.Algebra != language.Inert && (v.kind == matrix || v.kind == vector) {
		v.algebra, v.isColumn, v.isPrinted = c.Algebra, false, false
		v.isNested = p.possible == language.GAP || p.possible == language.Mathematica
	}
	if v.kind == vector && c.Algebra == language.Linear {
		v = computed(&v, entry.Rows{v.row}, nil)
	}
	return p.ofType(v, g.bits)
}

// ofType refuses a matrix whose entries a type of NumPy would alter; see [given]. It gives
// one of a narrow type no arithmetic.
func (p *parser) ofType(v value, bits int) value {
	isAltered := func(x entry.Number) bool {
		return x.IsExact() && x.BitLen() > max(bits, -bits) || bits > 0 && !x.IsInteger()
	}
	if bits != 0 && v.rows().Any(isAltered) {
		return p.refuse("a dtype that rounds the entries")
	}
	if bits != 0 && max(bits, -bits) < machineBits {
		v.algebra = language.Inert
	}
	return v
}

func (p *parser) constructMatrix(meaning language.Meaning, line int, first value, g given) value {
	like := &value{line: line}
	switch meaning {
	case language.Quotient:
		if len(g.values) == 2 {
			return p.apply(first, language.Over, g.values[1])
		}
	case language.Same:
		if len(g.values) == 0 {
			return value{kind: symbol, line: line, isEmpty: true}
		}
	case language.Ring:
		return value{kind: ring, line: line}
	case language.Space:
		return value{kind: space, line: line, dimensions: g.counts}
	case language.Transpose:
		return p.transposed(first)
	case language.Inverse:
		return p.inverted(first)
	case language.Product:
		return p.combine(first, language.Dot, g.values[1])
	case language.Matrix:
		return shaped(first, g.counts)
	case language.Rows:
		rows := make(entry.Rows, len(g.values))
		for i, v := range g.values {
			rows[i] = v.row
		}
		return matrixOf(line, rows)
	case language.Diagonal:
		if len(g.counts) > 0 && g.counts[0] != len(first.row) {
			return p.refuse("a diagonal of another length")
		}
		return p.diagonal(line, len(first.row), func(i int) entry.Number { return first.row[i] })
	case language.Identity:
		if len(g.values) == 0 {
			first.number = entry.Integer(zz.One)
		}
		return p.diagonal(line, g.counts[0], func(int) entry.Number { return first.number })
	case language.Symmetric:
		rows, err := entry.Unfold(entry.Lower, first.row)
		return computed(like, rows, err)
	case language.Sum:
		return p.orthogonalSum(line, g.values)
	case language.Blocks:
		if first.grid == nil {
			return p.refuse("a block that is no matrix")
		}
		rows, err := entry.Blocks(first.grid)
		return p.charged(computed(like, rows, err))
	default:
	}
	return first
}

// charged charges for the memory of a matrix that was not written out.
func (p *parser) charged(v value) value {
	if err := p.work.Copy(v.bytes()); err != nil {
		return brokenAt(v.line, err)
	}
	return v
}

func (p *parser) diagonal(line, rank int, at func(i int) entry.Number) value {
	if rank > form.MaxRank {
		return brokenAt(line, form.ErrRank)
	}
	v := matrixOf(line, entry.Diagonal(rank, at))
	if p.lang == nil && rank <= 16 { // a table may have any number of small ones
		return v
	}
	return p.charged(v)
}

// shaped returns a row as a matrix with the given dimensions, or checks those of a matrix.
// One dimension alone counts rows in Sage and columns in Magma, so must give a square.
func shaped(v value, dimensions []int) value {
	switch {
	case v.kind == scalar:
		return matrixOf(v.line, entry.Rows{{v.number}})
	case len(dimensions) == 0 && v.kind == vector && v.isColumn:
		return matrixOf(v.line, entry.Rows{v.row}.Transposed())
	case len(dimensions) == 0:
		return v
	}
	rows, cols := dimensions[0], dimensions[len(dimensions)-1]
	if v.kind == vector && len(v.row) == rows*cols {
		return matrixOf(v.line, entry.Reshape(v.row, cols))
	}
	if v.kind == matrix && len(v.entry.Rows) == rows && len(v.entry.Rows[0]) == cols {
		return v
	}
	return brokenAt(v.line, fmt.Errorf("the entries do not fill a %d by %d matrix", rows, cols))
}

// coerce is Magma's ! of a ring or a space of matrices.
func (p *parser) coerce(structure, v value) value {
	switch {
	case v.kind == broken, structure.kind == ring && v.kind == scalar:
		return v
	case structure.kind != space || v.kind != vector && v.kind != matrix:
		return p.refuse("this coercion")
	}
	v = shaped(v, structure.dimensions)
	v.algebra, v.isNested, v.variable = language.Linear, false, nil
	return v
}

// orthogonalSum joins matrices down the diagonal, or else lattices.
func (p *parser) orthogonalSum(line int, parts []value) value {
	if len(parts) == 1 && parts[0].kind == collection {
		parts = parts[0].items
	}
	blocks := make([]entry.Rows, len(parts))
	for i, part := range parts {
		if part.kind != parts[0].kind || part.entry == nil || i == form.MaxRank {
			return p.refuse("a sum of anything but matrices, or lattices")
		}
		if part.kind == lattice {
			if part = p.gramOf(part); part.kind != matrix {
				return part
			}
		}
		blocks[i] = part.entry.Rows
	}
	rows, err := entry.BlockDiagonal(blocks)
	v := p.charged(computed(&value{line: line}, rows, err))
	if v.kind == matrix && parts[0].kind == lattice {
		return latticeOf(line, entry.Gram, rows)
	}
	return v
}

// gramOf returns the Gram matrix of a lattice, in the basis in which it was given.
func (p *parser) gramOf(l value) value {
	e, like := l.entry, &value{line: l.line}
	switch {
	case e.Preserve != nil || e.Err != nil || !e.Rows.Rectangular():
	case e.Kind == entry.Gram:
		return matrixOf(l.line, e.Rows)
	case e.Kind == entry.Basis:
		left, err := e.Rows, error(nil)
		if e.Ambient != nil {
			left, err = p.work.Product(left, e.Ambient)
		}
		if err == nil {
			left, err = p.work.Product(left, e.Rows.Transposed())
		}
		return computed(like, left, err)
	case e.Kind.OneRow() && len(e.Rows) == 1:
		rows, err := entry.Unfold(e.Kind, e.Rows[0])
		return computed(like, rows, err)
	}
	return p.refuse("the Gram matrix of this lattice")
}

func (p *parser) constructLattice(meaning language.Meaning, line int, first value, g given) value {
	switch meaning {
	case language.Gram, language.Quadratic:
		v := gramLattice(first, g.counts)
		v.isSpace, v.keepsName = meaning == language.Quadratic, first.variable != nil || first.keepsName
		return v
	case language.Basis, language.FormAndBasis:
		if meaning == language.FormAndBasis {
			slices.Reverse(g.values)
		}
		v := latticeOf(line, entry.Basis, g.values[0].rows())
		if len(g.counts) > 0 {
			v.entry.Rows = entry.Reshape(first.row, g.counts[0])
		}
		if len(g.values) > 1 {
			v.entry.Ambient = g.values[1].entry.Rows
		}
		return v
	case language.Polynomial:
		return p.polynomialLattice(line, first, g)
	case language.DiagonalForm:
		v := p.diagonal(line, len(first.row), func(i int) entry.Number { return first.row[i] })
		if v.algebra = language.Linear; v.kind == matrix {
			v = p.scaled(v, language.Times, entry.Integer(zz.Of(2)))
		}
		return gramLattice(v, nil)
	case language.Ternary:
		return latticeOf(line, entry.Ternary, first.rows())
	case language.Rescaled:
		v := p.gramOf(first)
		if v.algebra = language.Linear; v.kind == matrix {
			v = p.scaled(v, language.Times, g.values[1].number)
		}
		return gramLattice(v, nil)
	default:
	}
	// Magma and Sage may change a basis that they are given, so only the class is known.
	if first.entry.Kind == entry.Basis && !p.isIn(language.Julia) {
		return gramLattice(p.gramOf(first), nil)
	}
	return p.gramOf(first)
}

// gramLattice returns the lattice with a Gram matrix, or with a rank and all entries or the lower triangle.
func gramLattice(v value, rank []int) value {
	if len(rank) == 1 && rank[0] > 1 && entry.TriangleSide(len(v.row)) == rank[0] {
		return latticeOf(v.line, entry.Lower, entry.Rows{v.row})
	}
	if v = shaped(v, rank); v.kind != matrix {
		return v
	}
	return latticeOf(v.line, entry.Gram, v.entry.Rows).annotated(v.entry.Name, v.entry.Data)
}

func (p *parser) polynomialLattice(line int, first value, g given) value {
	switch {
	case first.kind == polynomial:
		return first.asForm()
	case first.kind == scalar:
		first.row = []entry.Number{first.number, g.values[1].number, g.values[2].number}
	case len(g.counts) > 0 && entry.TriangleSide(len(first.row)) != g.counts[0]:
		return p.refuse("a form with another number of coefficients")
	}
	return latticeOf(line, entry.Polynomial, entry.Rows{first.row})
}
