package latex

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
)

// rowOfNumbers matches two numbers or more, as a row of a matrix is printed.
const rowOfNumbers = `[ \t\[(|]*-?\d[\d./]*([ \t,;]+-?\d[\d./]*)+[ \t\])|,;]*`

var (
	otherSyntax = pattern(`(?m)\[\s*\[\s*"?-?\d|[{(]\s*[\[{(]\s*-?\d[\d./]*\s*,|\[\s*-?\d[-\d./,\s]*;\s*-?\d|` +
		`\b(\w*([mM]atrix|Lattice|_lattice|Form|QF)\w*|Mat|matdiagonal|Qfb)\(.*\d|^` + rowOfNumbers + `\n+` + rowOfNumbers + `$`)
	printedRow   = pattern(`^` + rowOfNumbers + `$`)
	lineOfCode   = pattern(`[\[\]{}]|\w\(|^\)|^[-\d][-\d./ \t,;()]*[ \t,][-\d./ \t,;()]*$|^\(` + rowOfNumbers + `$`)
	matrixMarkup = pattern(`\\begin *\{(\w*matrix\*?|array)\}|\\\w*matrix *\{`)

	errVerbatim = errors.New("the matrix is in verbatim text, and may be only an example; take it out to have it read")
)

// mostPlainLines bounds the lines that are held back to see whether they are in another syntax.
const mostPlainLines = 4 * entry.MaxRows

// readPlainLines reads up to the first line with markup. If the lines before that hold a
// matrix in another syntax, those that are code become one listing.
func (s *source) readPlainLines() (lines []line) {
	open := 0 // brackets
	for {
		l, ok := s.readLine()
		if !ok {
			return joinListing(lines)
		}
		code, _, _ := strings.Cut(l.text, "%")
		if strings.ContainsAny(code, `\$&`) || ownComment().MatchString(l.text) {
			return append(joinListing(lines), l)
		}
		lines = append(lines, l)
		open += strings.Count(code, "[") + strings.Count(code, "{") - strings.Count(code, "]") - strings.Count(code, "}")
		if (s.in.Idle() || len(lines) > mostPlainLines) && open <= 0 && !printedRow().MatchString(code) {
			return joinListing(lines)
		}
		if len(lines) > 2*mostPlainLines {
			s.err = errTooLong
		}
	}
}

// joinListing replaces the lines from the first that is code to the last by one listing, if
// they hold a matrix. The prose around them remains, since it may be a caption.
func joinListing(lines []line) []line {
	codes := make([]string, len(lines))
	first, last := len(lines), -1
	for i, l := range lines {
		if codes[i], _, _ = strings.Cut(l.text, "%"); lineOfCode().MatchString(codes[i]) {
			first, last = min(first, i), i
		}
	}
	for first > 0 && last >= 0 && strings.TrimRight(codes[first-1], "*=+-/( ") != strings.TrimRight(codes[first-1], " ") {
		first-- // the statement begins on the line before
	}
	if last < 0 {
		return lines
	}
	joined := line{text: strings.Join(codes[first:last+1], "\n"), number: lines[first].number, isListing: true}
	if !otherSyntax().MatchString(joined.text) {
		return lines
	}
	before := []line{{number: joined.number}}
	if strings.ContainsAny(joined.text[:1], "+*/^") { // it continues what stands before it
		before = append(before, line{text: joined.text[:1], number: joined.number})
	}
	after := []line{{number: joined.number}}
	if strings.HasSuffix(joined.text, "+") || strings.HasSuffix(joined.text, "*") {
		after = append(after, line{text: "+", number: joined.number})
	}
	return slices.Concat(lines[:first], before, []line{joined}, after, lines[last+1:])
}

// isListed reports whether the group g is a matrix in another syntax: [[2,1],[1,2]],
// {{2,1},{1,2}} or [2,1;1,2].
func isListed(g node) bool {
	nodes := withoutGaps(g.inner.nodes)
	startsWithNumber := func(nodes []node) bool {
		return at(nodes, 0).kind == number || at(nodes, 0).is("-") && at(nodes, 1).kind == number
	}
	has := func(nodes []node, text string) bool {
		return slices.ContainsFunc(nodes, func(n node) bool { return n.is(text) })
	}
	switch first := at(nodes, 0); {
	case g.inner.hasMatrix:
		return false
	case first.kind == group && first.text == g.text && startsWithNumber(first.inner.nodes):
		return g.text == "[]" || g.isBraces() && has(nodes, ",") && has(first.inner.nodes, ",")
	}
	return g.text == "[]" && startsWithNumber(nodes) && has(nodes, ";") && !slices.ContainsFunc(nodes, func(n node) bool { return n.kind == word })
}

// readListing returns the entries in a listing, whose numbers mean what as says.
func readListing(n node, as entry.Kind) (entries []entry.Entry) {
	if matrixMarkup().MatchString(n.text) {
		return []entry.Entry{entry.Failed(n.line, errVerbatim)}
	}
	emit := func(e entry.Entry) { entries = append(entries, e) }
	if strings.Trim(n.text, "-0123456789./ \t\n") != "" {
		syntax.ParseRecord([]byte(n.text), n.line, as, emit)
		return entries
	}
	rows := entry.Assembler{Kind: as, Emit: emit}
	for i, text := range strings.Split(n.text, "\n") {
		var row []entry.Number
		for field := range strings.FieldsSeq(text) {
			x, err := syntax.ParseNumber(field)
			if err != nil {
				return []entry.Entry{entry.Failed(n.line+i, fmt.Errorf("%.40q is not a rational number", field))}
			}
			row = append(row, x)
		}
		if row == nil {
			rows.Blank()
		} else {
			rows.Row(n.line+i, row)
		}
	}
	rows.Flush()
	return entries
}
