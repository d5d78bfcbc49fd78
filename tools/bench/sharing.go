//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/latcat/latcat/internal/form"
)

// questions is how many lattices the co-processes are sent in all.
const questions = 4000

// sharingTable sets eight co-processes on one catalogue against one, and measures a class
// that is met very often.
func sharingTable(b *bench) {
	b.head("co-processes", "imports a second", "slowest answer", "lookups a second", "slowest answer")
	for _, processes := range []int{1, 8} {
		db, cells := filepath.Join(b.folder, fmt.Sprint("shared", processes)), []string{fmt.Sprint(processes)}
		for _, command := range []string{"import", "lookup"} {
			waits, errs, began := make([]time.Duration, processes), make([]error, processes), time.Now()
			var group sync.WaitGroup
			for i := range processes {
				group.Go(func() { waits[i], errs[i] = b.converse(command, db, i*questions/processes, questions/processes) })
			}
			group.Wait()
			b.fail(errors.Join(errs...))
			cells = append(cells, fmt.Sprintf("%.0f", questions/time.Since(began).Seconds()), milliseconds(slices.Max(waits)))
		}
		b.row(cells...)
	}
	fmt.Println()
	b.head("named duplicates of one class, with data", "import", "one lookup", "export", "merge")
	for _, count := range []int{100000, 1000000} {
		var lines []byte
		for i := range count {
			lines = fmt.Appendf(lines, `{"name":"L%d","run":%d,"gram":[[2,%d],[%[3]d,%d]]}`+"\n", i, i%7, 1+2*(i%9), 2+2*(i%9)*(1+i%9))
		}
		db, input := filepath.Join(b.folder, fmt.Sprint("named", count)), filepath.Join(b.folder, "in.jsonl")
		b.fail(os.WriteFile(input, lines, 0o666))
		b.row(fmt.Sprint(count), seconds(b.once(2, "import", "--db", db, input).wall), milliseconds(b.median(2, "lookup", "--db", db, "A2").wall),
			seconds(b.once(2, "export", "--db", db).wall), seconds(b.once(2, "merge", "--db", db+"-merged", db).wall))
	}
}

// converse sends a process one lattice at a time, and returns its longest wait for an
// answer after the first.
func (b *bench) converse(command, db string, first, count int) (slowest time.Duration, err error) {
	cmd := exec.Command(b.binary, command, "--json", "--db", db, "-")
	in, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		return 0, err
	}
	forms, answers := reducedForms(5, 120), bufio.NewReader(out)
	for i := 0; i < count && err == nil; i++ {
		began := time.Now()
		if _, err = in.Write(form.Integer(forms(first+i)).Append(nil, &jsonLine)); err == nil {
			_, err = answers.ReadString('\n')
		}
		if i > 0 {
			slowest = max(slowest, time.Since(began))
		}
	}
	return slowest, errors.Join(err, in.Close(), cmd.Wait())
}
