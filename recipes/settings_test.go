package recipes_test

import "testing"

func TestSettingsReachStepsOnOtherHosts(t *testing.T) {
	for name, c := range map[string]struct{ before, inputs, want string }{
		"flags":               {"export READ_FLAGS='--as basis'", "a.gp", "9 25"},
		"flags on two lines":  {`export READ_FLAGS=$'--as basis\n--scale 2'`, "a.gp", "36 100"},
		"ambient form":        {"echo '[1,0;0,2]' >form; export READ_FLAGS='--as basis --ambient form'", "a.gp", "18 50"},
		"relative binary":     {`ln -s "$(command -v latcat)" .; LATCAT=./latcat`, "a.gp", "3 5"},
		"default binary":      {"unset LATCAT", "a.gp", "3 5"},
		"file named as D4":    {"mv a.gp D4", "D4", "3 5"},
		"label in LATCAT_DB":  {"LATCAT_DB=mine; latcat import b.gp", "r2-1", "5"},
		"label in XDG folder": {"unset LATCAT_DB; export XDG_DATA_HOME=$PWD/data; latcat import b.gp", "r2-1", "5"},
		"label in HOME":       {"unset LATCAT_DB; latcat import b.gp", "r2-1", "5"},
		"other host's own settings": {
			"unset LATCAT_DB; latcat import b.gp; export PROFILE='READ_FLAGS=--scale=2 BUDGET=--bad LATCAT=false LATCAT_DB=x XDG_DATA_HOME=/x'",
			"r2-1", "5",
		},
	} {
		t.Run(name, func(t *testing.T) {
			forBothRecipes(t, func(s sandbox, recipe string) {
				s.must(c.before + "; " + recipe + " w 2 " + c.inputs)
				s.expectResult(c.want)
			})
		})
	}
}

// Here every path is absolute and the other host has a latcat, so a step that lost the flags would still succeed.
func TestBasisIsNotStoredAsAGramMatrix(t *testing.T) {
	forBothRecipes(t, func(s sandbox, recipe string) {
		s.must(`PROFILE=LATCAT=$(command -v latcat) LATCAT=latcat READ_FLAGS='--as basis' ` + recipe + ` "$PWD/w" 2 "$PWD/a.gp"`)
		s.expectResult("9 25")
	})
}

func TestBudgetReachesStepsOnOtherHosts(t *testing.T) {
	forBothRecipes(t, func(s sandbox, recipe string) {
		s.must(`log='echo "$1 $2 $3 $4 $5" >>budgets'; AFTER_split=$log AFTER_import=$log BUDGET='--timeout 7m' ` + recipe + " w 1 a.gp")
		s.expect("cat budgets", "split --jobs 1 --timeout 7m import --jobs 1 --timeout 7m")
	})
}

func TestStepThatCannotFollowThePlanFails(t *testing.T) {
	const plan = `mkdir in; cd in; cp "$(command -v spy)" .; ln -s "$(command -v latcat)" .; LATCAT=./spy step.sh ../w plan 2 ../a.gp; cd ..; `
	for name, c := range map[string]struct{ change, reason string }{
		"no work folder":   {"rm -r w", "holds no job"},
		"no settings":      {"rm w/settings", "settings is missing"},
		"settings cut off": {`printf %s "$(cat w/settings)" >cut; mv cut w/settings`, "settings is damaged"},
		"settings mixed":   {"sort -o w/settings w/settings", "settings is damaged"},
		"no folder":        {"mv in out", "where the job was planned"},
		"no binary":        {"rm in/spy", "cannot run"},
		"other version":    {`printf '#!/bin/sh\necho latcat version 0\n' >in/spy`, "latcat version 0"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSandbox(t)
			s.must(plan + c.change)
			for _, step := range []string{"split 1", "import 1", "merge"} {
				s.mustFail(`elsewhere "$recipes/step.sh" --as-planned "$PWD/w" `+step, c.reason)
			}
			s.must("[[ ! -e w/split-1 ]]")
		})
	}
}

func TestStepsByHand(t *testing.T) {
	s := newSandbox(t)
	s.must("READ_FLAGS='--as basis' step.sh w plan 1 a.gp")
	s.mustFail("READ_FLAGS='--scale 2' step.sh w split 1", "planned with READ_FLAGS")
	s.mustFail("step.sh w split +0", "SLURM_ARRAY_TASK_ID")
	s.mustFail("BUDGET=--bad step.sh w split 1", "-bad")
	s.must(`mkdir in; cd in; ln -s "$(command -v latcat)" .; LATCAT=./latcat step.sh ../w split 1`)
	s.must("READ_FLAGS='--as basis' step.sh w import 1 && step.sh w merge")
	s.expect("cat calls", "import merge")
	s.expectResult("9 25")
}

func TestSplitsWithOtherFlagsAreNotMixed(t *testing.T) {
	s := newSandbox(t)
	s.must("step.sh w plan 1 a.gp b.gp && step.sh w split 1")
	s.must("READ_FLAGS='--as basis' step.sh w plan 1 a.gp b.gp && step.sh w split 2")
	s.mustFail("step.sh w import 1", "a.gp was split with other READ_FLAGS")
}

func TestRefusedRerunLeavesTheSettings(t *testing.T) {
	s := newSandbox(t)
	s.must("step.sh w plan 1 a.gp && step.sh w split 1 && step.sh w import 1")
	s.mustFail("READ_FLAGS='--as basis' parallel.sh w 1 a.gp", "not made from a.gp")
	s.must("step.sh w merge")
	s.expectResult("3 5")
}

// Earlier releases wrote no settings, and the first left its markers empty.
func TestWorkFoldersOfEarlierReleases(t *testing.T) {
	forBothRecipes(t, func(s sandbox, recipe string) {
		recipe += " w 2 a.gp b.gp"
		s.must(recipe + " && rm -r w/settings w/all.latcat && : >calls")
		s.mustFail("READ_FLAGS='--as basis' "+recipe, "not made from a.gp")
		s.must(recipe)
		s.expect("cat calls", "merge")
		s.expectResult("3 5 7")

		s.mustFail(`rm w/settings; for marker in w/done/*; do : >"$marker"; done; `+recipe, "not made from a.gp")
		s.must("rm -r w/*.latcat; READ_FLAGS='--as basis' " + recipe)
		s.expectResult("9 25 49")
	})
}
