package importers_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

// The matrices that @M and @N stand for in the samples, and two multiples of the first.
const (
	texM     = "[[4,1],[1,6]]"
	texN     = a2
	texTwice = "[[8,2],[2,12]]"
	texHalf  = "[[2,1/2],[1/2,3]]"
	formula  = "!part of a formula"
)

var texMatrices = strings.NewReplacer("@M", `\begin{pmatrix} 4 & 1 \\ 1 & 6 \end{pmatrix}`, "@N", `\begin{pmatrix} 2 & -1 \\ -1 & 2 \end{pmatrix}`,
	"@C", `4 & 1 \\ 1 & 6`, "¶", "\n")

// tex returns a sample in which @M and @N are matrices, @C is the cells of @M, and ¶ ends a line.
func tex(text string, want ...string) sample { return give(texMatrices.Replace(text), want...) }

// checkEach checks that each line of texts gives the records want.
func checkEach(t *testing.T, texts string, want ...string) {
	t.Helper()
	for text := range strings.Lines(strings.TrimSpace(texts)) {
		checkSamples(t, importers.Options{}, tex(strings.TrimSpace(text), want...))
	}
}

func TestLaTeXMatricesThatStandAlone(t *testing.T) {
	checkEach(t, `
		@M
		$G = @M$.
		G := @M;
		\[ L \cong @M, \qquad \det L = 23. \]
		$$¶G_{1} =¶@M¶.$$
		\begin{equation}\label{eq:1} G = @M \tag{2} \end{equation}
		\begin{equation*}¶A = @M \quad \text{with } d = 23 \nonumber¶\end{equation*}
		The Gram matrix is @M and has determinant 23.
		The lattice $L$ (with Gram matrix $@M$) is even.
		Let $L$ be the lattice~$@M$ (see \cite{a}).
		$@M$ -- the first lattice
		\[ @M \qquad (1) \]
		\[ A_2 \quad @M \]
		\[ (1) \quad @M \]
		\[ d = 23: \quad @M \]
		\[ L = (\mathbb{Z}^2, @M) \]
		\[ G = @M \in M_2(\mathbb{Z}) \]
		\[ \boxed{@M} \]
		\[ G \stackrel{\text{def}}{=} @M \]
		\[ \text{Gram matrix: } @M \]
		\[ \mathrm{Gram}(L) = @M \]
		\[ G = {\small @M} \]
		\scalebox{0.8}{$@M$}
		{\small $@M$}
		\[ \setlength{\arraycolsep}{2pt} \renewcommand{\arraystretch}{1.2} \arraycolsep=1.4pt @M \]
		1. $@M$
		(2) $@M$
		- $@M$
		**Gram** $@M$
		| L | $@M$ |
		Table 1¶$@M$
		\section{Rank 2}¶@M
		\begin{itemize} \item[(a)] $@M$ \end{itemize}
		in dimension 2 \[ @M \] 3 more follow.
		With respect to the basis $e_1, e_2$ the form is $@M$.
		The Gram matrix of this basis is $@M$.
		Choose a basis. Then $G = @M$.
		\left(¶\begin{array}{@{}r|r@{}} @C \\ \end{array}¶\right)
		\[ G =¶\left[ \begin{array}{*{2}{c}} @C \end{array} \right] \]
		$\bigl( \begin{smallmatrix} @C \end{smallmatrix} \bigr)$
		$\begin{psmallmatrix} @C \end{psmallmatrix}$
		$\begin{bmatrix*}[r] 4 & \phantom{-}1 \\[2pt] \mathbf{1} & {6} \end{bmatrix*}$
		\begin{pmatrix}¶4 & 1 \\¶¶1 & 6 % 7¶\end{pmatrix}
		\[ \left( \begin{tabular}{rr} $4$ & $1$ \\ $1$ & $6$ \end{tabular} \right) \]
		$$\left(\matrix{4&1\cr 1&6\cr}\right)$$
		$\bordermatrix{ & e & f \cr e & 4 & 1 \cr f & 1 & 6}$
		\newcommand{\mat}[4]{\begin{pmatrix} #1 & #2 \\ #3 & #4 \end{pmatrix}}¶$\mat{4}{1}{1}{6}$
		\def\mat#1#2#3{\left(\begin{array}{cc}#1&#2\\#2&#3\end{array}\right)}¶$\mat416$
		\newcommand{\bpm}{\begin{pmatrix}}\newcommand{\epm}{\end{pmatrix}}¶\[ \bpm @C \epm \]
		\newenvironment{sm}{\left(\begin{smallmatrix}}{\end{smallmatrix}\right)}¶$\begin{sm} @C \end{sm}$
		\newcommand{\G}{@M}
		\newcommand{\s}{1} {\renewcommand{\s}{2}} $\s @M$
		% $@N$¶$@M$ % $@N$
		\begin{comment}¶$@N$¶\end{comment}¶$@M$
		\iffalse¶$@N$ \ifx a b \fi $@N$¶\else $@M$ \fi
		\documentclass{article}¶\begin{document}¶It costs 5\% and $2r^2$, see [1, 2].¶$@M$¶\end{document}
		The form $2x^2+xy+3y^2$ has the matrix $@M$.`, texM)
	checkEach(t, `
		@M¶@N
		A = @M¶B = @N
		$@M$, $@N$
		\[ A = @M \hspace{1cm} B = @N \]
		$@M$ $@N$
		$@M$¶$@N$
		\[ @M \quad \text{and} \quad @N \]
		\[ @M \;\text{or}\; @N \]
		\[ @M \not\cong @N \]
		\[ \left\{ @M, @N \right\} \]
		\begin{align*} A &= @M, & B &= @N \end{align*}
		\begin{align} \Lambda_1 &= @M \\ \Lambda_2 &= @N \end{align}
		\[ \begin{array}{cc} 23 & @M \\ 3 & @N \end{array} \]
		\[ G = \begin{cases} @M & \text{if } p = 2, \\ @N & \text{otherwise} \end{cases} \]
		\begin{tabular}{c|c|c} $d$ & Gram & sign \\ \hline 23 & $@M$ & + \\ 3 & $@N$ & $-$ \end{tabular}
		@M¶[2,-1;-1,2]
		@M¶¶[[2,-1],¶ [-1,2]]
		@M¶{{2,-1},{-1,2}}
		@M¶[ 2 -1]¶[-1  2]
		@M¶2 -1¶-1 2
		@M¶G = Matrix(ZZ, [[2,-1],[-1,2]])
		$@M$ and $[2,-1;-1,2]$
		$@M$ and {{2,-1},{-1,2}}.
		$@M$¶\begin{verbatim}¶[2,-1;-1,2]¶\end{verbatim}`, texM, texN)
}

