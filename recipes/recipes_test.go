package recipes_test

import "testing"

func forBothRecipes(t *testing.T, test func(s sandbox, recipe string)) {
	for _, recipe := range []string{"parallel.sh", "slurm.sh"} {
		t.Run(recipe, func(t *testing.T) { test(newSandbox(t), recipe) })
	}
}

func TestRerunDoesOnlyWhatIsMissing(t *testing.T) {
	forBothRecipes(t, func(s sandbox, recipe string) {
		recipe += " w 2 a.gp b.gp"
		for _, c := range []struct{ change, calls string }{
			{"true", "split split import import merge"},
			{"touch a.gp; export BUDGET='--timeout 5m'", ""},
			{"rm -r w/all.latcat", "merge"},
			{"rm -r w/all.latcat w/shard-2.latcat; : >w/split-1/shard-2.jsonl", "split import merge"},
		} {
			s.must(": >calls; " + c.change + "; " + recipe)
			s.expect("cat calls", c.calls)
			s.expectResult("3 5 7")
		}
	})
}

func TestRerunAfterAFailedStep(t *testing.T) {
	forBothRecipes(t, func(s sandbox, recipe string) {
		recipe += " w 2 a.gp b.gp"
		s.mustFail("echo '[1,2;3,4]' >b.gp; "+recipe, "b.gp")
		// Nothing is imported yet, so the input that was split well may change too.
		s.must("echo '[1,0;0,11]' >a.gp; echo '[1,0;0,13]' >b.gp; : >calls")
		s.mustFail("AFTER_import='echo killed >&2; false' "+recipe, "killed")
		s.mustFail("AFTER_merge='echo killed >&2; false' "+recipe, "killed")
		s.must(recipe)
		s.expect("cat calls", "split split import import import import merge merge")
		s.expectResult("11 13")
	})
}

func TestChangedInputIsRefusedUntilTheCataloguesAreMoved(t *testing.T) {
	const recipe = "parallel.sh w 2 "
	for name, c := range map[string]struct{ before, inputs, change, first, second string }{
		"same size and date": {"", "a.gp", "cp -p a.gp was; sed s/3/2/ was >a.gp; touch -r was a.gp;", "3 5", "2 5"},
		"folder":             {"mkdir in; mv a.gp in;", "in", "cp b.gp in;", "3 5", "3 5 7"},
		"flags":              {"", "a.gp", "export READ_FLAGS='--scale 2';", "3 5", "12 20"},
		"ambient form": {
			"echo '[1,0;0,1]' >form; export READ_FLAGS='--as basis --ambient form';", "a.gp",
			"echo '[1,0;0,2]' >form; export READ_FLAGS='--as basis --ambient form';", "9 25", "18 50",
		},
		"label": {"latcat import a.gp;", "r2-1", "rm -r own.latcat; latcat import b.gp;", "3", "5"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSandbox(t)
			s.must(c.before + recipe + c.inputs)
			s.mustFail(c.change+recipe+c.inputs, "not made from "+c.inputs+" as it is now")
			s.expectResult(c.first)
			s.must("mkdir old; mv w/*.latcat old;" + c.change + recipe + c.inputs)
			s.expectResult(c.second)
		})
	}
}

func TestCataloguesOfOtherOriginAreLeftAlone(t *testing.T) {
	for name, c := range map[string]struct{ change, reason, kept string }{
		"input gone":    {"rm b.gp", "not made from b.gp", "3 5 7"},
		"markers gone":  {"rm -r w/done w/plan; cp a.gp b.gp", "not made from a.gp", "3 5 7"},
		"result edited": {"latcat import --db w/all.latcat E8", "all.latcat has changed", "1 3 5 7"},
		"shard edited":  {"latcat import --db w/shard-2.latcat E8", "shard-2.latcat has changed", "3 5 7"},
		"result of earlier inputs": {
			"mv w/all.latcat old; rm -r w/*.latcat; cp a.gp b.gp; AFTER_import=false parallel.sh w 2 a.gp b.gp; mv old w/all.latcat",
			"all.latcat was not made from these splits", "3 5 7",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSandbox(t)
			s.must("parallel.sh w 2 a.gp b.gp && { " + c.change + "; }")
			// The refusal comes before anything is submitted.
			s.mustFail(`"$recipes/slurm.sh" w 2 a.gp b.gp`, c.reason)
			s.must("[[ ! -e queue ]]")
			s.expectResult(c.kept)
		})
	}
}

func TestInputThatChangesDuringTheRun(t *testing.T) {
	forBothRecipes(t, func(s sandbox, recipe string) {
		recipe += " w 2 a.gp b.gp"
		s.mustFail(`AFTER_split='echo "[1,0;0,2]" >>a.gp' `+recipe, "a.gp changed while")
		s.mustFail(`AFTER_import='echo "[1,0;0,9]" >>b.gp' `+recipe, "not made from b.gp")
		s.must("[[ ! -e w/all.latcat ]]")
	})
}

func TestBadArgumentsLeaveNothingBehind(t *testing.T) {
	s := newSandbox(t)
	for arguments, reason := range map[string]string{
		"0 a.gp": "number of shards", "a.gp b.gp": "number of shards", "2 -": "second time", "2 <(cat a.gp)": "second time",
		`2 $'1 0\n0 1'`: "line break", "2 a.gp ''": "empty", "2 /dev/stdin <a.gp": "second time", "2 /dev/fd/3 3<a.gp": "second time",
	} {
		s.mustFail("parallel.sh w "+arguments, reason)
	}
	s.mustFail("LATCAT=missing parallel.sh w 2 a.gp", "cannot run missing")
	s.mustFail(`LATCAT_DB=$'a\nb' parallel.sh w 2 a.gp`, "line break")
	s.must("[[ ! -e w ]]")
}

func TestSlurmKeepsToItsLimits(t *testing.T) {
	for setting, jobs := range map[string]string{
		"MAX_ARRAY_SIZE=4": "3", "MAX_ARRAY_SIZE=3": "5", "MAX_ARRAY_SIZE=0": "7", "MAX_ARRAY_TASKS=2": "5",
		"NO_SCONTROL=1": "3",
	} {
		t.Run(setting, func(t *testing.T) {
			s := newSandbox(t)
			s.must(setting + " READ_FLAGS='--scale 2' slurm.sh w 3 a.gp b.gp '[1,0;0,11]'")
			s.expect("ls spool | wc -l", jobs)
			s.expect("cat calls", "split split split import import import merge")
			s.expectResult("12 20 28 44")
		})
	}
}

func TestSlurmStopsAtARefusedSubmission(t *testing.T) {
	s := newSandbox(t)
	s.mustFail(`NO_SCONTROL=1 MAX_ARRAY_SIZE=3 "$recipes/slurm.sh" w 3 a.gp`, "Invalid job array")
	s.expect("ls spool | wc -l", "1")
}
