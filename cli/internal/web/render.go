package web

import (
	"bytes"
	"html/template"
	"math/big"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A frame is what every page has around its content.
type frame[Content any] struct {
	Title, Catalogue, Query string
	// Patient is this page's own address, with more time for its costly items, unless it has had that.
	Patient string
	Page    Content
}

type errorPage struct{ Message string }

func parsePages() map[string]*template.Template {
	functions := template.FuncMap{
		"classURL": classURL, "genusURL": genusURL, "searchURL": searchURL, "grouped": grouped, "factored": factored,
		"roots": rootSystem, "matrix": cellsOf, "names": otherNames, "structure": output.DescribeStructure, "plural": plural,
	}
	pages := map[string]*template.Template{}
	for _, name := range []string{"home", "search", "class", "genus", "identify", "error"} {
		pages[name] = template.Must(template.New("frame.html").Funcs(functions).ParseFS(files, "templates/frame.html", "templates/parts.html", "templates/"+name+".html"))
	}
	return pages
}

// render writes a page whole, or not at all.
func render[Content any](s *server, w http.ResponseWriter, r *http.Request, status int, name, title string, content Content) error {
	f := frame[Content]{Title: title, Catalogue: s.Title, Query: r.URL.Query().Get("q"), Page: content}
	if !isPatient(r) {
		f.Patient = withParameter(r.URL, "wait", "1")
	}
	var page bytes.Buffer
	if err := s.pages[name].Execute(&page, f); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = page.WriteTo(w) // the client may have left
	return nil
}

// withParameter returns an address with some parameters set, given as keys and values in turn.
func withParameter(address *url.URL, pairs ...string) string {
	values := address.Query()
	for pair := range slices.Chunk(pairs, 2) {
		if values.Set(pair[0], pair[1]); pair[1] == "" {
			values.Del(pair[0])
		}
	}
	return "/" + strings.TrimLeft(address.EscapedPath(), "/") + "?" + values.Encode()
}

func classURL(label string) string  { return "/class/" + url.PathEscape(label) }
func genusURL(symbol string) string { return "/genus/" + url.PathEscape(symbol) }
func searchURL(text string) string  { return "/search?q=" + url.QueryEscape(text) }

// grouped sets the digits of a long integer apart in threes. Any other text stays as it is.
func grouped(number string) string {
	digits := strings.TrimPrefix(number, "-")
	if len(digits) < 5 || strings.Trim(digits, "0123456789") != "" {
		return number
	}
	first := (len(digits)-1)%3 + 1 + len(number) - len(digits)
	text := []byte(number[:first])
	for three := range slices.Chunk([]byte(number[first:]), 3) {
		text = append(append(text, ','), three...)
	}
	return string(text)
}

func plural(count int, noun string) string {
	_, nouns, _ := strings.Cut(output.Plural(count, noun), " ")
	return grouped(strconv.Itoa(count)) + " " + nouns
}

// A power is a base with an index and an exponent, either of which may be empty.
type power struct{ Base, Index, Exponent string }

func factored(order *big.Int) (powers []power) {
	for factor := range strings.SplitSeq(iso.Group{Order: order}.FactoredOrder(), "*") {
		prime, exponent, _ := strings.Cut(factor, "^")
		powers = append(powers, power{Base: prime, Exponent: exponent})
	}
	return powers
}

// rootSystem takes a name such as "A5^4 D4" apart.
func rootSystem(name string) (components []power) {
	for component := range strings.FieldsSeq(name) {
		kind, copies, _ := strings.Cut(component, "^")
		components = append(components, power{kind[:1], kind[1:], copies})
	}
	return components
}

// mostShownRank is the greatest size of a matrix that is set out as a table.
const mostShownRank = 48

// cellsOf returns the entries of a matrix, or nil if they are too many to show.
func cellsOf(m lattice.Matrix) (cells [][]string) {
	rows, columns := m.Dims()
	for i := 0; i < rows && max(rows, columns) <= mostShownRank; i++ {
		row := make([]string, columns)
		for j := range row {
			row[j] = m.At(i, j).RatString()
		}
		cells = append(cells, row)
	}
	return cells
}

// otherNames returns the first names of a class that are not its label.
func otherNames(class *catalog.Class) string {
	return output.SomeNames(slices.DeleteFunc(slices.Clone(class.Names[:min(len(class.Names), 20)]), func(name string) bool { return name == class.Label }))
}
