package latex

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A kind is a sort of node.
type kind uint8

const (
	nothing kind = iota // the end of the text, or of a sequence
	word                // a run of letters
	number              // digits, perhaps with a decimal point
	symbol              // any other character
	command             // its text has the backslash
	opening             // \begin; its text is the name of the environment
	closing             // \end, likewise
	pause               // the source has no more at hand, and may have to wait
	listing             // text in another syntax that holds a matrix
	group               // its text is the two brackets or braces
	grid                // cells in rows; its text is the name of the environment

	// The rest are gaps, which stand between things.
	remark    // a comment in which latcat has written a name or data
	lineEnd   // outside formulas; inside them it is a mere space
	edge      // of a formula in running text
	wideSpace // \quad, or & or \\ in an aligned formula
	interval  // a paragraph, or the edge of a display or of an environment
	cellEnd   // & or \\ in a grid
)

// A mode says how the text around a node is set.
type mode uint8

const (
	bare  mode = iota // outside formulas: prose, or a formula pasted without its dollars
	math              // in a formula
	boxed             // in \text or the like, and so certainly prose
)

// A node is a token, or several that are folded into one.
type node struct {
	text   string
	inner  *contents // of a group or a grid
	line   int
	kind   kind
	mode   mode
	spaced bool // white space comes before it
}

// contents is what a group or a grid encloses.
type contents struct {
	nodes []node
	err   error // why a grid cannot be read
	// isMatrix says that a grid is to be read or refused as a whole. Otherwise it is a table.
	isMatrix bool
	// hasMatrix says that there is a matrix among the nodes, at any depth.
	hasMatrix bool
}

// at returns nodes[i], or nothing if there is no such place.
func at(nodes []node, i int) node {
	if i < 0 || i >= len(nodes) {
		return node{}
	}
	return nodes[i]
}

// is reports whether n is a symbol or a command with one of the given texts.
func (n node) is(texts ...string) bool {
	return (n.kind == symbol || n.kind == command) && slices.Contains(texts, n.text)
}

func (n node) isGap() bool { return n.kind >= remark }

func (n node) isBraces() bool { return n.kind == group && n.text == "{}" }

// holdsMatrix reports whether n is a matrix or encloses one.
func (n node) holdsMatrix() bool {
	return n.kind == listing || n.inner != nil && (n.inner.isMatrix || n.inner.hasMatrix)
}

func (n node) startsWithCapital() bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimPrefix(n.text, `\`))
	return (n.kind == word || n.kind == command) && unicode.IsUpper(first)
}

// withoutGaps returns the nodes that are not gaps, in a copy if there are any gaps.
func withoutGaps(nodes []node) []node {
	if !slices.ContainsFunc(nodes, node.isGap) {
		return nodes
	}
	return slices.DeleteFunc(slices.Clone(nodes), node.isGap)
}

// spell returns nodes much as they were written, with a grid as dots.
func spell(nodes ...node) string {
	var text strings.Builder
	for _, n := range nodes {
		if n.spaced && text.Len() > 0 {
			text.WriteByte(' ')
		}
		switch {
		case n.kind == group:
			closer := max(1, strings.LastIndexByte(n.text, '\\'))
			text.WriteString(n.text[:closer] + spell(n.inner.nodes...) + n.text[closer:])
		case n.kind == grid:
			text.WriteString("...")
		case !n.isGap():
			text.WriteString(n.text)
		}
	}
	return text.String()
}

// set returns the words of a list as a set.
func set(list string) map[string]bool {
	words := map[string]bool{}
	for w := range strings.FieldsSeq(list) {
		words[w] = true
	}
	return words
}

// pattern compiles an expression when it is first used, to keep start-up short.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
