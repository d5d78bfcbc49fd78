package input

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// Names contain the very signs that expressions use: D12+, E7*, A16^(3), N(A1^24). So an
// expression is not cut into tokens. It is taken apart from the outside, at the loosest
// operator, and each part is first tried as a name. From loosest to tightest:
//
//	X + Y, X ⊕ Y, X ⊥ Y     the orthogonal sum
//	X scaled by q           as in the hints of lookup
//	the dual of X
//	X Y                     a sum too, as root systems are written
//	X*, X^k, X(q)           the dual, k copies, the Gram matrix times q
//	(X), <a,b,c>, a matrix

// maxParts bounds the parts of an expression, and so the names that are looked up.
const maxParts = 4 * lattice.MaxRank

type grammar struct{ scaledBy, power, scale, copies, rational *regexp.Regexp }

var patterns = sync.OnceValue(func() grammar {
	const q = `[-+]?\d{1,1000}(?:/\d{1,1000})?`
	return grammar{
		scaledBy: regexp.MustCompile(`^(.+?),? scaled by (` + q + `)$`),
		power:    regexp.MustCompile(`^(.+)\^\{?(\d+)\}?$`),
		scale:    regexp.MustCompile(`^(.*[^^])\( *(` + q + `) *\)$`),
		copies:   regexp.MustCompile(`^(\d+) *\*? *([\pL(<].*)$`),
		rational: regexp.MustCompile(`^` + q + `$`),
	}
})

// An expression is the evaluation of one argument.
type expression struct {
	ctx   context.Context //nolint:containedctx // it lives for one call
	find  func(string) (*catalog.Class, error)
	parts int
	// recognised says that some part was a name or a diagonal form. Without one, the
	// argument is better left to the readers of matrices.
	recognised bool
}

// evaluate returns the lattice of a part.
func (e *expression) evaluate(text string) (*lattice.Lattice, error) {
	text = strings.TrimSpace(text)
	e.parts++
	if text == "" || e.parts > maxParts {
		return nil, UnknownError{errors.New("an expression lacks a part, or has too many")}
	}
	l, unknown := e.named(text)
	if !errors.As(unknown, new(UnknownError)) {
		return l, unknown
	}
	terms, err := e.terms(text)
	if err != nil {
		return nil, err
	}
	if len(terms) > 1 {
		return e.sum(terms)
	}
	if m := patterns().scaledBy.FindStringSubmatch(text); m != nil {
		return e.scaled(m[1], m[2])
	}
	if rest, ok := strings.CutPrefix(text, "the dual of "); ok {
		return e.dual(rest)
	}
	if words := juxtaposed(text); len(words) > 1 {
		return e.sum(words)
	}
	return e.evaluateTight(text, unknown)
}

// evaluateTight is evaluate for a part without a loose operator, which is no name.
func (e *expression) evaluateTight(text string, unknown error) (*lattice.Lattice, error) {
	if rest, ok := strings.CutSuffix(text, "*"); ok {
		return e.dual(strings.TrimSuffix(rest, "^"))
	}
	if m := patterns().power.FindStringSubmatch(text); m != nil {
		return e.power(m[1], m[2])
	}
	if m := patterns().scale.FindStringSubmatch(text); m != nil {
		return e.scaled(m[1], m[2])
	}
	switch inner := text[1:max(1, len(text)-1)]; {
	case text[0] == '(' && strings.HasSuffix(text, ")"):
		return e.evaluate(inner)
	case text[0] == '<' && strings.HasSuffix(text, ">"):
		return e.diagonal(inner)
	case text[0] == '[':
		one, err := Only(e.ctx, importers.Read(strings.NewReader(text), literalName, importers.Options{}), "a matrix in an expression")
		return one.Value, err
	}
	if m := patterns().copies.FindStringSubmatch(text); m != nil {
		if _, err := e.evaluate(m[2]); err == nil {
			return nil, fmt.Errorf("%s could mean copies or a scale; write %s^%s or %[2]s(%[3]s)", text, m[2], m[1])
		}
	}
	return nil, unknown
}

// named returns the lattice with a name, which may be followed by its other names in
// brackets, as lookup prints it.
func (e *expression) named(text string) (*lattice.Lattice, error) {
	unknown := UnknownError{fmt.Errorf("no lattice has the name, label or id %q", text)}
	if strings.Contains(text, "[") || strings.Contains(text, "(-") {
		return nil, unknown
	}
	class, err := e.find(text)
	if label, others, ok := strings.Cut(text, " ("); ok && errors.As(err, new(UnknownError)) {
		found, labelErr := e.find(label)
		if labelErr == nil && isListOf(strings.TrimSuffix(others, ")"), found.Names) {
			class, err = found, nil
		}
	}
	switch {
	case err == nil:
		e.recognised = true
		return class.Lattice, nil
	case !errors.As(err, new(UnknownError)):
		return nil, err
	}
	l, err := familyMember(e.ctx, text)
	if l == nil && err == nil {
		return nil, unknown
	}
	e.recognised = true
	return l, err
}

