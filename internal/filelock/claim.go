package filelock

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// Every shared file system renames atomically, even one whose locks stay on each machine.
// So the right to write is one empty file, alone in a folder. Its name is "free", or says
// who has it and since when. To take it, renew it or give it back is to rename it, and of
// two who rename the same name one fails.
//
// A holder that has died leaves its name behind. On its own machine the system's lock
// proves that. Elsewhere there is no telling the dead from the slow, so whoever takes
// over a name that is no longer renewed must first make its holder harmless: see Take.

const (
	freeName  = "free"
	renewTime = time.Second
	pollTime  = 5 * time.Millisecond
	// mostSkew is the age, by the holder's clock, at which a name is abandoned at first sight.
	mostSkew = 10 * time.Minute
)

// abandonTime is how long a name must be seen unchanged to be abandoned. Tests lower it.
var abandonTime = 10 * renewTime

// ErrClaimLost means that another process has taken this one for dead.
var ErrClaimLost = errors.New("another process has taken over the right to write")

// A ClaimedError names the process that still had a claim when the context ended.
type ClaimedError struct {
	Host string
	PID  int
}

func (e *ClaimedError) Error() string {
	return fmt.Sprintf("process %d on the machine %s is writing", e.PID, e.Host)
}

// A Claim is the right to write to a file, among all machines. Take and AwaitWriter
// serve one goroutine at a time, which must have the file's lock.
type Claim struct {
	folder string
	// watched is the name of another process that was last seen, and since when.
	watched string
	since   time.Time

	mu      sync.Mutex
	own     holder
	isHeld  bool
	renewal *time.Timer
}

// NewClaim returns the claim that is kept in a folder of its own, which is made if need be.
func NewClaim(folder string) *Claim { return &Claim{folder: folder} }

// Take waits for the claim, and then keeps it until Release. If ctx ends first, the error
// is a *ClaimedError. The scope is that of the caller's exclusive lock.
//
// If the claim is taken from a holder that may yet be alive, Take calls fence, which must see
// to it that nothing this holder still writes has any effect.
func (c *Claim) Take(ctx context.Context, scope Scope, fence func() error) error {
	name, needsFence := freeName, false
	for {
		// Until the fence stands, the name has no scope, so that a successor builds it again.
		own := thisProcess(scope)
		if needsFence {
			own.scope = ""
		}
		err := c.rename(name, own.name())
		if err == nil {
			c.hold(own)
			break
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if name, needsFence, err = c.awaitName(ctx, scope); err != nil {
			return err
		}
		if name == "" {
			name, err = freeName, c.create()
		}
		if err != nil {
			return err
		}
	}
	if !needsFence {
		return nil
	}
	if err := fence(); err != nil {
		c.leave(holder{}.name()) // which is abandoned at first sight
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.renewAs(thisProcess(scope))
}

// AwaitWriter is for a reader. It waits while a process that the caller's lock does not
// exclude has the claim, and fails as Take does.
func (c *Claim) AwaitWriter(ctx context.Context, scope Scope) error {
	_, _, err := c.awaitName(ctx, scope)
	if errors.Is(err, fs.ErrPermission) {
		return nil
	}
	return err
}

// awaitName waits until the claim has a name that may be taken. That is "" if there is no
// claim yet. A folder that was copied during a rename may have several names, and the
// claim is then the first, once none of them is in use.
func (c *Claim) awaitName(ctx context.Context, scope Scope) (name string, needsFence bool, err error) {
	for {
		entries, err := os.ReadDir(c.folder)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", false, err
		}
		var holders []holder
		name, needsFence = "", false
		for _, entry := range entries {
			if entry.Name() == freeName {
				return freeName, false, nil
			}
			h, isHolder := parseHolder(entry.Name())
			if !isHolder {
				continue
			}
			name = cmp.Or(name, entry.Name())
			if scope == "" || h.scope != scope {
				holders, needsFence = append(holders, h), true
			}
		}
		writer := c.firstAlive(holders)
		if writer == nil {
			return name, needsFence, nil
		}
		if sleep(ctx, pollTime) != nil {
			return "", false, &ClaimedError{writer.host, writer.pid}
		}
	}
}

// firstAlive returns a holder that has not abandoned the claim, or nil.
func (c *Claim) firstAlive(holders []holder) *holder {
	if names := fmt.Sprint(holders); names != c.watched {
		c.watched, c.since = names, time.Now()
	}
	for _, h := range holders {
		if time.Since(c.since) < abandonTime && time.Since(time.Unix(0, h.renewed)) < mostSkew && !h.hasExited() {
			return &h
		}
	}
	return nil
}

// create makes the folder with a free claim in one step, unless another process is quicker.
func (c *Claim) create() error {
	parent, err := os.Stat(filepath.Dir(c.folder))
	if err != nil {
		return err
	}
	draft := c.folder + "." + rand.Text()[:8] + ".tmp"
	if err := os.Mkdir(draft, 0o777); err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	_ = os.Chmod(draft, parent.Mode()&(fs.ModePerm|fs.ModeSetgid)) // for the others who share the parent
	if err := os.WriteFile(filepath.Join(draft, freeName), nil, 0o666); err != nil {
		return err
	}
	_ = os.Remove(c.folder) // which succeeds only if it is empty
	if err := os.Rename(draft, c.folder); err != nil && !c.exists() {
		return fmt.Errorf("%w; if no process is writing, delete %s", err, c.folder)
	}
	return nil
}

// exists reports whether the folder has a claim. A listing can miss a file that is being
// renamed, so it looks several times.
func (c *Claim) exists() bool {
	for range 8 {
		entries, _ := os.ReadDir(c.folder)
		for _, entry := range entries {
			if _, isHolder := parseHolder(entry.Name()); isHolder || entry.Name() == freeName {
				return true
			}
		}
	}
	return false
}

func (c *Claim) rename(from, to string) error {
	return os.Rename(filepath.Join(c.folder, from), filepath.Join(c.folder, to))
}

// hold notes that the claim has been taken, and renews it from now on.
func (c *Claim) hold(own holder) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.own, c.isHeld = own, true
	if c.renewal == nil {
		c.renewal = time.AfterFunc(renewTime, func() { _ = c.Renew() }) // a loss shows in the next call
	}
	c.renewal.Reset(renewTime)
}

// Renew proves that the claim has been held all the time since Take, or fails.
func (c *Claim) Renew() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.renewAs(thisProcess(c.own.scope))
}

func (c *Claim) renewAs(own holder) error {
	if !c.isHeld {
		return ErrClaimLost
	}
	own.renewed = max(own.renewed, c.own.renewed+1) // to rename a file to itself proves nothing
	err := c.rename(c.own.name(), own.name())
	if errors.Is(err, fs.ErrNotExist) {
		return ErrClaimLost
	}
	if err == nil {
		c.own = own
	}
	c.renewal.Reset(renewTime)
	return err
}

// Release frees the claim, if this process has it.
func (c *Claim) Release() { c.leave(freeName) }

func (c *Claim) leave(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.isHeld {
		c.isHeld = false
		c.renewal.Stop()
		_ = c.rename(c.own.name(), name) // a name that stays is taken over like that of the dead
	}
}