func TestLaTeXFactors(t *testing.T) {
	checkEach(t, `
		$2@M$
		G = 2 @M
		\[ G = 2 \cdot¶@M \]
		\[ 4 \left( \tfrac12 @M \right) \]
		\[ \text{which is } 2\,@M \]
		\newcommand{\two}{2}¶$\two @M$`, texTwice)
	checkEach(t, `
		G = \frac{1}{2}¶@M
		\[ \frac12¶\left( \begin{array}{cc} @C \end{array} \right) \]
		$2^{-1} @M$
		$0.5 \times @M$
		$(1/2) @M$
		$${1 \over 2} \pmatrix{4&1\cr1&6}$$
		\begin{align} G &= \dfrac{1}{2} @M \end{align}
		\newcommand{\half}[1]{\frac{1}{2}#1}¶$\half{@M}$`, texHalf)
	checkEach(t, `$-@M$
		G = -@M`, "[[-4,-1],[-1,-6]]")
}

func TestLaTeXFormulasAreRefused(t *testing.T) {
	checkEach(t, `
		$G = p @M$
		G = p @M
		G = p¶@M
		adj @M
		$\lambda @M$
		$\sqrt{2} @M$
		$\frac{1}{p} @M$
		$x_2 @M$
		$1 + 2 @M$
		$2\frac12 @M$
		$0,5 @M$
		$2 . @M$
		$\pm @M$
		${}^t @M$
		$G = 2 \quad @M$
		$\frac12$ $@M$
		$G = \frac12$¶$@M$
		2 $@M$
		(2) @M
		- @M
		Example 2 @M
		det = 3¶@M
		det = \frac{3}{4}¶@M
		G = \frac{1}{p}¶@M
		G = \lambda¶@M
		G = \sqrt{2}¶@M
		twice $@M$
		the inverse of \[ @M \]
		$\det @M = 23$
		$\det\left( @M \right)$
		$\text{adj} @M$
		$\operatorname{diag}(1, @M, 2)$
		Scale(@M)
		$\frac{@M}{2}$
		$\overline{@M}$
		$\left\langle @M \right\rangle$
		$\left| \begin{array}{cc} @C \end{array} \right|$
		$\left( \begin{array}{cc} @C \end{array} \right]$
		$@M(2)$
		$@M\,[2]$
		$@M$(2)
		$@M$ (2)
		@M¶(2)
		$@M 2$
		$@M \quad 2$
		$@M / 2$
		$@M x$
		$@M \quad x$
		$@M \hspace{-2pt} A$
		$\overset{*}{@M}$
		\[ \begin{array}{cc} @M & (2) \end{array} \]
		\[ \begin{array}{cc} G = \frac12 & @M \end{array} \]
		$@M.x$
		$@M'$
		$@M_p$
		$@M^T$
		$@M{}^{-1}$
		$@M$$^{-1}$
		$\left( @M \right)^{\oplus 2}$
		$(\mathbb{Z}^2, @M)(2)$
		($@M$)$^2$
		$@M \pmod 2$
		$@M \quad (\text{mod } 2)$
		$@M \in \mathrm{GL}_2(\mathbb{Q})$
		$@M$, divided by 2
		\[ @M \] times 2
		$E_8 \perp @M$
		$@M ⊕ E_8$
		$U \oplus$ $@M$
		\[ U \oplus \] \[ @M \]
		\[ @M¶% a remark¶\otimes A_2 \]
		\begin{align} G &= @M \\ &\quad \unknown E_8 \end{align}
		\begin{multline} G = E_8 \\ - @M \end{multline}
		\begin{tabular}{ccc} $U$ & $\oplus$ & $@M$ \end{tabular}
		\newcommand{\tw}[1]{#1(2)}¶$\tw{@M}$
		\newcommand{\G}{@M}¶$\G^{-1}$
		\newcommand{\s}{1}\ifdraft\renewcommand{\s}{2}\fi¶$\s @M$`, formula)
	checkEach(t, `
		$@M @N$
		\[ @M¶@N \]
		G = @M¶@N
		$@M \oplus @N$
		$@M \quad + \quad @N$
		$@M \cdots @N$
		\[ \begin{array}{rcl} G & = & @M \\ & + & @N \end{array} \]
		$@M$ $\perp$ $@N$
		@M¶¶\oplus¶¶@N
		\begin{align*} L = {} & @M \\ & \oplus @N \end{align*}
		$\mathrm{diag}\left(@M, @N\right)$
		$@M \oplus [2,-1;-1,2]$
		@M¶+ [2,-1;-1,2]`, formula, formula)
}

