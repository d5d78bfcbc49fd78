package cli_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/latcat/latcat/cli"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"latcat": func() { os.Exit(cli.Main()) }})
}

// status is "exec", for a command that must end with the given exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exited, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exited.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// hard writes a lattice that no budget here is enough for.
func hard(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), form.Integer(construct.BarnesWall(64)).Append(nil, &form.Lists), 0o666))
}

func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "hard": hard},
		UpdateScripts: os.Getenv("UPDATE_TRANSCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("LATCAT_DB", env.WorkDir+"/default.latcat")
			return nil
		},
	})
}
