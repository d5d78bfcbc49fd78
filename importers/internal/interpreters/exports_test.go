//go:build systems

package interpreters

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/latcat/latcat/cli"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

// TestMain puts this program on the PATH as latcat.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"latcat": func() { os.Exit(cli.Main()) }})
}

// A loader has the programs that load a file of latcat in one system. In them the first
// argument is the path, and the second is the position of an item, from 1.
type loader struct {
	language string
	// lattice leaves the item in G, and the number of items in the 1×1 matrix H.
	lattice string
	// group leaves in G the rows of all the generators, and in H the number of items and the order.
	// GAP and Sage work the order out from the generators.
	group string
}

var loaders = []loader{
	{
		"gp",
		`L = readvec(%q); G = L[%d]; H = Mat(#L); if(type(G) != "t_MAT", error("not a matrix"))`,
		`L = readvec(%q); v = L[%d]; G = matconcat(v[2]~); H = Mat([#L, v[1]])`,
	},
	{
		"gap",
		`Unbind(lattices); Read(%q); G := lattices[%d]; H := [[Length(lattices)]];`,
		`Unbind(groups); Read(%q); v := groups[%d]; G := Concatenation(GeneratorsOfGroup(v)); H := [[Length(groups), Size(v)]];`,
	},
	{
		"sage",
		`sage.repl.load.load(%q, globals()); G = lattices[%d - 1].change_ring(QQ); H = [[len(lattices)]]`,
		`sage.repl.load.load(%q, globals()); v = groups[%d - 1]; G = [r for u in v.gens() for r in u.matrix()]; H = [[len(groups), v.order()]]`,
	},
}

// awkwardText would end a comment, open another, or be run, if a writer let it.
var awkwardText = []string{
	"A2", "two\nlines", "ends in \\", `"quoted" 'twice' """`, "{ open", "/* open", "# coding: utf-16", "[1..3] ... 2^3 R.<x>",
	"\r]; 1/0; [", "Λ₂₄\u2028\x00", "%s ?help", strings.Repeat("long ", 150),
}

var exportedGrams = []string{
	`[[2,-1],[-1,2]]`, `[[7]]`, `[["3/4"]]`, `[[-5]]`, `[["2/3","1/3"],["1/3","2/3"]]`, `[[-2,1],[1,-3]]`,
	`[[2,-1,0,0],[-1,2,-1,-1],[0,-1,2,0],[0,-1,0,2]]`, `[[5,1,2],[1,7,3],[2,3,11]]`,
	`[["1000000000000000000000000000000000001",1],[1,"1/3"]]`,
}

// exportInput returns lattices as JSON Lines: first bare, and then with awkward names and data.
func exportInput(t *testing.T) string {
	var input strings.Builder
	for _, gram := range exportedGrams {
		fmt.Fprintf(&input, "{\"gram\":%s}\n", gram)
	}
	for i, text := range awkwardText {
		quoted, err := json.Marshal(text)
		testkit.Must(t, err)
		fmt.Fprintf(&input, "{\"name\":%s,\"gram\":%s,\"data\":{\"remark\":[%[1]s,1.5]}}\n", quoted, exportedGrams[i%len(exportedGrams)])
	}
	return input.String()
}

// latcat runs the command on some input, with a catalogue of its own, and returns what it prints.
func latcat(t *testing.T, input string, arguments ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), "latcat", arguments...)
	command.Stdin, command.Stderr = strings.NewReader(input), &complaints
	command.Env = append(os.Environ(), "LATCAT_DB="+filepath.Join(t.TempDir(), "empty.latcat"))
	out, err := command.Output()
	if err != nil {
		t.Fatalf("latcat %q: %v\n%s", arguments, err, &complaints)
	}
	return out
}

// An answer is a line that latcat prints in JSON.
type answer struct {
	Gram       lattice.Matrix
	Generators []lattice.Matrix
	Order      string `json:"aut_order"`
}

func answers(t *testing.T, lines []byte) (all []answer) {
	for line := range bytes.Lines(lines) {
		var a answer
		testkit.Must(t, json.Unmarshal(line, &a))
		all = append(all, a)
	}
	if len(all) == 0 {
		t.Fatal("there is nothing to compare")
	}
	return all
}

// load has l run program on each of the count items that a command of latcat writes.
func (l language) load(t *testing.T, program string, count int, input string, command []string) []variables {
	path := filepath.Join(t.TempDir(), "written"+l.ending)
	latcat(t, input, slices.Concat(command, []string{"--to", l.name, "--output", path})...)
	texts := make([]string, count)
	for i := range texts {
		texts[i] = fmt.Sprintf(program+"\n", path, i+1)
	}
	return l.run(t, texts)
}

func TestExportedLatticesLoad(t *testing.T) {
	input := exportInput(t)
	export := []string{"export", "--builtin", "rank:8 det:..4"}
	for _, c := range loaders {
		t.Run(c.language, func(t *testing.T) {
			l := languageNamed(t, c.language)
			compare := func(command []string, want []answer) {
				for i, got := range l.load(t, c.lattice, len(want), input, command) {
					if !got["G"].Equal(want[i].Gram) || got["G"].isFloat || got["H"].String() != fmt.Sprintf("[[%d]]", len(want)) {
						t.Errorf("%s: lattice %d of %d is %v, but loads as %v", command[0], i+1, len(want), want[i].Gram, got)
					}
				}
			}
			compare([]string{"convert", "-"}, answers(t, []byte(input)))
			compare(export, answers(t, latcat(t, "", append(export, "--to", "jsonl")...)))
		})
	}
}

// With --proper some of the groups are trivial.
func TestExportedGroupsLoad(t *testing.T) {
	input := exportInput(t)
	for _, c := range loaders {
		t.Run(c.language, func(t *testing.T) {
			l := languageNamed(t, c.language)
			for _, command := range [][]string{{"aut", "-"}, {"aut", "--proper", "-"}} {
				want := answers(t, latcat(t, input, append(command, "--json")...))
				for i, got := range l.load(t, c.group, len(want), input, command) {
					if got["G"].String() != stacked(want[i].Generators) || got["H"].String() != fmt.Sprintf("[[%d,%s]]", len(want), want[i].Order) {
						t.Errorf("%q: group %d of %d has order %s and generators %v, but loads as %v", command, i+1, len(want), want[i].Order, want[i].Generators, got)
					}
				}
			}
		})
	}
}

// stacked writes the rows of some matrices as one matrix.
func stacked(matrices []lattice.Matrix) string {
	var rows []string
	for _, m := range matrices {
		text := m.String()
		rows = append(rows, text[1:len(text)-1])
	}
	return "[" + strings.Join(rows, ",") + "]"
}
