package syntax

import (
	"maps"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
)

// A variable is one assignment to a name, or the result of a command at a prompt.
type variable struct {
	name  string
	line  int
	value value
	// assignments counts those to this name, and is shared among them.
	assignments     *int
	usesColonEquals bool

	// What has become of it. roles.go draws the conclusions.
	isIngredient, isConsulted, isOverwritten bool
	isSuperseded                             bool // by what the system printed for it
	isGivenOut                               bool
}

// mostVariables bounds the names that are remembered.
const mostVariables = 1 << 16

// holdsLattices reports whether the variable's own role matters.
func (v *variable) holdsLattices() bool { return v.value.substantial() || v.value.hasSquare() }

// assign makes v the value of its name.
func (p *parser) assign(v *variable) {
	if old := p.variables[v.name]; old != nil {
		old.isOverwritten, v.assignments = true, old.assignments
	} else {
		v.assignments = new(int)
	}
	*v.assignments++
	if p.variables == nil {
		p.variables = map[string]*variable{}
	}
	if len(p.variables) < mostVariables || v.holdsLattices() {
		p.variables[v.name] = v
	}
}

// recall returns a copy of a variable's value, and notes that the statement uses it.
func (p *parser) recall(from *variable, line int) value {
	v := from.value
	if from.holdsLattices() {
		p.used = append(p.used, from)
	}
	if v.hasLong() { // its digits paid for one use, and a name would repeat them for nothing
		return brokenAt(line, entry.ErrDigits)
	}
	var rows entry.Rows
	var err error
	switch v.kind {
	case matrix:
		rows, err = p.work.Clone(v.entry.Rows)
		v.entry = &entry.Entry{Line: line, Rows: rows, Kind: v.entry.Kind, InRows: v.entry.InRows, Ambient: v.entry.Ambient, Name: v.entry.Name}
	case vector:
		if rows, err = p.work.Clone(entry.Rows{v.row}); err == nil {
			v.row = rows[0]
		}
	case polynomial:
		v.terms = maps.Clone(v.terms)
	case broken:
		return failure(line, "%.40s was not evaluated, so neither is this", from.name)
	default:
	}
	if err != nil {
		return brokenAt(line, err)
	}
	v.line, v.variable = line, from
	return v
}

// variableAt returns the variable that a word begins with, and the methods after its dots.
// Within a loop or a function, a list is only something to go through.
func (p *parser) variableAt(word string) (*variable, []string) {
	if p.variables == nil || p.kind == '=' || p.kind == ':' && p.depth == 0 && !p.spaced {
		return nil, nil
	}
	parts := strings.Split(word, ".")
	v := p.variables[parts[0]]
	switch {
	case v == nil, v.value.kind == delivered && (p.afterControl || len(parts) > 1):
		return nil, nil
	case v.value.kind == symbol && (len(parts) > 1 || p.kind == '(' || p.kind == '['):
		return nil, nil
	}
	return v, parts[1:]
}

// useVariable reads what is applied to a variable that has just been passed.
func (p *parser) useVariable(from *variable, methods []string, line int) value {
	used := len(p.used)
	v := p.recall(from, line)
	if p.kind == '[' && !p.spaced && len(methods) == 0 {
		p.muted++
		p.list()
		p.muted--
		if v.kind == delivered && p.kind == '=' { // a further element of a list
			p.used = p.used[:used]
			return value{kind: symbol, line: line, text: from.name, isIndexed: true}
		}
		return failure(line, errArithmetic, "reading or changing an entry of "+from.name)
	}
	for i, method := range methods {
		v = p.applyMethod(v, method, i == len(methods)-1, used)
	}
	return v
}

// applyMethod is v.name(…), which is name(v, …). A question about a variable leaves the
// first so many uses in the statement.
func (p *parser) applyMethod(v value, name string, isLast bool, used int) value {
	callee := value{kind: symbol, line: v.line, text: name}
	if name == "T" || name == "I" {
		name = map[string]string{"T": "transpose", "I": "inverse"}[name]
	}
	return p.apply(callee, strings.ToLower(name), &v, isLast && p.kind == '(' && !p.spaced, used)
}
