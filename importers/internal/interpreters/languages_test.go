//go:build systems

package interpreters

import (
	"cmp"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

// A language is an interpreter, with the table testdata/NAME.txtar.
type language struct {
	name, ending string
	// command runs the file of testdata that is named by driver, whose path is appended.
	command []string
	driver  string
	// programs is how many are read by default. Julia is ten times slower than the others.
	programs   int
	isOptional bool
}

var languages = []language{
	{name: "gp", ending: ".gp", command: []string{"gp", "-q", "-f"}, driver: "driver.gp", programs: 10000},
	{name: "gap", ending: ".g", command: []string{"gap", "-q", "-A", "-T", "-r"}, driver: "driver.g", programs: 10000},
	{name: "python", ending: ".py", command: []string{cmp.Or(os.Getenv("PYTHON"), "python3")}, driver: "driver.py", programs: 10000},
	{name: "octave", ending: ".m", command: []string{"octave-cli", "-q", "-f", "-H"}, driver: "driver.m", programs: 10000},
	{name: "sage", ending: ".sage", command: []string{"sage"}, driver: "driver.py", programs: 10000, isOptional: true},
	{name: "julia", ending: ".jl", command: []string{"julia", "--startup-file=no", "--compile=min", "-O0"}, driver: "driver.jl", programs: 3000, isOptional: true},
}

// languageNamed returns a language, or skips the test if it is not wanted, or is optional
// and not installed.
func languageNamed(t *testing.T, name string) language {
	t.Helper()
	find := func(name string) language {
		i := slices.IndexFunc(languages, func(l language) bool { return l.name == name })
		if i < 0 {
			t.Fatalf("there is no language %q", name)
		}
		return languages[i]
	}
	wanted := strings.Fields(os.Getenv("LANGUAGES"))
	for _, other := range wanted {
		find(other)
	}
	if len(wanted) > 0 && !slices.Contains(wanted, name) {
		t.Skip("not among LANGUAGES")
	}
	l := find(name)
	if _, err := exec.LookPath(l.command[0]); err != nil && l.isOptional && len(wanted) == 0 {
		t.Skipf("%s is not installed", name)
	}
	return l
}

// setting returns the positive number in a variable of the environment, or else standard.
func setting(t *testing.T, variable string, standard int) int {
	t.Helper()
	n, err := strconv.Atoi(cmp.Or(os.Getenv(variable), strconv.Itoa(standard)))
	testkit.Must(t, err)
	if n < 1 {
		t.Fatalf("%s must be positive", variable)
	}
	return n
}
