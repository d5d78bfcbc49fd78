package latex

import (
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
)

// numberOf returns the rational number that nodes stand for.
func numberOf(nodes []node) (entry.Number, error) {
	if len(nodes) == 2 && nodes[0].is("-") && nodes[1].kind == number {
		x, err := entry.ParseDecimal([]byte(nodes[1].text))
		return x.Neg(), err
	}
	if slices.ContainsFunc(nodes, func(n node) bool { return n.kind == word && strings.EqualFold(n.text, "e") }) {
		digits, isNegative := strings.CutPrefix(spell(nodes...), "-") // as in 1e3
		x, err := entry.ParseDecimal([]byte(digits))
		if isNegative {
			x = x.Neg()
		}
		return x, err
	}
	var p plainText
	if p.write(nodes); p.isUnknown || len(p.variables) > 0 {
		return entry.Number{}, entry.ErrNotNumber
	}
	return syntax.ParseNumber(p.text.String())
}

// A plainText is arithmetic on numbers and variables, respelled for package syntax.
type plainText struct {
	text      strings.Builder
	variables map[string]bool
	isUnknown bool // there was something else
}

var products = strings.NewReplacer(`\cdot`, "*", `\times`, "*")

// write appends nodes.
func (p *plainText) write(nodes []node) {
	nodes = withoutGaps(nodes)
	isOver := func(n node) bool { return n.is(`\over`) }
	if over := slices.IndexFunc(nodes, isOver); over >= 0 && !slices.ContainsFunc(nodes[over+1:], isOver) {
		p.writeFraction(nodes[:over], nodes[over+1:])
	} else {
		p.writeTerms(nodes)
	}
}

func (p *plainText) writeTerms(nodes []node) {
	afterValue, afterMinus := false, false
	for i := 0; i < len(nodes) && !p.isUnknown; i++ {
		n := unbraced(nodes[i])
		isValue := true
		switch {
		case n.isBraces() && len(n.inner.nodes) == 0 && !at(nodes, i+1).is("^"):
			continue
		case n.is("-", "+", "*", "/", "^", `\cdot`, `\times`):
			// Two hyphens are a dash, which is typed for one minus.
			p.isUnknown, isValue = afterMinus && n.is("-"), false
			p.text.WriteString(products.Replace(n.text))
		case n.kind == word:
			i += p.writeVariables(nodes[i:], afterValue)
		case n.kind == number && !afterValue:
			p.text.WriteString(n.text)
		case n.is(".") && i == len(nodes)-1 && at(nodes, i-1).kind == number:
		case n.is(`\frac`) && !afterValue && at(nodes, i+1).isBraces() && at(nodes, i+2).isBraces():
			p.writeFraction(nodes[i+1].inner.nodes, nodes[i+2].inner.nodes)
			i += 2
		case n.kind == group && (n.text == "()" || n.isBraces()):
			if afterValue {
				p.text.WriteByte('*')
			}
			p.writeGroup(n.inner.nodes)
			// Between numbers, 1{0} and 2(3) could mean other things than a product.
			p.isUnknown = p.isUnknown || afterValue && len(p.variables) == 0
		default:
			p.isUnknown = true
		}
		afterValue, afterMinus = isValue, n.is("-")
	}
}

// unbraced returns the sign in {-}, and any other node as it is.
func unbraced(n node) node {
	if n.isBraces() && len(n.inner.nodes) == 1 && n.inner.nodes[0].is("-", "+") {
		return n.inner.nodes[0]
	}
	return n
}

func (p *plainText) writeGroup(nodes []node) {
	p.text.WriteByte('(')
	p.write(nodes)
	p.text.WriteByte(')')
}

func (p *plainText) writeFraction(above, below []node) {
	p.text.WriteByte('(')
	p.writeGroup(above)
	p.text.WriteByte('/')
	p.writeGroup(below)
	p.text.WriteByte(')')
}

// writeVariables appends the letters of the word nodes[0] as a product, which is a further
// factor if afterValue is set. It returns how many more nodes a subscript has taken.
func (p *plainText) writeVariables(nodes []node, afterValue bool) (taken int) {
	names := strings.Split(nodes[0].text, "")
	if at(nodes, 1).is("_") {
		index := strings.Trim(spell(at(nodes, 2)), "{}")
		p.isUnknown = index == "" || strings.Trim(index, "0123456789") != ""
		names[len(names)-1], taken = names[len(names)-1]+index, 2
	}
	if p.variables == nil {
		p.variables = map[string]bool{}
	}
	for _, name := range names {
		p.variables[name] = true
	}
	if afterValue {
		p.text.WriteByte('*')
	}
	p.text.WriteString(strings.Join(names, "*"))
	return taken
}
