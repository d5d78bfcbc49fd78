package latex

import (
	"slices"
	"strings"

	"github.com/latcat/latcat/internal/advice"
)

var (
	namesGram   = pattern(`\b(gram(ian)?|inner products?|intersection|bilinear|quadratic form|cartan)\b`)
	namesOther  = pattern(`\b((generator|generating|basis|transformation) matri|and (the )?basis|change of basis|(base|basis) change|transformation$)`)
	hintsBasis  = pattern(`\b(bas[ie]s|generators|(generated|spanned) by|(rows|columns) of$)`)
	inBasis     = pattern(`\b(in|on|to) (\w+ ){0,3}basis\b`)
	namesScale  = pattern(`\b(twice|half (of|the)|half$|(re)?scaled|multiplied|divided|times|factor of|factor$|inverse( of| gram| matrix| is|$))`)
	scalesAfter = pattern(`\b((re)?scaled|multiplied|divided|doubled|halved|up to (the )?factor|is (twice|half))\b`)
	saysAfter   = pattern(`^((is|are|as|be|forms?|gives?) (\w+ ){0,2}(basis|generator matri)|whose (rows|columns)|(basis|generator matrix)$)`)

	errBasis = advice.New("the text speaks of a basis or a map, so this may be no Gram matrix",
		"if its rows are a basis use {As basis}, if its columns are {As column-basis}, and otherwise {As gram}")
	errScale = advice.New("the text speaks of a factor or an inverse", asItStands+", and to multiply it add {Scale}")
)

// A caption keeps the last mostWords words of a sentence, of those with at most mostLetters bytes.
const (
	mostWords   = 40
	mostLetters = 32
)

// A caption is the words that lead up to a matrix. They hold until the next sentence begins, so
// they also apply to a display after a full stop, and to a list of matrices.
type caption struct {
	words    []string
	isEnded  bool // a full stop or an empty line has come since the last word
	isServed bool // a matrix has come since the last word
}

// see takes note of the next node.
func (c *caption) see(n node) {
	switch {
	case n.is(".") || n.kind == interval && n.text == "":
		if c.isEnded = true; c.isServed {
			*c = caption{}
		}
	case n.kind != word || len(n.text) < 2 || len(n.text) > mostLetters || n.mode == math && len(n.text) < 4:
	case c.isServed && (n.text == "and" || n.text == "or"):
	case c.isEnded || c.isServed:
		*c = caption{words: []string{strings.ToLower(n.text)}}
	default:
		c.words = append(c.words[max(0, len(c.words)-mostWords):], strings.ToLower(n.text))
	}
}

// wordsOf returns the caption that all the words among nodes make.
func wordsOf(nodes []node) (c caption) {
	for _, n := range nodes {
		if n.kind == group {
			c.words = append(c.words, wordsOf(n.inner.nodes).words...)
		}
		if n.kind == word {
			c.see(n)
		}
	}
	c.words = slices.Clip(c.words[max(0, len(c.words)-mostWords):])
	return c
}

// meaning reports whether the caption says that a matrix is a Gram matrix. It returns an error
// if it suggests that the matrix is something else.
func (c *caption) meaning() (isGram bool, doubt error) {
	if len(c.words) == 0 {
		return false, nil
	}
	text := strings.Join(c.words, " ")
	rest := text
	if found := namesGram().FindAllStringIndex(text, -1); found != nil {
		isGram, rest = true, text[found[len(found)-1][1]:]
	}
	switch {
	case namesOther().MatchString(rest), !isGram && hintsBasis().MatchString(inBasis().ReplaceAllString(text, "")):
		return false, errBasis
	case namesScale().MatchString(text):
		return isGram, errScale
	}
	return isGram, nil
}

// saysAnything reports whether the caption bears on what a matrix is.
func (c *caption) saysAnything() bool {
	isGram, doubt := c.meaning()
	return isGram || doubt != nil
}

// doubtAfter returns an error if the words just after nodes[i] call it a basis, or scale it.
func doubtAfter(nodes []node, i int) error {
	first := look(nodes, i, 1)
	if first.is(",") {
		first = look(nodes, first.at, 1)
	}
	if first.distance() == otherCell || first.kind != group && (first.kind != word || first.startsWithCapital()) {
		return nil
	}
	end := first.at + 1
	for first.kind == word && at(nodes, end).kind == word && end < first.at+mostWords {
		end++
	}
	switch text := strings.Join(wordsOf(nodes[first.at:end]).words, " "); {
	case saysAfter().MatchString(text):
		return errBasis
	case scalesAfter().MatchString(text):
		return errScale
	}
	return nil
}
