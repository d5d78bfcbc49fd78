package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
)

const (
	pageSize = 50
	// mostPages ends the paging, since each page reads those before it. A download has no end.
	mostPages = 200
)

type searchPage struct {
	catalog.Query
	Classes []*catalog.Class
	Columns []column
	// First numbers the first class on the page. Total is 0 if it was not counted in time.
	First, Total   int
	Previous, Next string
	Stored, Built  string // the same search among the stored and the built-in classes
	Problem        string
	IsCut          bool
	Formats        []string
}

// Last numbers the last class on the page.
func (p searchPage) Last() int { return p.First + len(p.Classes) - 1 }

// A column is a heading that sorts. Order is a value of aria-sort.
type column struct{ Heading, URL, Order string }

// formFields are those of the search form, which are also fields of the query language.
var formFields = []string{"rank", "det", "min", "kissing", "aut", "parity", "level", "roots", "name", "data"}

// composeQuery returns the text for what was filled in the form.
func composeQuery(values url.Values) string {
	var words []string
	for _, field := range formFields {
		value := strings.TrimSpace(values.Get(field))
		switch {
		case value == "":
			continue
		case field == "roots":
			value = strings.Join(strings.Fields(value), "+")
		case field == "name" || field == "data":
			value = strings.NewReplacer(`\`, `\\`, `"`, `\"`, " ", `\ `, "(", `\(`, ")", `\)`).Replace(value)
		default:
			value = strings.NewReplacer(" ", "", ",", "").Replace(value)
		}
		words = append(words, field+":"+value)
	}
	return strings.Join(words, " ")
}

// queryOf reads the parameters q, sort, limit and in.
func queryOf(r *http.Request) (q catalog.Query, err error) {
	values := r.URL.Query()
	q = catalog.Query{Text: values.Get("q"), Sort: values.Get("sort"), Builtin: values.Get("in") == "builtin"}
	if len(q.Text) > maxQuery {
		return q, refusal{http.StatusRequestURITooLong, fmt.Sprintf("The query is longer than %d bytes.", maxQuery)}
	}
	if q.Limit, err = strconv.Atoi(cmp.Or(values.Get("limit"), "0")); err != nil || q.Limit < 0 {
		return q, refusal{http.StatusBadRequest, "The limit is not a count."}
	}
	return q, nil
}

func (s *server) search(w http.ResponseWriter, r *http.Request) (err error) {
	values := r.URL.Query()
	if composed := composeQuery(values); composed != "" {
		http.Redirect(w, r, "/search?"+url.Values{"q": {composed}, "in": {values.Get("in")}}.Encode(), http.StatusSeeOther)
		return nil
	}
	var page searchPage
	if page.Query, err = queryOf(r); err != nil {
		return err
	}
	stats, err := s.Catalog.Stats(r.Context())
	if err != nil {
		return err
	}
	mayBeBuiltin := values.Get("in") == ""
	page.Builtin = page.Builtin || mayBeBuiltin && stats.Classes+stats.Pending == 0
	number, _ := strconv.Atoi(values.Get("page"))
	number = min(max(number, 1), mostPages)
	if err = s.fill(r, &page, number); err == nil && mayBeBuiltin && number == 1 && len(page.Classes) == 0 && !page.Builtin && !page.IsCut {
		page.Builtin = true
		err = s.fill(r, &page, number)
		page.Builtin = len(page.Classes) > 0
	}
	status := http.StatusOK
	if errors.Is(err, catalog.ErrQuery) {
		page.Problem, status = err.Error(), http.StatusBadRequest
	} else if err != nil {
		return err
	}
	page.addLinks(r.URL, number)
	return render(s, w, r, status, "search", cmp.Or(page.Text, "Search"), page)
}

// fill finds the classes of a page. It keeps those that it has when the time is up.
func (s *server) fill(r *http.Request, page *searchPage, number int) error {
	limit := 2 * quickTime
	if isPatient(r) {
		limit = patientTime
	}
	ctx, cancel := context.WithTimeout(r.Context(), limit)
	defer cancel()
	q, seen := page.Query, 0
	q.Limit, q.Abridged, page.First = number*pageSize+1, true, (number-1)*pageSize+1
	for class, err := range s.Catalog.Search(ctx, q) {
		if page.IsCut = isOutOfTime(err); page.IsCut {
			return nil
		} else if err != nil {
			return err
		}
		if seen++; seen >= page.First && seen < q.Limit {
			page.Classes = append(page.Classes, class)
		}
	}
	if page.Total = seen; seen < q.Limit {
		return nil
	}
	if number < mostPages {
		page.Next = withParameter(r.URL, "page", strconv.Itoa(number+1))
	}
	page.Total = s.count(ctx, r, q)
	return nil
}

// count returns the number of matches, or 0 if that takes too long.
func (s *server) count(ctx context.Context, r *http.Request, q catalog.Query) int {
	if stats, err := s.Catalog.Stats(ctx); err == nil && !q.Builtin && strings.TrimSpace(q.Text) == "" {
		return stats.Classes
	}
	ctx, cancel := briefly(r.WithContext(ctx))
	defer cancel()
	count, err := s.Catalog.Count(ctx, q)
	if err != nil {
		return 0
	}
	return count
}

func (p *searchPage) addLinks(address *url.URL, number int) {
	if number > 1 {
		p.Previous = withParameter(address, "page", strconv.Itoa(number-1))
	}
	p.Stored, p.Built = withParameter(address, "in", "stored", "page", ""), withParameter(address, "in", "builtin", "page", "")
	for _, c := range [][2]string{{"Rank", "rank"}, {"Determinant", "det"}, {"Minimum", "min"}, {"Kissing", "kissing"}, {"|Aut|", "aut"}} {
		next, order := c[1], "none"
		switch p.Sort {
		case c[1]:
			next, order = "-"+c[1], "ascending"
		case "-" + c[1]:
			order = "descending"
		}
		p.Columns = append(p.Columns, column{c[0], withParameter(address, "sort", next, "page", ""), order})
	}
	p.Formats = append(importers.WriteFormats(), slices.Sorted(maps.Keys(tableFormats))...)
}

// Warm reads what the first pages would otherwise wait for: the built-in classes, and the
// parts of the index that sort.
func Warm(ctx context.Context, c *catalog.Catalog) {
	builtinRanks()
	for _, field := range []string{"det", "min", "kissing", "aut", "rank"} {
		for range c.Search(ctx, catalog.Query{Sort: field, Limit: 1, Abridged: true}) {
			break // a failure shows on a page
		}
	}
}