func isListOf(list string, names []string) bool {
	return !slices.ContainsFunc(strings.Split(list, ", "), func(name string) bool { return name != "..." && !slices.Contains(names, name) })
}

// outsideBrackets returns the positions in a text that no bracket encloses.
func outsideBrackets(text string) (positions []int) {
	depth := 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("([{<", r):
			depth++
		case strings.ContainsRune(")]}>", r):
			depth--
		case depth == 0:
			positions = append(positions, i)
		}
	}
	return positions
}

// terms cuts a sum apart. The + of D12+ is told from an operator by what follows it.
func (e *expression) terms(text string) (terms []string, err error) {
	start := 0
	for _, i := range outsideBrackets(text) {
		before, rest := text[start:max(start, i)], text[i:]
		if strings.HasPrefix(rest, "⊕") || strings.HasPrefix(rest, "⊥") {
			terms, start = append(terms, before), i+len("⊕")
		}
		if rest[0] != '+' {
			continue
		}
		next := strings.TrimSpace(rest[1:])
		isAttached := before != "" && !strings.HasSuffix(before, " ")
		if isAttached && endsOperand(next) {
			continue
		}
		if isAttached && rest[1] == ' ' {
			if _, err := e.named(strings.TrimSpace(before) + "+"); err == nil {
				return nil, fmt.Errorf("the + in %q could be part of the name; put a space before it, or write a second +", before+"+")
			}
		}
		terms, start = append(terms, before), i+1
	}
	return append(terms, text[start:]), nil
}

// endsOperand reports whether a text cannot begin an operand.
func endsOperand(text string) bool {
	inner, _, _ := strings.Cut(strings.TrimPrefix(text, "("), ")")
	return text == "" || strings.ContainsRune("+⊕⊥*^,", []rune(text)[0]) || strings.HasPrefix(text, "scaled by") ||
		text[0] == '(' && patterns().rational.MatchString(strings.TrimSpace(inner))
}

// juxtaposed cuts a text at the spaces that stand before a name.
func juxtaposed(text string) (words []string) {
	start := 0
	for _, i := range outsideBrackets(text) {
		if text[i] == ' ' && 'A' <= text[i+1] && text[i+1] <= 'Z' {
			words, start = append(words, text[start:i]), i
		}
	}
	return append(words, text[start:])
}

func (e *expression) sum(terms []string) (*lattice.Lattice, error) {
	parts, rank := make([]*lattice.Lattice, len(terms)), 0
	for i, term := range terms {
		var err error
		if parts[i], err = e.evaluate(term); err != nil {
			return nil, err
		}
		rank += parts[i].Rank()
		if rank > lattice.MaxRank {
			return nil, lattice.ErrRank
		}
	}
	return lattice.DirectSum(parts...)
}

func (e *expression) power(operand, exponent string) (*lattice.Lattice, error) {
	l, err := e.evaluate(operand)
	if err != nil {
		return nil, err
	}
	count, err := strconv.Atoi(exponent)
	if err != nil || count > lattice.MaxRank {
		return nil, lattice.ErrRank
	}
	return lattice.DirectSum(slices.Repeat([]*lattice.Lattice{l}, count)...)
}

func (e *expression) dual(operand string) (*lattice.Lattice, error) {
	l, err := e.evaluate(operand)
	if err != nil {
		return nil, err
	}
	return l.Dual(e.ctx)
}

func (e *expression) scaled(operand, factor string) (*lattice.Lattice, error) {
	l, err := e.evaluate(operand)
	if err != nil {
		return nil, err
	}
	q, err := ParseRational(factor)
	if err != nil {
		return nil, err
	}
	return l.Scaled(q)
}

func (e *expression) diagonal(entries string) (*lattice.Lattice, error) {
	e.recognised = true
	one, err := lattice.FromInts([][]int64{{1}})
	if err != nil {
		return nil, err
	}
	var parts []*lattice.Lattice
	for entry := range strings.SplitSeq(entries, ",") {
		q, err := ParseRational(strings.TrimSpace(entry))
		if err != nil {
			return nil, err
		}
		part, err := one.Scaled(q)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return lattice.DirectSum(parts...)
}

// ParseRational reads an integer or a fraction, in decimal even after a leading zero.
func ParseRational(text string) (*big.Rat, error) {
	top, bottom, _ := strings.Cut(text+"/1", "/")
	bottom = strings.TrimSuffix(bottom, "/1")
	num, _ := new(big.Int).SetString(top, 10)
	den, _ := new(big.Int).SetString(bottom, 10)
	if !patterns().rational.MatchString(text) || den.Sign() == 0 {
		return nil, fmt.Errorf("%q is not an integer or a fraction", text)
	}
	return new(big.Rat).SetFrac(num, den), nil
}
