package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// A monomial is up to two variables, in order, with "" for a missing one.
type monomial [2]string

// terms is a polynomial of degree at most 2. The value that holds it owns it.
type terms map[monomial]entry.Number

// mostTerms is more than a form of the greatest rank has.
const mostTerms = form.MaxRank * form.MaxRank

var (
	indeterminate = pattern(`^([a-zXYZ]_?\d{0,3}){1,2}$`)
	twoVariables  = pattern(`^([a-zXYZ]_?\d*)([a-zXYZ]_?\d*)$`)

	errNotQuadratic = errors.New("the polynomial is not a quadratic form: it has a term of lower degree")
)

// isIndeterminate reports whether v is a name such as x, x1 or xy that has no value.
func (v *value) isIndeterminate() bool {
	return v.kind == symbol && v.isName && indeterminate().MatchString(v.text)
}

func (v *value) isAlgebraic() bool {
	return v.kind == scalar || v.kind == polynomial || v.isIndeterminate()
}

// hasSquare reports whether v is a polynomial with the square of a variable. Other
// polynomials are no definite forms, and arise in prose, from hyphens and the like.
func (v *value) hasSquare() bool { return v.kind == polynomial && v.isSquared }

// isForm reports whether v is a polynomial that may be meant as a lattice. A power of one
// variable is not.
func (v *value) isForm() bool {
	if !v.hasSquare() {
		return false
	}
	first := ""
	for m := range v.terms {
		if first = cmp.Or(first, m[1]); m[1] != first && m[1] != "" || m[0] != first && m[0] != "" {
			return true
		}
	}
	return false
}

func (v *value) asTerms() terms {
	switch v.kind {
	case scalar:
		return terms{{}: v.number}
	case polynomial:
		return v.terms
	default:
	}
	if pair := twoVariables().FindStringSubmatch(v.text); pair != nil {
		return terms{{min(pair[1], pair[2]), max(pair[1], pair[2])}: entry.Integer(zz.One)}
	}
	return terms{{"", v.text}: entry.Integer(zz.One)}
}

func (t terms) add(m monomial, op byte, coefficient entry.Number) (err error) {
	t[m], err = t[m].Apply(op, coefficient)
	return err
}

// times returns the product, or nil if its degree exceeds 2.
func (t terms) times(u terms) terms {
	product := terms{}
	for m, a := range t {
		for n, b := range u {
			all := []string{m[0], m[1], n[0], n[1]}
			slices.Sort(all)
			coefficient, err := a.Apply('*', b)
			if all[1] != "" || err != nil || len(product) > mostTerms {
				return nil
			}
			if err := product.add(monomial{all[2], all[3]}, '+', coefficient); err != nil {
				return nil
			}
		}
	}
	return product
}

// combinePolynomials returns a op b, unless that has too high a degree.
func (p *parser) combinePolynomials(a value, op language.Operator, b value) value {
	if p.lang != nil && (twoVariables().MatchString(a.text) || twoVariables().MatchString(b.text)) {
		return p.fail(fmt.Errorf("%s has no value here", cmp.Or(a.text, b.text)))
	}
	v := value{kind: polynomial, line: a.line, terms: a.asTerms(), isSquared: a.isSquared || b.isSquared}
	count, isCount := b.number.Count(2)
	switch {
	case op == '+' || op == '-':
		for m, coefficient := range b.asTerms() {
			if err := v.terms.add(m, byte(op), coefficient); err != nil || len(v.terms) > mostTerms {
				return brokenAt(a.line, cmp.Or(err, entry.ErrTooLarge))
			}
		}
		p.sawForm = p.sawForm || v.isForm()
		return v
	case op == '*':
		v.terms = v.terms.times(b.asTerms())
	case op == '/' && b.kind == scalar:
		inverse, err := entry.Integer(zz.One).Apply('/', b.number)
		if err != nil {
			return brokenAt(a.line, err)
		}
		v.terms = v.terms.times(terms{{}: inverse})
	case op == '^' && b.kind == scalar && isCount && count == 2:
		v.terms = v.terms.times(v.terms)
	default:
		v.terms = nil
	}
	if v.terms == nil {
		return p.refuse("a formula that is no quadratic polynomial")
	}
	for m := range v.terms {
		v.isSquared = v.isSquared || m[0] == m[1] && m[0] != ""
	}
	return v
}

// compareVariables puts x2 before x10, and w and t after x, y and z.
func compareVariables(a, b string, hasX bool) int {
	late := func(name string) int {
		if hasX && (name == "w" || name == "t") {
			return 1
		}
		return 0
	}
	return cmp.Or(late(a)-late(b), cmp.Compare(a[0], b[0]), len(a)-len(b), strings.Compare(a, b))
}

// asForm returns a polynomial as a lattice.
func (v *value) asForm() value {
	seen := map[string]bool{}
	for m, coefficient := range v.terms {
		if m[0] == "" && !coefficient.IsZero() {
			return brokenAt(v.line, errNotQuadratic)
		} else if m[0] != "" {
			seen[m[0]], seen[m[1]] = true, true
		}
	}
	if len(seen) > form.MaxRank {
		return brokenAt(v.line, form.ErrRank)
	}
	names := slices.SortedFunc(maps.Keys(seen), func(a, b string) int { return compareVariables(a, b, seen["x"]) })
	var coefficients []entry.Number
	for i, a := range names {
		for _, b := range names[i:] {
			coefficients = append(coefficients, v.terms[monomial{min(a, b), max(a, b)}])
		}
	}
	return latticeOf(v.line, entry.Polynomial, entry.Rows{coefficients})
}
