//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
)

// A drawn is a named lattice in one or more random bases.
type drawn struct {
	name  string
	bases []shape
}

// draw returns lattice number i of a seed. The families take turns, and a third of the
// lattices are replaced by their duals. More bases leave the first ones as they are.
func draw(seed, i, bases int) drawn {
	random := rand.New(rand.NewPCG(uint64(seed), uint64(i)))
	var name string
	var s shape
	for s.gram.Rows < leastRank || s.gram.Rows > greatestRank {
		name, s = recipes[i%len(recipes)](leastRank+random.IntN(greatestRank-leastRank+1), random)
	}
	if s = s.reduced(); random.IntN(3) == 0 {
		name, s = "dual("+name+")", s.dual().reduced()
	}
	structure, s := drawStructure(s, random)
	d := drawn{name: fmt.Sprintf("%s/%s#%d.%d", name, structure, seed, i)}
	for range bases {
		d.bases = append(d.bases, s.scrambled(random))
	}
	return d
}

// drawStructure chooses what is to be preserved in the reduced shape of a recipe.
func drawStructure(s shape, random *rand.Rand) (string, shape) {
	t, n := shape{gram: s.gram}, s.gram.Rows
	count, prime := 1+random.IntN(3), oneOf[int64](random, 8191, 8191, 8179, 8171, 8167) // The solver hashes modulo such primes.
	glue := slices.DeleteFunc(slices.Clone(s.vectors), func(v zz.Mat) bool { return zz.IsZero(v.E) })
	linear := randomRows(count, n, 2, random)
	squares, twisted := product(transposed(linear), linear), product(s.operators[0], s.gram)
	var name string
	switch kind := random.IntN(16); {
	case kind < 4:
		name = "plain"
	case kind == 4:
		name, t.gram = fmt.Sprint("times", prime), construct.Scaled(s.gram, prime)
	case kind == 5:
		name, t.operators = "identity", []zz.Mat{construct.Z(n)}
	case kind == 6:
		name, t.operators = "sign", s.operators[1:]
	case kind < 10:
		name, t.operators = "symmetry", s.operators[:1]
	case kind == 10 && len(glue) > 0:
		t.vectors = glue[:min(count, len(glue))]
		name = fmt.Sprint("glue", len(t.vectors))
	case kind < 13:
		name, t.vectors = fmt.Sprint("short", count), shortestOfBasis(s.gram)[:count]
	case kind == 13:
		name, t.forms = fmt.Sprint("squares", count), []zz.Mat{squares}
	case kind == 14:
		zz.AddMul(twisted.E, transposed(twisted).E, zz.One)
		name, t.forms = "twisted", []zz.Mat{twisted}
	default:
		second := oneOf(random, squares, twisted)
		zz.Scale(second.E, zz.Of(prime))
		zz.AddMul(second.E, s.gram.E, zz.Of(random.Int64N(2)))
		name, t.forms = fmt.Sprint("form", prime), []zz.Mat{second}
	}
	return name, t
}

// shortestOfBasis returns the basis vectors by rising norm. In a reduced basis the first are
// usually minimal.
func shortestOfBasis(gram zz.Mat) (vectors []zz.Mat) {
	identity := construct.Z(gram.Rows)
	for i := range gram.Rows {
		vectors = append(vectors, identity.Slice(i, i+1))
	}
	norm := func(v zz.Mat) zz.Int { return zz.Dot(product(v, gram).E, v.E) }
	slices.SortStableFunc(vectors, func(v, w zz.Mat) int { return norm(v).Cmp(norm(w)) })
	return vectors
}

func (s shape) isPlain() bool { return len(s.forms)+len(s.operators)+len(s.vectors) == 0 }

// record returns a line of JSON, in which operators act on columns.
func (s shape) record(name string) []byte {
	matrix := func(m zz.Mat) []byte { return form.Integer(m).Append(nil, &form.JSON) }
	line := fmt.Appendf(nil, `{"name":%q,"gram":%s`, name, matrix(s.gram))
	opening := `,"preserve":{`
	list := func(key string, items []zz.Mat, text func(zz.Mat) []byte) {
		for i, item := range items {
			if i == 0 {
				line, opening = fmt.Appendf(line, "%s%q:[", opening, key), "],"
			} else {
				line = append(line, ',')
			}
			line = append(line, text(item)...)
		}
	}
	list("forms", s.forms, matrix)
	list("operators", s.operators, func(x zz.Mat) []byte { return matrix(transposed(x)) })
	list("vectors", s.vectors, func(v zz.Mat) []byte {
		rows := matrix(v)
		return rows[1 : len(rows)-1]
	})
	if !s.isPlain() {
		line = append(line, "]}"...)
	}
	return append(line, "}\n"...)
}
