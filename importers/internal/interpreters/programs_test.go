//go:build systems

package interpreters

import (
	"context"
	"maps"
	"slices"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

// A trial is a program that has run.
type trial struct {
	program
	truth
	// isSupported says that the program has no unsupported construct, and leaves a lattice.
	isSupported bool
}

// leastRead is the percentage of the supported programs that must be read, given their ending.
const leastRead = 80

// enoughForAll is a number of programs among which each construct is expected dozens of times.
const enoughForAll = 10000

func TestPrograms(t *testing.T) {
	for _, l := range languages {
		t.Run(l.name, func(t *testing.T) {
			l := languageNamed(t, l.name)
			constructs := l.table(t)
			trials := l.trials(t, constructs, setting(t, "PROGRAMS", l.programs))
			if len(trials) >= enoughForAll {
				checkAllUsed(t, constructs, trials)
			}
			for _, file := range []string{"input" + l.ending, "input"} {
				report(t, trials, file)
			}
		})
	}
}

// batch bounds the programs that one process runs.
const batch = 4000

// trials returns the first count programs for the seed that run without an error.
func (l language) trials(t *testing.T, constructs *table, count int) (trials []trial) {
	random := testkit.Seeded(uint64(setting(t, "SEED", 1)))
	for len(trials) < count {
		programs := make([]program, min(batch, (count-len(trials))*6/5+20))
		var texts []string
		for i := range programs {
			p := constructs.generate(random)
			programs[i], texts = p, append(texts, p.text)
			for _, asked := range p.asked {
				texts = append(texts, p.text[:asked.length])
			}
		}
		left, before := l.run(t, texts), len(trials)
		for _, p := range programs {
			if tried, ok := newTrial(t.Context(), p, left[0], left[1:]); ok {
				trials = append(trials, tried)
			}
			left = left[1+len(p.asked):]
		}
		if ran := len(trials) - before; ran < len(programs)/2 {
			t.Fatalf("only %d of %d programs ran", ran, len(programs))
		}
	}
	return trials[:count]
}

// newTrial joins a program with its variables at the end, and at each moment of p.asked. It
// reports false if the program left no result, or floats that cannot be trusted.
func newTrial(ctx context.Context, p program, final variables, earlier []variables) (trial, bool) {
	result, ok := final[p.result]
	lattices := map[string][]value{}
	for name, v := range final {
		lattices[name] = []value{v}
	}
	for i, asked := range p.asked {
		if v, ok := earlier[i][asked.name]; ok {
			lattices[asked.name] = append(lattices[asked.name], v)
		}
	}
	all := slices.Concat(slices.Collect(maps.Values(lattices))...)
	if !ok || slices.ContainsFunc(all, func(v value) bool { return v.isBlurred(ctx) }) {
		return trial{}, false
	}
	return trial{p, truth{result, lattices}, len(p.unsupported()) == 0 && result.isLattice(ctx)}, true
}

// checkAllUsed finds the lines of a table that test nothing, since they always raise an error.
func checkAllUsed(t *testing.T, constructs *table, trials []trial) {
	isUsed := map[construct]bool{}
	for _, tried := range trials {
		for _, c := range tried.uses {
			isUsed[c] = true
		}
	}
	for _, c := range constructs.all {
		if !isUsed[c] {
			t.Errorf("no program ran with %v", c)
		}
	}
}
