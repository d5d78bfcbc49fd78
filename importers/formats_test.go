package importers_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

const half = "[[1/2,1/4],[1/4,3/2]]"

var languages = []sample{
	give("\\\\ forms\n{L = [[2, -1; -1, 2], Mat(7),\n  [1/2, 1/4; 1/4, 3/2]];}", a2, "[[7]]", half),
	give("%12 = \n[4  1  0]\n\n[1  6 -2]\n\n[0 -2  9]\n\n", tern),
	give("data = [\\\nMat([[2, -1], [-1, 2]]~),\\\nmatdiagonal([1,10^20])]", a2, "[[1,0],[0,100000000000000000000]]"),
	give("L := LatticeWithGram(3, [4, 1,6, 0,-2,9]);\nA2 := Matrix(Integers(), 2, 2, \\[ 2, -1, -1, 2 ]);", tern, "A2="+a2),
	give("[ MatrixRing(Integers(),2) | [2,-1,-1,2], "+a2+" ]; MatrixRing(Z,1) ! [7];", a2, a2, "[[7]]"),
	give("[\n    [ 2 -1]\n    [-1  2],\n\n    [ 4  1  0]\n    [ 1  6 -2]\n    [ 0 -2  9]\n]", a2, tern),
	give("L := LatticeWithBasis(3, [1,-1,0, 0,1,-1]); /* 1 2 */ M := Lattice(Matrix([[1,0],[0,1]]), Matrix("+a2+"));", a2, a2),
	give("sage: G = matrix(ZZ, "+a2+")\nsage: L = IntegralLattice(G)\nQ = QuadraticForm(ZZ, 3, [2, 1, 0, 3, -2, 9/2])", a2, tern),
	give("return [rec(name:=\"A2\", eG:="+a2+", n:=1), [[12\\\n34]]];", "A2="+a2, "[[1234]]"),
	give("L = integer_lattice(; gram = QQ[1//2 1//4; 1//4 3//2])\nM = [2 -1\n -1 2]", half, a2),
	give(`[(name="A2",rank=2,deg=3,amb=Rational{BigInt}[1,0,0,0,1,0,0,0,1],basis_mat=Rational{BigInt}[1,-1,0,0,1,-1],min=big(2))]`, "A2="+a2),
	give("(* 1 2 *)\nOut[1]= {{{2, -1}, {-1, 2}}, {{1/2, 1/4}, {1/4, 3/2}}}", a2, half),
	give("array([[ 2., -1.],\n       [-1.,  2.]], dtype=float32)\n[[2 -1]\n [-1 2]]", a2, a2),
	give("{\n \"lattices\": [\n  {\"name\": \"\\u00e9\", \"gram\": "+a2+"}\n ],\n \"E1\": [[7]]\n}", "é="+a2, "E1=[[7]]"),
	give("-[2,-1;-1,2]\n1/2*[1,1/2;1/2,3]\n[1,1/2;1/2,3]/2", "[[-2,1],[1,-2]]", half, half),
	give("Table 1 (from [3]), with Nebe's lattice\n"+a2, a2),
}