func TestLaTeXThatIsNoGramMatrix(t *testing.T) {
	checkSamples(t, importers.Options{},
		tex(`$\begin{vmatrix} @C \end{vmatrix} = 23$`, "!determinant"),
		tex(`$\begin{pmatrix} @M & 0 \\ 0 & @N \end{pmatrix}$`, "!blocks"),
		tex(`$\left(\begin{array}{c|c} \begin{matrix} @C \end{matrix} & 0 \\ \hline 0 & 2 \end{array}\right)$`, "!blocks"),
		tex(`$2(@M, @N)$`, "!several parts", "!several parts"),
		tex(`$\begin{pmatrix} 2 & \cdots & 1 \\ \vdots & \ddots \end{pmatrix}$`, `!entry (1,2), "\\cdots"`),
		tex(`$\begin{pmatrix} 2 & --1 \\ --1 & 2 \end{pmatrix}$ $\begin{pmatrix} 1\,000 \end{pmatrix}$`, "!entry (1,2)", "!entry (1,1)"),
		tex(`$\begin{array}{r@{.}l} @C \end{array}$`, "!layout of the columns"),
		tex(`\begin{tabular}{cc} @C \end{tabular}¶$@N$`, "!without brackets", texN),
		tex(`\begin{tabular}{c|cc} & a & b \\ a & 4 & 1 \\ b & 1 & 6 \end{tabular}¶$@N$`, "!entry (1,2)", texN),
		tex(`$@N$, $\mat{4}{1}{1}{6}$, $\smat{@C}$, $\begin{mat} @C \end{mat}$`, texN, "!not known", "!not known", "!not known"),
		tex(`\begin{verbatim}¶@M¶\end{verbatim}¶$@N$`, "!verbatim", texN),
		tex(`\[ \begin{pmatrix} 4 & 1 \]¶$@N$`, "!f:1: record 1: cut off", texN),
		tex(`\begin{pmatrix} @C \end{bmatrix}¶$@N$`, "!cut off", texN),
		tex(`$@N$ and ((4,1),(1,6))`, texN, "!not known"),
		tex(`\def\n{`+strings.Repeat("7", 1<<16)+`}\def\a{\n,\n,\n,\n,}\def\b{\a\a\a\a}\def\c{\b\b\b\b}\c\c\c\c\c`, "!too much text"),
		tex(`$@N$.¶\iffalse $@M$`, texN, `!has no \fi`),
		tex(`$@N$.¶\begin{comment} $@M$`, texN, `!has no \end`),
		tex(`\def\a{\a\a}$\a @M$`, "!may call itself"),
		tex(`$@N$. `+strings.Repeat("{", 100), texN, "!nested more than 64"),
	)
	checkEach(t, `
		The lattice has generator matrix \[ @M \]
		Basis:¶¶@M
		It is spanned by the rows of $B = @M$.
		The following is a basis. \[ @M \]
		Here $@M$ is a generator matrix.
		\[ @M \quad \text{(basis)} \]
		\begin{tabular}{cc} name & generator matrix \\ L & $@M$ \end{tabular}
		\begin{tabular}{cc} Basis & $@M$ \end{tabular}
		\begin{table}\begin{tabular}{c} $@M$ \end{tabular}\caption{Bases}\end{table}`, "!speaks of a basis")
	checkEach(t, `Twice the Gram matrix is $@M$.
		$@M$ with all entries doubled
		\[ @M \quad \text{(up to a factor 2)} \]
		Gram matrix (scaled by 2): $@M$`, "!speaks of a factor")
	both := `It has generator matrix $@M$ and Gram matrix $@N$.`
	checkSamples(t, importers.Options{}, tex(both, "!speaks of a basis", texN))
	checkSamples(t, importers.Options{As: importers.Basis}, tex(both, "[[17,10],[10,37]]", texN))
	checkSamples(t, importers.Options{As: importers.Gram}, tex(both, texM, texN), tex(`$\begin{vmatrix} @C \end{vmatrix}$`, texM), tex(`$p@M$`, formula))
	checkSamples(t, importers.Options{As: importers.Upper}, tex(`$\begin{pmatrix} 4 & 1 \\ * & 6 \end{pmatrix}$`, texM))
}

