package form

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/internal/arith/zz"
)

// ErrStructure is wrapped by the error of a function that cannot respect structure or orientation.
var ErrStructure = errors.New("the lattice has structure that would be ignored")

// A Structure is what a transform U must preserve beside the Gram matrix. It is immutable.
// Each matrix is in lowest terms, so a change of basis keeps its denominator.
type Structure struct {
	// Forms are divided by the scale of the lattice, and so are scaled with it. UᵀFU is the output's.
	Forms []Matrix
	// Operators act on columns. U⁻¹XU is the output's.
	Operators []Matrix
	// Vectors are one row each. As a column, U⁻¹v is the output's.
	Vectors []Matrix
}

// Lists returns the forms, the operators and the vectors. A nil Structure has none.
func (t *Structure) Lists() [3][]Matrix {
	if t == nil {
		return [3][]Matrix{}
	}
	return [3][]Matrix{t.Forms, t.Operators, t.Vectors}
}

// ListNames are the keys of those lists in JSON.
var ListNames = [3]string{"forms", "operators", "vectors"}

// Counts returns the lengths of the lists.
func (t *Structure) Counts() (counts [3]int) {
	for i, list := range t.Lists() {
		counts[i] = len(list)
	}
	return counts
}

func (t *Structure) equal(other *Structure) bool {
	if t == nil || other == nil {
		return t == other
	}
	same := Matrix.IsSame
	return slices.EqualFunc(t.Forms, other.Forms, same) && slices.EqualFunc(t.Operators, other.Operators, same) &&
		slices.EqualFunc(t.Vectors, other.Vectors, same)
}

// Times returns m·num/den in lowest terms, for a den that is not 0.
func (m Matrix) Times(num, den zz.Int) Matrix {
	if num.Is(1) && den.Is(1) && m.den.Is(1) {
		return m
	}
	if den.Sign() < 0 {
		num, den = num.Neg(), den.Neg()
	}
	product := Matrix{m.num.Clone(), m.den.Mul(den)}
	zz.Scale(product.num.E, num)
	common := zz.GCD(zz.Content(product.num.E), product.den)
	zz.Divide(product.num.E, common)
	product.den = product.den.Quo(common)
	return product
}

// MostItems bounds each list of a structure.
const MostItems = 1024

// WithStructure returns f with forms, operators and vectors in place of those that it has.
// The forms are at the scale of the Gram matrix. The error names an item of the wrong shape.
func (f *Form) WithStructure(lists [3][]Matrix) (*Form, error) {
	var kept [3][]Matrix
	for kind, list := range lists {
		noun := strings.TrimSuffix(ListNames[kind], "s")
		if len(list) > MostItems {
			return nil, fmt.Errorf("there are more than %d %ss", MostItems, noun)
		}
		for i, m := range list {
			switch n := f.Rank(); {
			case noun == "vector" && m.num.Cols != n:
				return nil, fmt.Errorf("vector %d has length %d, and the lattice has rank %d", i+1, m.num.Cols, n)
			case noun != "vector" && (m.num.Rows != n || m.num.Cols != n):
				return nil, fmt.Errorf("%s %d is %d×%d, and the lattice has rank %d", noun, i+1, m.num.Rows, m.num.Cols, n)
			case noun == "form":
				kept[kind] = append(kept[kind], m.Times(f.den, f.num))
			default:
				kept[kind] = append(kept[kind], m.Times(zz.One, zz.One))
			}
		}
	}
	t := &Structure{kept[0], kept[1], kept[2]}
	if t.Counts() == [3]int{} {
		t = nil
	}
	return f.Bearing(t, f.oriented), nil
}

// Bearing returns f with a structure or nil, which the caller vouches for, and with or
// without an orientation.
func (f *Form) Bearing(t *Structure, oriented bool) *Form {
	return &Form{f.primitive, f.num, f.den, f.det, t, oriented}
}

// Structure returns nil if f has none.
func (f *Form) Structure() *Structure { return f.structure }

// IsOriented reports whether a transform must have the determinant +1.
func (f *Form) IsOriented() bool { return f.oriented }

// IsPlain reports whether f has neither structure nor orientation.
func (f *Form) IsPlain() bool { return f.structure == nil && !f.oriented }

