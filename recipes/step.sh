#!/bin/sh
# One step of a sharded deduplication in the folder WORK. A step that has ended
# well is skipped, so any step can be run again. See docs/scaling.md.
#
#   step.sh WORK plan SHARDS INPUT...   record the job
#   step.sh WORK split I                split input number I
#   step.sh WORK import K               import shard K of every input
#   step.sh WORK merge                  join the shards in WORK/all.latcat
#
# LATCAT names the binary. READ_FLAGS go to split, and BUDGET to split and import.
# shellcheck disable=SC2086 # the flags are lists of words
set -eu
latcat=${LATCAT:-latcat} work=$1 step=$2
shift 2

if [ "$step" = plan ]; then
	mkdir -p "$work/done" "$work/log"
	printf '%s\n' "$@" >"$work/plan.new"
	if [ -e "$work/plan" ] && ! cmp -s "$work/plan" "$work/plan.new"; then
		echo "$work holds a job with other inputs or shards; use a new folder" >&2
		exit 2
	fi
	mv "$work/plan.new" "$work/plan"
	exit
fi

number=${1:-${SLURM_ARRAY_TASK_ID:-1}}
marker=$work/done/$step-$number
[ ! -e "$marker" ] || exit 0
shards=$(sed -n 1p "$work/plan")
inputs=$(($(wc -l <"$work/plan") - 1))

# Files are named one by one: a pattern would pass over a missing one.
set --
case $step in
split)
	input=$(sed -n "$((number + 1))p" "$work/plan")
	# Status 3 leaves an undecided lattice for the import to try again.
	"$latcat" split ${READ_FLAGS:-} ${BUDGET:-} --shards "$shards" --output "$work/split-$number" "$input" || [ $? = 3 ]
	;;
import)
	for i in $(seq "$inputs"); do set -- "$@" "$work/split-$i/shard-$number.jsonl"; done
	"$latcat" import ${BUDGET:-} --db "$work/shard-$number.latcat" "$@" >/dev/null
	;;
merge)
	for k in $(seq "$shards"); do set -- "$@" "$work/shard-$k.latcat"; done
	"$latcat" merge --db "$work/all.latcat" "$@"
	;;
*)
	echo "unknown step $step; use plan, split, import or merge" >&2
	exit 2
	;;
esac
touch "$marker"
