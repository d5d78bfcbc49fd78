package importers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
)

const (
	g23  = "[[4,1],[1,6]]"
	g46  = "[[8,2],[2,12]]"
	some = "!" // any error
)

// checkScripts reads each text as a file with the name that it begins with. The lattices must be
// those wanted, whatever their names, and there must be an error exactly if one is wanted.
func checkScripts(t *testing.T, samples ...sample) {
	t.Helper()
	for _, s := range samples {
		name, text, _ := strings.Cut(s.text, "|")
		var got, errs []string
		for record := range importers.Read(strings.NewReader(text), name, importers.Options{}) {
			if l, err := record.Lattice(t.Context()); err != nil {
				errs = append(errs, err.Error())
			} else {
				got = append(got, l.String())
			}
		}
		want := slices.DeleteFunc(slices.Clone(s.want), func(w string) bool { return w[0] == '!' })
		isRight := slices.Equal(got, want) && (len(errs) > 0) == (len(want) < len(s.want))
		for _, w := range s.want {
			isRight = isRight && (w[0] != '!' || strings.Contains(fmt.Sprint(errs), w[1:]))
		}
		if !isRight {
			t.Errorf("%q\n got %q and %q\nwant %q", s.text, got, errs, s.want)
		}
	}
}

var unevaluated = []sample{
	give("f.sage|G = diagonal_matrix(ZZ, [1]*8)", "!print the matrix in Sage"),
	give("f|G = diagonal_matrix(ZZ, [1]*8)", "!differently in Sage, Julia"),
	give("f|H = matrix(ZZ, [[8,2],[2,12]])\nG = H//2", some),
	give("f.py|G = [[9//2, 1], [1, 6]]", "!//"),
	give("f|G = np.array([[9//2, 1], [1, 6]])", "!//"),
	give("f.py|G = [[2^6, 1], [1, 6]]", "!^"),
	give("f|p = 25\nc = p // 4\nG = [[4,1],[1,c]]", "!differently"),
	give("f|[4,1;1,6] % 5", "!differently in GP"),
	give("f|G = [4,1;1,6] % p", some),
	give("f|2 {{4,1},{1,6}}", some),
	give("f|g = {{4,1},{1,6}};\ng = 2 g", some),
	give("f|a = {{4,1},{1,6}};\nb = a a", some),
	give("f|G = 2*[[4,1],[1,6]]", "!differently"),
	give("f|G = [4,1;1,6]; G[1,1]++", "!G may be changed"),
	give("f|n = 5; n++; G = [4,1;1,n]", "!n was not evaluated"),
	give("f.gp|G = [4,1;1,6]; f() = G = 2*G;\nf()", "!G may be changed"),
	give("f.gp|G = [4,1;1,6]; read(\"more.gp\");", "!G may be changed"),
	give("f|matid(n) = 2; G = matid(2)*[4,1;1,6]", some),
	give("f|G = [4, 2 -1; 1, 6]", some),
	give("f|G = [2^3^2, 1; 1, 6]", "!power of a power"),
	give("f|G = [4,1;1,#v]", some),
	give("f.py|import numpy as np\nG = np.array([[4,1],[1,6]])\nH = G\nH[0,0] = 8", some),
	give("f.py|import numpy as np\nG = np.array([[4,1],[1,6]])\nnp.fill_diagonal(G, 8)", "!G may be changed"),
	give("f.py|G = [[4,1],[1,6]]\nfor row in G:\n    row[0] *= 2", "!G may be changed"),
	give("f.py|L = [[[4,1],[1,6]]]\nfor g in L:\n    pass\ng[0][0] = 8", "!L may be changed"),
	give("f.py|import numpy as np\nbases = [np.array([[2,1],[1,3]])]\nout = []\nfor B in bases:\n    out.append(B @ B.T)", some),
	give("f.py|import numpy as np\nG = np.array([[2.5,1],[1,6]], dtype=int)", "!dtype"),
	give("f.py|import numpy as np\nG = 10**10*np.array([[10**10,1],[1,6]])", "!overflow"),
	give("f.py|from sympy import eye\nG = eye(2)*eye(2)", some),
	give("f.py|import mine as np\nG = np.array([[4,1],[1,6]])", some),
	give("f.py|if False:\n    G = [[4,1],[1,6]]", "!loop or a condition"),
	give("f.py|import sys\nsys.exit()\nG = [[4,1],[1,6]]", "!ended"),
	give("f.sage|G = matrix(GF(5), [[4,1],[1,6]])", "!GF"),
	give("f.sage|G = matrix([[4,1],[1,6]])\nG.swap_rows(0, 1)", "!G may be changed"),
	give("f.sage|Q = QuadraticForm(ZZ, 2, [2,1,3])\nQ.multiply_variable(2, 0, in_place=True)", "!Q may be changed"),
	give("f.g|G := [[4,1],[1,6]];; H := G;; H[1][1] := 8;;", some),
	give("f.g|n := 6;; n = 7;\nG := [[4,1],[1,n]]*One(GF(2));", some),
	give("f|G := [[4,1],[1,6]]\n  mod 5;", some),
	give("f.mag|G := Matrix(2,2,[4,1,1,6]);\nif false then\n  G := 2*G;\nend if;", some),
	give("f.mag|G := Matrix(2,2,[4,1,1,6]);\nSwapRows(~G, 1, 2);", "!G may be changed"),
	give("f.mag|L := [MatrixRing(GF(5),2) | [4,1,1,6], [[4,1],[1,6]]];", some),
	give("f.jl|G = [4 1; 1 6]\nlmul!(2, G)", "!G may be changed"),
	give("f.jl|G = [10^20 1; 1 6]", "!overflow"),
	give("f.m|A = [4 1; 1 6];\nG = [A A; A 2*A];", "!joining"),
	give("f.m|G = [4 1; 1 6];\n2*G;\nH = ans*2;", some),
	give("f|G = ½ [[8,2],[2,12]]", some),
	give("f|We take p [[4,1],[1,6]] as our form.", "!beside the matrix"),
	give("f|We take [[4,1],[1,6]](2) as our form.", "!beside the matrix"),
	give("f|We take twice [[4,1],[1,6]] as our form.", "!beside the matrix"),
	give("f|We take [[4,1],[1,6]] modulo five.", "!beside the matrix"),
	give("f|We take the form kron(A, [[4,1],[1,6]]) here.", "!beside the matrix"),
	give("f|The lattice with basis [[4,1],[1,6]] is odd.", "!may be a basis"),
	give("f|[4 1; 1 6] ⊕\n[2 1; 1 2]", some),
	give("f|Let B = [[2,1],[1,3]] be given.\nG = B*B", some),
	give("f|B = [[2,1],[1,3]]\nand then we put G = B*B of course", "!sentence"),
	give("f|G = 1\n2\n(\n8 2\n2 12\n)", "!factor"),
	give("f|[4,1;1,6]\n\\begin{pmatrix} 2 & 1 \\\\ 1 & 2 \\end{pmatrix}", g23, "!LaTeX"),
	give("f|{\"gram\": [[1,x],[x,1]], \"other\": [[4,1],[1,6]]}", "!not a rational"),
	give("f|[{\"gram\": [[4,1],[1,6]]},\n {\"other\": [[8,2],[2,12]], \"gram\": [[2,1],", g23, "!cut off"),
	give("f|[[[\"a\",\"b\"],[\"b\",\"a\"]], [[4,1],[1,6]]]", g23, "!not a rational"),
	give("f|[[\"2024-01-02\", 1], [1, 6]]", "!not a rational"),
	give("f.jl|G = [4 1; 1 6]\n@. G = 2*G", "!G may be changed"),
	give("f.jl|G = ([4 1; 1 6] |> inv)'", "!the sign |"),
	give("f|G = ([4,1;1,6]", "!cut off"),
	give("f|G = matrix([[9//2, 1], [1, 6]])", "!differently in Sage"),
	give("f.gp|G = [4,1;1,6]\n"+strings.Repeat("a = ", 70)+"1", "!G may be changed"),
	give("f.gp|G = [4,1;1,6]\n"+strings.Repeat("f(", 70)+strings.Repeat(")", 70), "!G may be changed"),
	give("f.jl|G = [4 1; 1 6]\nH = G\n@. G = 2*G", some),
	give("f.py|G = [[4,1],[1,6]]\nchange(max(G))", "!G may be changed"),
	give("f.py|import numpy as np\nG = np.array([[4,1],[1,6]])\nx = np.array([1,2])\nH = x * G * x", some),
	give("f.gp|L = [[4,1;1,6]];\nfor(i=1,#L, G = L[i]);\nH = 2*G", g23, some),
	give("f.mag|L := [Matrix(2,2,[4,1,1,6])];\nfor g in L do\n  M := Dual(LatticeWithGram(g));\nend for;", some),
	give("f.mag|L := [Matrix(2,2,[4,1,1,6])];\nfor g in L do\n  M := LatticeWithGram(g);\n  D := Dual(M);\nend for;", some),
	give("f.g|L := [ [[4,1],[1,6]] ];;\nM := List(L, Inverse);", some),
}

