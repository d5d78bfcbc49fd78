//go:build systems && linux

package recipes_test

import (
	"os"
	"testing"
)

var clusterTools = map[string]string{
	"spy":       standIns["spy"],
	"elsewhere": standIns["elsewhere"],

	// isolated COMMAND... runs the command with a network, a /run and processes of its own.
	// When it ends, or its time is up, the kernel ends and removes all that it started.
	"isolated": `
exec timeout --signal KILL 120 unshare --net --mount --uts --pid --fork --kill-child --mount-proc "$@"`,

	// local-ssh HOST -- WORD... stands in for ssh, and gives the words to a shell on this machine.
	"local-ssh": `
shift
[[ $1 != -- ]] || shift
exec elsewhere SHELL=/bin/sh sh -c "$*"`,

	// with-slurm COMMAND... starts a Slurm of one node, runs a command that prints a job number,
	// waits until the queue is empty, and has the status of that job. Run it isolated.
	"with-slurm": `
set -eu
mount -t tmpfs -o mode=755 tmpfs /run
mkdir /run/munge /run/slurm
trap '[[ $? == 0 ]] || tail -n 20 /run/slurm/*.log w/log/*' EXIT
echo localhost >/proc/sys/kernel/hostname
# Slurm resolves no name, not even localhost, until a device besides the loopback has an address.
ip link set lo up
ip link add near type veth peer name far
ip address add 192.0.2.1/32 dev near
ip link set near up
ip link set far up

mungekey --create --keyfile /run/munge/key
munged --key-file /run/munge/key --seed-file /run/munge/seed --log-file /run/slurm/munged.log

# The prolog takes the settings out of each job's environment, as a site may.
cat >/run/slurm/prolog <<'END'
#!/bin/sh
printf 'unset %s\n' READ_FLAGS BUDGET LATCAT LATCAT_DB
END
chmod +x /run/slurm/prolog
export SLURM_CONF=/run/slurm/slurm.conf
cat >$SLURM_CONF <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
StateSaveLocation=/run/slurm/state
SlurmdSpoolDir=/run/slurm/spool
SlurmctldLogFile=/run/slurm/slurmctld.log
SlurmdLogFile=/run/slurm/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/pgid
TaskProlog=/run/slurm/prolog
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=${MAX_ARRAY_SIZE:-1001}
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES
END
slurmctld
slurmd
for ((try = 0; try < 100; try++)); do
	[[ $(sinfo --noheader --format %T) != idle ]] || break
	sleep 0.2
done
[[ $(sinfo --noheader --format %T) == idle ]]

job=$("$@")
while [[ $(squeue --noheader) ]]; do sleep 0.2; done
squeue --noheader --states all --array --format '%j %T' | sort >jobs
[[ $(squeue --noheader --states all --jobs "$job" --format %T) == COMPLETED ]]`,
}

const (
	realParallel = `isolated "$recipes/parallel.sh"`
	realSlurm    = `isolated with-slurm "$recipes/slurm.sh"`
	overSSH      = `PARALLEL='--ssh local-ssh --sshlogin 2/node.invalid' `
)

// newCluster returns a sandbox with the real engines. The name of its folder has
// characters that mean something to a shell or to sbatch.
func newCluster(t *testing.T) sandbox {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Fatal(`these tests make namespaces, and so need root; use "make test-cluster AS_ROOT=sudo"`)
	}
	s := newSandboxWith(t, clusterTools)
	s.must(`mkdir "it's 5%j \$x" && mv *.gp it*`)
	s.folder += "/it's 5%j $x"
	return s
}

func TestClusterFailsAndResumes(t *testing.T) {
	for name, recipe := range map[string]string{
		"parallel": realParallel, "parallel over ssh": overSSH + realParallel, "slurm": realSlurm,
	} {
		t.Run(name, func(t *testing.T) {
			s := newCluster(t)
			line := "READ_FLAGS='--as basis --ambient form' " + recipe + " w 2 a.gp b.gp"
			s.must("echo '[1,0;0,2]' >form; cp b.gp good; echo '[1,2;3' >b.gp")
			s.mustFail(line, "the split of b.gp failed")
			s.expect("cat calls; ls w | grep latcat; true", "split")
			s.must("mv good b.gp; : >calls; " + line)
			s.expect("cat calls", "split import import merge")
			// The bases give diag(1,18), diag(1,50), diag(25,2) and diag(1,98).
			s.expectResult("18 50 50 98")
		})
	}
}

func TestClusterRunsEachSplitAndImportOverSSH(t *testing.T) {
	s := newCluster(t)
	s.must(`AFTER_split='echo "$PARALLEL_SSHHOST" >>hosts'; export AFTER_split AFTER_import=$AFTER_split
LATCAT=$(command -v spy) READ_FLAGS='--as basis' ` + overSSH + realParallel + ` "$PWD/w" 2 "$PWD/a.gp"`)
	s.expectResult("9 25")
	s.expect("cat hosts", "node.invalid node.invalid node.invalid")
}

func TestClusterKeepsToTheSizeOfSlurmArrays(t *testing.T) {
	for _, size := range []string{"3", "0"} {
		t.Run(size, func(t *testing.T) {
			s := newCluster(t)
			s.must("MAX_ARRAY_SIZE=" + size + " READ_FLAGS='--scale 2' " + realSlurm + " w 3 a.gp b.gp '[1,0;0,11]'")
			s.expect("uniq -c jobs", "3 latcat-import COMPLETED 1 latcat-merge COMPLETED 3 latcat-split COMPLETED")
			s.expect("ls w/log | wc -l", "7")
			s.expectResult("12 20 28 44")
		})
	}
}
