package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

// A shell runs command lines in a folder that has the shipped examples.
type shell struct{ folder string }

func newShell(t *testing.T) shell {
	t.Helper()
	s := shell{t.TempDir()}
	testkit.Must(t, os.CopyFS(filepath.Join(s.folder, "data", "examples"), os.DirFS("../data/examples")))
	return s
}

// run takes words and single quotes, and returns both streams and the exit status.
func (s shell) run(t *testing.T, line string) (output string, status int) {
	t.Helper()
	words := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(line, -1)
	for i := range words {
		words[i] = strings.Trim(words[i], "'")
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Env = s.folder, append(os.Environ(), "LATCAT_DB=", "XDG_DATA_HOME="+s.folder)
	text, err := cmd.CombinedOutput()
	if exit := (*exec.ExitError)(nil); !errors.As(err, &exit) {
		testkit.Must(t, err)
	}
	return string(text), cmd.ProcessState.ExitCode()
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	return strings.ReplaceAll(string(text), "\r", "")
}

// Each page is one session: its console blocks must print just what they show.
func TestManualExamples(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	testkit.Must(t, err)
	count := 0
	for _, page := range append(pages, "../README.md") {
		s := newShell(t)
		for _, block := range regexp.MustCompile("(?s)```console\n(.*?\n)```").FindAllStringSubmatch(read(t, page), -1) {
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(block[1], -1)[1:] {
				line, want, _ := strings.Cut(step, "\n")
				if got, _ := s.run(t, line); got != want {
					t.Errorf("%s: %s printed\n%s", page, line, got)
				}
				count++
			}
		}
	}
	if count == 0 {
		t.Error("no example was found")
	}
}

func TestReadmeProgramIsTheRunnableExample(t *testing.T) {
	program := regexp.MustCompile("(?s)```go\n(.*?)```").FindStringSubmatch(read(t, "../README.md"))[1]
	if squeeze := strings.NewReplacer("\t", "").Replace; !strings.Contains(squeeze(read(t, "../catalog/example_test.go")), squeeze(program)) {
		t.Error("the README's Go code is not that of catalog/example_test.go")
	}
}

func TestHelpExamples(t *testing.T) {
	help, _ := newShell(t).run(t, "latcat --help")
	_, list, _ := strings.Cut(help, "COMMANDS:")
	commands := regexp.MustCompile(`(?m)^ +([a-z]+)  `).FindAllStringSubmatch(list, -1)
	if len(commands) < 20 {
		t.Fatalf("the help lists only %v", commands)
	}
	for _, command := range commands {
		t.Run(command[1], func(t *testing.T) {
			t.Parallel()
			s := newShell(t)
			for _, name := range []string{"table.gp", "generated.txt"} {
				testkit.Must(t, os.WriteFile(filepath.Join(s.folder, name), []byte("[2,1;1,2]\n[1,0,0;0,2,0;0,0,5]\n"), 0o666))
			}
			s.run(t, "latcat import --db my.latcat table.gp")
			help, _ := s.run(t, "latcat "+command[1]+" --help")
			_, examples, _ := strings.Cut(help, "Example:")
			lines := regexp.MustCompile(`(?m)^ +(latcat .*)`).FindAllStringSubmatch(examples, -1)
			if len(lines) == 0 || !strings.Contains(read(t, "../docs/commands.md"), "`"+command[1]) {
				t.Error("there is no example, or no entry in docs/commands.md")
			}
			for _, line := range slices.DeleteFunc(lines, func(line []string) bool { return strings.HasPrefix(line[1], "latcat serve") }) {
				if output, status := s.run(t, line[1]); status != 0 {
					t.Errorf("%s exits %d:\n%s", line[1], status, output)
				}
			}
		})
	}
}

func TestRecipeSteps(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	s := newShell(t)
	testkit.Must(t, os.CopyFS(filepath.Join(s.folder, "recipes"), os.DirFS("../recipes")))
	for _, step := range []struct {
		words  string
		status int
	}{
		{"plan 2 data/examples/generated.gp E8", 0}, {"plan 3 E8", 2}, {"split 1", 0}, {"import 1", 2}, {"split 2", 0},
		{"import 2", 0}, {"merge", 2}, {"import 1", 0}, {"merge", 0},
	} {
		if output, status := s.run(t, "sh recipes/step.sh work "+step.words); status != step.status {
			t.Fatalf("%s exits %d:\n%s", step.words, status, output)
		}
	}
	s.run(t, "latcat import --db single data/examples/generated.gp E8")
	single, _ := s.run(t, "latcat search --count --db single")
	if sharded, _ := s.run(t, "latcat search --count --db work/all.latcat"); sharded != single || single == "0\n" {
		t.Errorf("%s classes from shards, and %s from one run", sharded, single)
	}
}
