#!/bin/sh
# Deduplicates with GNU parallel into WORK/all.latcat. After a failure, run it again.
#
#   parallel.sh WORK SHARDS INPUT...
#
# Options for parallel, such as --jobs, go in PARALLEL. With --sshlogin, the hosts
# must see the inputs, WORK, latcat, the current folder and this one at the same paths.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 WORK SHARDS INPUT..." >&2; exit 2; }
step=$(CDPATH='' cd "$(dirname "$0")" && pwd)/step.sh work=$1 shards=$2
shift 2
case $work in '' | /*) ;; *) work=$PWD/$work ;; esac
export BUDGET="--jobs 1 ${BUDGET:-}"

"$step" "$work" plan "$shards" "$@"
seq $# | parallel --quote "$step" --as-planned "$work" split
seq "$shards" | parallel --quote "$step" --as-planned "$work" import
"$step" --as-planned "$work" merge