var tables = []sample{
	give("2\n2 2\n2 -1\n-1 2\n3 3\n4 1 0\n1 6 -2\n0 -2 9\n", a2, tern),
	give("2\n2 -1\n-1 2\n3\n4 1 0\n1 6 -2\n0 -2 9\n", a2, tern),
	give("# gram\n2.000e+00 -1.000e+00\n-1.000e+00 2.000e+00\n", a2),
	give("Gram matrix;\n0,5;0,25\n0,25;1,5\n;\n", half),
	give("name,gram,note\nA2,\""+a2+"\",\"two\nlines\"\nT,\"[4,1,0;1,6,-2;0,-2,9]\",\nbare,"+a2+",x\n", "A2="+a2, "T="+tern, "bare="+a2),
	give("Name\tGram\nA2\t"+a2+"\n", "A2="+a2),
	give("We take $G = \\frac{1}{2} \\begin{pmatrix} 1 & \\tfrac12 \\\\ % 9\n 1/2 & \\phantom{-}3 \\end{pmatrix}$ and\n\\[ \\left(\\begin{array}{rr} 2 & -1 \\\\ -1 & 2 \\\\ \\end{array}\\right). \\]", half, a2),
	give("#3\n2x0 % lower\n2\n-1 2\n2d1\n1 3\n2x2/4\n2 1\n1 6\n", a2, "[[1,0],[0,3]]", half),
	give("%NAME\nA2\n%GRAM\n2 0\n2\n-1 2\n%GROUP_GENERATORS\n2 2\n0 1\n1 0\n%LAST_LINE\n%NAME\nB\n%BASE\n2 3\n1 -1 0\n0 1 -1\n", "A2="+a2, "B="+a2),
	give("<html><a href=\"#GRAM\">GRAM</a><li>\n<a NAME=\"NAME\"><b>NAME</b></a><br>\nA&lt;2<br>\n<a NAME=\"GRAM\">GRAM</a><br>\n2 0<br>\n2<br>\n-1 2<br>\n<a NAME=\"LAST_LINE\">LAST_LINE</a>", "A<2="+a2),
	give("D=   16; GENUS#    1; MASS= 1/ 3840\n   1   1   1   1   1   0   0   0   0   0   0   0   0   0   0;   3840\n", "[[2,0,0,0,0],[0,2,0,0,0],[0,0,2,0,0],[0,0,0,2,0],[0,0,0,0,2]]"),
	give("  12   1   1   1   1   1   0   0   0   1   0   0 -1-1  12   96    1   96\n", "[[2,0,0,1],[0,2,0,0],[0,0,2,0],[1,0,0,2]]"),
	give(`[ 2, 0, 3, 3, [[ 2, -1 ],[ -1, 2 ]], "0.9", "1.1", 2, 6, [[1,0]], [ 12, 1, [ [[0,1],[1,0]] ], "" ], "A2", 1, [ [[2,1],[1,2]], incomplete ], "", ""]`, "A2="+a2),
	give("[2,-1,2]|12\n[4,1,0,6,-2,9]|2\n", a2, tern),
}

func TestFormatsAreDetected(t *testing.T) {
	checkSamples(t, importers.Options{}, slices.Concat(languages, tables)...)
}

func utf16Text(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // a buffer does not fail
	_ = w.Close()
	return packed.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, save := range map[string]func(string) string{
		"byte-order mark": func(s string) string { return "\ufeff" + s },
		"CRLF":            func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":              func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"UTF-16LE":        func(s string) string { return utf16Text("\ufeff"+s, binary.LittleEndian) },
		"bare UTF-16BE":   func(s string) string { return utf16Text(s, binary.BigEndian) },
		"Unicode minus":   func(s string) string { return strings.ReplaceAll(s, "-1", "−1") },
		"Windows-1252":    func(s string) string { return "R\xe9seaux\n" + strings.ReplaceAll(s, "-1", "\x961") },
		"title":           func(s string) string { return "My lattices, part 2\n\n" + s + "\n\n" },
		"gzip":            gzipped,
	} {
		t.Run(name, func(t *testing.T) {
			for _, s := range slices.Concat(languages, tables) {
				checkSamples(t, importers.Options{}, sample{save(s.text), s.want})
			}
		})
	}
	checkSamples(t, importers.Options{}, give("{“name”: “A2”, “gram”: "+a2+"}", "A2="+a2), give("4 1 0\n\n1 6 -2\n0 -2 9", tern))
}

func TestReadsOfAnySizeAgree(t *testing.T) {
	for _, s := range slices.Concat(languages, tables) {
		count := 0
		for record := range importers.Read(iotest.OneByteReader(strings.NewReader(s.text)), "f", importers.Options{}) {
			if l, err := record.Lattice(t.Context()); err != nil || count >= len(s.want) || !strings.HasSuffix(s.want[count], l.String()) {
				t.Errorf("%q: record %d is %v, %v", s.text, count+1, l, err)
			}
			count++
		}
		if count != len(s.want) {
			t.Errorf("%q: %d records", s.text, count)
		}
	}
}

func TestKinds(t *testing.T) {
	for kind, samples := range map[importers.Kind][]sample{
		importers.Flat:       {give("[[[2,-1,-1,2]],[[7]]]", a2, "[[7]]"), give("1 2 3", "!do not fill")},
		importers.Lower:      {give("4,1,6,0,-2,9\n7\n2,-1,2", tern, "[[7]]", a2), give("4\n1 6\n0 -2 9", tern), give("[[2],[-1,2]]", a2)},
		importers.Upper:      {give("[4,1,0,6,-2,9]", tern), give("4 1 0\n6 -2\n9", tern), give("a,b,c\nA2,2,-1,2", "A2="+a2)},
		importers.Polynomial: {give("[1,-1,1]", a2)},
		importers.Ternary:    {give("2 3 9/2 -2 0 1", tern)},
		importers.Basis:      {give("[[1 -1 0]\n[0 1 -1]\n]", a2), give("2 0\n3 0\n0 0\n\n1 0\n0 2", "[[1]]", "[[1,0],[0,4]]")},
		importers.Generators: {give("[4,6;6,9]", "[[1]]"), give("[1,2;2,1]", "!indefinite")},
	} {
		checkSamples(t, importers.Options{As: kind}, samples...)
	}
	checkSamples(t, importers.Options{As: importers.Polynomial, Scale: big.NewRat(1, 2)}, give("1 1 1", "[[1,1/2],[1/2,1]]"))
	for record := range importers.Read(strings.NewReader(a2), "", importers.Options{}) {
		l, err := record.Lattice(t.Context())
		testkit.Must(t, err)
		checkSamples(t, importers.Options{As: importers.Basis, Ambient: l.Gram()}, give("[[1,1]]", "[[2]]"), give("[[1,1,1]]", "!size 3"))
	}
}

