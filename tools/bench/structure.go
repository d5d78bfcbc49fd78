//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A formPair gives pair number i: a Gram matrix and a second symmetric form.
type formPair func(i int) (gram, second zz.Mat)

// traceForms is the trace forms of q and of (1+√5)/2 · q, for a form q over Z.
func traceForms(over family) formPair {
	times := func(g zz.Mat, table [][]int64) zz.Mat {
		m := zz.NewMat(2*g.Rows, 2*g.Rows)
		for at := range m.E {
			i, j := at/m.Cols, at%m.Cols
			m.E[at] = g.At(i/2, j/2).Mul(zz.Of(table[i%2][j%2]))
		}
		return m
	}
	return func(i int) (zz.Mat, zz.Mat) {
		g := over(i)
		return times(g, [][]int64{{2, 1}, {1, 3}}), times(g, [][]int64{{1, 3}, {3, 4}})
	}
}

// withSquares gives a lattice the sum of the squares of two random linear forms.
func withSquares(lattices family) formPair {
	return func(i int) (zz.Mat, zz.Mat) {
		g, random := lattices(i), seeded(i)
		linear := zz.NewMat(g.Rows, 2)
		for at := range linear.E {
			linear.E[at] = zz.Of(random.Int64N(3) - 1)
		}
		return g, new(zz.Space).Gram(linear, construct.Z(2)).Clone()
	}
}

// structureTable sets the groups of pairs of symmetric forms against PARI's qfauto. The
// environment variable STRUCTURES may name a file of records to time one by one.
func structureTable(b *bench) {
	e8 := func(int) zz.Mat { return construct.Root('E', 8) }
	b.head("pairs of forms", "inputs", "latcat", "PARI/GP", "ratio")
	for _, w := range []struct {
		name  string
		pairs formPair
		count int
	}{
		{"binary over Q(√5), rank 4", traceForms(reducedForms(2, 100)), 10000},
		{"ternary over Q(√5), rank 6", traceForms(reducedForms(3, 30)), 5000},
		{"quinary over Q(√5), rank 10", traceForms(reducedForms(5, 14)), 1000},
		{"E8 with a form of rank 2", withSquares(e8), 1000},
		{"rank 8 with a form of rank 2", withSquares(sublattices(e8(0), 101)), 1000},
		{"rank 16 with a form of rank 2", withSquares(sublattices(construct.DPlus(16), 23)), 20},
	} {
		records, lists := b.writePairs(w.pairs, w.count)
		ours := b.median(1, "aut", records).cpu
		theirs, ratio := "not installed", ""
		if orders := b.orders(); hasPARI() && b.err == nil {
			spent, got := b.pari(fmt.Sprintf("autpairs(%q)", lists), 0)
			if theirs, ratio = seconds(spent), fmt.Sprintf("%.0f", spent.Seconds()/ours.Seconds()); !slices.Equal(got, orders) {
				b.fail(fmt.Errorf("%s: latcat and PARI disagree", w.name))
			}
		}
		b.row(w.name, fmt.Sprint(w.count), seconds(ours), theirs, ratio)
	}
	if path := os.Getenv("STRUCTURES"); path != "" {
		b.timeEach(path)
	}
}

// writePairs writes the pairs in random bases, for latcat and for PARI.
func (b *bench) writePairs(pairs formPair, count int) (records, lists string) {
	var lines, gp []byte
	gpMatrix := gpLine
	gpMatrix.Close = "])"
	for i := range count {
		gram, second := pairs(i)
		g, f := form.Integer(construct.Scrambled(gram, seeded(-i))), form.Integer(construct.Scrambled(second, seeded(-i)))
		lines = fmt.Appendf(lines, `{"gram":%s,"preserve":{"forms":[%s]}}`+"\n", g.Append(nil, &form.JSON), f.Append(nil, &form.JSON))
		gp = fmt.Appendf(gp, "[%s,%s]\n", g.Append(nil, &gpMatrix), f.Append(nil, &gpMatrix))
	}
	records, lists = filepath.Join(b.folder, "pairs.jsonl"), filepath.Join(b.folder, "pairs.gp")
	b.fail(errors.Join(os.WriteFile(records, lines, 0o666), os.WriteFile(lists, gp, 0o666)))
	return records, lists
}

// timeEach times the canonical form of each record of a file, on one thread and without start-up.
func (b *bench) timeEach(path string) {
	var times []time.Duration
	slowest, ctx := "", lattice.WithBudget(context.Background(), lattice.Budget{Jobs: 1})
	for record := range importers.Open(path, importers.Options{}) {
		began := time.Now()
		l, err := record.Lattice(ctx)
		if err == nil {
			_, _, err = iso.Classify(ctx, l)
		}
		b.fail(err)
		if times = append(times, time.Since(began)); times[len(times)-1] == slices.Max(times) {
			slowest = record.Name
		}
	}
	slices.Sort(times)
	fmt.Println()
	b.head("records", "median", "nine in ten", "slowest")
	b.row(fmt.Sprint(len(times)), milliseconds(times[len(times)/2]), milliseconds(times[len(times)*9/10]), seconds(times[len(times)-1])+", "+slowest)
}
