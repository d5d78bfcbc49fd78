package index_test

import (
	"maps"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/internal/testkit"
)

func TestWhoeverMayReadTheCatalogueMayReadItsIndex(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	catalogue, _ := saved(t, 9)
	for path := range contents(t, catalogue) {
		info, err := os.Stat(path)
		testkit.Must(t, err)
		if info.Mode().Perm() != 0o644 {
			t.Errorf("%s has the mode %v", info.Name(), info.Mode())
		}
	}
}

// A limit on the size of files stands for a full disk. It holds for a whole process, so the
// test runs in one of its own.
func TestAFullDiskLosesNoTerm(t *testing.T) {
	const inChild = "LATCAT_TEST_FULL_DISK"
	if os.Getenv(inChild) == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), inChild+"=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		return
	}
	var usual syscall.Rlimit
	testkit.Must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	defer func() { testkit.Must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)) }()
	// The limits go from too little for one step to enough for a merge of all.
	for limit := uint64(1500); limit < 150000; limit *= 3 {
		testkit.Must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: usual.Max}))
		catalogue, random := t.TempDir(), testkit.Seeded(limit)
		folder, x, states := newFolder(t, catalogue), new(index.Index), []model{{}}
		for step := range uint64(9) {
			block, names := index.Block{Number: step}, map[string][]uint64{}
			maps.Copy(names, states[step][index.Name])
			for range 300 {
				name := index.FingerprintTerm(random.Uint64())
				block.Terms[index.Name], names[name] = append(block.Terms[index.Name], name), []uint64{step}
			}
			x, states = extend(t, folder, x, []index.Block{block}), append(states, model{index.Name: names})
		}
		testkit.Must(t, states[9].ask(t, x))
		other, _ := newFolder(t, catalogue).Load(new(index.Index))
		testkit.Must(t, states[other.Mark.Generation].ask(t, other))
	}
}
