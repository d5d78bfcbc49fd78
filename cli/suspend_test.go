//go:build unix

package cli_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

func TestAStoppedImportKeepsNobodyOut(t *testing.T) {
	db := filepath.Join(t.TempDir(), "db")
	importer := exec.CommandContext(t.Context(), "latcat", "import", "--json", "--db", db, "-")
	importer.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	in, inErr := importer.StdinPipe()
	out, outErr := importer.StdoutPipe()
	testkit.Must(t, errors.Join(inErr, outErr, importer.Start()))
	go func() {
		for i, err := 2, error(nil); err == nil; i++ {
			_, err = fmt.Fprintf(in, "[[2,1],[1,%d]]\n", i)
		}
	}()
	acknowledged := make(chan struct{})
	go func() {
		defer close(acknowledged)
		for lines := bufio.NewScanner(out); lines.Scan(); {
			select {
			case acknowledged <- struct{}{}:
			default:
			}
		}
		_, _ = io.Copy(io.Discard, out)
	}()
	for i, stop := range []syscall.Signal{syscall.SIGTSTP, syscall.SIGTTIN, syscall.SIGTTOU, syscall.SIGTSTP} {
		for range 3000 { // which outlasts what was in the pipe
			<-acknowledged
		}
		testkit.Must(t, importer.Process.Signal(stop))
		var status syscall.WaitStatus
		if _, err := syscall.Wait4(importer.Process.Pid, &status, syscall.WUNTRACED, nil); err != nil || status.Exited() {
			t.Fatalf("got %v, %v", status, err)
		}
		if text, err := exec.CommandContext(t.Context(), "latcat", "import", "--wait", "0", "--db", db, fmt.Sprintf("[[%d]]", i+1)).CombinedOutput(); err != nil {
			t.Errorf("%v: %s", stop, text)
		}
		testkit.Must(t, importer.Process.Signal(syscall.SIGCONT))
	}
	testkit.Must(t, in.Close())
	for range acknowledged { //nolint:revive // it waits for the end
	}
	testkit.Must(t, importer.Wait())
}