func TestWhatIsNotEvaluatedIsRefused(t *testing.T) { checkScripts(t, unevaluated...) }

var questions = []sample{
	give("f|L := LatticeWithGram(Matrix(2,2,[4,1,1,6]));\nGenusRepresentatives(L);\nn := #AutomorphismGroup(L);\nprint n, L;", g23),
	give("f|L := LatticeWithGram(2, [4,1,6]);\nSomethingNew(L : Bound := 4);", g23),
	give("f|Q = QuadraticForm(ZZ, 2, [2,1,3])\nQ.conway_mass()\nQ.something_new(2)\nm = Q.conway_mass()", g23),
	give("f|G = [4,1;1,6];\nmatsnf(G)\nif(G == G~, print(\"symmetric\"))\nG[1,1]", g23),
	give("f|L = [[4,1;1,6], [8,2;2,12]];\nfor(i=1,#L, G = L[i]; print(i, \" \", qfauto(G)[1]))", g23, g46),
	give("f|L = [matrix([[4,1],[1,6]])]\nfor G in L:\n    print(G.det())\ndets = [G.det() for G in L]", g23),
	give("f|import numpy as np\nG = np.array([[4,1],[1,6]])\nassert (G == G.T).all()\nprint(f\"{np.linalg.det(G)}\", np.linalg.eigvalsh(G))", g23),
	give("f.py|def show(m):\n    print(m)\n\nG = [[4,1],[1,6]]\nshow(G)\nif __name__ == \"__main__\":\n    print(len(G))", g23),
	give("f.g|L := [ [[4,1],[1,6]] ];;\nList(L, DeterminantMat);\nList(L, g -> Length(g));\nDisplay(L[1]);", g23),
	give("f|using Oscar\nL = integer_lattice(gram = ZZ[4 1; 1 6])\nreps = genus_representatives(L)\nanything(L)", g23),
	give("f|clc; clear all\nformat rat\nG = [4 1; 1 6] % the form\ne = eig(G);\nchol(G)", g23),
	give("f|g = {{4,1},{1,6}};\ng // MatrixForm\nDet[g]", g23),
	give("f|? G = [4,1;1,6];\n? matsnf(G)\n%2 = [23, 1]\n? foo(G)\n%3 = [1, 2, 3]\n", g23),
	give("f|sage: G = matrix([[4,1],[1,6]])\nsage: G.smith_form()[0]\n[ 1  0]\n[ 0 23]\nsage: for i in range(2):\n....:     print(G.det())\n23\n23\n", g23),
	give("f|> L := LatticeWithGram(Matrix(2,2,\n>   [4,1,1,6]));\n> Determinant(L);\n23\n", g23),
	give("f|julia> G = [4 1; 1 6]\n2×2 Matrix{Int64}:\n 4  1\n 1  6\n\njulia> det(G)\n23.0\n", g23),
	give("f|gap> G := [[4,1],[1,6]];\n[ [ 4, 1 ], [ 1, 6 ] ]\ngap> DeterminantMat(G);\n23\n", g23),
	give("f|>> G = [4 1; 1 6]\nG =\n\n   4   1\n   1   6\n\n>> det(G)\nans = 23\n", g23),
	give("f|>>> import numpy as np\n>>> G = np.array([[4,1],\n...     [1,6]])\n>>> G\narray([[4, 1],\n       [1, 6]])\n", g23),
	give("f|G := Matrix(2,2,[4,1,1,6]);\nDeterminant(G);", g23),
	give("f|L := [Matrix(2,2,[4,1,1,6])];\nfor g in L do\n  M := LatticeWithGram(g);\n  print Minimum(M);\nend for;", g23),
	give("f|forms = {\"a\": [[4,1],[1,6]]}\nfor name, g in forms.items():\n    print(name, len(g))", g23),
	give("f.sage|G = matrix([[4,1],[1,6]])\nG.set_immutable()\nG.det().factor()\nprime_divisors(det(G))", g23),
	give("f|kill(all)$\nG : matrix([4,1],[1,6])$\nexpand(charpoly(G,x));", g23),
	give("f|with(LinearAlgebra):\nG := Matrix([[4,1],[1,6]]):\nDeterminant(G);", g23),
	give("f|L = {{{4,1},{1,6}}};\nDet /@ L\ndets = Map[Det, L];", g23),
	give("f|G = [4,1;1,6]; v = [1,2];\nn = v*G*v~;\nqfeval(G, v)", g23),
	give("f|import numpy as np\nG = np.array([[4,1],[1,6]])\nx = np.array([1,2])\nprint(x @ G @ x)", g23),
	give("f|data = {[[\"a\", [4,1;1,6]]]};\nrecord(row) = Map([\"label\",row[1];\"gram\",row[2]]);", g23),
	give("f|? G = [4,1;1,6];\n? qfauto(G)[1]\n%2 = 2\n? factor(2^7*3)\n%3 =\n[2 7]\n\n[3 1]\n", g23),
	give("f|> LLLGram(H);\n[4 1]\n[1 6]\n\n[1 0]\n[0 1]\n2\n", g23),
	give("f|sage: Q = QuadraticForm(ZZ,2,[2,1,3])\nsage: Q.is_globally_equivalent_to(Q, return_matrix=True)\n[1 0]\n[0 1]\n", g23),
	give("f|julia> G = [4 1; 1 6];\n\njulia> G .== G'\n2×2 BitMatrix:\n 1  1\n 1  1\n", g23),
	give("f|Genus of\n[4 1]\n[1 6]\nSignature:  (2, 0)\n", g23),
}

