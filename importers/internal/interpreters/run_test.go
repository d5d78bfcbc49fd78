//go:build systems

package interpreters

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

// variables are the matrices that a program leaves behind, by name.
type variables map[string]value

// run runs some texts in one process, each with fresh variables. It returns what each leaves
// behind, or nil for one that raised an error.
//
// A driver finds the texts in the files 0 to $COUNT-1, with the ending $ENDING, and the names
// of the variables in $NAMES. After text i has run, it prints the line "@ i", and then the line
// "@ i NAME COLUMNS ENTRIES..." for each matrix. Its last line is "@ end".
func (l language) run(t *testing.T, texts []string) []variables {
	t.Helper()
	folder, err := os.MkdirTemp("", "programs")
	testkit.Must(t, err)
	defer os.RemoveAll(folder)
	for i, text := range texts {
		testkit.Must(t, os.WriteFile(filepath.Join(folder, strconv.Itoa(i)+l.ending), []byte(text), 0o600))
	}
	driver, err := filepath.Abs(filepath.Join("testdata", l.driver))
	testkit.Must(t, err)
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), l.command[0], slices.Concat(l.command[1:], []string{driver})...)
	command.Dir, command.Stderr = folder, &complaints
	command.Env = append(os.Environ(), "COUNT="+strconv.Itoa(len(texts)), "ENDING="+l.ending,
		"NAMES="+strings.Join(slices.Concat(matrixNames, numberNames), " "), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	out, err := command.Output()
	if err != nil || !bytes.Contains(out, []byte("\n@ end\n")) {
		t.Fatalf("%s did not finish: %v\n%s\n%s", l.name, err, tail(out), tail(complaints.Bytes()))
	}
	return parseReport(t, string(out), len(texts))
}

func tail(text []byte) []byte { return text[max(0, len(text)-2000):] }

// parseReport reads what a driver has printed about count texts.
func parseReport(t *testing.T, out string, count int) []variables {
	left := make([]variables, count)
	for line := range strings.Lines(out) {
		words := strings.Fields(line)
		if len(words) < 2 || words[0] != "@" || words[1] == "end" {
			continue
		}
		i, err := strconv.Atoi(words[1])
		testkit.Must(t, err)
		if len(words) == 2 {
			left[i] = variables{}
			continue
		}
		columns, err := strconv.Atoi(words[3])
		testkit.Must(t, err)
		if v, ok := parseValue(columns, words[4:]); ok {
			left[i][words[2]] = v
		}
	}
	return left
}
