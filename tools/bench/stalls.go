//go:build unix

package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// setting returns the positive number in an environment variable, or else usual.
func (b *bench) setting(name string, usual int) int {
	value, err := strconv.Atoi(cmp.Or(os.Getenv(name), strconv.Itoa(usual)))
	if err != nil || value < 1 {
		b.fail(fmt.Errorf("%s must be a positive integer", name))
	}
	return value
}

// stallTable lists the drawn lattices on which latcat is slow and another program is quicker.
// docs/performance.md describes the environment variables that it reads.
func stallTable(b *bench) {
	seed, count, bases := b.setting("SEED", 1), b.setting("COUNT", 300), b.setting("BASES", 3)
	hunt := stallHunt{
		bench: b, slow: time.Duration(b.setting("SLOW_MS", 1000)) * time.Millisecond,
		limit: time.Duration(b.setting("TIMEOUT", 5)) * time.Second, earlier: filepath.SplitList(os.Getenv("EARLIER")),
	}
	if path := os.Getenv("DRAWN"); path != "" && b.err == nil {
		var lines []byte
		for i := range count {
			d := draw(seed, i, bases)
			for _, s := range d.bases {
				lines = append(lines, s.record(d.name)...)
			}
		}
		b.fail(os.WriteFile(path, lines, 0o666))
		return
	}
	b.head("lattice", "rank", "basis", "command", "latcat", "quicker")
	slow, stalls := 0, 0
	for i := 0; i < count && b.err == nil; i++ {
		isSlow, isStall := hunt.examine(draw(seed, i, bases))
		if isSlow {
			slow++
		}
		if isStall {
			stalls++
		}
	}
	if b.err == nil {
		fmt.Println()
	}
	b.head("seed", "lattices", "bases of each", "slow or undecided", "of those, quicker elsewhere")
	b.row(fmt.Sprint(seed), fmt.Sprint(count), fmt.Sprint(bases), fmt.Sprint(slow), fmt.Sprint(stalls))
}

// A stallHunt sets latcat against PARI and the earlier binaries wherever it takes longer than slow.
type stallHunt struct {
	*bench
	slow, limit time.Duration
	earlier     []string
}

// An attempt is one command on one basis. Its answer is an id or an order, and empty if undecided.
type attempt struct {
	command, answer string
	basis           int
	cpu             time.Duration
}

// examine checks that all answers about d agree, and prints a row for each command
// whose worst basis is slow and takes another program less time.
func (h stallHunt) examine(d drawn) (isSlow, isStall bool) {
	for _, command := range []string{"canon", "aut"} {
		var worst attempt
		var answers []string
		for basis := range d.bases {
			a := h.attempt(h.binary, command, d, basis, h.limit)
			answers = append(answers, a.answer)
			if basis == 0 || a.answer == "" || a.cpu > worst.cpu {
				worst = a
			}
			if a.answer == "" {
				break
			}
		}
		if worst.answer == "" || worst.cpu > h.slow {
			quicker, orders := h.rivals(d, worst)
			isSlow, answers = true, append(answers, orders...)
			if spent := seconds(worst.cpu); len(quicker) > 0 {
				if isStall = true; worst.answer == "" {
					spent = "undecided after " + spent
				}
				h.row("`"+d.name+"`", fmt.Sprint(d.bases[0].gram.Rows), fmt.Sprint(worst.basis+1), command, spent, strings.Join(quicker, ", "))
			}
		}
		if answers = slices.Compact(slices.DeleteFunc(answers, func(a string) bool { return a == "" })); len(answers) > 1 {
			h.fail(fmt.Errorf("%s: the answers to %s disagree: %v", d.name, command, answers))
		}
	}
	return isSlow, isStall
}

// rivals gives the other programs the time that latcat took. It describes those that finish
// sooner, and for aut returns the orders that they found. Ids may differ between versions.
func (h stallHunt) rivals(d drawn, ours attempt) (quicker, orders []string) {
	s, limit := d.bases[ours.basis], ours.cpu
	if ours.answer == "" {
		limit = h.limit
	}
	note := func(program, answer string, cpu time.Duration) {
		if answer != "" && cpu < limit {
			quicker = append(quicker, program+" "+seconds(cpu))
		}
		if ours.command == "aut" {
			orders = append(orders, answer)
		}
	}
	if forms := s.symmetricForms(); forms != nil && hasPARI() {
		path := filepath.Join(h.folder, "forms.gp")
		h.fail(os.WriteFile(path, forms, 0o666))
		cpu, words := h.pari(fmt.Sprintf("autpairs(%q)", path), limit)
		note("PARI/GP", strings.Join(words, ""), cpu)
	}
	for _, binary := range h.earlier {
		if s.isPlain() || h.knowsStructure(binary) {
			a := h.attempt(binary, ours.command, d, ours.basis, limit)
			note(filepath.Base(binary), a.answer, a.cpu)
		}
	}
	return quicker, orders
}

// symmetricForms returns a list for qfauto that has the group of s, or nil if s has
// structure other than symmetric forms.
func (s shape) symmetricForms() []byte {
	if len(s.operators)+len(s.vectors) > 0 || slices.ContainsFunc(s.forms, func(f zz.Mat) bool { return !f.Equal(transposed(f)) }) {
		return nil
	}
	gpMatrix := gpLine
	gpMatrix.Close = "])"
	var matrices [][]byte
	for _, f := range append([]zz.Mat{s.gram}, s.forms...) {
		matrices = append(matrices, form.Integer(primitive(f.Clone())).Append(nil, &gpMatrix))
	}
	return fmt.Appendf(nil, "[%s]\n", bytes.Join(matrices, []byte(",")))
}

// knowsStructure reports whether a binary heeds a marked vector. Early versions pass over it.
func (h stallHunt) knowsStructure(binary string) bool {
	out, err := exec.Command(binary, "aut", "--json", `{"gram":[[1]],"preserve":{"vectors":[[1]]}}`).Output()
	return err == nil && bytes.Contains(out, []byte(`"aut_order":"1"`))
}

// attempt runs a command on one thread. A process that overruns its limit by far is ended,
// and counts as undecided.
func (h stallHunt) attempt(binary, command string, d drawn, basis int, limit time.Duration) attempt {
	ctx, cancel := context.WithTimeout(context.Background(), 2*limit+time.Second)
	defer cancel()
	var out bytes.Buffer
	cmd := exec.CommandContext(ctx, binary, command, "--json", "--jobs", "1", "--timeout", limit.String(), "-")
	cmd.Stdin, cmd.Stdout, cmd.Env = bytes.NewReader(d.bases[basis].record(d.name)), &out, append(os.Environ(), "GOMAXPROCS=1")
	c, err := costOf(cmd)
	var line struct {
		ID        string `json:"id"`
		Order     string `json:"aut_order"`
		Undecided bool   `json:"undecided"`
	}
	malformed := json.Unmarshal(out.Bytes(), &line)
	a := attempt{command: command, answer: line.ID, basis: basis, cpu: c.cpu}
	if command == "aut" {
		a.answer = line.Order
	}
	if a.answer == "" && !line.Undecided && ctx.Err() == nil {
		h.fail(fmt.Errorf("%s %s gave no answer on %s: %w: %s", binary, command, d.name, errors.Join(err, malformed), c.stderr))
	}
	return a
}
