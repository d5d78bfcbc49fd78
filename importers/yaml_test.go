package importers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

var asYAML = importers.Options{Format: "yaml"}

func TestYAML(t *testing.T) {
	const good = "- gram: " + a2 + "\n"
	checkSamples(t, asYAML,
		give("%YAML 1.2\n---\n"+good+"...\n%YAML 1.2\n---\n"+good+"---\n---\n# end\n", a2, a2),
		give(good+"---\n- [1\n---\n"+good, a2, "!f:2: record 2: yaml: line", a2),
		give(good+"--- 5\n", a2, "!only the text"),
		give("- &a {name: a, ambient: "+a2+", basis: [[1,0],[0,1]]}\n- {basis: [[2,0]], <<: *a, name: b}\n", "a="+a2, "b=[[8]]"),
		give("- &a {gram: [[1]]}\n- &b {gram: [[2]], name: b}\n- <<: [*a, *b]\n", "[[1]]", "b=[[2]]", "b=[[1]]"),
		give("- {gram: [[1]], <<: 5}\n- {gram: [[1]], gram: [[2]]}\n"+good, "!merged", "!twice", a2),
		give(good+"- gram: [[2024-01-02]]\n- gram: [[010]]\n- gram: [[3 -1]]\n- gram: [[007]]\n", a2, "!f:2: record 2: line 2: \"2024-01-02\" is a date", "!octal", "!without commas", "[[7]]"),
		give("- [1/2/2024, 0]\n- [0, 1]\n", "!date"),
		give("gram: [[1e-1, 0], [0, 2^3-1]]", "[[1/10,0],[0,7]]"),
		give("- gram: [[0x10]]\n- gram: [[1_0]]\n- gram: [[1:30]]\n- gram: [[~]]\n- gram: [[true]]\n", "!0x10", "!1_0", "!1:30", "!~", "!true"),
		give("- gram: !half [[2]]\n- gram: [[!!binary 1234]]\n- !Lattice {gram: !!python/tuple [[!!int 3]]}\n", "!tag !half", "!tag !!binary", "[[3]]"),
		give("!scaled {matrix: [[2]]}", "!tag"),
		give("&a [*a]", "!too deep"),
		give("&a {<<: *a}", "!too deep"),
	)
	checkSamples(t, importers.Options{}, give("- &a\n  gram: "+a2+"\n- <<: *a\n", a2, a2))
}

func TestDataInYAMLKeepsItsText(t *testing.T) {
	var got []string
	for record := range importers.Read(strings.NewReader("gram: [[2]]\nid: 010\non: [2024-01-02, 010]\n"), "f", asYAML) {
		_, err := record.Lattice(t.Context())
		testkit.Must(t, err)
		got = append(got, string(record.Data))
	}
	if !slices.Equal(got, []string{`{"id":"010","on":["2024-01-02","010"]}`}) {
		t.Errorf("got %q", got)
	}
}

// longYAMLList returns items that span several pieces, and the lattice of each.
func longYAMLList(count int, note string) (text string, want []string) {
	var list strings.Builder
	for i := range count {
		fmt.Fprintf(&list, "- gram: [[%d]]\n  note: %s\n", i+1, note)
		want = append(want, fmt.Sprintf("[[%d]]", i+1))
	}
	return list.String(), want
}

func TestALongYAMLListIsReadInPieces(t *testing.T) {
	list, want := longYAMLList(1100, "x"+strings.Repeat(",", 1000)) // more marks than one piece may have
	checkSamples(t, asYAML, give("- &a {gram: "+a2+"}\n"+list+"- *a\n- gram: [[010]]\n", slices.Concat([]string{a2}, want, []string{a2, "!f:2203: record 1103: line 2203"})...))

	row := "- [1, 0] #" + strings.Repeat("x", 1<<16) + "\n"
	basis := importers.Options{Format: "yaml", As: importers.Basis}
	checkSamples(t, basis, give(row+"- [0, 2]\n", "[[1,0],[0,4]]"), give(row+"- [0, 010]\n- [0, 1]\n", "!cut off", "!octal"))
}

func TestLimitsOfYAML(t *testing.T) {
	laughs, merges := "a0: &a0 []\n", "a0: &a0 {}\n"
	for i := range 30 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
		merges += fmt.Sprintf("a%d: &a%[1]d {<<: [*a%d, *a%[2]d]}\n", i+1, i)
	}
	checkSamples(t, asYAML,
		give("gram: [["+strings.Repeat("1,", 400000)+"1]]\n---\ngram: "+a2, "!400000 values", a2),
		give(laughs, "!aliases written out"), give(merges, "!aliases written out"))
}
