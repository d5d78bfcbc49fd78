package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/form"
)

const errUnknownCall = "%.40s(...) is not evaluated, since input is never executed; write out the matrix that it gives"

// maxArguments is more than any constructor takes.
const maxArguments = 8

// arguments are those of a call, sorted by what they are.
type arguments struct {
	callee  value
	numbers []entry.Number
	data    []value // vectors, matrices and collections
	gram    value   // given by keyword
	symbols []string
}

type constructor struct {
	build func(*arguments) value
	// whole says that the argument is one matrix, whatever --as says.
	whole bool
}

// constructors holds the functions that are understood, by lower-case name.
var constructors = map[string]constructor{}

func init() {
	for names, c := range map[string]constructor{
		"mat matrix immutablematrix": {build: buildMatrix},
		"array asarray list tuple vector vec col matrixform normal copy immutable append push add listput print println " +
			"big bigint integer int int64 float64 zz qq rational fraction": {build: passThrough},
		"transposedmat transpose mattranspose":                        {buildTranspose, true},
		"diagonalmatrix diagonal_matrix diagonalmat matdiagonal diag": {buildDiagonal, true},
		"diagonalquadraticform":                                       {buildDiagonalForm, true},
		"symmetricmatrix":                                             {listed(entry.Lower), true},
		"quadraticform qfb binaryqf":                                  {listed(entry.Polynomial), true},
		"ternaryqf":                                                   {listed(entry.Ternary), true},
		"latticewithgram":                                             {buildMagmaGram, true},
		"lattice latticewithbasis integer_lattice zlattice integerlattice": {buildBasis, true},
		"integrallattice": {buildSageLattice, true},
	} {
		for name := range strings.FieldsSeq(names) {
			constructors[name] = c
		}
	}
}

// call reads the arguments of a function and applies it, if it is a constructor.
func (p *parser) call(callee value, name string) value {
	if name == "rec" || name == "dict" || name == "association" {
		return p.list()
	}
	c, known := constructors[name]
	dropped, indexed := p.dropped, p.kind == '['
	if !known {
		p.muted++
		defer func() { p.muted-- }()
	} else if c.whole {
		p.intact++
		defer func() { p.intact-- }()
	}
	args := arguments{callee: callee}
	var failed value
	whole := p.elements(func(e *element) {
		if e.kind == broken && failed.kind == nothing {
			failed = e.value
		}
		args.add(e)
	}, func() bool { return false })
	switch {
	case whole.kind == broken:
		return whole
	case known && failed.kind == broken:
		return failed
	case known:
		return c.build(&args)
	case len(args.data) > 0 || args.gram.substantial() || p.dropped > dropped || indexed && len(args.numbers) > 2:
		return failure(callee.line, errUnknownCall, callee.text)
	}
	callee.row = args.numbers
	return callee
}

func (a *arguments) add(e *element) {
	number, isNumber := e.asNumber()
	switch {
	case len(a.numbers)+len(a.data)+len(a.symbols) > maxArguments:
	case fieldOf(e.key) == GramField:
		a.gram = e.value
	case e.substantial():
		a.data = append(a.data, e.value)
	case e.key != "" && e.key != "nrows" && e.key != "ncols":
	case isNumber:
		a.numbers = append(a.numbers, number)
	default:
		a.symbols = append(a.symbols, e.text)
	}
}

// refuse reports a call that is not understood. One without numbers, such as
// LatticeWithGram(G), names a matrix that was read where it was written.
func (a *arguments) refuse() value {
	if len(a.data) == 0 && len(a.numbers) == 0 && !a.gram.substantial() && !slices.Contains(a.symbols, "an expression") &&
		a.gram.text != "an expression" {
		return a.callee
	}
	return failure(a.callee.line, errUnknownCall, a.callee.text)
}

func passThrough(a *arguments) value {
	switch {
	case len(a.data) == 1 && len(a.numbers) == 0:
		return a.data[0]
	case len(a.data) > 0:
		return a.refuse()
	case len(a.numbers) == 1 && len(a.symbols) == 0:
		return value{kind: scalar, line: a.callee.line, number: a.numbers[0]}
	case len(a.numbers) == 2 && len(a.symbols) == 0 && slices.Contains([]string{"qq", "rational", "fraction"}, strings.ToLower(a.callee.text)):
		return combine(value{kind: scalar, line: a.callee.line, number: a.numbers[0]}, '/', value{kind: scalar, number: a.numbers[1]})
	}
	return a.callee
}

// shaped returns a flat list as a matrix with the given dimensions. One
// dimension alone counts rows in Sage and columns in Magma, so must give a square.
func shaped(v value, dimensions []entry.Number) value {
	if v.kind != vector && v.kind != matrix || len(dimensions) == 0 {
		return v
	}
	rows, _ := dimensions[0].Count(entry.MaxRows)
	cols, _ := dimensions[len(dimensions)-1].Count(entry.MaxNumbers)
	if v.kind == matrix && len(v.entry.Rows) == rows && len(v.entry.Rows[0]) == cols {
		return v
	}
	if v.kind == matrix || len(dimensions) > 2 || len(v.row) != rows*cols || cols == 0 {
		return value{kind: broken, line: v.line, err: fmt.Errorf("the numbers do not fill a %d×%d matrix", rows, cols)}
	}
	return matrixOf(v.line, entry.Reshape(v.row, cols))
}

