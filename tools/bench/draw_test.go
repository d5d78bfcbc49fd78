//go:build unix

package main

import (
	"bytes"
	"testing"

	"github.com/latcat/latcat/importers"
)

func TestDrawnLatticesAreReadableAndRepeatable(t *testing.T) {
	for i := range 2 * len(recipes) {
		d := draw(1, i, 1)
		line := d.bases[0].record(d.name)
		if again := draw(1, i, 2); !bytes.Equal(line, again.bases[0].record(again.name)) {
			t.Errorf("%s depends on the number of bases", d.name)
		}
		read := 0
		for record := range importers.Read(bytes.NewReader(line), "drawn.jsonl", importers.Options{}) {
			if l, err := record.Lattice(t.Context()); err != nil || l.HasStructure() == d.bases[0].isPlain() {
				t.Errorf("%s is misread: %v", d.name, err)
			}
			read++
		}
		if read != 1 {
			t.Errorf("%s gives %d records", d.name, read)
		}
	}
}

func TestUnitsStayIsometries(t *testing.T) {
	for i, r := range []recipe{hermitian(gaussian), hermitian(eisenstein), codeLattice(eisenstein, 2), cyclotomicIdeal, tensorProduct, permutationLattice} {
		for rank := leastRank; rank < 26; rank += 3 {
			name, s := r(rank, seeded(100*i+rank))
			s = s.reduced().dual().scrambled(seeded(rank))
			if x := s.operators[0]; !product(product(x, s.gram), transposed(x)).Equal(s.gram) {
				t.Errorf("the symmetry of %s is no isometry", name)
			}
		}
	}
}
