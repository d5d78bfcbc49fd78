package charset

import (
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// An isometry preserves an operator X exactly if it preserves the bilinear form (x, Xy),
// and a vector v exactly if it preserves the linear form (x, v). So the solver sees every
// structure as forms of those two kinds.
//
// The set of a lattice with structure is built as for the plain lattice, but for this:
//
//   - Only the reflections that preserve the structure are divided out. Its automorphisms
//     permute those, which is all that the argument about chambers needs.
//   - The set is never paired, since -1 need not preserve the structure.
//   - Roots that cannot be divided out may have very much glue, so the rules of glue.go
//     apply from a lower rank.

// Forms are a structure in one basis, as primitive integer matrices.
type Forms struct {
	Bilinear []zz.Mat
	// Linear has one form in each row.
	Linear zz.Mat
	// Hash is that of the counts and of the factors that were divided out. Those are the
	// same in every basis.
	Hash uint64
}

// FormsOf returns the forms of a structure, in the basis of the input.
func FormsOf(s *zz.Space, t *form.Structure, gram zz.Mat) *Forms {
	f := &Forms{Linear: s.Mat(len(t.Vectors), gram.Rows), Hash: 1}
	for kind, list := range t.Lists() {
		for i, m := range list {
			num, den := m.Parts()
			s.Reserve(4 * len(num.E) * form.EntryBytes(0))
			var entries []zz.Int
			switch form.ListNames[kind] {
			case "forms":
				f.Bilinear = append(f.Bilinear, s.Copy(num))
				entries = f.Bilinear[len(f.Bilinear)-1].E
			case "operators":
				f.Bilinear = append(f.Bilinear, s.Mul(gram, num))
				entries = f.Bilinear[len(f.Bilinear)-1].E
			default:
				entries = f.Linear.Row(i)
				copy(entries, s.Mul(num, gram).E)
			}
			content := zz.Content(entries)
			if !content.IsZero() {
				zz.Divide(entries, content)
			}
			f.Hash = den.Hash(content.Hash(zz.Mix(f.Hash, uint64(kind))))
		}
	}
	return f
}

// InBasis returns the forms in another basis, given by rows.
func (f *Forms) InBasis(s *zz.Space, rows zz.Mat) *Forms {
	columns := s.Transpose(rows)
	moved := &Forms{Bilinear: make([]zz.Mat, len(f.Bilinear)), Hash: f.Hash}
	if f.Linear.Rows > 0 {
		moved.Linear = s.Mul(f.Linear, columns)
	}
	for i, m := range f.Bilinear {
		moved.Bilinear[i] = s.Mul(s.Mul(rows, m), columns)
	}
	return moved
}

// makePrimitive divides each form by its content.
func (f *Forms) makePrimitive() {
	divide := func(entries []zz.Int) {
		if content := zz.Content(entries); !content.IsZero() {
			zz.Divide(entries, content)
		}
	}
	for _, m := range f.Bilinear {
		divide(m.E)
	}
	for i := range f.Linear.Rows {
		divide(f.Linear.Row(i))
	}
}

// KeepsMinusOne reports whether -1 preserves the forms, which may be nil.
func (f *Forms) KeepsMinusOne() bool { return f == nil || zz.IsZero(f.Linear.E) }

// mirrorKeepsStructure reports whether the reflection in the vector b.x preserves the structure.
//
// The reflection in r subtracts a multiple of (x, r)·r from x. It preserves a linear form
// that vanishes on r, and a bilinear form B for which both B(·, r) and B(r, ·) are
// multiples of (·, r).
func (b *Builder) mirrorKeepsStructure() bool {
	if b.forms == nil {
		return true
	}
	s, n := b.space, b.input.Rows
	defer s.Release(s.Mark())
	root := s.Mat(1, n)
	zz.Combine(root.E, b.x, b.set.Basis)
	for i := range b.forms.Linear.Rows {
		if !zz.Dot(b.forms.Linear.Row(i), root.E).IsZero() {
			return false
		}
	}
	products := s.Mul(root, b.input).E
	for _, m := range b.forms.Bilinear {
		if !areParallel(s.Mul(root, m).E, products) || !areParallel(s.Mul(m, zz.Mat{Rows: n, Cols: 1, E: root.E}).E, products) {
			return false
		}
	}
	return true
}

// areParallel reports whether x is a multiple of y, which is not zero.
func areParallel(x, y []zz.Int) bool {
	at := slices.IndexFunc(y, func(entry zz.Int) bool { return !entry.IsZero() })
	for i := range x {
		if !x[i].Mul(y[at]).Equal(x[at].Mul(y[i])) {
			return false
		}
	}
	return true
}
