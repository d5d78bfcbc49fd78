package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/form"
)

// maxArguments is more than any call takes: Maxima gives each row as one.
const maxArguments = form.MaxRank + 8

// An argument is a value in a call, with its keyword or "".
type argument struct {
	keyword string
	value
}

// method reads the name after a dot, and applies that method.
func (p *parser) method(receiver value) value {
	if p.kind != wordToken {
		return p.unexpected()
	}
	name := "." + p.text
	p.next()
	return p.call(name, receiver.line, []argument{{value: receiver}})
}

// speakers returns the languages whose tables apply to a call. In data, a call shows its
// language, which then decides what the marks in its arguments mean.
func (p *parser) speakers(name string) []*language.Language {
	if p.lang != nil {
		return []*language.Language{p.lang}
	}
	speakers := language.Where(func(l *language.Language) bool {
		return (l.Evaluates(name) || l.Records.Has(name)) && (l.Set == language.Mathematica) == (p.mark == "[")
	})
	if speakers &= p.possible; speakers != 0 {
		p.possible = speakers
	}
	return speakers.Members()
}

// call reads the arguments of a function after those that it has, if a bracket follows, and applies it.
func (p *parser) call(name string, line int, args []argument) value {
	speakers := p.speakers(name)
	if slices.ContainsFunc(speakers, func(l *language.Language) bool { return l.Records.Has(name) }) {
		return p.list(true)
	}
	if p.lang == nil && p.mark == "[" && indeterminate().MatchString(name) {
		return p.subscripted(name, line)
	}
	if p.mark == "<" || !slices.ContainsFunc(speakers, func(l *language.Language) bool { return l.Evaluates(name) }) {
		return p.refuse(strings.TrimPrefix(name, ".") + "(...)")
	}
	if isAttribute := name == ".T" || name == ".I"; isAttribute == p.opensCall() {
		return p.unexpected()
	} else if !isAttribute {
		p.sawRatio = false
		if args = p.arguments(args); p.mayHaveRounded(args) {
			return p.refuse("// in this call")
		}
	}
	if at := slices.IndexFunc(args, func(a argument) bool { return a.kind == broken }); at >= 0 || p.failure != nil {
		return append(args, argument{})[max(at, 0)].value
	}
	for _, l := range speakers {
		for _, c := range l.Calls {
			if !c.Names.Has(name) {
				continue
			}
			if given, matches := match(c.Arguments, args); matches {
				return p.construct(c, line, given)
			}
		}
	}
	p.hasForeignCall = p.lang != nil && isSignature(name, args)
	return p.refuse(strings.TrimPrefix(name, ".") + "(...) with these arguments")
}

// mayHaveRounded reports whether the arguments of a call in data have a // that may be Sage's, which
// rounds down. In matrix(QQ, n, n, [...]) it is a fraction, since latcat writes that for Oscar.
func (p *parser) mayHaveRounded(args []argument) bool {
	isAsWritten := len(args) == 4 && args[0].kind == ring && args[0].text == "QQ"
	return p.lang == nil && p.sawRatio && p.possible&language.Sage != 0 && !isAsWritten
}

// isSignature reports whether any of the languages evaluates a call with these arguments.
func isSignature(name string, args []argument) bool {
	matches := func(c language.Call) bool {
		_, isMatch := match(c.Arguments, args)
		return isMatch && c.Names.Has(name)
	}
	return language.Where(func(l *language.Language) bool { return slices.ContainsFunc(l.Calls, matches) }) != 0
}

// subscripted reads the rest of a variable of a polynomial, such as x[1].
func (p *parser) subscripted(name string, line int) value {
	p.next()
	index, isIndex := p.number.Count(form.MaxRank)
	if p.kind != numberToken || !isIndex {
		return p.unexpected()
	}
	if p.next(); !p.take("]") {
		return p.unexpected()
	}
	return value{kind: symbol, line: line, text: fmt.Sprint(name, index), isName: true}
}