func TestLaTeXQuadraticForms(t *testing.T) {
	checkEach(t, `
		$2x^{2} + xy + 3y^{2}$
		\[ Q(x,y) = 2x^2 + x \cdot y + 3y^2. \]
		$$¶2x_1^2 + x_1x_2 + 3x_{2}^2¶$$
		The form $\frac12(4x^2 + 2xy + 6y^2)$ is reduced.
		\begin{align} f &= 2x^2 + xy + 3y^2 \end{align}
		See the area $$2 r^2$$ here.¶¶[[4,1],[1,6]]`, texM)
	checkSamples(t, importers.Options{Format: "latex"},
		tex(`$$2 r^2$$, $x^2 + y^2 = 1$, $r^2 = x^2 + y^2$, $\sqrt{x^2+y^2}$, $ax^2 + by^2$, $x^2 + y^2 + 1$`, "!no lattice"),
		tex(`\begin{align} f &= x^2 + y^2 \\ &\quad + z^2 + w^2 \end{align}`, "!longer formula", "!longer formula"),
		tex(`$Q(x,y,z) = x^2 + y^2$`, "!other variables"),
	)
	checkEach(t, `$$2 r^2$$
		$x^2 + y^2 \pmod 4$`, "!no lattice")
	var notes []string
	for record := range importers.Read(strings.NewReader(texMatrices.Replace(`$@M$¶$x^2+y^2$`)), "f", importers.Options{}) {
		notes = append(notes, record.Notes()...)
	}
	if len(notes) != 1 || !strings.Contains(notes[0], "the quadratic form on line 2 was not read") {
		t.Errorf("got %q", notes)
	}
}

