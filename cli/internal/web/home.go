package web

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/web/picture"
	"github.com/latcat/latcat/data"
)

type homePage struct {
	catalog.Stats
	// Builtin counts the built-in classes. The chart shows those if the catalogue is empty.
	Builtin  int
	Chart    template.HTML
	Files    []fileCount
	Examples []string
	Form     identifyForm
}

type fileCount struct {
	Name, URL string
	Classes   int
}

// mostFiles is how many sources the page lists.
const mostFiles = 8

var builtinRanks = sync.OnceValue(func() map[int]int {
	ranks := map[int]int{}
	for entry := range data.All() {
		ranks[entry.Class.Canonical.Rank()]++
	}
	return ranks
})

func (s *server) home(w http.ResponseWriter, r *http.Request) (err error) {
	page := homePage{Examples: []string{"rank:24 even unimodular", "min:>=4 rank:..16", "roots:E8*", "aut:>10^12 rank:..12"}}
	if page.Stats, err = s.Catalog.Stats(r.Context()); err != nil {
		return err
	}
	for _, count := range builtinRanks() {
		page.Builtin += count
	}
	ranks := page.Ranks
	if page.Classes == 0 {
		ranks = builtinRanks()
	}
	var bars []picture.Bar
	for _, rank := range slices.Sorted(maps.Keys(ranks)) {
		bars = append(bars, picture.Bar{Label: strconv.Itoa(rank), Value: ranks[rank], Link: searchURL(fmt.Sprint("rank:", rank))})
	}
	page.Chart = picture.Bars("Classes by rank", "rank", bars)
	for name, classes := range page.Sources {
		page.Files = append(page.Files, fileCount{name, searchURL("source:" + literal(name)), classes})
	}
	slices.SortFunc(page.Files, func(a, b fileCount) int { return cmp.Or(b.Classes-a.Classes, strings.Compare(a.Name, b.Name)) })
	page.Files = page.Files[:min(len(page.Files), mostFiles)]
	return render(s, w, r, http.StatusOK, "home", "", page)
}

// literal returns the value in a query that stands for just this text.
func literal(text string) string { return `"` + strings.ReplaceAll(text, `"`, `"\""`) + `"` }
