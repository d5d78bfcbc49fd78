package shell_test

import (
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/arith/enum"
	"github.com/latcat/latcat/internal/arith/reduce"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/solver/rules"
	"github.com/latcat/latcat/internal/solver/shell"
	"github.com/latcat/latcat/internal/testkit"
)

// A plainShell is the lines of one norm, with all their products.
type plainShell struct {
	gram     zz.Mat
	norm     int
	vectors  [][]int32
	products [][]int
}

// sublatticeShell returns the lines of norm 4 in a random sublattice of index 3.
func sublatticeShell(g zz.Mat, seed uint64) (p plainShell) {
	var s zz.Space
	rows, random := construct.Rows(construct.Z(g.Rows)), testkit.Seeded(seed)
	for _, row := range rows {
		row[0] = random.Int64N(3)
	}
	rows[0][0] = 3
	p.gram, p.norm = construct.Spanned(rows, g), 4
	reduce.LLL(&s, p.gram, s.Identity(g.Rows), 0)
	enum.Within(&s, p.gram, zz.Of(4), func(x []int32, norm zz.Int) bool {
		if norm.Is(4) {
			p.vectors = append(p.vectors, slices.Clone(x[:g.Rows]))
		}
		return true
	})
	dual := make([]zz.Int, g.Rows)
	for _, v := range p.vectors {
		zz.DotRows(dual, &p.gram, v)
		var row []int
		for _, w := range p.vectors {
			row = append(row, int(zz.DotCoords(dual, w).Coord()))
		}
		p.products = append(p.products, row)
	}
	return p
}

// squareRow is the multiset of a line's row in the square of the adjacency matrix. In
// these ranks two lines are joined if their product is 2 or more in size.
func (p plainShell) squareRow(line int) (row []int) {
	joined := func(a, b int) int { return min(1, p.products[a][b]*p.products[a][b]/4) }
	for other := range p.vectors {
		common := 0
		for k := range p.vectors {
			common += joined(line, k) * joined(other, k)
		}
		row = append(row, 2*common+joined(line, other))
	}
	slices.Sort(row)
	return row
}

// triangles counts the vectors with product 2 or more with a line, and the triangles among them.
func (p plainShell) triangles(line int) []int {
	var near []int
	for other, product := range p.products[line] {
		if other != line && product*product >= 4 {
			near = append(near, other)
		}
	}
	joined := func(a, b int) bool {
		sign := max(-1, min(1, p.products[line][a]*p.products[line][b]))
		return sign*p.products[a][b] >= 2
	}
	count := 0
	for i, a := range near {
		for j, b := range near[:i] {
			for _, c := range near[:j] {
				if joined(a, b) && joined(a, c) && joined(b, c) {
					count++
				}
			}
		}
	}
	return []int{len(near), count}
}

func TestHashesTellApartJustWhatThePlainInvariantsDo(t *testing.T) {
	for name, c := range map[string]struct {
		gram                zz.Mat
		isGlobal, isMinimal bool
	}{
		"global": {construct.CoxeterTodd(), true, true},
		"local":  {construct.Root('D', 8), false, false},
		"halved": {construct.CoxeterTodd(), false, true},
	} {
		mostValues := 0
		for seed := range uint64(6) {
			var s zz.Space
			p, r := sublatticeShell(c.gram, seed), rules.Released()
			plain := p.squareRow
			if !c.isGlobal {
				plain, r.GlobalLines = p.triangles, 0
			}
			var lines []int32
			var want [][]int
			for line := range p.vectors {
				lines, want = append(lines, int32(line)), append(want, plain(line))
			}
			got := shell.New(&s, r, p.gram, p.norm, c.isMinimal, len(lines), func(line int) []int32 { return p.vectors[line] }).Invariants(&s.Meter, lines)
			for a := range lines {
				for b := range a {
					if (got[a] == got[b]) != slices.Equal(want[a], want[b]) {
						t.Fatalf("%s, seed %d: lines %d and %d have %v and %v, hashed to %x and %x", name, seed, a, b, want[a], want[b], got[a], got[b])
					}
				}
			}
			mostValues = max(mostValues, len(slices.Compact(slices.Sorted(slices.Values(got)))))
		}
		if mostValues < 2 {
			t.Errorf("%s: the invariant is constant, so nothing was compared", name)
		}
	}
}

// The lines come in two orders, so that each follows other neighbourhoods in the memory of the shell.
func TestFinerIsAnInvariant(t *testing.T) {
	r, mostValues := rules.Released(), 0
	r.GlobalLines = 0
	for seed := range uint64(6) {
		var s zz.Space
		p, isMinimal := sublatticeShell(construct.CoxeterTodd(), seed), seed%2 == 0
		count := len(p.vectors)
		forward := shell.New(&s, r, p.gram, p.norm, isMinimal, count, func(line int) []int32 { return p.vectors[line] })
		backward := shell.New(&s, r, p.gram, p.norm, isMinimal, count, func(line int) []int32 { return p.vectors[count-1-line] })
		var got, want []uint64
		for line := range int32(count) {
			want, got = append(want, forward.Finer(&s.Meter, line)), append(got, backward.Finer(&s.Meter, line))
		}
		if slices.Reverse(got); !slices.Equal(got, want) {
			t.Errorf("seed %d: the order of the lines matters", seed)
		}
		mostValues = max(mostValues, len(slices.Compact(slices.Sorted(slices.Values(got)))))
	}
	if mostValues < 2 {
		t.Error("the invariant is constant, so nothing was compared")
	}
}
