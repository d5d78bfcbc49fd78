package language

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

func TestWordsAreWhole(t *testing.T) {
	const words Words = "matid mat\n\tid2"
	for word, want := range map[string]bool{"mat": true, "matid": true, "id2": true, "id": false, "at": false, "": false} {
		if words.Has(word) != want {
			t.Errorf("%q: got %v", word, !want)
		}
	}
}

func TestTheFormatOutranksTheEnding(t *testing.T) {
	for _, test := range []struct {
		format, file string
		want         Set
	}{{"gp", "a.py", GP}, {"", "A.PY.gz", Python}, {"auto", "a.m", Magma | Octave | Mathematica}, {"", "a.txt", All}, {"", "gp", All}} {
		if got := Of(test.format, test.file); got != test.want {
			t.Errorf("%v: got %b", test, got)
		}
	}
}

func quoted(words []string) string {
	if len(words) == 0 {
		return "none"
	}
	return "`" + strings.Join(words, "`, `") + "`"
}

// describe writes the section of the manual on a language.
func describe(out *strings.Builder, l *Language) {
	adder, _, _ := strings.Cut(string(l.Adders), " ")
	fmt.Fprintf(out, "\n### %s\n\nFormat %s; endings %s. Operators %s; transpose %s", l.Name, quoted(l.Formats.List()), quoted(l.Endings.List()),
		quoted(slices.Sorted(maps.Keys(l.Operators))), quoted(l.Transposes.List()))
	if l.Updates {
		fmt.Fprintf(out, "; updates such as `*%s`", l.Assign)
	}
	fmt.Fprintf(out, ".\nPrinting %s; appending %s.\n\n", quoted(l.Printers.List()), quoted(strings.Fields(adder)))
	if l.Set == Python {
		out.WriteString("The calls are those of Sage.\n")
		return
	}
	out.WriteString("| call | arguments |\n|---|---|\n")
	for i, c := range l.Calls {
		if i > 0 && l.Calls[i-1].Names == c.Names {
			continue
		}
		var signatures []string
		for ; i < len(l.Calls) && l.Calls[i].Names == c.Names; i++ {
			signatures = append(signatures, "("+strings.Join(l.Calls[i].Arguments.List(), ", ")+")")
		}
		fmt.Fprintf(out, "| %s | %s |\n", quoted(c.Names.List()), quoted(signatures))
	}
}

func TestTheManualListsExactlyWhatIsEvaluated(t *testing.T) {
	const path, begin, end = "../../../docs/scripts.md", "<!-- tables -->\n", "<!-- end of tables -->"
	page, err := os.ReadFile(path)
	testkit.Must(t, err)
	var want strings.Builder
	for _, l := range All.Members() {
		describe(&want, l)
	}
	want.WriteString("\n")
	head, rest, _ := strings.Cut(strings.ReplaceAll(string(page), "\r", ""), begin)
	got, tail, _ := strings.Cut(rest, end)
	if os.Getenv("UPDATE_TRANSCRIPTS") != "" {
		testkit.Must(t, os.WriteFile(path, []byte(head+begin+want.String()+end+tail), 0o666))
	} else if got != want.String() {
		t.Errorf("run this test with UPDATE_TRANSCRIPTS=1, to put in %s:\n%s", path, &want)
	}
}
