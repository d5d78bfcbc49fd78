package solver

import (
	"cmp"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
)

// A lattice with structure is the sum of those unions of its summands that no form or
// operator joins. Each union carries its block of the forms and operators, and its component
// of the vectors. An isometry permutes the unions and carries all those along.

// structuredSummands is summands for a lattice with structure. Searching it whole is quick
// unless it has two large parts, so it returns no ranks for any other.
func (v *Solver) structuredSummands() (split zz.Mat, ranks []int) {
	s, l := v.space, &v.lattice
	if l.Set.Len() < l.Rules.StructureApartVectors {
		return zz.Mat{}, nil
	}
	plain, plainRanks := l.Set.Summands(s)
	if len(plainRanks) == 1 {
		return plain, plainRanks
	}
	split, large := s.Mat(plain.Rows, plain.Cols), 0
	owners, at := joinedOwners(v.inBasis(plain), plainRanks), 0
	for owner := range plainRanks {
		start := at
		for row := range owners {
			if owners[row] == owner {
				copy(split.Row(at), plain.Row(row))
				at++
			}
		}
		if at > start {
			ranks = append(ranks, at-start)
		}
		if at-start >= l.Rules.StructureApartRank {
			large++
		}
	}
	if large < 2 {
		ranks = []int{split.Rows}
	}
	return split, ranks
}

// inBasis returns the structure in a basis, given by rows.
func (v *Solver) inBasis(rows zz.Mat) *form.Structure {
	f := v.lattice.Form
	if f.Structure() == nil {
		return nil
	}
	return f.Carried(v.space, rows, v.space.Gram(rows, f.Primitive())).Structure()
}

// joinedOwners labels each vector of a basis that runs through summands of some ranks. Two
// have the same label if the structure joins their summands.
func joinedOwners(t *form.Structure, ranks []int) (owners []int) {
	for i, rank := range ranks {
		owners = append(owners, slices.Repeat([]int{i}, rank)...)
	}
	for _, m := range slices.Concat(t.Forms, t.Operators) {
		entries, _ := m.Parts()
		for at, x := range entries.E {
			if keep, absorb := owners[at/entries.Cols], owners[at%entries.Cols]; keep != absorb && !x.IsZero() {
				for k, owner := range owners {
					if owner == absorb {
						owners[k] = keep
					}
				}
			}
		}
	}
	return owners
}

// withBlockOf returns a summand with its share of a structure, which may be nil. The summand
// is the basis vectors from at.
func withBlockOf(s *zz.Space, summand *form.Form, t *form.Structure, at int) *form.Form {
	if t == nil {
		return summand
	}
	var blocks [3][]form.Matrix
	rank := summand.Rank()
	for kind, list := range t.Lists() {
		for _, m := range list {
			entries, den := m.Parts()
			if form.ListNames[kind] == "vectors" {
				entries = s.Block(entries, 0, at, 1, rank)
			} else {
				entries = s.Block(entries, at, at, rank, rank)
			}
			blocks[kind] = append(blocks[kind], form.Over(entries, den))
		}
	}
	structured, err := summand.WithStructure(blocks)
	if err != nil {
		budget.Abort(form.ErrUnverified)
	}
	return structured
}

// compareItems orders the structures of two summands of one rank.
func compareItems(a, b []form.Matrix) int {
	return slices.CompareFunc(a, b, func(x, y form.Matrix) int {
		xNum, xDen := x.Parts()
		yNum, yDen := y.Parts()
		return cmp.Or(xDen.Cmp(yDen), zz.Compare(xNum.E, yNum.E))
	})
}
