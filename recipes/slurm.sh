#!/bin/sh
# Submits a deduplication into WORK/all.latcat as Slurm job arrays and a last job,
# whose number it prints. After a failure, run it again.
#
#   slurm.sh WORK SHARDS INPUT...
#
# The nodes must see the inputs, WORK, latcat and the current folder at the same paths.
# Options for sbatch go in its own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 WORK SHARDS INPUT..." >&2; exit 2; }
step=$(CDPATH='' cd "$(dirname "$0")" && pwd)/step.sh work=$1 shards=$2
shift 2
case $work in '' | /*) ;; *) work=$PWD/$work ;; esac
export BUDGET="--jobs 1 ${BUDGET:-}"

# largest_array prints the largest N for which Slurm takes --array 1-N. An index must
# be below MaxArraySize, and max_array_tasks may limit the count further.
largest_array() {
	config=$(scontrol show config) || config=
	size=$(printf '%s\n' "$config" | sed -n 's/^MaxArraySize *= *\([0-9][0-9]*\).*/\1/p')
	tasks=$(printf '%s\n' "$config" | sed -n 's/^SchedulerParameters.*max_array_tasks=\([0-9][0-9]*\).*/\1/p')
	if [ -z "$size" ]; then
		size=1001
		echo "scontrol did not give MaxArraySize; taking Slurm's default, $size" >&2
	fi
	tasks=${tasks:-$size}
	echo $((tasks < size ? tasks : size - 1))
}

# submit STEP AFTER NUMBER [OPTION...] prints a job number. The job waits for those
# in AFTER, which is empty or like :12:13, and is cancelled if one of them fails.
submit() {
	name=$1 after=$2 number=$3
	shift 3
	[ -z "$after" ] || set -- "$@" --dependency "afterok$after"
	# The settings are in WORK. The environment is for a LATCAT that is a wrapper and needs it.
	job=$(sbatch --parsable --export=ALL --kill-on-invalid-dep=yes --job-name "latcat-$name" \
		--output "$logs/$name-%j.out" "$@" "$step" --as-planned "$work" "$name" "$number") || return
	echo "${job%%;*}"
}

# submit_all STEP AFTER COUNT submits the step for each number up to COUNT, in as few
# arrays as Slurm allows, and prints their job numbers in the form of AFTER.
submit_all() {
	submitted=0
	while [ "$submitted" -lt "$3" ]; do
		if [ "$largest" -ge 1 ]; then
			count=$(($3 - submitted < largest ? $3 - submitted : largest))
			job=$(submit "$1" "$2" "+$submitted" --array "1-$count") || return
		else
			count=1
			job=$(submit "$1" "$2" $((submitted + 1))) || return
		fi
		printf ':%s' "$job"
		submitted=$((submitted + count))
	done
}

"$step" "$work" plan "$shards" "$@"
largest=$(largest_array)
# To sbatch the name of a log is a pattern, in which %% stands for %.
logs=$(printf '%s\n' "$work/log" | sed 's/%/%%/g')
splits=$(submit_all split '' $#)
imports=$(submit_all import "$splits" "$shards")
submit merge "$imports" 1
