package havivregev

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// All yields every U with Uᵀ·a·U = b exactly once, in memory that does not grow
// with their number. An error comes last.
func All(ctx context.Context, a, b *lattice.Lattice) iter.Seq2[lattice.Matrix, error] {
	return func(yield func(lattice.Matrix, error) bool) {
		f, g := (*form.Form)(a), (*form.Form)(b)
		if !f.IsPlain() || !g.IsPlain() {
			yield(lattice.Matrix{}, fmt.Errorf("%w: the Haviv-Regev engine knows no structure or orientation", lattice.ErrStructure))
			return
		}
		if !f.Comparable(g) {
			return
		}
		err := form.Compute(ctx, func(s *zz.Space) error {
			from, to := newTower(s, f.Primitive()), newTower(s, g.Primitive())
			if alike(from, to) {
				bases(s, from, to, func(rows zz.Mat) bool { return yield(lattice.Matrix(form.Verified(s, rows, f, g)), nil) })
			}
			return nil
		})
		if err != nil {
			yield(lattice.Matrix{}, err)
		}
	}
}

// Isometry decides whether a and b are isometric.
func Isometry(ctx context.Context, a, b *lattice.Lattice) (iso.Verdict, error) {
	for u, err := range All(ctx, a, b) {
		return iso.Verdict{Isometric: err == nil, Transform: u}, err
	}
	if !(*form.Form)(a).Comparable((*form.Form)(b)) {
		return iso.Verdict{Reason: "the ranks, determinants or scales differ"}, nil
	}
	return iso.Verdict{Reason: "the Haviv-Regev search finds no isometry"}, nil
}

// Aut counts the automorphisms of l one by one, and keeps generators among them.
func Aut(ctx context.Context, l *lattice.Lattice) (iso.Group, error) {
	// Each automorphism that first moves basis vector i is filed under its image.
	// One from each file are coset representatives for a stabiliser chain.
	count, filed, seen := int64(0), make([][]zz.Mat, l.Rank()), map[string]bool{}
	identity := new(zz.Space).Identity(l.Rank())
	for u, err := range All(ctx, l, l) {
		if err != nil {
			return iso.Group{}, err
		}
		count++
		columns, _ := form.Matrix(u).Parts()
		rows, _ := form.Transform(columns).Parts()
		for i := range rows.Rows {
			if !zz.Equal(rows.Row(i), identity.Row(i)) {
				if key := fmt.Sprint(i, rows.Row(i)); !seen[key] {
					seen[key], filed[i] = true, append(filed[i], rows)
				}
				break
			}
		}
	}
	group := iso.Group{Order: big.NewInt(count)}
	var needed []zz.Mat
	for i := l.Rank() - 1; i >= 0; i-- {
		reached := orbit(identity.Slice(i, i+1), needed)
		for _, g := range filed[i] {
			if !reached[fmt.Sprint(g.Row(i))] {
				needed, group.Generators = append(needed, g), append(group.Generators, lattice.Matrix(form.Transform(g)))
				reached = orbit(identity.Slice(i, i+1), needed)
			}
		}
	}
	return group, nil
}

// orbit returns the images of a row vector under a group, each keyed by its text.
func orbit(start zz.Mat, generators []zz.Mat) map[string]bool {
	var s zz.Space
	reached := map[string]bool{fmt.Sprint(start.E): true}
	for queue := []zz.Mat{start}; len(queue) > 0; queue = queue[1:] {
		for _, g := range generators {
			if image := s.Mul(queue[0], g); !reached[fmt.Sprint(image.E)] {
				reached[fmt.Sprint(image.E)], queue = true, append(queue, image)
			}
		}
	}
	return reached
}

// Signature returns a hash that isometric lattices share. It comes from this
// package alone, and so can spare an independent check most of its pairs.
func Signature(ctx context.Context, l *lattice.Lattice) (signature uint64, err error) {
	f := (*form.Form)(l)
	err = form.Compute(ctx, func(s *zz.Space) error {
		num, den := f.Scale()
		signature = newTower(s, f.Primitive()).signature(f.PrimitiveDet().Hash(num.Hash(den.Hash(0))))
		return nil
	})
	return signature, err
}
