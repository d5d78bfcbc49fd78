package importers_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
)

// A conversation gives one line for each read, as a program does that waits for its answers.
type conversation struct{ lines []string }

func (c *conversation) Read(p []byte) (int, error) {
	if len(c.lines) == 0 {
		return 0, io.EOF
	}
	n := copy(p, c.lines[0])
	if c.lines[0] = c.lines[0][n:]; c.lines[0] == "" {
		c.lines = c.lines[1:]
	}
	return n, nil
}

// In a file the reader sees that M only serves to build G. On a pipe it has given M out by
// then, and must say that this answer was wrong.
func TestAnIngredientThatWasAlreadyAnsweredIsAnError(t *testing.T) {
	script := []string{"M = [2, -1; -1, 2];\n", "G = M~ * M;\n"}
	checkSamples(t, importers.Options{}, give(strings.Join(script, ""), "[[5,-4],[-4,5]]"))

	var got []string
	for record := range importers.Read(&conversation{script}, "f", importers.Options{}) {
		if l, err := record.Lattice(t.Context()); err != nil {
			got = append(got, err.Error())
		} else {
			got = append(got, l.String())
		}
	}
	want := []string{
		a2,
		"f:2: record 2: M has been answered as a lattice, but is only used to build this one; read the script from a file",
		"[[5,-4],[-4,5]]",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
