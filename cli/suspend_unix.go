//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/latcat/latcat/internal/filelock"
)

// signalTime is ample for the signals that have been sent to reach their channel.
const signalTime = 10 * time.Millisecond

// suspendPolitely has Ctrl-Z, and a terminal that stops a job in the background, stop the
// process only once it has let go of its catalogues.
func suspendPolitely() {
	signals := make(chan os.Signal, 16)
	signal.Notify(signals, syscall.SIGTSTP, syscall.SIGTTIN, syscall.SIGTTOU, syscall.SIGCONT)
	go func() {
		for received := range signals {
			if received == syscall.SIGCONT {
				continue
			}
			resume := filelock.Pause()
			if !drain(signals) {
				// Go cannot give a signal its default action back, and this one has no other.
				_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
				drain(signals) // a terminal repeats its signal until the process has stopped
			}
			resume()
		}
	}()
}

// drain takes the signals that come within signalTime, and reports whether the last of
// them told the process to continue.
func drain(signals <-chan os.Signal) (isContinued bool) {
	for timeout := time.After(signalTime); ; {
		select {
		case received := <-signals:
			isContinued = received == syscall.SIGCONT
		case <-timeout:
			return isContinued
		}
	}
}