func TestAQuestionDoesNotLoseTheLattice(t *testing.T) { checkScripts(t, questions...) }

var evaluated = []sample{
	give("f|G = 2*[4,1;1,6]", g46),
	give("f|n = 6; A = [4,1;1,n]; G = A", g23),
	give("f|-[[-4,-1],[-1,-6]]\n2*{{4,1},{1,6}}\n[8 2; 2 12]/2", g23, g46, g23),
	give("f|{\n  n = 6;\n  G = [4,1;\n       1,n];\n}", g23),
	give("f|B = [2,0;0,1]; G = B'*[1,1/2;1/2,6]*B", g23),
	give("f|L = List(); listput(L, [4,1;1,6]); listput(~L, 2*[4,1;1,6])", g23, g46),
	give("f|L := [];\nL[1] := Matrix([[4,1],[1,6]]);\nAppend(~L, 2*Matrix([[4,1],[1,6]]));", g23, g46),
	give("f|L = []\nL.append(matrix([[4,1],[1,6]]))\nL.append(matrix([[8,2],[2,12]]))", g23, g46),
	give("f|G = matrix(QQ, [[6,-1],[-1,4]])^-1*23", g23),
	give("f|R.<x,y> = PolynomialRing(ZZ)\nq = 2*x^2 + x*y + 3*y^2", g23),
	give("f|A = [4,1;1,6]; L := rec(gram := 1);", g23, some),
	give("f.g|A := [[4,1],[1,6]];;\nL := rec(gram := 2*A, note := Foo(3));", g46),
	give("f.py|A = [[4,1],[1,6]]\nforms = {\"first\": A, \"second\": [[8,2],[2,12]]}", g23, g46),
	give("f.jl|A = [4 1\n     1 6]\nG = 2A", g46),
	give("f.jl|G = [8 2; 2 12]//2", g23),
	give("f|G = matrix(QQ, [8//2 1; 1 6])", g23),
	give("f|L = integer_lattice(gram = matrix(QQ, [[8//2, 1], [1, 6]]))", g23),
	give("f.m|G = [4, 1 ...\n ; 1 6]; % it's\n%{\nG = 2*G;\n%}", g23),
	give("f.m|G = [4, 1\n 1, 6];", g23),
	give("f|L := LatticeWithBasis(Matrix(2,2,[1,0,0,1]), SymmetricMatrix([4,1,6]));", g23),
	give("f|n = 3\nlimit = r**2\nG = [[4,1],[1,6]]", g23),
	give("f|from typing import List\nG: List[List[int]] = [[4,1],[1,6]]", g23),
	give("f|G = \"[4,1;1,6]\"\nprint(f(3))", g23),
}

