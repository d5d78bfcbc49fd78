//go:build unix

package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// serverTable asks for pages of a catalogue of a million classes.
func serverTable(b *bench) {
	db := filepath.Join(b.folder, "served")
	b.once(2, "import", "--db", db, b.write("in.jsonl", reducedForms(5, 120), 1000000, 1, nil))
	server := exec.Command(b.binary, "serve", "--db", db, "--listen", "127.0.0.1:0")
	out, err := server.StdoutPipe()
	if b.fail(cmp.Or(err, server.Start())); b.err != nil {
		return
	}
	defer func() { _, _ = server.Process.Kill(), server.Wait() }()
	address, err := bufio.NewReader(out).ReadString('\n')
	b.fail(err)
	time.Sleep(2 * time.Second) // as long as a person takes to open the address
	_, genus, _ := strings.Cut(b.page(address, "class/r5-500000"), `href="/genus/`)
	genus, _, _ = strings.Cut(genus, `"`)
	b.head("page", "median of 11", "slowest", "whole")
	for _, page := range [][2]string{
		{"home", ""}, {"a class", "class/r5-700000"}, {"Leech", "class/Leech"}, {"a genus", "genus/" + strings.ReplaceAll(genus, "&#43;", "+")},
		{"identify", "identify?input=" + url.QueryEscape("[14,23;23,38]")},
		{"all, sorted by determinant", "search?sort=-det"}, {"page 20 of `rank:5 min:>=10`", "search?page=20&q=rank:5+min:>=10"},
		{"`kissing:>2`, sorted by group", "search?sort=-aut&q=kissing:>2"}, {"`level:1`, which no index has", "search?q=level:1"},
	} {
		var walls []time.Duration
		whole := "yes"
		for range 11 {
			began := time.Now()
			if strings.Contains(b.page(address, page[1]), "more time</a>") {
				whole = "no; it offers to wait"
			}
			walls = append(walls, time.Since(began))
		}
		slices.Sort(walls)
		b.row(page[0], milliseconds(walls[5]), milliseconds(walls[10]), whole)
	}
}

func (b *bench) page(address, path string) string {
	response, err := http.Get(strings.TrimSpace(address) + path)
	if b.fail(err); err != nil {
		return ""
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if b.fail(err); response.StatusCode != http.StatusOK {
		b.fail(fmt.Errorf("/%s: %s", path, response.Status))
	}
	return string(text)
}
