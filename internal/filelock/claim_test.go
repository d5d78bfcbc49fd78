package filelock

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/latcat/latcat/internal/testkit"
)

func ended() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

// leftBy returns the folder of a claim that has the given names.
func leftBy(t *testing.T, names ...string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "writer")
	testkit.Must(t, os.Mkdir(folder, 0o777))
	for _, name := range names {
		testkit.Must(t, os.WriteFile(filepath.Join(folder, name), nil, 0o666))
	}
	return folder
}

func abandonAfter(t *testing.T, d time.Duration) {
	usual := abandonTime
	abandonTime = d
	t.Cleanup(func() { abandonTime = usual })
}

func TestAClaimAdmitsOneAtATime(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "writer")
	var inside atomic.Int32
	var all sync.WaitGroup
	for range 6 {
		all.Go(func() {
			c := NewClaim(folder)
			for range 30 {
				err := c.Take(t.Context(), "", func() error { return errors.New("a live holder was fenced off") })
				isAlone := inside.Add(1) == 1
				if err = errors.Join(err, c.Renew()); err != nil || !isAlone {
					t.Errorf("alone: %v, error: %v", isAlone, err)
				}
				inside.Add(-1)
				c.Release()
			}
		})
	}
	all.Wait()
}

func TestWhichClaimsAreTakenOver(t *testing.T) {
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^$")
	testkit.Must(t, child.Run())
	now := time.Now().UnixNano()
	elsewhere, here := holder{"node,7", child.Process.Pid, "theirs", now}, holder{hostName(), os.Getpid(), "ours", now}
	const free, fenced, refused = "taken", "fenced", "refused"
	for _, test := range []struct {
		name  string
		names []string
		scope Scope
		want  string
	}{
		{"an empty folder", nil, "ours", free},
		{"another machine", []string{elsewhere.name()}, "ours", refused},
		{"one that our lock excludes", []string{here.name()}, "ours", free},
		{"one with a lock that excludes nobody", []string{thisProcess("").name()}, "ours", refused},
		{"two such locks", []string{thisProcess("").name()}, "", refused},
		{"a process that has exited", []string{holder{hostName(), child.Process.Pid, "", now}.name()}, "", fenced},
		{"an hour old", []string{holder{"node", 1, "theirs", now - int64(time.Hour)}.name()}, "ours", fenced},
		{"a copied name beside a live one", []string{holder{}.name(), elsewhere.name()}, "ours", refused},
		{"a stranger's file", []string{".DS_Store", here.name()}, "ours", free},
	} {
		c, got := NewClaim(leftBy(t, test.names...)), free
		readErr := c.AwaitWriter(ended(), test.scope)
		err := c.Take(ended(), test.scope, func() error {
			got = fenced
			return nil
		})
		if claimed, ok := errors.AsType[*ClaimedError](err); ok && (claimed.Host == "node,7" || claimed.Host == hostName()) {
			got, err = refused, nil
		}
		if c.Release(); err != nil || got != test.want || (readErr != nil) != (got == refused) {
			t.Errorf("%s: %s, %v; a reader got %v", test.name, got, err, readErr)
		}
	}
}

func TestASilentHolderIsFencedOffAndLearnsOfIt(t *testing.T) {
	abandonAfter(t, 20*time.Millisecond)
	folder, fences := leftBy(t, freeName), 0
	first, second, third := NewClaim(folder), NewClaim(folder), NewClaim(folder)
	failure := errors.New("the disk is full")
	fence := func() error {
		if fences++; fences == 1 {
			return failure
		}
		return nil
	}
	testkit.Must(t, first.Take(t.Context(), "a", fence))
	first.renewal.Stop()
	if err := second.Take(t.Context(), "b", fence); !errors.Is(err, failure) {
		t.Fatalf("got %v", err)
	}
	testkit.Must(t, third.Take(ended(), "b", fence))
	defer third.Release()
	if err := first.Renew(); !errors.Is(err, ErrClaimLost) || fences != 2 {
		t.Errorf("got %v after %d fences", err, fences)
	}
	first.Release()
	testkit.Must(t, third.Renew())
}

func TestAFenceThatWasCutShortIsBuiltAgain(t *testing.T) {
	folder := leftBy(t, holder{}.name())
	c := NewClaim(folder)
	defer c.Release()
	testkit.Must(t, c.Take(t.Context(), "ours", func() error {
		entries, err := os.ReadDir(folder)
		if h, _ := parseHolder(entries[0].Name()); h.scope != "" {
			t.Errorf("a crash now would leave %s, which this machine takes without a fence", entries[0].Name())
		}
		return err
	}))
}

func TestAHolderRenewsItsClaimUnasked(t *testing.T) {
	folder := leftBy(t, freeName)
	c := NewClaim(folder)
	testkit.Must(t, c.Take(t.Context(), "a", nil))
	defer c.Release()
	names := map[string]bool{}
	for patience := time.Now().Add(time.Minute); len(names) < 3; time.Sleep(50 * time.Millisecond) {
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			names[entry.Name()] = true
		}
		if time.Now().After(patience) {
			t.Fatalf("got only %v", names)
		}
	}
}

func TestOnlyALockThatExcludesHasAScope(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	testkit.Must(t, err)
	defer file.Close()
	if scope := ScopeOf(file); scope != "" {
		t.Errorf("without a lock: %q", scope)
	}
	if testkit.Must(t, Lock(t.Context(), file, false)); ScopeOf(file) == "" {
		t.Error("a lock has no scope")
	}
}
