package importers_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func ExampleNewWriter() {
	l, _ := lattice.FromInts([][]int64{{2, -1}, {-1, 2}})
	w, _ := importers.NewWriter(os.Stdout, "jsonl")
	if err := errors.Join(w.Write(importers.Item{Lattice: l, Name: "A2"}), w.Close()); err != nil {
		fmt.Println(err)
	}
	// Output: {"name":"A2","gram":[[2,-1],[-1,2]]}
}

var scripts = []sample{
	give("B = [2,1;1,1];\nG = B~*B;", "[[5,3],[3,2]]"),
	give("G := Matrix([[4,-2],[-2,4]]);\nG := G/2;\nL := LatticeWithGram(G);", a2),
	give("G = [4,-2;-2,4]; G /= 2;", a2),
	give("A := Matrix([[1,0],[0,1]]);\nG := A\n  + Matrix([[1,-1],[-1,1]]);", a2),
	give("A2 = [2,-1;-1,2]; d = matdet(A2); print(qfauto(A2));", "A2="+a2),
	give("B = QQ[1 -1 0; 0 1 -1]\nL = lattice(quadratic_space(QQ, identity_matrix(QQ, 3)), B)", a2),
	give("A = matrix([[2]]); G = block_matrix([[A, 0], [0, 3*A]])", "[[2,0],[0,6]]"),
	give("A = np.array([[2,1],[1,2]])\nB = A * A\nC = A @ A", "[[4,1],[1,4]]", "[[5,4],[4,5]]"),
	give("G = [2,-1;-1,2]^-1;", "[[2/3,1/3],[1/3,2/3]]"),
	give("G = [2,-1;-1,2]; G[1,1] = 8;", "!entry of G"),
	give("G = [2,-1;-1,2]; H = mystery(G);", "!not evaluated"),
	give("G = [2,-1;-1,2]; U = qflllgram(G); H = U~*G*U;", "!not evaluated"),
	give("G = [2,-1;-1,2]; H = X \\ G;", "!not evaluated"),
	give("G = [2,-1;-1,2]; if(n, G = 2);", "!not evaluated"),
	give("G = matrix([[2]])\nfor i in range(3):\n    G = 2*G\n", "!loop"),
	give("G = [4,1;1,4];\nG = [2,-1;-1,2];", "!overwritten", a2),
	give("G = Mat(1);\nG = Mat(2);\nG = Mat(3);", "[[1]]", "[[2]]", "[[3]]"),
	give("basis = [[1,-1,0],[0,1,-1]]\ngens = [[1,0],[0,1]]", a2),
	give("A = matid(256); "+strings.Repeat("A = A*A; ", 9), "!more than is evaluated", "!A was not"),
	give(`{"symmetries": [[[1,0],[0,1]], [[-1,0],[0,-1]]], "gram": `+a2+"}", a2),
	give("x^2 - x*y + y^2\n2 x^2 + x y + 3 y^2\nx² − xy + y²\n(x1+x2)^2 + x2^2", a2, "[[4,1],[1,6]]", a2, "[[2,2],[2,4]]"),
	give("G: matrix([2,1],[1,2]);\nH: 2*G;\n", "[[4,2],[2,4]]"),
	give("x^2 + y^2 + 1", "!lower degree"),
}