// Plain returns f without either.
func (f *Form) Plain() *Form {
	if f.IsPlain() {
		return f
	}
	return f.Bearing(nil, false)
}

// Preserved returns the lists of the structure as WithStructure takes them.
func (f *Form) Preserved() [3][]Matrix {
	lists := f.structure.Lists()
	lists[0] = slices.Clone(lists[0])
	for i, m := range lists[0] {
		lists[0][i] = m.Times(f.num, f.den)
	}
	return lists
}

// AppendPreserved appends the JSON object that has the structure.
func (f *Form) AppendPreserved(text []byte) []byte {
	vector, open := JSON, byte('{')
	vector.Open, vector.Close = "", ""
	for kind, list := range f.Preserved() {
		if len(list) == 0 {
			continue
		}
		text, open = append(append(append(text, open, '"'), ListNames[kind]...), `":[`...), ','
		for _, m := range list {
			text = append(m.Append(text, [3]*Syntax{&JSON, &JSON, &vector}[kind]), ',')
		}
		text[len(text)-1] = ']'
	}
	return append(text, '}')
}

// inBasis returns the structure in a basis, given by rows, on the heap.
func (t *Structure) inBasis(s *zz.Space, rows zz.Mat) *Structure {
	if t == nil {
		return nil
	}
	defer s.Release(s.Mark())
	u, moved := s.Transpose(rows), new(Structure)
	for _, m := range t.Forms {
		moved.Forms = append(moved.Forms, Matrix{s.Mul(s.Mul(rows, m.num), u).Clone(), m.den})
	}
	if len(t.Operators)+len(t.Vectors) == 0 {
		return moved
	}
	inverse := s.InverseBasis(rows)
	for _, m := range t.Operators {
		moved.Operators = append(moved.Operators, Matrix{s.Mul(s.Mul(s.Transpose(inverse), m.num), u).Clone(), m.den})
	}
	for _, m := range t.Vectors {
		moved.Vectors = append(moved.Vectors, Matrix{s.Mul(m.num, inverse).Clone(), m.den})
	}
	return moved
}

// CarriesStructure reports whether a basis, given by rows, takes the structure and orientation
// of a to those of b, which is comparable. It inverts nothing, and so checks inBasis too.
func CarriesStructure(s *zz.Space, rows zz.Mat, a, b *Form) bool {
	if a.IsPlain() {
		return true
	}
	defer s.Release(s.Mark())
	u, to := s.Transpose(rows), b.structure.Lists()
	for kind, list := range a.structure.Lists() {
		for i, m := range list {
			mark := s.Mark()
			left, right := m.num, to[kind][i].num
			switch ListNames[kind] {
			case "forms":
				left = s.Mul(s.Mul(rows, left), u)
			case "operators":
				left, right = s.Mul(left, u), s.Mul(u, right)
			default:
				right = s.Mul(right, rows)
			}
			if !m.den.Equal(to[kind][i].den) || !left.Equal(right) {
				return false
			}
			s.Release(mark)
		}
	}
	return !a.oriented || IsProper(s, rows)
}

// IsProper reports whether a matrix of determinant ±1 has +1. Its determinant modulo 3 tells.
func IsProper(s *zz.Space, m zz.Mat) bool {
	defer s.Release(s.Mark())
	n, det := m.Rows, int32(1)
	s.Tick(n * n * n)
	residues := s.Coords.Take(n * n)
	for i, x := range m.E {
		residues[i] = int32(x.Residue(3))
	}
	for k := range n {
		pivot := residues[k*n:][:n]
		for i := k + 1; i < n; i++ {
			row := residues[i*n:][:n]
			if pivot[k] == 0 && row[k] != 0 {
				addMultipleModulo3(pivot, row, 1)
			}
			if row[k] != 0 { // 1 and 2 are their own inverses
				addMultipleModulo3(row, pivot, 2*row[k]*pivot[k])
			}
		}
		det = det * pivot[k] % 3
	}
	return det == 1
}

func addMultipleModulo3(to, from []int32, factor int32) {
	for j, x := range from {
		to[j] = (to[j] + factor*x) % 3
	}
}
