package cli_test

import (
	"bufio"
	"errors"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

// A program that waits for each answer before it sends more must never hang.
func TestEachLineIsAnsweredAtOnce(t *testing.T) {
	db := t.TempDir()
	for _, verb := range []string{"import", "lookup"} {
		for _, lines := range [][]string{
			{"[4, 1; 1, 6]", "Mat(7)"},
			{`{"gram":[[4,1],[1,6]]}`, `{"name":"x","gram":[[7]]}`},
			{"[[4, 1], [1, 6]]\r", "matrix(ZZ, [[7]])\r"},
			{"4 1\n1 6", "4 5\n5 12"},
			{"[4 1]\n[1 6]", "[7]"},
		} {
			child := exec.CommandContext(t.Context(), "latcat", verb, "--json", "--db", db, "-")
			in, inErr := child.StdinPipe()
			out, outErr := child.StdoutPipe()
			testkit.Must(t, errors.Join(inErr, outErr, child.Start()))
			answers := bufio.NewReader(out)
			for _, line := range lines {
				_, err := io.WriteString(in, line+"\n")
				testkit.Must(t, err)
				if answer, err := answers.ReadString('\n'); !strings.Contains(answer, `"label":"r`) {
					t.Errorf("%s of %q: got %q, %v", verb, line, answer, err)
				}
			}
			testkit.Must(t, errors.Join(in.Close(), child.Wait()))
		}
	}
}
