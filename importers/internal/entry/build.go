package entry

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/latcat/latcat/internal/advice"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// Rules are the user's instructions for turning entries into lattices.
type Rules struct {
	Kind        Kind
	InColumns   bool // a basis is in columns, unless the syntax says otherwise
	Ambient     Rows
	Rationalize bool
	Literal     bool // take every decimal as exact
	Oriented    bool
}

// Build checks the entry and returns its lattice. It may add to the notes.
func (e *Entry) Build(s *zz.Space, rules *Rules) (*form.Form, error) {
	kind := cmp.Or(e.Kind, rules.Kind, Gram)
	if kind == Forms && e.Preserve == nil {
		return nil, ErrNoForms
	} else if kind == Forms {
		kind = Gram
	}
	f, err := e.plain(s, kind, rules)
	if err != nil {
		return nil, err
	}
	if rules.Oriented {
		f = f.Bearing(nil, true)
	}
	return e.attach(s, f, rules)
}

func (e *Entry) plain(s *zz.Space, kind Kind, rules *Rules) (*form.Form, error) {
	rows := e.Rows
	if len(rows) == 0 || len(rows[0]) == 0 {
		return nil, errors.New("the matrix is empty")
	}
	var err error
	if kind.OneRow() {
		if rows, err = unfoldRows(kind, rows); err != nil {
			return nil, err
		}
	}
	if !rows.Rectangular() {
		return nil, advice.Add(fmt.Errorf("%w: its rows differ in length", form.ErrNotSquare), otherKinds(rows))
	}
	if rules.InColumns && kind == Basis && !e.InRows {
		rows = rows.Transposed()
	}
	gram, err := e.gram(s, kind, rows, rules)
	if err != nil {
		return nil, err
	}
	f, err := form.NewIn(s, gram)
	switch {
	case errors.Is(err, form.ErrRank) && (kind == Basis || kind == Generators), errors.Is(err, form.ErrSingular) && kind != Gram && !kind.OneRow():
		if e.Preserve != nil || rules.Oriented {
			return nil, errors.New("the vectors are dependent, so they give no coordinates for a structure or an orientation")
		}
		return spannedBy(s, gram)
	case errors.Is(err, form.ErrSingular) && kind == Gram:
		return nil, advice.Add(err, "if it belongs to a generating set, use {As generators}")
	case kind == Gram && (errors.Is(err, form.ErrNotSquare) || errors.Is(err, form.ErrNotSymmetric)):
		return nil, advice.Add(err, otherKinds(rows))
	}
	return f, err
}

func spannedBy(s *zz.Space, gram form.Matrix) (*form.Form, error) {
	num, den := gram.Parts()
	reduced, err := reduce.Generated(s, num)
	if err != nil {
		return nil, err
	}
	return form.NewIn(s, form.Over(reduced.Clone(), den))
}

// gram returns the Gram matrix of the vectors that the rows describe.
func (e *Entry) gram(s *zz.Space, kind Kind, rows Rows, rules *Rules) (form.Matrix, error) {
	var ambient Rows
	if kind == Basis {
		if ambient = e.Ambient; ambient == nil {
			ambient = rules.Ambient
		}
		if ambient != nil && (!ambient.Symmetric() || len(ambient) != len(rows[0])) {
			return form.Matrix{}, fmt.Errorf("the ambient form must be a symmetric matrix of size %d, like the vectors", len(rows[0]))
		}
		if len(rows) > maxGenerators {
			return form.Matrix{}, fmt.Errorf("there are more than %d generators", maxGenerators)
		}
	}
	if written := cmp.Or(rows.firstRounded(), ambient.firstRounded()); written != "" && !rules.Literal {
		if !rules.Rationalize {
			return form.Matrix{}, advice.Add(fmt.Errorf("%.40s looks like a rounded number, which would give another lattice", written),
				"use {Rationalize} to recover fractions, or {ExactDecimals} to take it as written")
		}
		if kind == Basis {
			rows = roundedGram(s, rows, ambient)
		}
		return e.rationalize(s, rows)
	}
	m, err := rows.matrix(s)
	if err != nil || kind != Basis {
		return m, err
	}
	basis, den := m.Parts()
	if ambient == nil {
		return form.Over(s.Mul(basis, s.Transpose(basis)).Clone(), den.Mul(den)), nil
	}
	if m, err = ambient.matrix(s); err != nil {
		return m, err
	}
	inner, innerDen := m.Parts()
	return form.Over(s.Gram(basis, inner).Clone(), den.Mul(den).Mul(innerDen)), nil
}

// maxGenerators keeps the Gram matrix of a generating set within MaxNumbers.
const maxGenerators = 1024

func (rows Rows) firstRounded() string {
	for _, row := range rows {
		for _, x := range row {
			if x.rounded() {
				return x.rest.text
			}
		}
	}
	return ""
}

// roundedGram returns basis·ambient·basisᵀ with the errors carried along.
func roundedGram(s *zz.Space, basis, ambient Rows) Rows {
	timesTranspose := func(a, b Rows) Rows {
		return Fill(len(a), len(b), func(i, j int) (sum Number) {
			for k, x := range a[i] {
				sum = sum.plus(x.times(b[j][k]))
				s.Tick(2000 + sum.den().Cost())
			}
			return sum
		})
	}
	if ambient == nil {
		return timesTranspose(basis, basis)
	}
	return timesTranspose(timesTranspose(basis, ambient), basis)
}

// rationalize replaces each rounded entry by the fraction that it stands for.
func (e *Entry) rationalize(s *zz.Space, rows Rows) (form.Matrix, error) {
	moved := new(big.Rat)
	var failure error
	exact := Fill(len(rows), len(rows[0]), func(i, j int) Number {
		x := rows[i][j]
		if !x.rounded() {
			return x
		}
		s.Tick(100 * x.den().Cost())
		found, sure := recoverFraction(x)
		if !sure && failure == nil {
			failure = advice.Add(fmt.Errorf("entry (%d,%d) of the matrix, %s, is near no fraction simple enough to be trusted",
				i+1, j+1, approximately(x.Rat(), 12)), "give more digits, or use {ExactDecimals}")
		}
		if distance := new(big.Rat).Sub(found, x.Rat()); distance.Abs(distance).Cmp(moved) > 0 {
			moved = distance
		}
		return Exact(found)
	})
	if failure != nil {
		return form.Matrix{}, failure
	}
	e.Notes = append(e.Notes, "rationalized: no entry of the Gram matrix moved by more than "+approximately(moved, 2))
	return exact.matrix(s)
}

func approximately(r *big.Rat, digits int) string { return new(big.Float).SetRat(r).Text('g', digits) }