// A long text is read in batches, and a neighbour counts wherever one of them ends.
func TestLaTeXNeighboursAcrossBatches(t *testing.T) {
	got := read(strings.Repeat(texMatrices.Replace(`$@M$¶$\oplus U$,¶$2@M$¶`), 1500), importers.Options{})
	for i, record := range got {
		if i%2 == 0 && !strings.Contains(record, formula[1:]) || i%2 == 1 && record != texTwice {
			t.Fatalf("record %d is %s", i+1, record)
		}
	}
	if len(got) != 3000 {
		t.Errorf("%d records", len(got))
	}
}

func TestLaTeXTablesReadBack(t *testing.T) {
	var out strings.Builder
	w, err := importers.NewTableWriter(&out, "latex", []string{"name", "gram", "notes"})
	testkit.Must(t, err)
	gram, err := lattice.MatrixFromInts([][]int64{{2, -1}, {-1, 2}})
	testkit.Must(t, err)
	texts := append([]string{"D16+", "A2*", "(", ")", "basis", "twice", "times 2", "U ⊕", "x^2+y^2", "[2,1;1,2]", "-"}, awkwardNames...)
	for i := range 1500 {
		text := importers.Cell{Text: texts[i%len(texts)]}
		testkit.Must(t, w.Write([]importers.Cell{text, {Matrix: &gram}, text}))
	}
	testkit.Must(t, w.Close())
	got := read(out.String(), importers.Options{})
	if wrong := slices.DeleteFunc(slices.Clone(got), func(s string) bool { return s == a2 }); len(got) != 1500 || len(wrong) > 0 {
		t.Errorf("%d records, among them %q", len(got), wrong[:min(3, len(wrong))])
	}
}

func TestLaTeXThatGoesOnAfterAPause(t *testing.T) {
	lines := &conversation{[]string{texMatrices.Replace("@M¶"), "^{-1}\n", texMatrices.Replace("¶@N¶")}}
	var got []string
	for record := range importers.Read(lines, "f", importers.Options{}) {
		if l, err := record.Lattice(t.Context()); err == nil {
			got = append(got, l.String())
		} else if strings.Contains(err.Error(), "has been answered") {
			got = append(got, "taken back")
		}
	}
	if !slices.Equal(got, []string{texM, "taken back", texN}) {
		t.Errorf("got %q", got)
	}
}
