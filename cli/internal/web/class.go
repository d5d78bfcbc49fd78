package web

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"math/big"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/cli/internal/web/picture"
	"github.com/latcat/latcat/data"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/invariants"
	"github.com/latcat/latcat/lattice"
)

// A classPage has a zero value in place of each costly item that was not found.
type classPage struct {
	*catalog.Class
	Profile     *invariants.Profile
	Genus       string
	Theta       []invariants.Shell
	Dual, Plain *catalog.Class
	// DualInput is the expression for the dual.
	DualInput                 string
	ThetaChart, Dynkin, Cells template.HTML
	Systems                   []system
	// IsPartial says that an item was late, and Failures why any others are missing.
	IsPartial bool
	Failures  []string
}

// A system is the Gram matrix as one system reads it.
type system struct{ Name, Text string }

// An occurrence is one with its data taken apart.
type occurrence struct {
	importers.Occurrence
	Fields [][2]string
}

// mostListed is how many sources or occurrences a page shows.
const mostListed = 25

// SomeSources returns the first sources.
func (p classPage) SomeSources() []importers.Source {
	return p.Sources[:min(len(p.Sources), mostListed)]
}

// SomeOccurrences returns the first occurrences.
func (p classPage) SomeOccurrences() (some []occurrence) {
	for _, o := range p.Occurrences[:min(len(p.Occurrences), mostListed)] {
		shown := occurrence{Occurrence: o}
		for key, value := range userdata.Fields(o.Data) {
			shown.Fields = append(shown.Fields, [2]string{key, fmt.Sprintf("%.2000s", userdata.Text(value))})
		}
		some = append(some, shown)
	}
	return some
}

// HasMore reports whether the page leaves out part of the history.
func (p classPage) HasMore() bool {
	return p.Abridged || max(len(p.Sources), len(p.Occurrences)) > mostListed
}

// Minima returns the successive minima.
func (p classPage) Minima() string { return output.SuccessiveMinima(p.Profile) }

// Discriminant returns the discriminant group.
func (p classPage) Discriminant() string { return output.DiscriminantGroup(p.Profile) }

// Summands returns the orthogonal summands.
func (p classPage) Summands() string { return output.Summands(p.Profile) }

// findClasses is Find, but makes do with an abridged class where a whole one would take long.
func (s *server) findClasses(r *http.Request, reference string) ([]*catalog.Class, error) {
	ctx, cancel := briefly(r)
	defer cancel()
	classes, err := s.Catalog.Find(ctx, reference)
	if !isOutOfTime(err) {
		return classes, err
	}
	if builtin, ok := data.Find(reference); ok {
		class, err := s.Catalog.Plain(r.Context(), builtin.Class.Canonical)
		return []*catalog.Class{class}, err
	}
	for _, text := range []string{"status:any label:", "id:", "name:"} {
		for class, searchErr := range s.Catalog.Search(r.Context(), catalog.Query{Text: text + literal(reference), Abridged: true, Limit: 2}) {
			if err = searchErr; err == nil {
				classes = append(classes, class)
			}
		}
		if len(classes) > 0 {
			return classes, nil
		}
	}
	if err == nil || errors.Is(err, catalog.ErrQuery) {
		err = catalog.ErrNotFound
	}
	return nil, err
}

func (s *server) class(w http.ResponseWriter, r *http.Request) error {
	reference := r.PathValue("label")
	classes, err := s.findClasses(r, reference)
	if err != nil {
		return err
	}
	if _, isBuiltin := data.Find(reference); len(classes) > 1 && !isBuiltin {
		http.Redirect(w, r, searchURL("name:"+literal(reference)), http.StatusSeeOther)
		return nil
	}
	page := &classPage{Class: classes[0], DualInput: "the dual of " + classes[0].Label}
	ctx, cancel := briefly(r)
	defer cancel()
	// The page takes what has come in time. An item that is late finds its context ended.
	items := []func(context.Context, *server, *catalog.Class) (func(*classPage), error){findProfile, findGenus, findTheta, findDual, findPlain}
	type found struct {
		set func(*classPage)
		err error
	}
	results := make(chan found, len(items))
	for _, item := range items {
		go func() {
			set, err := item(ctx, s, classes[0])
			results <- found{set, err}
		}()
	}
	page.Systems, page.Cells = systemsOf(page.Lattice), picture.Voronoi(page.Lattice)
	deadline, _ := ctx.Deadline()
	late, cancelLate := context.WithDeadline(r.Context(), deadline.Add(quickTime/4))
	defer cancelLate()
	for range items {
		result := found{err: context.DeadlineExceeded}
		select {
		case result = <-results:
		case <-late.Done():
		}
		switch {
		case result.err == nil:
			result.set(page)
		case isOutOfTime(result.err):
			page.IsPartial = true
		default:
			page.Failures = append(page.Failures, output.Explain(result.err))
		}
	}
	return render(s, w, r, http.StatusOK, "class", page.Label, page)
}

