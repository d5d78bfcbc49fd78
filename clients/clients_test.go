//go:build systems

package clients_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/latcat/latcat/cli"
	"github.com/latcat/latcat/internal/testkit"
)

// TestMain puts this program on the PATH as latcat.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"latcat": func() { os.Exit(cli.Main()) }})
}

// runBesideClients runs a shell line in a new folder that has the clients, as the command
// prints them, and the files of testdata. Its last words must be "all passed".
func runBesideClients(t *testing.T, line string) {
	t.Parallel()
	folder := t.TempDir()
	testkit.Must(t, os.CopyFS(folder, os.DirFS("testdata")))
	shell := exec.CommandContext(t.Context(), "sh", "-ec", "latcat client gp >latcat.gp; latcat client python >latcat.py; "+line)
	shell.Dir, shell.Env = folder, append(os.Environ(), "LATCAT_DB="+filepath.Join(folder, "default.latcat"))
	if out, err := shell.CombinedOutput(); err != nil || !strings.HasSuffix(string(out), "all passed\n") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestGP(t *testing.T) { runBesideClients(t, "gp -q -f -D recover=0 check.gp </dev/null") }

func TestPython(t *testing.T) { runBesideClients(t, `"${PYTHON:-python3}" check.py lists numpy`) }

func TestSage(t *testing.T) {
	if _, err := exec.LookPath("sage"); err != nil {
		t.Skip("Sage is not installed")
	}
	runBesideClients(t, "sage check.py sage")
}
