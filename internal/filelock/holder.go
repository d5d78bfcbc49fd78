package filelock

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// A Scope names the processes that a lock is known to exclude: those that reach the file
// through one mount on one machine. It is "" for a lock that excludes nobody.
type Scope string

// ScopeOf returns the scope of the lock that the caller has on a file. It tries whether
// that keeps a second lock out.
func ScopeOf(locked *os.File) Scope {
	again, err := os.Open(locked.Name())
	if err != nil {
		return ""
	}
	defer again.Close()
	if !errors.Is(lock(again, true, false), ErrHeld) {
		return ""
	}
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id") // where there is one; host names can repeat
	sum := sha256.Sum256(fmt.Appendln(nil, hostName(), boot, device(locked)))
	return Scope(fmt.Sprintf("%x", sum[:8]))
}

var hostName = sync.OnceValue(func() string {
	name, _ := os.Hostname()
	return name
})

// A holder is a process that has or had a [Claim].
type holder struct {
	host  string
	pid   int
	scope Scope
	// renewed is a Unix time in nanoseconds, by the holder's clock.
	renewed int64
}

func thisProcess(scope Scope) holder {
	return holder{hostName(), os.Getpid(), scope, time.Now().UnixNano()}
}

// name returns the name that the holder gives the claim.
func (h holder) name() string {
	return fmt.Sprintf("%s,%d,%s,%d", url.QueryEscape(h.host), h.pid, h.scope, h.renewed)
}

func parseHolder(name string) (h holder, ok bool) {
	parts := strings.Split(name, ",")
	if len(parts) != 4 {
		return h, false
	}
	host, hostErr := url.QueryUnescape(parts[0])
	pid, pidErr := strconv.Atoi(parts[1])
	renewed, timeErr := strconv.ParseInt(parts[3], 10, 64)
	return holder{host, pid, Scope(parts[2]), renewed}, errors.Join(hostErr, pidErr, timeErr) == nil
}

// hasExited reports whether the holder seems to be a process of this machine that is gone.
// That is no proof, since containers have their own numbers for processes.
func (h holder) hasExited() bool {
	if h.host != hostName() {
		return false
	}
	process, err := os.FindProcess(h.pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
