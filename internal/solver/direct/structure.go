package direct

import (
	"context"
	"slices"

	"github.com/latcat/latcat/internal/arith/scratch"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/solver/charset"
)

// The group of a small lattice with structure comes from the same search. A candidate must
// then also have the right values under each form. That more than halves the time for
// binary forms over a quadratic field.

const (
	// mostForms bounds the tables that one lattice needs.
	mostForms = 8
	// mostFormBits keeps the value of a form on two candidates within a word.
	mostFormBits = 44
)

// A formTable is a bilinear form on the candidates, count×count.
type formTable []int64

// GroupWithStructure is [Lattice.Group] for a form that has structure and no orientation.
func GroupWithStructure(f *form.Form) (order int64, generators []form.Matrix, ok bool) {
	counts := f.Structure().Counts()
	if f.IsOriented() || counts[0]+counts[1]+counts[2] > mostForms {
		return 0, nil, false
	}
	l := Open(f.Plain())
	if l == nil {
		return 0, nil, false
	}
	defer l.Close()
	err := form.Compute(context.Background(), func(s *zz.Space) error { // too small to need a budget
		if l.tabulateStructure(s, f) {
			order, generators, ok = l.Group()
		}
		for _, g := range generators {
			u, _ := g.Parts()
			ok = ok && form.CarriesStructure(s, s.Transpose(u), f, f)
		}
		return nil
	})
	return order, generators, ok && err == nil && len(generators) > 0
}

// tabulateStructure finds the values of the forms on the candidates, or declines.
func (l *Lattice) tabulateStructure(s *zz.Space, f *form.Form) bool {
	n, basis, gram := l.n, s.Mat(l.n, l.n), s.Mat(l.n, l.n)
	for i := range n {
		zz.SetCoords(basis.Row(i), l.basis[i][:n])
		zz.SetCoords(gram.Row(i), l.gram[i][:n])
	}
	if !s.Carries(basis, f.Primitive(), gram) {
		return false // the basis has wrapped
	}
	forms := charset.FormsOf(s, f.Structure(), f.Primitive()).InBasis(s, basis)
	if isTooLong(forms.Linear) || slices.ContainsFunc(forms.Bilinear, isTooLong) {
		return false
	}
	l.tables.Release(scratch.Mark{})
	l.linear = l.values(l.words(forms.Linear))
	for _, m := range forms.Bilinear {
		half, turned := l.values(l.words(m)), l.tables.Take(n*l.count)
		for i := range n {
			for p, x := range half[i*l.count:][:l.count] {
				turned[p*n+i] = x
			}
		}
		l.bilinear = append(l.bilinear, l.values(turned))
	}
	return true
}

func isTooLong(m zz.Mat) bool {
	return slices.ContainsFunc(m.E, func(x zz.Int) bool { return x.BitLen() > mostFormBits })
}

// values returns those of each row of m, as a linear form, on each candidate.
func (l *Lattice) values(m []int64) formTable {
	n := l.n
	table := l.tables.Take(len(m) / n * l.count)[:0]
	for ; len(m) > 0; m = m[n:] {
		for p := range l.count {
			sum := int64(0)
			for j, c := range l.vectors[p*n:][:n] {
				sum += m[j] * int64(c)
			}
			table = append(table, sum)
		}
	}
	return table
}

func (l *Lattice) words(m zz.Mat) []int64 {
	all := l.tables.Take(len(m.E))
	for i, x := range m.E {
		all[i], _ = x.Word()
	}
	return all
}

func (p pick) sign() int64 { return 1 - 2*int64(p&1) }

// keepIf takes out of a set the members that fail a test.
func (s *picks) keepIf(passes func(pick) bool) {
	rest := *s
	*s = picks{}
	for q, more := rest.take(); more; q, more = rest.take() {
		if passes(q) {
			s.add(q)
		}
	}
}

// narrowByValues leaves open at each level the candidates that have the values of its basis vector.
func (l *Lattice) narrowByValues() {
	for j, own := range l.own[:l.n] {
		for row := range slices.Chunk(l.linear, l.count) {
			l.open[0][j].keepIf(func(q pick) bool { return q.sign()*row[q>>1] == row[own] })
		}
		for _, table := range l.bilinear {
			l.open[0][j].keepIf(func(q pick) bool { return table[int(q>>1)*(l.count+1)] == table[own*(l.count+1)] })
		}
	}
}

// narrowByProducts ends a call of choose, and reports what that does.
func (l *Lattice) narrowByProducts(level int, p pick) bool {
	for _, table := range l.bilinear {
		at := func(a, b int) int64 { return table[a*l.count+b] }
		for j := level + 1; j < l.n; j++ {
			open := &l.open[level+1][j]
			open.keepIf(func(q pick) bool {
				sign, x, y := p.sign()*q.sign(), int(p>>1), int(q>>1)
				return sign*at(x, y) == at(l.own[level], l.own[j]) && sign*at(y, x) == at(l.own[j], l.own[level])
			})
			if *open == (picks{}) {
				return false
			}
		}
	}
	return true
}
