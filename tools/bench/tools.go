//go:build unix

package main

import (
	"fmt"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
)

// canonTable sets canon and split against aut.
func canonTable(b *bench) {
	b.head("lattices", "inputs", "aut", "canon", "ratio", "split")
	for _, w := range workloads() {
		if w.theta == 0 {
			path := b.write("in.jsonl", w.lattices, w.count, 1, nil)
			both := b.medians(command{1, []string{"aut", path}}, command{1, []string{"canon", path}})
			aut, canon := both[0].cpu, both[1].cpu
			split := b.median(1, "split", "--shards", "4", "--output", b.folder, path).cpu
			b.row(w.name, fmt.Sprint(w.count), seconds(aut), seconds(canon), fmt.Sprintf("%.1f", canon.Seconds()/aut.Seconds()), seconds(split))
		}
	}
}

// genusTable enumerates genera from one lattice in a random basis. The last two
// stand for genera of many classes with small and with middling groups.
func genusTable(b *bench) {
	b.head("from", "classes", "time")
	e8, a1 := construct.Root('E', 8), construct.Root('A', 1)
	for _, start := range []struct {
		name string
		gram zz.Mat
	}{
		{"K12", construct.CoxeterTodd()}, {"BW16", construct.BarnesWall(16)}, {"E8^3", construct.Sum(e8, e8, e8)},
		{"Z^23", construct.Z(23)}, {"Z^24", construct.Z(24)}, {"Z^25", construct.Z(25)}, {"Z^26", construct.Z(26)},
		{"A2^3 + [8] + [40]", construct.Sum(construct.Root('A', 2), construct.Root('A', 2), construct.Root('A', 2), construct.Scaled(a1, 4), construct.Scaled(a1, 20))},
		{"E8 + E7 + A2 + A1^2", construct.Sum(e8, construct.Root('E', 7), construct.Root('A', 2), a1, a1)},
	} {
		spent := b.once(1, "genus", "--enumerate", b.write("in.jsonl", func(int) zz.Mat { return start.gram }, 1, 1, nil)).cpu
		b.row(start.name, fmt.Sprint(len(b.orders())), seconds(spent))
	}
}

// paperTable measures the reach of the Haviv-Regev engine.
func paperTable(b *bench) {
	b.head("lattice", "automorphisms", "time")
	for _, name := range []string{"A5", "D5", "Z^6", "A6", "D6", "E6"} {
		if spent := b.once(1, "aut", "--engine", "haviv-regev", name).cpu; b.err == nil {
			b.row(name, b.orders()[0], seconds(spent))
		}
	}
}
