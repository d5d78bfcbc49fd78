package web

import (
	"math"
	"math/big"
	"net/http"
	"strconv"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/genera/masscheck"
	"github.com/latcat/latcat/invariants"
)

type genusPage struct {
	catalog.Coverage
	// Some has the first classes, and Stored counts those that are not merely built in.
	Some   []*catalog.Class
	Stored int
	// IsCut says that the time ran out, so that there may be more classes.
	IsCut bool
	// NoMass says why the mass is missing, if that is not for lack of time.
	NoMass string
}

// Percent returns how much of the mass is covered. It is 100 only if all is.
func (p genusPage) Percent() string {
	covered, _ := new(big.Rat).Quo(p.Found, p.Mass).Float64()
	switch {
	case p.Complete():
		return "100"
	case covered < 1e-4:
		return strconv.FormatFloat(100*covered, 'e', 1, 64)
	}
	return strconv.FormatFloat(math.Floor(1e4*min(covered, 1-1e-9))/100, 'f', -1, 64)
}

// Query returns the search for the genus.
func (p genusPage) Query() string { return "genus:" + p.Genus + " structure:no" }

func (s *server) genus(w http.ResponseWriter, r *http.Request) error {
	page := genusPage{Coverage: catalog.Coverage{Genus: r.PathValue("symbol"), Found: new(big.Rat)}}
	ctx, cancel := briefly(r)
	defer cancel()
	var inverse masscheck.Sum
	seen := map[string]bool{}
	for _, builtin := range []bool{false, true} {
		for class, err := range s.Catalog.Search(ctx, catalog.Query{Text: "structure:no genus:" + literal(page.Genus), Builtin: builtin, Abridged: true}) {
			if page.IsCut = page.IsCut || isOutOfTime(err); err != nil && !page.IsCut {
				return err
			}
			if err != nil || seen[class.ID()] {
				continue
			}
			seen[class.ID()] = true
			inverse.Add(zz.FromBig(class.Order))
			page.add(class)
		}
	}
	page.Found = inverse.Total()
	if len(page.Some) > 0 {
		ctx, cancel := briefly(r)
		defer cancel()
		genus, err := invariants.GenusOf(ctx, page.Some[0].Lattice)
		if err == nil {
			page.Genus = genus.String()
			page.Mass, err = genus.Mass(ctx)
		}
		if err != nil && !isOutOfTime(err) {
			page.NoMass = output.Explain(err)
		}
	}
	if err := masscheck.Coverage(page.Coverage).Check(); err != nil {
		return err
	}
	return render(s, w, r, http.StatusOK, "genus", "Genus "+page.Genus, page)
}

func (p *genusPage) add(class *catalog.Class) {
	if p.Classes++; len(p.Some) < pageSize {
		p.Some = append(p.Some, class)
	}
	if !class.Builtin {
		p.Stored++
	}
}