func TestScriptsAreEvaluated(t *testing.T) { checkScripts(t, evaluated...) }

var sentences = []sample{
	give("f|\"\"\"Forms (for the tests\nG = [[2,1],[1,2]]\n\"\"\"\nG = [[4,1],[1,6]]", g23),
	give("f|See [this page](https://example.org/a(b) for more.\nhttps://example.org/[1]\n[[4,1],[1,6]]", g23),
	give("f|He wrote:\n> > [[4,1],\n> >  [1,6]]\n> is what I have, and\n> [8  2]\n> [2 12]\nand\nfor example:\n", g23, g46),
	give("f|Let G = [[4,1],[1,6]] be the form (see [1, 2]), and `[[8,2],[2,12]]` its double.\nThen G has det(G) = 23.", g23, g46),
	give("f|G = [[4,1],[1,6]] with determinant 23\nA2 [[8,2],[2,12]] (even)", g23, g46),
	give("f|Lattice 1 [[4,1],[1,6]], det 23\n92\t[[8,2],[2,12]]\t2", g23, g46),
	give("f|rank=2 det=23 gram=[[4,1],[1,6]]\nL(2): [[8,2],[2,12]]", g23, g46),
	give("f|The form Qfb(2,1,3) is reduced.\nThe other form: 4x^2 + 2xy + 6y^2\nQ(x,y) = 2x^2 + xy + 3y^2", g23, g46, g23),
	give("f|[[4,1],[1,6]] % the first one\n[[8,2],[2,12]] // the second one\n", g23, g46),
	give("f|```python\nG = [[4,1],[1,6]]\n```\n---\n**Table 2**\n", g23),
	give("f|G = [4 1]\n    [1 6]\nGram matrix: [8 2]\n  [2 12]\n", g23, g46),
	give("f|disc -23: [[4,1],[1,6]] (h = 3)\n92 => [[8,2],[2,12]]", g23, g46),
	give("f|[4,1;1,6] -> [8,2;2,12]\nIs [4,1;1,6] ~ [8,2;2,12]?", g23, g46, g23, g46),
	give("f|The first is\u00a0[[4,1],[1,6]]\u00a0and no other.", g23),
	give("f|L = [4,1;1,6]\nL' = [8,2;2,12]", g23, g46),
}

