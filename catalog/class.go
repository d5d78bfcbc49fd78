package catalog

import (
	"encoding/json"
	"math/big"
	"slices"

	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// A Class is an isometry class as a catalogue knows it.
type Class struct {
	// Label names the class in its catalogue for good, and never another.
	// That of a built-in class is its first name.
	Label   string
	Builtin bool
	// Lattice is the representative, in a reduced basis.
	Lattice *lattice.Lattice
	// Pending marks a lattice that is undecided. It is then as it was read, may
	// be isometric to another, and lacks the next three fields. But a class that an upgrade
	// could not solve again in time is pending too, and keeps those and its id.
	Pending bool
	Minimum *big.Rat
	Kissing int
	Order   *big.Int

	Names, Notes []string
	// Sources has, for each file that held the class, its first record there.
	Sources []importers.Source
	// FormerIDs are the ids under which earlier releases stored the class, where
	// they differ from ID. The catalogue still finds it by them.
	FormerIDs []string
	// Occurrences are the inputs that had a name or data, in order of arrival. An input
	// that is imported again, from the same place, is there once.
	Occurrences []importers.Occurrence
	// Abridged says that Occurrences is left out, and that Names and Sources have only
	// their first 16. The class in a [Result] may be so; [Catalog.Find] gives it whole.
	Abridged bool

	// solved is what the solver found, or zero. It has a copy of the form, which no
	// change to Lattice can reach.
	solved classid.Stored
}

// ID returns the id of the class, which is the same in every catalogue, or ""
// for a pending lattice that never was a class.
//
// If the Class was built by hand, read from JSON or given another Lattice, ID solves
// that lattice. It is then "" if there is none, or if the default budget runs out.
func (c *Class) ID() string {
	switch {
	case c != nil && c.Pending && c.Order != nil && len(c.FormerIDs) > 0:
		return c.FormerIDs[len(c.FormerIDs)-1]
	case c == nil || c.Pending || checkLattices(c.Lattice) != nil:
		return ""
	case c.solved.Canonical != nil && c.solved.Canonical.Equal((*form.Form)(c.Lattice)):
		return c.solved.ID()
	}
	return iso.Class{Canonical: c.Lattice}.ID()
}

var errNoLattice = invalidf("a lattice is nil or the zero value; lattice.New makes one")

func checkLattices(all ...*lattice.Lattice) error {
	if slices.ContainsFunc(all, func(l *lattice.Lattice) bool { return l == nil || l.Rank() == 0 }) {
		return errNoLattice
	}
	return nil
}

// classOf returns the class of a record, abridged.
func classOf(r *store.Record) *Class {
	brief := store.History{Annotations: r.Annotations}
	brief.Names, brief.Sources = r.Names[:min(len(r.Names), store.Brief)], r.Sources[:min(len(r.Sources), store.Brief)]
	class := classWith(r, &brief)
	class.Abridged = r.Extras > 0 || max(len(r.Names), len(r.Sources)) > store.Brief
	return class
}

func classWith(r *store.Record, h *store.History) *Class {
	class := &Class{
		Lattice: (*lattice.Lattice)(r.Form), Pending: r.State == store.Pending,
		Names: slices.Clone(h.Names), Notes: slices.Clone(h.Notes), FormerIDs: slices.Clone(h.FormerIDs),
	}
	if r.ID > 0 {
		class.Label = r.Label()
	}
	if r.HasInvariants() {
		class.Minimum, class.Kissing, class.Order = r.ScaledMinimum(), r.Kissing, r.Order.Big()
	}
	if !class.Pending {
		class.solved = r.Solved()
		class.solved.Canonical = new(*r.Form)
	}
	for _, s := range h.Sources {
		class.Sources = append(class.Sources, importers.Source(s))
	}
	for _, o := range h.Occurrences {
		occurrence := importers.Occurrence{Name: o.Name, Source: importers.Source(o.Source)}
		if o.Data != "" {
			occurrence.Data = json.RawMessage(o.Data)
		}
		class.Occurrences = append(class.Occurrences, occurrence)
	}
	return class
}

// factsAtScale is facts for a lattice that is a multiple of the class.
func factsAtScale(r *store.Record, l *lattice.Lattice) importers.Facts {
	scaled := *r
	scaled.Form = (*form.Form)(l)
	return facts(&scaled)
}

// facts returns what a table's claims are compared with.
func facts(r *store.Record) importers.Facts {
	known := importers.Facts{Det: r.Det()}
	if r.HasInvariants() {
		known.Minimum, known.Kissing, known.Order = r.ScaledMinimum(), big.NewRat(int64(r.Kissing), 1), zz.Ratio(r.Order, zz.One)
	}
	return known
}
