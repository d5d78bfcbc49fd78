//go:build unix

// Bench measures a latcat binary on inputs that it generates, beside PARI/GP if
// gp is installed, and prints the tables of docs/performance.md.
//
// Usage: bench BINARY [SECTION...]
package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

type section struct {
	name string
	run  func(*bench)
}

var sections = []section{
	{"solver", solverTable}, {"canon", canonTable}, {"typical", typicalTable}, {"structure", structureTable}, {"reduction", reductionTable},
	{"resources", resourceTable}, {"import", importTable},
	{"catalogue", catalogueTable}, {"sharing", sharingTable}, {"server", serverTable}, {"genus", genusTable}, {"paper", paperTable}, {"stalls", stallTable},
}

// A bench is one run. After an error it measures nothing more.
type bench struct {
	binary, folder string
	err            error
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	if len(args) == 0 || slices.ContainsFunc(args[1:], func(name string) bool { return !slices.Contains(names, name) }) {
		return fmt.Errorf("usage: bench BINARY [%s]", strings.Join(names, " "))
	}
	folder, err := os.MkdirTemp("", "latcat-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	b := &bench{binary: args[0], folder: folder}
	for _, s := range sections {
		if b.err == nil && (len(args) == 1 || slices.Contains(args[1:], s.name)) {
			fmt.Printf("\n## %s\n\n", s.name)
			s.run(b)
		}
	}
	return b.err
}

func (b *bench) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bench) head(cells ...string) {
	b.row(cells...)
	b.row(slices.Repeat([]string{"---"}, len(cells))...)
}

func (b *bench) row(cells ...string) {
	if b.err == nil {
		fmt.Println("| " + strings.Join(cells, " | ") + " |")
	}
}