func TestProseIsPassedOver(t *testing.T) { checkScripts(t, sentences...) }

func TestNoMatrixIsDroppedInSilence(t *testing.T) {
	for _, text := range []string{
		"1 23 [4,1;1,6] 2", "G := <<4,1>|<1,6>>;", "L = <4> + <6>", "G = matrix{{4,1},{1,6}}", "G = foo((4,-1),(-1,6))",
		`G = pari("[4,1;1,6]")`, "G <- rbind(c(4,1), c(1,6))", "G = reshape([4,1,1,6],2,2)", `G = CartanMatrix(["A",2])`,
		"G = Table[i*j,{i,2},{j,2}]", "G = vector(2,i,vector(2,j,i*j))", "gram = foo(3)",
		"o1 = | 4 1 |\n     | 1 6 |", "G = 4,1;1,6", "the form diag(4,6) is even",
	} {
		checkScripts(t, give("f|"+g46+"\n\n"+text, g46, some))
	}
}

func TestARecordStaysOneRecord(t *testing.T) {
	many := strings.Repeat("[[2,1],[1,2]],", 5000) + "[[2]]"
	checkScripts(t,
		give(`f|[{"class":1,`+"\n"+`"data":{"steps":[`+many+`]},"gram":`+g23+`}]`, g23),
		give(`f|{"gram":`+g23+`}{"gram":`+g46+`}`, g23, g46),
		give(`f|rec(steps := [`+many+"],\n gram := "+g23+`)`, g23),
	)
}

func TestLongTextsAreStreamedWhole(t *testing.T) {
	const count = 20000
	for _, c := range []struct{ name, head, item, tail string }{
		{"a wrapper", "{\"lattices\":\n[", g23 + "," + strings.Repeat(" ", 1000), "[[7]]], \"n\": 3}"},
		{"a program", "Z := Integers();\nL := [MatrixRing(Z,2) |\n", "[4,1,1,6]," + strings.Repeat(" ", 100) + "\n", "[7,0,0,7]];"},
		{"a table before a program", "", "G = " + g23 + "\n", "B = [2,1;1,3]\nH = B~*B"},
		{"data before a program", "", g23 + "\n", "B = [2,1;1,3]\nH = B~*B"},
	} {
		got := read(c.head+strings.Repeat(c.item, count)+c.tail, importers.Options{})
		if wrong := slices.IndexFunc(got, func(s string) bool { return s != g23 }); len(got) != count+1 || wrong != count || got[count][0] == '!' {
			t.Errorf("%s: %d records, of which number %d is %.200s", c.name, len(got), wrong+1, got[max(wrong, 0)])
		}
	}
}
