//go:build unix

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A cost is what one process took.
type cost struct {
	cpu, wall time.Duration
	peak      float64 // resident megabytes
	stderr    string
}

// forgetOwnPeak lowers the peak memory of this process to the little that it now needs. Linux
// starts the peak of a child at that of its parent, which would hide any smaller one.
func forgetOwnPeak() error {
	if runtime.GOOS != "linux" {
		return nil
	}
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // see proc(5)
}

func costOf(cmd *exec.Cmd) (cost, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	began := time.Now()
	err := cmd.Run()
	c := cost{wall: time.Since(began), stderr: stderr.String()}
	if state := cmd.ProcessState; state != nil {
		c.cpu = state.UserTime() + state.SystemTime()
		if usage, ok := state.SysUsage().(*syscall.Rusage); ok && runtime.GOOS == "darwin" {
			c.peak = float64(usage.Maxrss) / 1e6
		} else if ok {
			c.peak = float64(usage.Maxrss) * 1024 / 1e6
		}
	}
	return c, err
}

func (b *bench) outputPath() string { return filepath.Join(b.folder, "output") }

// once runs latcat on so many threads. Its output is in b.outputPath.
func (b *bench) once(jobs int, args ...string) cost {
	b.fail(forgetOwnPeak())
	out, err := os.Create(b.outputPath())
	if b.fail(err); b.err != nil {
		return cost{}
	}
	defer out.Close()
	cmd := exec.Command(b.binary, append(args, "--json", "--jobs", fmt.Sprint(jobs))...)
	cmd.Stdout, cmd.Env = out, append(os.Environ(), fmt.Sprint("GOMAXPROCS=", jobs))
	c, err := costOf(cmd)
	if err != nil && cmd.ProcessState.ExitCode() != 1 { // which is the answer no
		b.fail(fmt.Errorf("latcat %s: %w: %s", args[0], err, c.stderr))
	}
	return c
}

// A command is a number of threads and the arguments.
type command struct {
	jobs int
	args []string
}

// medians gives each command the middle one of nine runs. They take turns, so
// that a slow spell of the machine does not distort their ratios.
func (b *bench) medians(commands ...command) (middles []cost) {
	costs := make([][]cost, len(commands))
	for range 9 {
		for i, c := range commands {
			costs[i] = append(costs[i], b.once(c.jobs, c.args...))
		}
	}
	for _, runs := range costs {
		slices.SortFunc(runs, func(x, y cost) int { return cmp.Compare(x.wall, y.wall) })
		middles = append(middles, runs[len(runs)/2])
	}
	return middles
}

func (b *bench) median(jobs int, args ...string) cost { return b.medians(command{jobs, args})[0] }

// orders returns the aut_order on each line of the last output.
func (b *bench) orders() (orders []string) {
	file, err := os.Open(b.outputPath())
	if b.fail(err); err != nil {
		return nil
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	for lines.Buffer(nil, 1<<26); lines.Scan(); {
		_, rest, _ := bytes.Cut(lines.Bytes(), []byte(`"aut_order":"`))
		order, _, _ := bytes.Cut(rest, []byte(`"`))
		orders = append(orders, string(order))
	}
	b.fail(lines.Err())
	return orders
}

//go:embed pari.gp
var baseline string

func hasPARI() bool {
	_, err := exec.LookPath("gp")
	return err == nil
}

// pari runs a call of pari.gp, and returns the words that it printed, or nil
// if it failed or passed a positive limit. It is then charged the limit.
func (b *bench) pari(call string, limit time.Duration) (time.Duration, []string) {
	ctx, cancel := context.WithTimeout(context.Background(), cmp.Or(limit, time.Hour))
	defer cancel()
	var out bytes.Buffer
	cmd := exec.CommandContext(ctx, "gp", "-q", "-f", "-s", "2G")
	cmd.Stdin, cmd.Stdout = strings.NewReader(baseline+"\n"+call+"\n"), &out
	c, err := costOf(cmd)
	if err == nil && !strings.Contains(c.stderr, "***") {
		return c.cpu, strings.Fields(out.String())
	}
	if limit == 0 {
		b.fail(errors.Join(errors.New("gp: "+c.stderr), err))
	}
	return limit, nil
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3g s", d.Seconds()) }
