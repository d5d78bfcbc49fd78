#!/bin/sh
# One step of a sharded deduplication in the folder WORK. See docs/scaling.md.
#
#   step.sh WORK plan SHARDS INPUT...   record the job, or check that it can go on
#   step.sh WORK split I                split input number I
#   step.sh WORK import K               import shard K of every input
#   step.sh WORK merge                  join the shards in WORK/all.latcat
#
# In a Slurm array, I or K may be left out for the task's number, or be +N for N more.
# LATCAT names the binary. READ_FLAGS go to split, and BUDGET to split and import.
#
# An engine may run a step in any folder and with any environment. So plan writes
# these variables to WORK/settings, with the current folder, latcat's version and the
# variables by which latcat finds the user's catalogue. The other steps read that
# file, and fail without it. A step run by hand may be given its own LATCAT or BUDGET;
# with --as-planned before WORK, as the recipes run it, it takes neither.
#
# Any step can be run again. Its marker in WORK/done says what it read and what it
# wrote, and the step is skipped only while both are as they were:
#
#   split-I             READ_FLAGS; a checksum of what was read; one of each shard file
#   import-K, merge-1   a checksum of the splits' markers; one of the catalogue, once
#                       that is finished
#
# An import or a merge only adds classes, so a catalogue made from other inputs
# cannot be brought up to date. It may hold someone's notes, so it is not removed
# either: the step fails.
#
# This is one file because sbatch runs a copy of it, in another folder.
# shellcheck disable=SC2086 # the flags are lists of words
set -euf

fail() {
	printf '%s\n' "$*" >&2
	exit 2
}

is_count() { case $1 in '' | 0* | *[!0-9]*) return 1 ;; esac }

has_line_break() { [ "$(printf '%s' "$1" | wc -l)" -ne 0 ]; }

one_line() { printf '%s' "$1" | tr '\n' ' '; }

