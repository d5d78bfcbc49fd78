package zz

func size(v []Int) (bound uint64) {
	for i := range v {
		bound |= magnitude(v[i].v)
	}
	return bound
}

// Mul returns a·b. It is fastest when a is sparse.
func (s *Space) Mul(a, b Mat) Mat {
	product := s.Mat(a.Rows, b.Cols)
	if sumFits(size(a.E), size(b.E), a.Cols) {
		s.Tick(len(a.E) * b.Cols)
		mulWords(product, a, b)
		return product
	}
	defer s.Ints.Release(s.Ints.Mark())
	columns := s.Transpose(b)
	for i := range a.Rows {
		for j := range b.Cols {
			entry := Dot(a.Row(i), columns.Row(j))
			product.Set(i, j, entry)
			s.Tick(a.Cols * entry.Cost())
		}
	}
	return product
}

func mulWords(product, a, b Mat) {
	for i := range a.Rows {
		row := product.Row(i)
		for k, x := range a.Row(i) {
			if x.v == 0 {
				continue
			}
			source := b.E[k*b.Cols:][:len(row)]
			for j := range row {
				row[j].v += x.v * source[j].v
			}
		}
	}
}

// Transpose returns mᵀ.
func (s *Space) Transpose(m Mat) Mat {
	t := s.Mat(m.Cols, m.Rows)
	t.SetTranspose(m)
	return t
}

// Gram returns basis·form·basisᵀ for a symmetric form.
func (s *Space) Gram(basis, form Mat) Mat {
	return s.Mul(basis, s.Transpose(s.Mul(basis, form)))
}

// Carries reports whether basis·from·basisᵀ is exactly to.
func (s *Space) Carries(basis, from, to Mat) bool {
	defer s.Ints.Release(s.Ints.Mark())
	return basis.Cols == from.Rows && s.Gram(basis, from).Equal(to)
}

// Apply replaces m by t·m.
func (s *Space) Apply(t, m Mat) {
	defer s.Ints.Release(s.Ints.Mark())
	copy(m.E, s.Mul(t, m).E)
}

// Combine sets dst to x·m, for a vector x of small coordinates.
func Combine(dst []Int, x []int32, m Mat) {
	clear(dst)
	for i, c := range x {
		if c != 0 {
			AddMul(dst, m.Row(i), Int{v: int64(c)})
		}
	}
}