// arguments reads the bracket of a call, and appends what it holds.
func (p *parser) arguments(args []argument) []argument {
	closer, inRow, inExponent, inGPMatrix := closerOf(p.mark), p.inRow, p.inExponent, p.inGPMatrix
	p.inRow, p.inExponent, p.inGPMatrix, p.pinned = false, false, false, p.pinned+1
	defer func() { p.inRow, p.inExponent, p.inGPMatrix, p.pinned = inRow, inExponent, inGPMatrix, p.pinned-1 }()
	defer p.leave()
	p.enter()
	p.next()
	for isParted := true; p.failure == nil; {
		p.skipLineEnds()
		switch {
		case p.take(closer):
			return args
		case p.mark == "," && !isParted, p.mark == ";" && p.possible&language.Julia != 0, p.mark == ":" && p.possible&language.Magma != 0:
			isParted = true
			p.next()
		case !isParted || len(args) == maxArguments:
			p.unexpected()
		default:
			keyword, _ := p.key()
			args, isParted = append(args, argument{keyword, p.expression()}), false
		}
	}
	return args
}

// A given is the arguments of a call that has matched a signature, in the order of that.
type given struct {
	counts []int
	values []value
	// bits bounds the integers that the entries must be, or if it is negative the length of floats.
	bits int
}

// match reports whether some arguments are those of a signature; see [language.Call].
func match(signature language.Words, args []argument) (g given, matches bool) {
	taken := make([]bool, len(args))
	for word := range strings.FieldsSeq(string(signature)) {
		keyword, types, hasKeyword := strings.Cut(word, "=")
		if !hasKeyword {
			keyword, types = "", word
		}
		count := 0
		for i := range args {
			if taken[i] || args[i].keyword != keyword {
				continue
			}
			if count > 0 && !strings.HasSuffix(types, "+") || !g.take(types, &args[i].value) {
				break
			}
			taken[i], count = true, count+1
		}
		if count == 0 && !strings.HasSuffix(types, "?") {
			return g, false
		}
	}
	return g, !slices.Contains(taken, false)
}

// take adds a value if it has one of some types, and reports whether it has.
func (g *given) take(types string, v *value) bool {
	count, isCount := v.number.Count(entry.MaxNumbers)
	has := func(letter string) bool { return strings.Contains(types, letter) }
	switch {
	case has("n") && v.kind == scalar && isCount && count > 0:
		g.counts = append(g.counts, count)
	case has("t") && v.kind == symbol && numPyBits(v.text) != 0:
		g.bits = numPyBits(v.text)
	case has("R") && v.kind == ring, has("b") && v.kind == symbol && isFlag(v.text):
	case strings.ContainsAny(types, v.types()):
		g.values = append(g.values, *v)
	default:
		return false
	}
	return true
}

// types returns the letters of the types that a value with numbers has.
func (v *value) types() string {
	switch {
	case v.kind == scalar && v.number.IsInteger():
		return "xi"
	case v.kind == scalar:
		return "x"
	case v.kind == vector:
		return "v"
	case v.isForm():
		return "p"
	case v.kind == matrix && v.isNested:
		return "M"
	case v.kind == matrix:
		return "MN"
	case v.kind == lattice && v.isSpace:
		return "V"
	case v.kind == lattice:
		return "L"
	case v.kind != collection || v.isGiven:
		return ""
	case v.isNested && v.grid != nil:
		return "G"
	case len(v.grid) > 1 || v.hasOthers && v.grid != nil:
		return "g"
	case v.hasOthers:
		return ""
	}
	return "l"
}

func isFlag(name string) bool { return language.Words("true false True False").Has(name) }

// numPyBits returns the field bits of a [given] for a type of NumPy, or 0 for any other name.
func numPyBits(name string) int {
	switch strings.TrimPrefix(name, "np.") {
	case "int", "int64", "int_":
		return 63
	case "int32":
		return 31
	case "int16":
		return 15
	case "int8":
		return 7
	case "float", "float64", "double":
		return -machineBits
	case "float32":
		return -24
	case "object":
		return -1 << 30
	}
	return 0
}
