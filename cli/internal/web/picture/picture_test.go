package picture_test

import (
	"strings"
	"testing"

	"github.com/latcat/latcat/cli/internal/web/picture"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/testkit"
)

func TestVoronoiCellsHaveTheirKnownFaces(t *testing.T) {
	for faces, gram := range map[int][][]int64{
		6: {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 8: {{2, -1, 0}, {-1, 2, 0}, {0, 0, 3}},
		12: {{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}}, 14: {{3, -1, -1}, {-1, 3, -1}, {-1, -1, 3}},
	} {
		if got := strings.Count(string(picture.Voronoi(testkit.Lattice(t, zz.MatOf(gram)))), `class="face`); got != faces {
			t.Errorf("%v has %d faces, want %d", gram, got, faces)
		}
	}
	if picture.Voronoi(testkit.Lattice(t, zz.MatOf([][]int64{{1, 0}, {0, 1 << 60}}))) != "" {
		t.Error("a lattice that is a line to the eye was drawn")
	}
}

func TestADynkinDiagramIsATreeWithANodeForEachSimpleRoot(t *testing.T) {
	for roots, nodes := range map[string]int{"A1": 1, "A5^4": 5, "D4": 4, "E8": 8, "D100": 13} {
		svg := string(picture.Dynkin(roots))
		if strings.Count(svg, "<circle") != nodes || strings.Count(svg, "<line") != nodes-1 {
			t.Errorf("%s: got %s", roots, svg)
		}
	}
}
