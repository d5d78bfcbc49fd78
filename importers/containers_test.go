package importers_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/compression"
	"github.com/latcat/latcat/internal/testkit"
)

func packed(t *testing.T, ending, text string) string {
	t.Helper()
	var out bytes.Buffer
	w, err := compression.ByEnding(ending).NewWriter(&out)
	testkit.Must(t, err)
	_, err = io.WriteString(w, text)
	testkit.Must(t, err)
	testkit.Must(t, w.Close())
	return out.String()
}

func TestPaddingAndSkippableFrames(t *testing.T) {
	zeros := strings.Repeat("\x00", 1000)
	checkSamples(t, importers.Options{},
		give(gzipped(a2+"\n")+zeros+gzipped(tern+"\n")+zeros[:3], a2, tern),
		give(gzipped(a2+"\n")+zeros+"and some more text", a2, "!invalid header"))
	for first := range byte(16) {
		checkSamples(t, importers.Options{}, give(string([]byte{0x50 + first})+"\x2a\x4d\x18\x02\x00\x00\x00hi"+packed(t, ".zst", a2), a2))
	}
}

func TestACutStreamIsCalledCut(t *testing.T) {
	for _, ending := range []string{".gz", ".xz", ".zst"} {
		whole := packed(t, ending, "2 1\n1 23\n")
		for size := compression.MagicSize; size < len(whole); size++ {
			got := read(whole[:size], importers.Options{})
			if last := got[len(got)-1]; !strings.Contains(last, "cut off") || got[0][0] != '!' && got[0] != "[[2,1],[1,23]]" {
				t.Errorf("%s, %d of %d bytes: %q", ending, size, len(whole), got)
			}
		}
	}
	damaged := []byte(packed(t, ".xz", a2))
	damaged[14] ^= 1
	checkSamples(t, importers.Options{}, give(string(damaged), "!xz: "))
}

func TestAFailedInputGivesNoPartOfAMatrix(t *testing.T) {
	for text, options := range map[string]importers.Options{
		"2 1\n1 2":             {},
		"1 0\n":                {As: importers.Basis},
		"a,b\n1,0\n":           {As: importers.Basis, Columns: []string{"a", "b"}},
		"gram:\n- [1, 0]\n":    {As: importers.Basis, Format: "yaml"},
		"name,gram\na,2 1;1 2": {},
	} {
		count := 0
		for record := range importers.Read(io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrUnexpectedEOF)), "f", options) {
			if l, err := record.Lattice(t.Context()); err == nil {
				t.Errorf("%q gives %v", text, l)
			}
			count++
		}
		if count == 0 {
			t.Errorf("%q gives no error", text)
		}
	}
}

func TestTheEndOfATarArchiveIsRead(t *testing.T) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	testkit.Must(t, w.WriteHeader(&tar.Header{Name: "a", Size: int64(len(a2))}))
	_, err := io.WriteString(w, a2)
	testkit.Must(t, err)
	testkit.Must(t, w.Close())
	damaged := []byte(gzipped(archive.String()))
	damaged[len(damaged)-8] ^= 1
	checkSamples(t, importers.Options{}, give(strings.Repeat(archive.String(), 2), a2, "!more data"), give(string(damaged), a2, "!"+gzip.ErrChecksum.Error()))
}

