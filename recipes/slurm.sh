#!/bin/sh
# Submits a deduplication into WORK/all.latcat as two Slurm job arrays and a last
# job, whose number it prints. After a failure, run it again.
#
#   slurm.sh WORK SHARDS INPUT...
#
# The nodes must see the inputs, WORK and this folder. Options for sbatch go in its
# own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 WORK SHARDS INPUT..." >&2; exit 2; }
step=$(cd "$(dirname "$0")" && pwd)/step.sh work=$1 shards=$2
shift 2
export BUDGET="--jobs 1 ${BUDGET:-}"

# submit STEP OPTION... prints a job number. A job whose forerunner fails is cancelled.
submit() {
	name=$1
	shift
	job=$(sbatch --parsable --kill-on-invalid-dep=yes --job-name "latcat-$name" \
		--output "$work/log/$name-%j.out" "$@" "$step" "$work" "$name") || return
	echo "${job%%;*}"
}

"$step" "$work" plan "$shards" "$@"
split=$(submit split --array "1-$#")
import=$(submit import --array "1-$shards" --dependency "afterok:$split")
submit merge --dependency "afterok:$import"