func findProfile(ctx context.Context, _ *server, class *catalog.Class) (func(*classPage), error) {
	profile, err := invariants.Describe(ctx, class.Lattice)
	return func(p *classPage) { p.Profile, p.Dynkin = &profile, picture.Dynkin(profile.RootSystem) }, err
}

func findGenus(ctx context.Context, _ *server, class *catalog.Class) (func(*classPage), error) {
	genus, err := invariants.GenusOf(ctx, class.Lattice)
	return func(p *classPage) { p.Genus = genus.String() }, err
}

func findDual(ctx context.Context, s *server, class *catalog.Class) (func(*classPage), error) {
	dual, err := class.Lattice.Dual(ctx)
	if err != nil {
		return nil, err
	}
	found, _ := s.Catalog.Lookup(ctx, dual) // without it, the link leads to a page that looks it up
	return func(p *classPage) {
		if found.Status == catalog.Known {
			p.Dual = found.Class
		}
	}, nil
}

func findPlain(ctx context.Context, s *server, class *catalog.Class) (set func(*classPage), err error) {
	var plain *catalog.Class
	if class.Lattice.HasStructure() {
		plain, err = s.Catalog.Plain(ctx, class.Lattice)
	}
	return func(p *classPage) { p.Plain = plain }, err
}

// thetaTerms is how many terms of the theta series a page wants.
const thetaTerms = 12

// findTheta raises the bound until it has enough terms, or the next step would take too long.
func findTheta(ctx context.Context, _ *server, class *catalog.Class) (func(*classPage), error) {
	if class.Pending {
		return func(*classPage) {}, nil
	}
	series := []invariants.Shell{{Norm: class.Minimum, Count: class.Kissing}}
	bound, step := class.Minimum, new(big.Rat).Abs(class.Lattice.Scale())
	deadline, _ := ctx.Deadline()
	for spent := time.Duration(0); len(series) < thetaTerms && spent < quickTime && time.Until(deadline) > 4*spent; {
		began, share := time.Now(), new(big.Rat).Quo(bound, big.NewRat(int64(class.Lattice.Rank()), 1))
		bound = new(big.Rat).Add(bound, slices.MaxFunc([]*big.Rat{step, share}, (*big.Rat).Cmp))
		longer, err := invariants.Theta(ctx, class.Lattice, bound)
		if err != nil {
			break
		}
		series, spent = longer, time.Since(began)
	}
	series = series[:min(len(series), thetaTerms)]
	bars := make([]picture.Bar, len(series))
	for i, shell := range series {
		bars[i] = picture.Bar{Label: shell.Norm.RatString(), Value: shell.Count}
	}
	return func(p *classPage) { p.Theta, p.ThetaChart = series, picture.Bars("Vectors by norm", "norm", bars) }, nil
}

func systemsOf(l *lattice.Lattice) (systems []system) {
	for _, s := range [][2]string{
		{"PARI/GP", "gp"}, {"Magma", "magma"}, {"Sage", "sage"}, {"GAP", "gap"}, {"Oscar", "oscar"},
		{"Mathematica", "mathematica"}, {"LaTeX", "latex"}, {"JSON", "jsonl"},
	} {
		var text strings.Builder
		item := importers.Item{Lattice: l}
		if s[1] != "jsonl" {
			item.Lattice = l.Plain()
		}
		// A writer that is not closed has written just the start of its list, and the matrix.
		if w, err := importers.NewWriter(&text, s[1]); err == nil && w.Write(item) == nil {
			written := strings.TrimSpace(text.String())
			if _, matrix, isList := strings.Cut(written, "\n"); isList && s[1] != "latex" {
				written = matrix
			}
			systems = append(systems, system{s[0], written})
		}
	}
	return systems
}