func TestKeysOfAnNpzFile(t *testing.T) {
	array := func(shape string, data ...int16) string {
		return npy(fmt.Sprintf("{'descr': '>i2', 'fortran_order': False, 'shape': (%s), }", shape), data...)
	}
	gram, three, list, basis := array("2, 2", 2, -1, -1, 2), array("", 3), array("3,", 2, -1, 2), array("2, 2", 2, 0, 0, 1)
	checkSamples(t, importers.Options{},
		give(zipped("det.npy", three, "gram.npy", gram, "other.npy", basis), a2),
		give(zipped("A2.npy", gram, "n.npy", three, "v.npy", list, "transform.npy", basis, "arr_0.npy", gram), a2, a2),
		give(zipped("basis.npy", basis), "[[4,0],[0,1]]"),
		give(zipped("basis.npy", basis, "ambient.npy", gram), "[[8,-2],[-2,2]]"),
		give(zipped("B.npy", basis, "ambient.npy", gram), "!ambient"),
		give(zipped("gram.npy", gram, "preserve.npy", basis), "!structure"),
		give(zipped("det.npy", three), "!no array is a lattice"))
	checkSamples(t, importers.Options{As: importers.Upper}, give(zipped("v.npy", list, "n.npy", three), a2))
	checkSamples(t, importers.Options{As: importers.Basis},
		give(zipped("generators.npy", basis), "[[4,0],[0,1]]"), give(zipped("gram.npy", gram, "basis.npy", basis), "[[4,0],[0,1]]"))
	checkNotes(t, zipped("gram.npy", gram, "det.npy", three), importers.Options{}, `"det" was not read`)

	damaged := []byte(zipped("gram.npy", gram))
	damaged[bytes.Index(damaged, []byte("PK\x01\x02"))+16] ^= 1 // the checksum
	checkSamples(t, importers.Options{}, give(string(damaged), "!damaged"))
}

func TestOctaveSave(t *testing.T) {
	saved := func(name, kind, rest string) string {
		return "# name: " + name + "\n# type: " + kind + "\n" + rest + "\n\n\n"
	}
	const square = "# rows: 2\n# columns: 2\n"
	column, gram := saved("v", "matrix", "# rows: 3\n# columns: 1\n 2\n -1\n 2"), saved("G", "matrix", square+" 2 -1\n -1 2")
	checkSamples(t, importers.Options{},
		give(column, "!3×1"),
		give("# Created by Octave\n"+saved("s", "string", "# length: 1\n7")+saved("c", "cell", "# rows: 1\n# columns: 1\n"+gram), a2),
		give(saved("D", "diagonal matrix", square+"2\n3")+saved("N", "int32 matrix", "# ndims: 3\n 1 1 2\n 4\n 5"), "[[2,0],[0,3]]", "[[4]]", "[[5]]"),
		give(saved("n", "scalar", "3")+saved("b", "bool matrix", square+" 1 0\n 0 1"), "!scalar", "!bool"),
		give(saved("basis", "matrix", square+" 2 0\n 0 1")+saved("G", "matrix", square+" 2 -1"), "!its name", "!cut off"))
	checkSamples(t, importers.Options{As: importers.Upper}, give(column, a2))
	checkSamples(t, importers.Options{As: importers.Basis}, give(saved("B", "int8 matrix", "# ndims: 2\n 2 3\n1\n0\n-1\n1\n0\n-1"), a2))
}

func TestFilesWithoutGramMatricesAreNamed(t *testing.T) {
	const legend, refusal = "# Each entry in the following data list has the form:\n", "!no Gram matrices"
	checkSamples(t, importers.Options{},
		give(legend+"#    [Label, Dimension, Determinant]\n\n\"2.3.3.1.1\"\t2\t3\n", refusal),
		give("columns := [\"label\", \"dim\", \"level\"];\ndata := [\n[*\"2.3.3.1.1\", 2, 3*]\n];\n", refusal),
		give(`"=HYPERLINK(""https://www.lmfdb.org/knowledge/show/lattice.label"", ""label"")"`+"\n2.3.3.1.1\n", refusal),
		give(legend+"#    [Label, Gram matrix]\n"+a2, a2),
		give("     [,1] [,2]\n[1,]    4    1\n[2,]    1    6\n", "!as R prints it"))
}

func TestNotebooks(t *testing.T) {
	notebook := func(cells string) string {
		return `{"cells":[` + cells + `],"metadata":{"cells":[{"source":"[[5]]"}]}}`
	}
	const cell = `{"source":"` + a2 + `","cell_type":"code"}`
	checkSamples(t, importers.Options{Format: "ipynb"},
		give(notebook(`{"cell_type":"markdown","source":["[[7]]"]},`+cell), a2),
		give(`{"cells":[`+cell, "!cut off"),
		give(notebook(cell)+notebook(cell), "!more text"),
		give(notebook(strings.Repeat("[", 300)), "!nested"),
		give(notebook(`{"picture":"`+strings.Repeat("x", 33<<20)+`"}`), "!32 MiB"))
}
