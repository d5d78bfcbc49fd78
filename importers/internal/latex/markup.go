package latex

import (
	"slices"
	"strings"
)

// silent has the commands that change only the look of the page, each with the number of
// arguments that go with it. An argument after those is ordinary text.
var silent = func() map[string]int {
	arguments := map[string]int{}
	for count, names := range []string{
		`\, \; \: \! \> \/ \ \thinspace \enspace \enskip \relax \protect \xspace \strut \mathstrut \allowbreak \nobreak \noindent
		\centering \displaystyle \textstyle \scriptstyle \scriptscriptstyle \tiny \scriptsize \footnotesize \small \normalsize
		\large \Large \bf \rm \it \mathbf \boldsymbol \bm \mathsf \mathtt \mathit \mathbb \mathcal \boxed \llap \mathllap \smash
		\hline \hdashline \toprule \midrule \bottomrule \nonumber \notag \qedhere \qed \begingroup \endgroup`,
		`\phantom \hphantom \vphantom \vspace \label \tag \color \textcolor \cellcolor \rowcolor \scalebox \raisebox
		\cline \noalign \cite \usepackage \documentclass`,
		`\setlength \addtolength \setcounter \resizebox \rule \DeclareMathOperator`,
	} {
		for name := range set(names) {
			arguments[name] = count
		}
	}
	arguments[`\ `] = 0
	return arguments
}()

var (
	sizes      = set(`\left \right \mleft \mright \big \bigl \bigr \Big \Bigl \Bigr \bigg \biggl \biggr \Bigg \Biggl \Biggr`)
	lengths    = set(`\arraycolsep \tabcolsep \kern \mkern \hskip \vskip`)
	fractions  = set(`\frac \tfrac \dfrac \sfrac \cfrac \nicefrac`)
	textBoxes  = set(`\text \mbox \hbox \textrm \textnormal \textup \textbf \textit \emph \mathrm \intertext`)
	wideSpaces = set(`\quad \qquad \hfill \eqno`)
	breaks     = set(`\par \newline \item \smallskip \medskip \bigskip \newpage \maketitle`)
	rowEnds    = set(`\\ \cr \crcr \tabularnewline`)
	wideLength = pattern(`^[\d.]+ *(cm|in|em)$|^([4-9]|\d\d)[\d.]* *mm$|^\d\d[\d.]* *pt$`)
	synonyms   = map[string]string{`\lparen`: "(", `\rparen`: ")", `\lbrack`: "[", `\rbrack`: "]", `\lbrace`: `\{`, `\rbrace`: `\}`}
)

// addCommand adds what the command c stands for, and takes its arguments.
func (t *tree) addCommand(c node) {
	count, isSilent := silent[c.text]
	switch {
	case c.text == `\hspace`:
		if t.skip("*"); wideLength().MatchString(spell(t.argument()...)) {
			t.addGap(wideSpace, c)
		}
		t.spaced = true
	case c.is(`\stackrel`, `\overset`, `\underset`):
		t.addStacked(c)
	case isSilent:
		t.dropArguments(count)
		t.spaced = t.spaced || c.spaced || len(c.text) <= 2
	case sizes[c.text]:
		t.skip(".")
		t.spaced = t.spaced || c.spaced
	case lengths[c.text]:
		t.dropLength()
	case fractions[c.text]:
		c.text = `\frac`
		t.add(c)
		t.unread(slices.Concat(braced(t.argument(), c.line), braced(t.argument(), c.line))...)
	case textBoxes[c.text]:
		t.openBox(c, boxed)
	case c.text == `\ensuremath`:
		t.openBox(c, math)
	case c.text == `\multicolumn` && t.isInTable():
		t.dropArguments(2)
	case wideSpaces[c.text]:
		t.addGap(wideSpace, c)
	case breaks[c.text]:
		t.addGap(interval, c)
	case rowEnds[c.text]:
		t.dropRowSpace()
		c.text = `\\`
		t.addSeparator(c)
	case c.is(`\pmatrix`, `\matrix`, `\bordermatrix`) && t.peek().is("{"):
		t.raw()
		t.enter(1)
		t.open(frame{role: cells, name: c.text, closer: "}", mode: math}, c)
	case synonyms[c.text] != "":
		c.text = synonyms[c.text]
		t.addSign(c)
	default:
		t.addSign(c)
	}
}