var screens = []sample{
	give("- "+a2+"\n2. "+a2+"\n[3] [2,-1;-1,2]\n-"+a2, a2, a2, a2, "[[-2,1],[1,-2]]"),
	give("Computed with PARI/GP 2.15.2\nThe Gram matrix found = "+a2, a2),
	give("Basis matrix:\n[2 0]\n[0 2]\nInner product matrix:\n[ 2 -1]\n[-1  2]\nInner Product Denominator: 4\n", a2),
	give("Lattice of rank 2\nInner Product Matrix:\n[2 -1]\n[-1 2]\n\nLattice of rank 1\nBasis:\n(1 1)\n", a2, "[[2]]"),
	give("Gram matrix (times 1/2):\n[2 1]\n[1 2]\n", "!factor"),
	give("2,1;1,2\n", "!decimal commas"),
	give("Vectors in this basis:\n[2 1]\n[1 2]\n", "!may be a basis"),
	give("Gram matrix:\n[ 2 -1]\n[-1  2]\nGenerators:\n[1 0]\n[0 1]\n\n[-1 0]\n[0 -1]\n\n[4 1]\n[1 4]\n", a2, "[[4,1],[1,4]]"),
	give("? G = [2,-1;-1,2]\n\x1b[0;35m%1 = \n[ 2 -1]\n\n[-1  2]\n\x1b[0m\n? qflllgram(G)\n%2 = \n[1 0]\n\n[0 1]\n\n? matdet(G)\n%3 = 3\n", a2),
	give("[\n[4  1  0]\n[1  6 -2]  [ 2 -1]\n[0 -2  9], [-1  2]\n]\n", tern, a2),
	give("[Quadratic form in 1 variables over Integer Ring with coefficients: \n[ 3 ], Quadratic form in 2 variables over Integer Ring with coefficients: \n[ 1 -1 ]\n[ * 1 ]]\n", "[[6]]", a2),
	give("G =\n\n  1.0e+02 *\n\n Column 1:\n\n   0.0200\n  -0.0100\n\n Column 2:\n\n  -0.0100\n   0.0200\n", a2),
	give("(%o1)  [  2   - 1 ]\n       [          ]\n       [ - 1   2  ]\n", a2),
	give("["+strings.Repeat(" ", 70)+"2, -1; -1, 1\n2]\n", "[[2,-1],[-1,12]]"),
	give("[2 -1]\n\n[-1 2]\n[2 -1]\n\n[-1 2]\n", a2, a2),
}

var sheets = []sample{
	give(",0,1\n0,2,-1\n1,-1,2\n", a2),
	give("0,1\n2,-1\n-1,2\n", a2),
	give("#g1 f1 n1\n2\n0 1\n1 0\n2x0\n2\n-1 2\n2d0\n1\n2^1 = 2\n", a2),
	give("\\pmatrix{2&-1\\cr -1&2\\cr}\n\\pmatrix{2&\\cr &{3}\\cr}\n", a2, "[[2,0],[0,3]]"),
	give("%YAML 1.1\n---\n- &a\n  gram:\n  - - 2\n    - -1\n  - [-1, 2]\n- *a\n", a2, a2),
	give(`{"cells":[{"cell_type":"code","source":["G = matrix(`+a2+`)\n","G"],"outputs":[{"data":{"text/plain":["[ 2 -1]\n","[-1  2]"]}}]}]}`, a2),
}

func TestRoles(t *testing.T) {
	checkSamples(t, importers.Options{}, slices.Concat(scripts, screens, sheets)...)
}

func TestColumns(t *testing.T) {
	for _, c := range []struct {
		text, columns string
		as            importers.Kind
		want          []string
	}{
		{"Forms\ndisc,a,b,c,name\n-3,1,-1,1,A2\n-3,1,x,1,B\n-3,1,1\n", "a,b,c", importers.Polynomial, []string{"A2=" + a2, `!"x"`, "!3 cells"}},
		{"d a b c\n-3 1 -1 1\n", "2,3,4", importers.Polynomial, []string{a2}},
		{"| U | G |\n|--|--|\n| [[1]] | " + a2 + " |\n", "G", "", []string{a2}},
		{"7;1;0\n8;-1;1\n9;0;-1\n", "2,3", importers.ColumnBasis, []string{a2}},
		{"a,a\n1,2\n", "a", importers.Flat, []string{"!two columns"}},
		{"a,b\n1,2\n", "c", importers.Flat, []string{"!no line has"}},
	} {
		checkSamples(t, importers.Options{As: c.as, Columns: strings.Split(c.columns, ",")}, give(c.text, c.want...))
	}
}

// repeated repeats a text for ever.
type repeated string

func (e repeated) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte(e), len(p)/len(e))), nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for _, c := range [][2]string{{"[[", "1"}, {"[[1,", " "}, {"[[1]]\n/*", "x"}, {"[[1]]\n#", "x"}, {"1 0\n", "\n"}} {
		packed, w := io.Pipe()
		go func() {
			zipper, _ := gzip.NewWriterLevel(w, gzip.NoCompression)
			_, _ = io.Copy(zipper, io.MultiReader(strings.NewReader(c[0]), repeated(c[1])))
		}()
		var last error
		for record := range importers.Read(packed, "f", importers.Options{}) {
			_, last = record.Lattice(t.Context())
		}
		packed.Close()
		if last == nil || !strings.Contains(last.Error(), "than") {
			t.Errorf("%q: %v", c, last)
		}
	}
}

