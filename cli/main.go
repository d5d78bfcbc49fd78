package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// Main runs the command that os.Args names and returns its exit status. It takes
// over the process: the standard streams, signals and the runtime's limits.
func Main() int {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	signal.Ignore(syscall.SIGPIPE)
	suspendPolitely()
	paceCollector(context.Background(), 0)
	return run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}