absolute() { case $1 in /*) printf '%s\n' "$1" ;; *) printf '%s\n' "$PWD/$1" ;; esac }

# line N FILE prints that line, or nothing if the file is missing.
line() { [ ! -e "$2" ] || sed -n "$1p" "$2"; }

# record FILE LINE... replaces a file in one move.
record() {
	file=$1
	shift
	printf '%s\n' "$@" >"$file.$$"
	mv "$file.$$" "$file"
}

input_name() { line $(($1 + 1)) "$work/plan"; }

# contents INPUT prints text that changes when the input does. If the input cannot
# be read, split reports that.
contents() {
	if [ -d "$1" ]; then
		(CDPATH='' cd -- "$1" && find -L . -type f -exec cksum {} + | LC_ALL=C sort)
	elif [ -e "$1" ]; then
		cksum <"$1"
	else
		# A label or a name can come to mean another lattice.
		"$latcat" convert --to jsonl -- "$1" 2>/dev/null
	fi || echo unreadable
}

# input_sum I prints a checksum of all that decides what a split reads.
input_sum() {
	{
		printf '%s\n' "$flags"
		"$latcat" --version || echo unknown
		contents "$(input_name "$1")"
		previous=
		for word in $flags; do
			case $previous in --ambient | -ambient) contents "$word" ;; esac
			case $word in --ambient=* | -ambient=*) contents "${word#*=}" ;; esac
			previous=$word
		done
	} | cksum
}

file_sum() { if [ -f "$1" ]; then cksum <"$1"; else echo missing; fi; }

shard_file_sums() { for k in $(seq "$shards"); do file_sum "$work/split-$1/shard-$k.jsonl"; done; }

catalogue_sum() { file_sum "$1/lattices.db"; }

# split_is_current I succeeds if input I was split as it is now, with the planned flags.
split_is_current() { [ "$(line 2 "$work/done/split-$1")" = "$(input_sum "$1")" ]; }

has_catalogue() {
	for k in $(seq "$shards"); do
		[ ! -e "$work/shard-$k.latcat" ] || return 0
	done
	[ -e "$work/all.latcat" ]
}

refuse_changed_input() {
	fail "the catalogues in $work were not made from $(input_name "$1") as it is now, with these" \
		"READ_FLAGS and this latcat; move $work/*.latcat away, or use a new folder"
}

# find_origin sets origin, the checksum of what the catalogues are to be made from.
find_origin() {
	set --
	for i in $(seq "$inputs"); do
		[ -s "$work/done/split-$i" ] || fail "the split of $(input_name "$i") has not ended well; run it again"
		[ "$(line 1 "$work/done/split-$i")" = "$flags" ] ||
			fail "$(input_name "$i") was split with other READ_FLAGS; run split $i again"
		set -- "$@" "$work/done/split-$i"
	done
	origin=$(cat "$@" | cksum)
}

# inspect CATALOGUE MARKER sets state to absent, begun or finished. It fails if the
# catalogue may hold anything but classes from origin.
inspect() {
	if [ ! -e "$1" ]; then
		state=absent
	elif [ "$(line 1 "$2")" != "$origin" ]; then
		fail "$1 was not made from these splits; move it away, or use a new folder"
	elif [ -z "$(line 2 "$2")" ]; then
		state=begun
	elif [ "$(line 2 "$2")" = "$(catalogue_sum "$1")" ]; then
		state=finished
	else
		fail "$1 has changed since it was made; move it away, and it will be made again"
	fi
}

# build CATALOGUE MARKER COMMAND... runs the command unless the catalogue is finished.
build() {
	catalogue=$1 marker=$2
	shift 2
	inspect "$catalogue" "$marker"
	[ "$state" != finished ] || return 0
	record "$marker" "$origin"
	"$@"
	[ -f "$catalogue/lattices.db" ] || fail "$latcat did not make $catalogue"
	record "$marker" "$origin" "$(catalogue_sum "$catalogue")"
}

# find_latcat NAME sets latcat to the absolute path of that program, and version.
find_latcat() {
	latcat=$(command -v -- "$1") && latcat=$(absolute "$latcat") && version=$("$latcat" --version) ||
		fail "cannot run $1 on $(uname -n); LATCAT must name a latcat that every host has at the same path"
	version=$(one_line "$version")
}

# choose_settings takes the settings from the environment.
choose_settings() {
	flags=$(one_line "${READ_FLAGS:-}") budget=$(one_line "${BUDGET:-}")
	find_latcat "${LATCAT:-latcat}"
	if has_line_break "$PWD$latcat${LATCAT_DB:-}${XDG_DATA_HOME:-}${HOME:-}"; then
		fail "the path of the current folder, of latcat or of your catalogue has a line break in it"
	fi
}

write_settings() {
	record "$work/settings" "folder=$PWD" "LATCAT=$latcat" "version=$version" "READ_FLAGS=$flags" "BUDGET=$budget" \
		"LATCAT_DB=${LATCAT_DB:-}" "XDG_DATA_HOME=${XDG_DATA_HOME:-}" "HOME=${HOME:-}"
}

# next_setting NAME reads the line NAME=VALUE from standard input, and prints VALUE.
next_setting() {
	IFS= read -r setting && [ "${setting%%=*}" = "$1" ] ||
		fail "$work/settings is damaged at $1; run the recipe, or the step plan, again"
	printf '%s\n' "${setting#*=}"
}

# follow_settings takes the settings from WORK, and enters the folder of the plan.
follow_settings() {
	[ -f "$work/settings" ] || fail "$work/settings is missing; run the recipe, or the step plan, again"
	{
		folder=$(next_setting folder)
		planned_latcat=$(next_setting LATCAT)
		planned_version=$(next_setting version)
		flags=$(next_setting READ_FLAGS)
		budget=$(next_setting BUDGET)
		LATCAT_DB=$(next_setting LATCAT_DB)
		XDG_DATA_HOME=$(next_setting XDG_DATA_HOME)
		HOME=$(next_setting HOME)
	} <"$work/settings"
	export LATCAT_DB XDG_DATA_HOME HOME
	[ "$(one_line "${READ_FLAGS-$flags}")" = "$flags" ] ||
		fail "the job was planned with READ_FLAGS=\"$flags\"; run the step plan again to change them"
	budget=${BUDGET:-$budget}
	[ -d "$folder" ] || fail "$(uname -n) does not have $folder, where the job was planned"
	find_latcat "${LATCAT:-$planned_latcat}"
	[ "$version" = "$planned_version" ] ||
		fail "$latcat on $(uname -n) is $version, and the job was planned with $planned_version"
	cd "$folder"
}

# can_be_read_again INPUT fails for a stream, and for a name that means another file
# in each process.
can_be_read_again() {
	case $1 in - | /dev/stdin | /dev/fd/* | /proc/self/*) return 1 ;; esac
	[ ! -e "$1" ] || [ -f "$1" ] || [ -d "$1" ]
}

write_plan() {
	[ $# -ge 2 ] || fail "usage: $0 WORK plan SHARDS INPUT..."
	is_count "$1" || fail "the number of shards must be a whole number from 1, and is \"$1\""
	plan=$1
	shift
	for input; do
		if has_line_break "$input"; then fail "an input has a line break in it; put a matrix in a file"; fi
		[ -n "$input" ] || fail "the name of an input is empty"
		can_be_read_again "$input" || fail "$input cannot be read a second time; save it in a file"
	done
	plan=$(printf '%s\n' "$plan" "$@")
	if [ -e "$work/plan" ] && [ "$(cat "$work/plan")" != "$plan" ]; then
		fail "$work holds a job with other inputs or shards; use a new folder"
	fi
	mkdir -p "$work/done" "$work/log"
	record "$work/plan" "$plan"
}

# check_plan refuses now what a later step would, when nobody may be watching.
check_plan() {
	has_catalogue || return 0
	for i in $(seq "$inputs"); do
		split_is_current "$i" || refuse_changed_input "$i"
	done
	find_origin
	for k in $(seq "$shards"); do inspect "$work/shard-$k.latcat" "$work/done/import-$k"; done
	inspect "$work/all.latcat" "$work/done/merge-1"
}

# find_number LAST [I] sets number, that of the input or the shard to work on.
find_number() {
	number=${2:-+0}
	case $number in +*)
		[ -n "${SLURM_ARRAY_TASK_ID:-}" ] || fail "$step needs a number, or SLURM_ARRAY_TASK_ID"
		number=$((SLURM_ARRAY_TASK_ID + ${number#+}))
		;;
	esac
	if ! is_count "$number" || [ "$number" -gt "$1" ]; then
		fail "$step takes a number from 1 to $1, and was given $number"
	fi
}

run_split() {
	input=$(input_name "$number") marker=$work/done/split-$number
	sum=$(input_sum "$number")
	if [ "$(line 2 "$marker")" != "$sum" ]; then
		if has_catalogue; then refuse_changed_input "$number"; fi
		rm -f "$marker"
	elif [ "$(sed 1,2d "$marker")" = "$(shard_file_sums "$number")" ]; then
		return
	fi
	# Status 3 leaves an undecided lattice for the import to try again.
	"$latcat" split $flags $budget --shards "$shards" --output "$work/split-$number" -- "$input" || [ $? = 3 ] ||
		fail "the split of $input failed"
	[ "$(input_sum "$number")" = "$sum" ] || fail "$input changed while it was being split; run this again"
	record "$marker" "$flags" "$sum" "$(shard_file_sums "$number")"
}

run_import() {
	find_origin
	for i in $(seq "$inputs"); do
		shard_file=$work/split-$i/shard-$number.jsonl
		[ "$(line $((number + 2)) "$work/done/split-$i")" = "$(file_sum "$shard_file")" ] ||
			fail "$shard_file is missing or has changed; run split $i again"
		set -- "$@" "$shard_file"
	done
	build "$work/shard-$number.latcat" "$work/done/import-$number" \
		"$latcat" import $budget --db "$work/shard-$number.latcat" "$@" >/dev/null
}

run_merge() {
	find_origin
	# An input may have changed while the jobs ran or waited.
	for i in $(seq "$inputs"); do
		split_is_current "$i" || refuse_changed_input "$i"
	done
	for k in $(seq "$shards"); do
		inspect "$work/shard-$k.latcat" "$work/done/import-$k"
		[ "$state" = finished ] || fail "the import of shard $k has not ended well; run it again"
		set -- "$@" "$work/shard-$k.latcat"
	done
	build "$work/all.latcat" "$work/done/merge-1" "$latcat" merge --db "$work/all.latcat" "$@"
}

if [ "${1:-}" = --as-planned ]; then
	unset LATCAT READ_FLAGS BUDGET
	shift
fi
[ $# -ge 2 ] || fail "usage: $0 [--as-planned] WORK plan|split|import|merge ..."
[ -n "$1" ] || fail "the name of the folder WORK is empty"
work=$(absolute "$1") step=$2
shift 2

if [ "$step" = plan ]; then
	choose_settings
	write_plan "$@"
else
	[ -e "$work/plan" ] || fail "$work holds no job on $(uname -n); run the step plan first, in a folder that all hosts share"
	follow_settings
fi
shards=$(line 1 "$work/plan")
inputs=$(($(wc -l <"$work/plan") - 1))

case $step in
plan)
	# A plan that is refused must not change the settings of jobs that still wait.
	check_plan
	write_settings
	;;
split)
	find_number "$inputs" "$@"
	run_split
	;;
import)
	find_number "$shards" "$@"
	run_import
	;;
merge) run_merge ;;
*) fail "unknown step $step; use plan, split, import or merge" ;;
esac