// addStacked adds the command c, which sets one argument over or under another. A relation with a
// note on it is still that relation.
func (t *tree) addStacked(c node) {
	note, base := t.argument(), t.argument()
	if len(base) == 1 && base[0].isRelation() {
		t.add(base[0])
		return
	}
	t.add(c)
	t.unread(slices.Concat(braced(note, c.line), braced(base, c.line))...)
}

func braced(tokens []node, line int) []node {
	return slices.Concat([]node{{kind: symbol, text: "{", line: line}}, tokens, []node{{kind: symbol, text: "}", line: line}})
}

// dropArguments passes over count arguments, and the star and option before them.
func (t *tree) dropArguments(count int) {
	if count > 0 {
		t.skip("*")
		t.option()
	}
	for range count {
		t.argument()
	}
}

// dropLength passes over a length such as =2pt.
func (t *tree) dropLength() {
	t.skip("=")
	t.skip("-")
	if t.peek().kind != number {
		return
	}
	if amount := t.raw(); t.peek().kind == word && len(t.peek().text) == 2 {
		t.raw()
	} else {
		t.unread(amount)
	}
}

// dropRowSpace passes over the length in \\[2pt], but not over other brackets there.
func (t *tree) dropRowSpace() {
	t.skip("*")
	if !t.peek().is("[") {
		return
	}
	bracket := t.peek()
	inside, _ := t.option()
	if unit := at(inside, len(inside)-1); unit.kind != word && unit.kind != command || len(inside) > 3 {
		t.unread(slices.Concat([]node{bracket}, inside, []node{{kind: symbol, text: "]", line: bracket.line}})...)
	}
}

// openBox begins the argument of the command c, which is set in the mode m. A single word in
// a formula, as in \text{adj}, is the name of a function unless it joins clauses.
func (t *tree) openBox(c node, m mode) {
	inside := t.argument()
	if first := at(inside, 0); t.top().mode == math && len(inside) == 1 && first.kind == word && !first.spaced && !joiners[first.text] {
		m = math
	}
	t.open(frame{role: box, closer: "}", mode: m}, c)
	t.enter(1)
	t.unread(braced(inside, c.line)[1:]...)
	t.spaced = true
}

var (
	displays = set(`equation displaymath align flalign alignat eqnarray gather multline dmath IEEEeqnarray`)
	aligned  = set(`aligned alignedat gathered split multlined`)
	tables   = set(`tabular tabularx longtable tabu`)
	// printsBetween matches the columns of an array that puts signs between its cells.
	printsBetween = pattern(`[@!<>] *\{ *[-+./,\d]`)
)

// openEnvironment begins the environment that the token b opens.
func (t *tree) openEnvironment(b node) {
	name := strings.TrimSuffix(b.text, "*")
	f := frame{role: cells, name: name, closer: b.text, mode: math}
	switch lower := strings.ToLower(name); {
	case name == "math":
		f.role = inline
	case displays[name], aligned[name]:
		if f.role = display; aligned[name] && t.top().mode == math {
			f.role = box
		}
		if strings.HasSuffix(name, "at") {
			t.argument()
		}
	case tables[name], name == "array":
		if b.text == "tabular*" || name == "tabularx" {
			t.argument()
		}
		t.option()
		if f.err = t.dropColumns(); tables[name] {
			f.mode = bare
		}
	case strings.HasSuffix(lower, "matrix"):
		t.option()
	case t.top().mode != math && !strings.HasSuffix(lower, "array"):
		t.addGap(interval, b)
		return
	}
	t.open(f, b)
}

// dropColumns passes over the layout of the columns of an array, and returns an error if that
// changes the numbers.
func (t *tree) dropColumns() error {
	for t.peek().kind == lineEnd || t.peek().kind == pause {
		t.raw()
	}
	if !t.peek().is("{") {
		return nil
	}
	if columns := spell(t.argument()...); printsBetween().MatchString(columns) {
		return errColumns
	}
	return nil
}