func TestNothingIsGuessedOrPassedOver(t *testing.T) {
	checkSamples(t, importers.Options{},
		give("[1,1,1,0,0,0]", "!Options.As lower, upper, polynomial, ternary"),
		give("1 1 1 0 0 0\n1 1 2 0 0 0\n", "!ternary"),
		give("[[1,1],[0,1]]", "!Options.As basis"),
		give("4\n1 6\n0 -2 9", "!Options.As lower"),
		give("2 2\n2 2\n2 2\n2 2\n2 2\n2 2\n", "!Options.Format rows or Options.Format counted"),
		give("system(\"rm x\"); TensorProduct("+a2+","+a2+")", "!not evaluated"),
		give(a2+"^(1/2)\n["+a2+"]/2\n"+a2+"+"+a2+"\nsqrt(2)*"+a2, "!not evaluated", "!not evaluated", "!differently in GP", "!not evaluated"),
		give("G = "+a2+"\nL = IntegralLattice(2*G)\nmatrix("+a2+").adjugate()", "!repeating", "!not evaluated"),
		give("$\\sqrt{2}\\begin{pmatrix} 1 \\end{pmatrix}$, $\\begin{pmatrix} 2 \\end{pmatrix}^{-1}$", "!formula", "!formula"),
		give("1.000;0\n0;2.000", "!thousands", "!thousands"),
		give("2,(1)\n(1),2", "!negative", "!negative"),
		give("#REF!,1\n1,2", "!#REF!"),
		give("#2\n1x1\n5\n", "[[5]]", "!1 of its 2"),
		give("%GRAM\n2 0\n2\n-1\n", "!cut off"),
		give(gzipped(strings.Repeat(" ", 5000) + "[[")[:30], "!cut off"),
		give("%PDF-1.4", "!PDF"),
	)
}

func TestDecimals(t *testing.T) {
	third, hexagonal := "[[0.3333333, 0], [0, 1]]", "[[2, 0], [1, 1.7320508]]"
	checkSamples(t, importers.Options{},
		give("[[0.1]] [[0.0625]] [[1e30]] [[2.50e-1]] [[0.123000]]", "[[1/10]]", "[[1/16]]", "[[1"+strings.Repeat("0", 30)+"]]", "[[1/4]]", "[[123/1000]]"),
		give(third, "!Options.Rationalize"), give("[[0.33]]", "!rounded"), give("[[1.23457E+11]]", "!rounded"), give("[[1,6e-17],[6e-17,1]]", "!rounded"))
	checkSamples(t, importers.Options{As: importers.Basis}, give(hexagonal, "!1.7320508 looks like a rounded"))
	checkSamples(t, importers.Options{As: importers.Basis, Rationalize: true}, give(hexagonal, "[[4,2],[2,4]]"))
	checkSamples(t, importers.Options{Rationalize: true}, give(third, "[[1/3,0],[0,1]]"), give("[[1.4142135]]", "!near no fraction"))
	checkSamples(t, importers.Options{ExactDecimals: true}, give("[[0.33]]", "[[33/100]]"))
	for record := range importers.Read(strings.NewReader(third), "", importers.Options{Rationalize: true}) {
		if _, err := record.Lattice(t.Context()); err != nil || !strings.Contains(fmt.Sprint(record.Notes()), "moved by more than 3.3e-08") {
			t.Errorf("got %v, %v", record.Notes(), err)
		}
	}
}

