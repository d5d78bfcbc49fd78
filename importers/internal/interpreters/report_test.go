//go:build systems

package interpreters

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"
)

// A failure is a program that was misread, or was refused although it is supported.
type failure struct {
	*program
	why string
}

// report has latcat read each trial as a file of some name, and logs the counts.
func report(t *testing.T, trials []trial, file string) {
	var counts [misread + 1]int
	var supported, supportedRead, lattices int
	var misreads, refusals []failure
	for i := range trials {
		tried := &trials[i]
		got, why := tried.judge(t.Context(), tried.text, file)
		counts[got]++
		switch {
		case got == misread:
			misreads = append(misreads, failure{&tried.program, why})
		case got == refused && tried.isSupported:
			refusals = append(refusals, failure{&tried.program, why})
		case tried.isSupported:
			supportedRead++
		}
		if tried.isSupported {
			supported++
		}
		if tried.answer.isLattice(t.Context()) {
			lattices++
		}
	}
	t.Logf("%s: %d programs (%d give a lattice), %d read, %d refused, %d misread; %d of %d supported read (%.1f%%)",
		file, len(trials), lattices, counts[read], counts[refused], counts[misread],
		supportedRead, supported, 100*float64(supportedRead)/float64(max(supported, 1)))
	shown := setting(t, "SHOWN", 5)
	if len(misreads) > 0 {
		t.Errorf("the shortest misreads:%s", shortest(misreads, shown))
	}
	if path.Ext(file) != "" && 100*supportedRead < leastRead*supported {
		t.Errorf("under %d%% of the supported programs were read; the shortest refusals:%s", leastRead, shortest(refusals, shown))
	}
}

// shortest prints up to count of the shortest failures. It leaves out one that shares an
// unsupported construct with a shorter one, since the cause is likely the same.
func shortest(failures []failure, count int) string {
	slices.SortStableFunc(failures, func(a, b failure) int { return cmp.Compare(len(a.text), len(b.text)) })
	var text strings.Builder
	var blamed []construct
	for _, f := range failures {
		suspects := f.unsupported()
		if count > 0 && !slices.ContainsFunc(suspects, func(c construct) bool { return slices.Contains(blamed, c) }) {
			fmt.Fprintf(&text, "\n\n%s\n=> %s", strings.TrimRight(f.text, "\n"), f.why)
			blamed, count = append(blamed, suspects...), count-1
		}
	}
	return text.String()
}
