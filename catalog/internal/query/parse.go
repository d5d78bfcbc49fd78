package query

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// FollowLabel returns the record that a label leads to, or nil if there is none.
type FollowLabel func(label string) (*store.Record, error)

// maxWords bounds a query, and so the depth of its brackets.
const maxWords = 1000

// Parse reads a query. An error is a fault of the text, unless it wraps one of follow.
func Parse(text string, follow FollowLabel) (Condition, error) {
	words, err := splitQuery(text)
	if err != nil {
		return Condition{}, err
	}
	p := parser{words: separateBrackets(words), follow: follow}
	if len(p.words) > maxWords {
		return Condition{}, fmt.Errorf("the query has more than %d words", maxWords)
	}
	var conditions []Condition
	if len(p.words) > 0 {
		whole, err := p.either()
		if err == nil && len(p.words) > 0 {
			err = errors.New("in the query, a bracket is closed that was not opened")
		}
		if err != nil {
			return Condition{}, err
		}
		conditions = append(conditions, whole)
	}
	if !p.choosesStatus {
		conditions = append(conditions, plainCondition((*store.Record).HasInvariants))
	}
	return allOf(conditions...), nil
}

// A parser follows this grammar, in which "not" binds tightest and "or" loosest:
//
//	either = all { "or" all }
//	all    = one { [ "and" ] one }
//	one    = "not" one | "(" either ")" | field:value | name
type parser struct {
	words  []string
	follow FollowLabel
	// choosesStatus says that pending lattices are not left out by default.
	choosesStatus bool
}

func (p *parser) isAt(word string) bool {
	return len(p.words) > 0 && strings.EqualFold(p.words[0], word)
}

// take passes over a word, if it comes next.
func (p *parser) take(word string) bool {
	found := p.isAt(word)
	if found {
		p.words = p.words[1:]
	}
	return found
}

func (p *parser) either() (Condition, error) {
	var choices []Condition
	for len(choices) == 0 || p.take("or") {
		choice, err := p.all()
		if err != nil {
			return Condition{}, err
		}
		choices = append(choices, choice)
	}
	return anyOf(choices...), nil
}

func (p *parser) all() (Condition, error) {
	var parts []Condition
	for len(parts) == 0 || p.take("and") || len(p.words) > 0 && !p.isAt("or") && !p.isAt(")") {
		part, err := p.one()
		if err != nil {
			return Condition{}, err
		}
		parts = append(parts, part)
	}
	return allOf(parts...), nil
}

func (p *parser) one() (Condition, error) {
	switch {
	case len(p.words) == 0 || p.isAt("or") || p.isAt("and") || p.isAt(")"):
		return Condition{}, errors.New(`in the query, a condition is missing beside "and", "or", "not" or a bracket`)
	case p.take("not"):
		c, err := p.one()
		return not(c), err
	case p.take("("):
		c, err := p.either()
		if err == nil && !p.take(")") {
			err = errors.New("in the query, a bracket is not closed")
		}
		return c, err
	}
	word := p.words[0]
	p.words = p.words[1:]
	c, err := p.condition(word)
	if err != nil {
		return c, fmt.Errorf("in the query, %q: %w", word, err)
	}
	return c, nil
}

func (p *parser) condition(word string) (Condition, error) {
	field, value, hasField := cutField(word)
	switch {
	case hasField:
		p.choosesStatus = p.choosesStatus || field == "status" || field == "id"
		return fieldCondition(field, value, p.follow)
	case strings.ContainsAny(word, "=<>") && !strings.Contains(word, `"`):
		return Condition{}, errors.New("write a condition as field:value, such as rank:8 or det:>=2")
	case strings.EqualFold(word, "even") || strings.EqualFold(word, "odd"):
		parity, err := parityCondition(strings.ToLower(word))
		return anyOf(parity, Named(word)), err
	case strings.EqualFold(word, "unimodular"):
		unimodular := plainCondition(func(r *store.Record) bool {
			num, den := r.Form.Scale()
			return num.Abs().Is(1) && den.Is(1) && r.Form.PrimitiveDet().Is(1)
		}).indexed(index.Det, index.NumberTerm(big.NewRat(-1, 1)), index.NumberTerm(big.NewRat(1, 1)), nil)
		return anyOf(unimodular, Named(word)), nil
	}
	return fieldCondition("name", word, p.follow)
}

// cutField cuts a word at its colon. Only a key of the data may be in quotes.
func cutField(word string) (field, value string, found bool) {
	if rest, ok := strings.CutPrefix(word, `data."`); ok {
		key, value, found := strings.Cut(rest, `":`)
		return "data." + strings.ToLower(key), value, found
	}
	field, value, found = strings.Cut(word, ":")
	return fieldName(field), value, found && !strings.Contains(field, `"`)
}

// separateBrackets makes words of the brackets that group. Those at the start of a word
// always do. Those at its end do unless they were opened within it, as in N(A1^24).
func separateBrackets(words []string) (separated []string) {
	for _, word := range words {
		if strings.HasPrefix(strings.ToLower(word), "not(") {
			separated, word = append(separated, "not"), word[len("not"):]
		}
		for ; strings.HasPrefix(word, "("); word = word[1:] {
			separated = append(separated, "(")
		}
		var q quoting
		depth, end := 0, len(word)
		for at, r := range word {
			if isBare := q.next(r) == bare; isBare && r == '(' {
				depth++
			} else if isBare && r == ')' && depth > 0 {
				depth--
			} else if isBare && r == ')' && strings.Trim(word[at:], ")") == "" {
				end = min(end, at)
			}
		}
		if end > 0 {
			separated = append(separated, word[:end])
		}
		separated = append(separated, strings.Split(word[end:], "")...)
	}
	return separated
}

func splitQuery(text string) (words []string, err error) {
	var q quoting
	start := 0
	for at, r := range text {
		role := q.next(r)
		if role != bare || !unicode.IsSpace(r) {
			continue
		}
		if at > start {
			words = append(words, text[start:at])
		}
		start = at + utf8.RuneLen(r)
	}
	if start < len(text) {
		words = append(words, text[start:])
	}
	if q.quoted {
		return nil, fmt.Errorf(`in the query, a quote is not closed: %s; for a quote in a name, write \" outside quotes`, text)
	}
	return words, nil
}