func TestLimits(t *testing.T) {
	checkSamples(t, importers.Options{},
		give(strings.Repeat("[", 1000), "!nested more than 64"),
		give("[["+strings.Repeat("- ", 1000)+"2]]", "!nested"),
		give("[["+strings.Repeat("9", 20001)+".0]] [[10^(10^10)]] [[1e999999999]]", "!20000 digits", "!20000 digits", "!20000 digits"),
		give("matdiagonal(["+strings.Repeat("1,", 256)+"1])", "!1 to 256"),
		give("9999d0\n1\n", "!1 to 256"),
		give(gzipped(gzipped(gzipped(gzipped(a2)))), "!packed more than 3"),
	)
}

func npy(header string, data ...int16) string {
	file, _ := binary.Append(append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...), binary.BigEndian, data)
	return string(file)
}

func TestNumPyArrays(t *testing.T) {
	header := "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }"
	checkSamples(t, importers.Options{},
		give(npy(fmt.Sprintf(header, ">i2", "False", "2, 2, 2"), 2, -1, -1, 2, 1, 0, 0, 3), a2, "[[1,0],[0,3]]"),
		give(npy(fmt.Sprintf(header, ">i2", "True", "2, 2, 2"), 2, 1, -1, 0, -1, 0, 2, 3), a2, "[[1,0],[0,3]]"),
		give(npy(fmt.Sprintf(header, ">f4", "False", "2, 1, 1"), 0x3f00, 0, 0x3eaa, 0x2aab), "[[1/2]]", "!rounded"),
		give(npy(fmt.Sprintf(header, ">i2", "False", "2, 2"), 2), "!cut off"),
		give(npy(fmt.Sprintf(header, "|O", "False", "2, 2")), "!plain integers"),
	)
}

func TestFoldersAndArchives(t *testing.T) {
	var zipped, tarred bytes.Buffer
	z, w := zip.NewWriter(&zipped), tar.NewWriter(&tarred)
	for _, name := range []string{"in/b.gp", "__MACOSX/x"} {
		member, err := z.Create(name)
		testkit.Must(t, err)
		testkit.Must(t, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(tern))}))
		_, err = io.WriteString(io.MultiWriter(member, w), tern)
		testkit.Must(t, err)
	}
	testkit.Must(t, z.Close())
	testkit.Must(t, w.Close())
	folder := t.TempDir()
	for name, content := range map[string]string{"a": a2, ".hidden": "[", "c.zip": zipped.String(), "d.tgz": gzipped(tarred.String())} {
		testkit.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666))
	}
	var got []string
	for record := range importers.Open(folder, importers.Options{}) {
		_, err := record.Lattice(t.Context())
		testkit.Must(t, err)
		got = append(got, filepath.ToSlash(strings.TrimPrefix(record.Source.File, folder)))
	}
	if !slices.Equal(got, []string{"/a", "/c.zip/in/b.gp", "/d.tgz/in/b.gp"}) {
		t.Errorf("got %v", got)
	}
	checkSamples(t, importers.Options{}, give(zipped.String(), tern))
}

func TestClaimsAreCompared(t *testing.T) {
	right := importers.Facts{Det: big.NewRat(12, 1), Minimum: big.NewRat(4, 1), Kissing: big.NewRat(6, 1), Order: big.NewRat(12, 1)}
	for _, text := range []string{
		`{"gram":` + a2 + `,"det":"3","minimum":2,"kissing":3,"aut_order":"12"}`,
		"%GRAM\n2 0\n2 -1 2\n%DETERMINANT\n3\n%MINIMAL NORM\n2\n%KISS\n3\n%GROUP_ORDER\n2^2 .3\n",
		"gram;det;Kissing number;|Aut|\n" + a2 + ";3;3;2^2*3\n",
	} {
		var got []string
		for record := range importers.Read(strings.NewReader(text), "f", importers.Options{Scale: big.NewRat(2, 1)}) {
			_, err := record.Lattice(t.Context())
			testkit.Must(t, err)
			got = slices.Concat(got, record.Disputes(right), record.Notes())
		}
		if !slices.Equal(got, []string{"the table gives kissing number 3, but it is 6"}) {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

// endless is a list of matrices on one line that never ends.
type endless struct{ at int }

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = (a2 + ",")[e.at%(len(a2)+1)]
		e.at++
	}
	return len(p), nil
}

func TestOneLongLineIsStreamed(t *testing.T) {
	var heap []uint64
	for record := range importers.Read(io.MultiReader(strings.NewReader("["), new(endless)), "f", importers.Options{}) {
		if record.Source.Record%150000 == 0 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			if heap = append(heap, stats.HeapAlloc); len(heap) == 2 {
				break
			}
		}
	}
	if heap[1] > heap[0]+1<<20 {
		t.Errorf("the heap grew from %d to %d", heap[0], heap[1])
	}
}