// laidOut writes a matrix with the given marks.
func laidOut(m zz.Mat, open, comma, rowComma, closing string) string {
	rows := make([]string, m.Rows)
	for i := range rows {
		var cells []string
		for _, x := range m.Row(i) {
			cells = append(cells, x.String())
		}
		rows[i] = strings.Join(cells, comma)
	}
	return open + strings.Join(rows, rowComma) + closing
}

// A dialect is a way to write the lattice with basis B in the form F, whose Gram matrix is
// G, among values that are no lattices, such as the definite matrix D. K numbers the lattice.
type dialect struct{ open, comma, rowComma, closing, head, item, tail string }

var dialects = []dialect{
	{"[", ",", ";", "]", "\\\\ GP\n", "bK = <B>; fK = <F>; n = 7;\ngK = bK*fK*bK~; print(matdet(gK)); /* <D> */\n", ""},
	{"Matrix([[", ",", "],[", "]])", "", "B := <B>;\nF := <F>;\nL := LatticeWithBasis(B, F); // <D>\nprint L;\n", ""},
	{"matrix(ZZ, [[", ", ", "], [", "]])", "", "bK = <B>\nfK = 3*<F>\nlK = IntegralLattice(bK*fK*bK.transpose()/3)\nlK.rank()\n", ""},
	{"[ [ ", ", ", " ], [ ", " ] ]", "L := [ ", "rec( aut := [ <D> ], others := [ <D>, <B> ],\n gram := <G> ),\n", "];"},
	{"QQ[", " ", "; ", "]", "", "bK = <B>;\nfK = <F>;\nlK = integer_lattice(bK, gram = fK);\n", ""},
	{"np.array([[", ", ", "],\n  [", "]])", "import numpy as np\n", "bK = <B>\ngK = bK @ <F> @ bK.T\n", ""},
	{"{{", ", ", "}, {", "}}", "", "gK = <B>.<F>.Transpose[<B>];\n", ""},
	{"[", " ", "]\n[", "]", "", "Lattice of degree 9\nBasis matrix:\n<B>\nInner product matrix:\n<F>\nTransformation:\n<D>\n\n", ""},
	{"   ", "   ", "\n   ", "\n", "GNU Octave, version 7.3.0\n", "ans =\n\n<G>\nn = 3\n", ""},
	{"[[", ",", "],[", "]]", "# Run 3.1.4\n\n", "K. <G> (order 2)\n", "Total: 3\n"},
	{"[[", ", ", "], [", "]]", "| basis change | gram |\n|---|---|\n", "| <D> | `<G>` |\n", "\nThat is all.\n"},
	{"[[", ", ", "], [", "]]", "", "- id: K\n  transform: <D>\n  gram: <G>\n", ""},
	{"[[", ",", "],[", "]]", "", `{"steps":[<D>,<D>],"basis":<B>,"ambient":<F>,"n":K}` + "\n", ""},
}

func (d dialect) write(t *testing.T, random *rand.Rand) (text string, want []string) {
	t.Helper()
	var s zz.Space
	text = d.head
	for k := range 1 + random.IntN(4) {
		n := 2 + random.IntN(4)
		basis, ambient, other := construct.Random(n, 2, random), construct.Random(n, 3, random), construct.Random(n, 4, random)
		basis.SwapRows(0, random.IntN(n))
		gram := s.Gram(basis, ambient)
		lay := func(m zz.Mat) string { return laidOut(m, d.open, d.comma, d.rowComma, d.closing) }
		text += strings.NewReplacer("<B>", lay(basis), "<F>", lay(ambient), "<G>", lay(gram), "<D>", lay(other), "K", fmt.Sprint(k+1)).Replace(d.item)
		want = append(want, testkit.Lattice(t, gram).String())
	}
	return text + d.tail, want
}

func TestEveryDialectReadsBackExactlyItsLattices(t *testing.T) {
	for i, d := range dialects {
		for seed := range uint64(40) {
			text, want := d.write(t, testkit.Seeded(seed))
			got := read(text, importers.Options{})
			for j := range got {
				got[j] = got[j][strings.IndexAny(got[j], "[!"):]
			}
			if !slices.Equal(got, want) {
				t.Errorf("dialect %d:\n%s\n got %q\nwant %q", i, text, got, want)
				break
			}
		}
	}
}