// coerce applies a Magma structure, such as MatrixRing(Z, 3), to a value.
func coerce(structure, v value) value {
	if structure.kind != symbol {
		return combine(structure, '!', v)
	}
	if name := strings.ToLower(structure.text); strings.Contains(name, "matrix") {
		return shaped(v, structure.row)
	}
	return v
}

func buildMatrix(a *arguments) value {
	switch {
	case len(a.data) == 0 && len(a.numbers) == 1 && len(a.symbols) == 0 && a.callee.text == "Mat":
		return matrixOf(a.callee.line, entry.Rows{a.numbers})
	case len(a.data) != 1 || slices.ContainsFunc(a.symbols, isFiniteRing):
		return a.refuse()
	case a.data[0].kind == vector && len(a.numbers) == 0 && len(a.data[0].row) == 1:
		return matrixOf(a.callee.line, entry.Rows{a.data[0].row})
	}
	return shaped(a.data[0], a.numbers)
}

func isFiniteRing(name string) bool {
	return slices.Contains([]string{"GF", "FiniteField", "GaloisField", "Zmod", "IntegerModRing"}, name)
}

func buildTranspose(a *arguments) value {
	if len(a.data) != 1 || a.data[0].kind == delivered {
		return a.refuse()
	}
	return transpose(a.data[0])
}

func buildDiagonal(a *arguments) value {
	if len(a.data) != 1 || a.data[0].kind != vector {
		return a.refuse()
	}
	diagonal := a.data[0].row
	if len(diagonal) > form.MaxRank {
		return value{kind: broken, line: a.callee.line, err: form.ErrRank}
	}
	return matrixOf(a.callee.line, entry.Diagonal(len(diagonal), func(i int) entry.Number { return diagonal[i] }))
}

func buildDiagonalForm(a *arguments) value {
	v := buildDiagonal(a)
	if v.kind != matrix {
		return v
	}
	var coefficients []entry.Number
	for i, row := range v.entry.Rows {
		coefficients = append(coefficients, row[i:]...)
	}
	return meaning(value{kind: vector, line: v.line, row: coefficients}, entry.Polynomial)
}

// meaning fixes what a vector or a matrix stands for.
func meaning(v value, kind entry.Kind) value {
	if v.kind == vector {
		v = matrixOf(v.line, entry.Rows{v.row})
	}
	if v.kind == matrix {
		v.entry.Kind = kind
	}
	return v
}

// listed makes the constructor for a list of coefficients. Given a matrix
// instead, these functions take it as the Gram matrix.
func listed(kind entry.Kind) func(*arguments) value {
	return func(a *arguments) value {
		switch {
		case len(a.data) == 0 && len(a.numbers) == 3 && kind == entry.Polynomial:
			return meaning(value{kind: vector, line: a.callee.line, row: a.numbers}, kind)
		case len(a.data) != 1:
			return a.refuse()
		case a.data[0].kind == matrix:
			return meaning(a.data[0], entry.Gram)
		}
		return meaning(a.data[0], kind)
	}
}

// buildMagmaGram reads LatticeWithGram(F), and (n, Q) with Q whole or a lower triangle.
func buildMagmaGram(a *arguments) value {
	if len(a.data) != 1 {
		return a.refuse()
	}
	v := a.data[0]
	if len(a.numbers) == 1 && v.kind == vector {
		if n, _ := a.numbers[0].Count(form.MaxRank); n > 1 && entry.TriangleSide(len(v.row)) == n {
			return meaning(v, entry.Lower)
		}
	}
	return meaning(shaped(v, a.numbers), entry.Gram)
}

// buildBasis reads a basis with an optional ambient form, as Magma and Oscar take them.
func buildBasis(a *arguments) value {
	if a.gram.kind != nothing {
		a.data = append(a.data, a.gram)
		if len(a.data) == 1 && a.gram.substantial() {
			return meaning(a.gram, entry.Gram)
		} else if len(a.data) == 1 {
			a.data = nil
		}
	}
	if len(a.data) == 0 || len(a.data) > 2 || len(a.numbers) > 1 || len(a.symbols) > 0 {
		return a.refuse()
	}
	basis := a.data[0]
	if len(a.numbers) == 1 && basis.kind == vector {
		if degree, _ := a.numbers[0].Count(entry.MaxNumbers); degree > 0 {
			basis = matrixOf(basis.line, entry.Reshape(basis.row, degree))
		}
	}
	if basis = meaning(basis, entry.Basis); basis.kind != matrix || len(a.data) == 1 {
		return basis
	}
	if a.data[1].kind != matrix {
		return a.refuse()
	}
	basis.entry.Ambient = a.data[1].entry.Rows
	return basis
}

// buildSageLattice reads IntegralLattice(G) and IntegralLattice(G, basis).
func buildSageLattice(a *arguments) value {
	if len(a.data) == 1 && len(a.symbols) == 0 {
		return meaning(a.data[0], entry.Gram)
	}
	slices.Reverse(a.data)
	return buildBasis(a)
}
