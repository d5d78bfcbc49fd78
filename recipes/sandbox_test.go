// Package recipes_test runs the shell recipes with stand-ins for their engines.
package recipes_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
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

var standIns = map[string]string{
	// elsewhere COMMAND... runs the command as another host would: in another folder, and
	// with an environment of its own, to which $PROFILE adds. Only the spy's hooks go along.
	"elsewhere": `
cd / && exec env -i PATH="$SYSTEM_PATH" HOME="$HOME/elsewhere" GORACE="$GORACE" $PROFILE \
	AFTER_split="$AFTER_split" AFTER_import="$AFTER_import" AFTER_merge="$AFTER_merge" "$@"`,

	"parallel": `
shift # --quote
status=0
while read -r number; do elsewhere "$@" "$number" </dev/null || status=1; done
exit $status`,

	"scontrol": `
[[ $* == "show config" && -z $NO_SCONTROL ]] || exit 1
echo "MaxArraySize            = ${MAX_ARRAY_SIZE:-1001}"
echo "SchedulerParameters     = bf_continue${MAX_ARRAY_TASKS:+,max_array_tasks=$MAX_ARRAY_TASKS}"`,

	// sbatch only queues a job, as a script that run-queue runs. As in Slurm, that
	// holds a copy of the job's script, and an array must keep to the limits.
	"sbatch": `
last=0 after=
while [[ $1 == --* ]]; do
	case $1 in
	--array) last=${2#1-}; shift ;;
	--dependency) after=${2#afterok}; shift ;;
	--job-name | --output) shift ;;
	esac
	shift
done
if ((last > 0 && (last >= ${MAX_ARRAY_SIZE:-1001} || last > ${MAX_ARRAY_TASKS:-last}))); then
	echo "sbatch: error: Invalid job array specification" >&2
	exit 1
fi
mkdir -p queue spool
job=$(($(ls spool | wc -l) + 1))
cp "$1" "spool/$job"
shift
{
	for other in ${after//:/ }; do echo "[[ -e queue/$other.ok ]] || exit 1"; done
	command="sh $(printf '%q ' "$PWD/spool/$job" "$@")"
	((last > 0)) || echo "elsewhere $command || failed=1"
	for ((task = 1; task <= last; task++)); do echo "elsewhere SLURM_ARRAY_TASK_ID=$task $command || failed=1"; done
	echo '[[ -z $failed ]]'
} >"queue/$job.job"
echo "$job;cluster"`,

	// run-queue JOB runs the queue, and has the status of that job. It always takes
	// the latest job that is ready, so that a missing dependency shows.
	"run-queue": `
for ((job = $1; job > 0; job--)); do
	[[ -e queue/$job.job ]] || continue
	for other in $(sed -n 's|^\[\[ -e queue/\([0-9]*\).ok.*|\1|p' "queue/$job.job"); do
		[[ ! -e queue/$other.job ]] || continue 2
	done
	bash "queue/$job.job" && touch "queue/$job.ok"
	rm "queue/$job.job"
	job=$(($1 + 1))
done
[[ -e queue/$1.ok ]]`,

	// spy is a latcat that logs the commands that do work, and then runs $AFTER_split
	// or the like, whose status it takes.
	"spy": `
"${0%/*}/latcat" "$@" || exit
case $1 in split | import | merge)
	echo "$1" >>calls
	hook=AFTER_$1
	eval "${!hook}"
esac`,
}

// A sandbox is a folder with the stand-ins and two inputs: a.gp has the determinants
// 3 and 5, and b.gp has 5 and 7.
type sandbox struct {
	t      *testing.T
	folder string
	env    []string
}

func newSandbox(t *testing.T) sandbox {
	t.Helper()
	return newSandboxWith(t, standIns)
}

// newSandboxWith puts the given bash scripts on the PATH, each under its name.
func newSandboxWith(t *testing.T, scripts map[string]string) sandbox {
	t.Helper()
	bash, err := exec.LookPath("bash")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("the recipes need a Unix shell, and the stand-ins bash")
	}
	t.Parallel()
	recipes, err := os.Getwd()
	testkit.Must(t, err)
	// The cache of "go test" notices a change only in files that this process opened.
	for _, script := range []string{"step.sh", "parallel.sh", "slurm.sh"} {
		_, err := os.ReadFile(script)
		testkit.Must(t, err)
	}
	folder, tools := t.TempDir(), t.TempDir()
	latcat, err := exec.LookPath("latcat")
	testkit.Must(t, err)
	testkit.Must(t, os.Symlink(latcat, filepath.Join(tools, "latcat")))
	// TestMain put the folder of latcat first, and another host does not have that.
	_, systemPath, _ := strings.Cut(os.Getenv("PATH"), ":")
	for name, script := range scripts {
		// A shell writes the file. Linux will not run one that this process may still
		// have open in a child that another test has just forked.
		write := exec.Command(bash, "-c", `cat >"$0" && chmod +x "$0"`, filepath.Join(tools, name))
		write.Stdin = strings.NewReader("#!" + bash + script + "\n")
		testkit.Must(t, write.Run())
	}
	s := sandbox{t, folder, []string{
		"PATH=" + tools + ":" + os.Getenv("PATH"), "HOME=" + folder, "LATCAT_DB=" + filepath.Join(folder, "own.latcat"),
		"LATCAT=spy", "recipes=" + recipes, "GORACE=atexit_sleep_ms=0", "SYSTEM_PATH=" + systemPath,
	}}
	s.must(`printf '[1,0;0,3]\n[1,0;0,5]\n' >a.gp; printf '[5,0;0,1]\n[1,0;0,7]\n' >b.gp`)
	return s
}

// run gives a line to bash. In it, "parallel.sh" and "slurm.sh" run a recipe to its end,
// and "step.sh" runs one step.
func (s sandbox) run(line string) (output string, ok bool) {
	s.t.Helper()
	cmd := exec.Command("bash", "-c", `
parallel.sh() { "$recipes/parallel.sh" "$@"; }
step.sh() { "$recipes/step.sh" "$@"; }
slurm.sh() { job=$("$recipes/slurm.sh" "$@") && run-queue "$job"; }
`+line)
	cmd.Dir, cmd.Env = s.folder, s.env
	text, err := cmd.CombinedOutput()
	if exit := (*exec.ExitError)(nil); !errors.As(err, &exit) {
		testkit.Must(s.t, err)
	}
	return string(text), err == nil
}

func (s sandbox) must(line string) string {
	s.t.Helper()
	output, ok := s.run(line)
	if !ok {
		s.t.Fatalf("%s failed:\n%s", line, output)
	}
	return output
}

func (s sandbox) mustFail(line, reason string) {
	s.t.Helper()
	if output, ok := s.run(line); ok || !strings.Contains(output, reason) {
		s.t.Fatalf("%s should fail with %q; it succeeded: %t, and printed:\n%s", line, reason, ok, output)
	}
}

// expect compares the words that a line prints.
func (s sandbox) expect(line, want string) {
	s.t.Helper()
	if got := strings.Join(strings.Fields(s.must(line)), " "); got != want {
		s.t.Fatalf("%s printed %q, want %q", line, got, want)
	}
}

// expectResult compares the determinants in w/all.latcat, which must give no warning.
func (s sandbox) expectResult(want string) {
	s.t.Helper()
	s.expect(`latcat search --json --db w/all.latcat 2>warnings | sed 's/.*"det":"\([0-9]*\)".*/\1/' | sort -n; grep finished warnings; true`, want)
}
