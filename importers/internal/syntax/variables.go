package syntax

import (
	"fmt"
	"maps"

	"github.com/latcat/latcat/importers/internal/entry"
)

// A variable is one assignment to a name, or the result of a command at a prompt.
type variable struct {
	name  string
	line  int
	value value
	// assignments counts those to this name, and is shared among them.
	assignments *int
	// aliases may share numbers with it, so that a change to one is a change to the other.
	aliases []*variable
	// parts are the elements and fields that were assigned one by one, and whole is the
	// variable of which it is such a part.
	parts      map[string]bool
	whole      *variable
	isFunction bool
	// isMember says that a loop has left it standing for some member of a list of lattices.
	isMember bool

	// What has become of it. roles.go draws the conclusions.
	isIngredient, isConsulted, isOverwritten bool
	isSuperseded                             bool // by what the system printed for it
	isGivenOut                               bool
	isSpoilt                                 bool // a statement that was not evaluated may have changed it
	notes                                    []string
}

// mostVariables bounds the names that are remembered once their lattices have been given out.
const mostVariables = 1 << 16

// holdsLattices reports whether the variable's own role matters.
func (v *variable) holdsLattices() bool { return v.value.substantial() }

// assign makes v the value of its name.
func (p *parser) assign(v *variable) {
	if old := p.variables[v.name]; old != nil {
		old.isOverwritten, v.assignments = true, old.assignments
	}
	if v.assignments == nil {
		v.assignments = new(int)
	}
	*v.assignments++
	if p.variables == nil {
		p.variables = map[string]*variable{}
	}
	if len(p.variables) < mostVariables || v.holdsLattices() || p.variables[v.name] != nil {
		p.variables[v.name] = v
	}
}

// recall returns the value of a variable, and notes that the statement uses it.
func (p *parser) recall(from *variable, line int) value {
	v := from.value
	switch {
	case p.lang == nil:
		return p.refuse("a variable")
	case from.name == "":
		return p.refuse("the last result")
	case v.kind == unknown || v.kind == broken:
		return p.fail(fmt.Errorf("%.40s was not evaluated, so neither is this", from.name))
	case p.opensCall() && !p.spaced || p.mark == "[" && !p.isPartedBySpace():
		return p.refuse("reading or changing an entry of " + from.name)
	case v.number.IsLong() || v.rows().Any(entry.Number.IsLong): // its digits paid for one use
		return brokenAt(line, entry.ErrDigits)
	}
	if err := p.work.Copy(v.bytes()); err != nil {
		return brokenAt(line, err)
	}
	if from.holdsLattices() {
		p.used = append(p.used, from)
	}
	if v.entry != nil {
		v.entry = new(*v.entry)
		v.entry.Line = line
	}
	v.line, v.variable, v.terms, v.isComputed = line, from, maps.Clone(v.terms), false
	return v
}

// takesParts reports whether a part of a name can be assigned without changing what it holds.
func (p *parser) takesParts(name, part string) bool {
	whole := p.variables[name]
	return whole == nil && !p.onThisLine[name] || whole != nil && whole.takesPart(part)
}

func (v *variable) takesPart(part string) bool {
	if v.parts != nil {
		return !v.parts[part] && v.value.kind != broken
	}
	return len(v.aliases) == 0 && !v.isFunction && (v.value.kind == unknown || v.value.isEmpty || v.value.text == aRecord)
}

// remember gives a statement's variable its value.
func (r *reader) remember(t target, owner *variable, v value) {
	if r.own != nil && r.own.SharesValues && !v.isComputed && v.kind != lattice {
		share(owner, r.used)
	}
	owner.value = v
	owner.value.variable = nil
	if r.current.isPrompted {
		r.command = owner
	}
	switch {
	case t.part != "":
		r.addPart(t, owner)
	case t.name != "":
		r.assign(owner)
	case r.own != nil && r.variables != nil:
		r.variables[r.own.LastResult] = owner
	case r.own != nil:
		r.variables = map[string]*variable{r.own.LastResult: owner}
	}
}

// addPart makes a variable a part of the one that a target names. The whole is then only
// something to ask about.
func (r *reader) addPart(t target, part *variable) {
	whole := r.variables[t.name]
	if whole == nil {
		whole = &variable{name: t.name, line: t.line, value: value{kind: unknown}}
		r.assign(whole)
	}
	if whole.parts == nil {
		whole.parts = map[string]bool{}
	}
	if len(whole.parts) < mostVariables {
		whole.parts[t.part] = true
	}
	if part.whole = whole; part.holdsLattices() {
		whole.value = value{kind: collection, isGiven: true}
	} else if !whole.holdsLattices() {
		whole.value = value{kind: unknown}
	}
	if len(part.aliases) > 0 {
		share(whole, []*variable{part})
	}
}

func share(v *variable, others []*variable) {
	for _, other := range others {
		v.aliases, other.aliases = append(v.aliases, other), append(other.aliases, v)
	}
}

// spoil makes a variable unknown, because the statement on a line may have changed it. With
// inPlace, that change also reaches whatever shares numbers with it.
func (r *reader) spoil(changed *variable, line int, cause error, inPlace bool) {
	reached, queue := map[*variable]bool{changed: true}, []*variable{changed}
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for i := 0; inPlace && i < len(v.aliases); i++ {
			if alias := v.aliases[i]; !reached[alias] {
				reached[alias], queue = true, append(queue, alias)
			}
		}
		if v.holdsLattices() && v.value.kind != broken && (v == changed || !v.isIngredient) {
			r.judge.spoil(v, line, cause)
		}
		if v.holdsLattices() {
			v.value = value{kind: broken}
		} else {
			v.value = value{kind: unknown}
		}
	}
}
