//go:build systems

package interpreters

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// A truth is what an interpreter made of a program.
type truth struct {
	// answer is the final value of the result.
	answer value
	// lattices holds what latcat may report for each variable: its final value, and those
	// that it had when it was asked about.
	lattices map[string][]value
}

// allows reports whether gram may be reported under a name. If that is the name of no
// variable, any variable will do.
func (t truth) allows(name string, gram lattice.Matrix) bool {
	_, isVariable := t.lattices[name]
	for variable, values := range t.lattices {
		if (variable == name || !isVariable) && slices.ContainsFunc(values, func(v value) bool { return v.matches(gram) }) {
			return true
		}
	}
	return false
}

type outcome int

const (
	read outcome = iota
	refused
	misread
)

// judge has latcat read a text as a file of some name. It gives a reason unless all was read.
func (t truth) judge(ctx context.Context, text, file string) (outcome, string) {
	var refusal error
	hasResult := false
	for record := range importers.Read(strings.NewReader(text), file, importers.Options{}) {
		l, err := record.Lattice(ctx)
		switch {
		case err != nil && refusal == nil:
			refusal = err
		case err != nil:
		case !t.allows(record.Name, l.Gram()):
			return misread, fmt.Sprintf("%v: latcat is wrong to give %v under the name %q; the result is %v", record.Source, l, record.Name, t.answer)
		case t.answer.matches(l.Gram()):
			hasResult = true
		}
	}
	switch {
	case refusal != nil:
		return refused, refusal.Error()
	case !hasResult:
		return misread, fmt.Sprintf("%s: latcat gives neither an error nor the result %v", file, t.answer)
	}
	return read, ""
}

// The texts are plain data, so that the verdicts do not depend on how scripts are read.
func TestJudgeCanFail(t *testing.T) {
	matrix := func(entries string) value {
		v, _ := parseValue(2, strings.Fields(entries))
		return v
	}
	known := truth{matrix("2 1 1 2"), map[string][]value{
		"G1": {matrix("2 1 1 2"), matrix("4 1 1 4")},
		"G2": {matrix("3.33333333333333315e-01 0 0 1")},
	}}
	for text, want := range map[string]outcome{
		"[[2,1],[1,2]]":                                 read,
		"G1 = [[2,1],[1,2]]":                            read,
		"[[4,1],[1,4]]\n[[2,1],[1,2]]":                  read,
		"[[2,1],[1,2]]\n[[1/3,0],[0,1]]":                read,
		"[[1,2],[2,1]]":                                 refused,
		"[[4,1],[1,4]]\n[[1,2],[2,1]]":                  refused,
		"[[2,1],[1,3]]":                                 misread,
		"[[4,1],[1,4]]":                                 misread,
		"G2 = [[2,1],[1,2]]":                            misread,
		"[[1,2],[2,1]]\n[[2,1],[1,3]]":                  misread,
		"[[2,1],[1,2]]\n[[2]]":                          misread,
		"[[2,1],[1,2]]\n[[33333333/100000000,0],[0,1]]": misread,
		"[[2,1],[1,2000000000000001/1000000000000000]]": misread,
	} {
		if got, why := known.judge(t.Context(), text, "input"); got != want {
			t.Errorf("%q has outcome %d, not %d: %s", text, got, want, why)
		}
	}
}
