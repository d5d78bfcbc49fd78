package direct

import "math/bits"

// A pick is a candidate with a sign: twice its number, plus one if negated.
type pick uint8

// picks is a set of them: the candidates, and those negated.
type picks [2]uint64

func (s *picks) add(p pick)      { s[p&1] |= 1 << (p >> 1 % maxPairs) }
func (s *picks) has(p pick) bool { return s[p&1]>>(p>>1%maxPairs)&1 != 0 }
func (s *picks) size() int       { return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) }

// take removes a member, and reports whether there was one.
func (s *picks) take() (pick, bool) {
	sign := 0
	if s[0] == 0 {
		sign = 1
	}
	word := s[sign]
	s[sign] &= word - 1
	return pick(2*bits.TrailingZeros64(word) + sign), word != 0
}

// A search picks candidates that have a wanted Gram matrix.
type search struct {
	wanted []int32 // n×n; only the entries above the diagonal are read
	chosen [maxRank]pick
	// open[i][j] is what may be chosen at level j, given the choices above level i.
	open [maxRank + 1][maxRank]picks
	// codes are linear in the candidates, and tell them apart.
	codes [maxPairs]int64

	flatGram square
	found    [maxGenerators]automorphism
}

// begin opens each level to the candidates of its colour.
func (l *Lattice) begin(wanted []int32, colours []int32) {
	l.wanted = wanted
	for j, colour := range colours {
		var same uint64
		for p, c := range l.colours[:l.count] {
			same |= isZero(int32(c)^colour) << (p % maxPairs)
		}
		// A colour may collide; the norm must not.
		low, high := j, j+1
		for low > 0 && l.gram[low-1][low-1] == l.gram[j][j] {
			low--
		}
		for high < l.n && l.gram[high][high] == l.gram[j][j] {
			high++
		}
		same &= (1<<(l.first[high]-l.first[low]) - 1) << l.first[low]
		l.open[0][j] = picks{same, same}
	}
}

func isZero(x int32) uint64 { return (uint64(uint32(x)) - 1) >> 63 }

// choose fills open[level+1], and reports whether each later level has a choice left.
func (l *Lattice) choose(level int, p pick) bool {
	l.steps--
	l.chosen[level] = p
	products, sign := l.products[int(p>>1)*l.count:][:l.count], 1-2*int32(p&1)
	wanted, from, to := l.wanted[level*l.n:][:l.n], &l.open[level], &l.open[level+1]
	for j := level + 1; j < len(wanted); j++ {
		var plus, minus uint64
		want := sign * wanted[j]
		for rest := from[j][0] | from[j][1]; rest != 0; rest &= rest - 1 {
			q := bits.TrailingZeros64(rest)
			plus |= isZero(products[q]-want) << (q % maxPairs)
			minus |= isZero(products[q]+want) << (q % maxPairs)
		}
		plus, minus = plus&from[j][0], minus&from[j][1]
		if to[j][0], to[j][1] = plus, minus; plus|minus == 0 {
			return false
		}
	}
	return l.bilinear == nil || l.narrowByProducts(level, p)
}

// complete makes the choices from a level on. False proves that there is no way
// only while steps are left.
func (l *Lattice) complete(level int) bool {
	if level == l.n {
		return true
	}
	for rest := l.open[level][level]; l.steps >= 0; {
		p, ok := rest.take()
		if !ok {
			break
		}
		if l.choose(level, p) && l.complete(level+1) {
			return true
		}
	}
	return false
}

// chosenRows writes the coordinates of the choices, in the reduced basis.
func (l *Lattice) chosenRows(to *square, chosen *[maxRank]pick) {
	for i, p := range chosen[:l.n] {
		sign, out := 1-2*int32(p&1), to[i*l.n:][:l.n]
		for j, c := range l.vectors[int(p>>1)*l.n:][:len(out)] {
			out[j] = sign * c
		}
	}
}
