//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// lookups is how many stored lattices are looked up, in new bases.
const lookups = 50000

func catalogueTable(b *bench) {
	forms := reducedForms(5, 120)
	b.head("inputs of rank 5", "classes", "import", "peak heap", "on disk", fmt.Sprint(lookups, " lookups"),
		"one lookup, known", "unknown", "one import", "stats")
	for _, count := range []int{100000, 1000000, 10000000} {
		db := filepath.Join(b.folder, fmt.Sprint("db", count))
		input := b.write("in.jsonl", forms, count, 1, nil)
		b.fail(os.Setenv("GODEBUG", "gctrace=1"))
		imported := b.once(2, "import", "--db", db, input)
		b.fail(os.Unsetenv("GODEBUG"))
		classes := regexp.MustCompile(`(\d+) added`).FindStringSubmatch(imported.stderr + "0 added")[1]
		many := b.median(2, "lookup", "--db", db, b.write("in.jsonl", func(i int) zz.Mat { return forms(i * (count / lookups)) }, lookups, 1, nil))
		// Each run takes another lattice, so that each import adds a class.
		one := func(command string, first int) string {
			var walls []time.Duration
			for i := range 21 {
				walls = append(walls, b.once(2, command, "--db", db, string(form.Integer(forms(first+i*count/21)).Append(nil, &form.Lists))).wall)
			}
			slices.Sort(walls)
			return milliseconds(walls[len(walls)/2])
		}
		b.row(fmt.Sprint(count), classes, seconds(imported.wall), fmt.Sprint(peakHeap(imported), " MB"), fmt.Sprint(diskSize(db)/1e6, " MB"),
			seconds(many.wall), one("lookup", 0), one("lookup", count), one("import", count), milliseconds(b.median(2, "stats", "--db", db).wall))
		b.fail(os.RemoveAll(db))
	}
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

// peakHeap reads the collector's trace.
func peakHeap(c cost) (megabytes int) {
	for _, sizes := range regexp.MustCompile(`\d+->(\d+)->\d+ MB`).FindAllStringSubmatch(c.stderr, -1) {
		size, _ := strconv.Atoi(sizes[1])
		megabytes = max(megabytes, size)
	}
	return megabytes
}

func diskSize(folder string) (bytes int64) {
	_ = filepath.Walk(folder, func(_ string, info os.FileInfo, err error) error {
		if err == nil {
			bytes += info.Size()
		}
		return err
	})
	return bytes
}
