package catalog

import (
	"context"
	"encoding/json"
	"math/big"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// classJSON has the fields that "latcat show --json" prints, but for those of the history.
type classJSON struct {
	Label     string             `json:"label"`
	Rank      int                `json:"rank,omitempty"`
	Det       string             `json:"det,omitempty"`
	Undecided bool               `json:"undecided,omitempty"`
	ID        string             `json:"id,omitempty"`
	Minimum   *big.Rat           `json:"minimum,omitempty"`
	Kissing   int                `json:"kissing,omitempty"`
	Order     string             `json:"aut_order,omitempty"`
	Builtin   bool               `json:"builtin,omitempty"`
	Abridged  bool               `json:"abridged,omitempty"`
	Data      json.RawMessage    `json:"data,omitempty"`
	Gram      *lattice.Matrix    `json:"gram,omitempty"`
	Preserve  *lattice.Structure `json:"preserve,omitempty"`
}

// MarshalJSON writes the object that "latcat show --json" prints. What the class lacks
// is left out.
func (c Class) MarshalJSON() ([]byte, error) {
	object := classJSON{
		Label: c.Label, Undecided: c.Pending, ID: c.ID(), Minimum: c.Minimum, Kissing: c.Kissing,
		Builtin: c.Builtin, Abridged: c.Abridged, Data: c.Data(),
	}
	if checkLattices(c.Lattice) == nil {
		object.Rank, object.Det, object.Gram = c.Lattice.Rank(), c.Lattice.Det().RatString(), new(c.Lattice.Gram())
		if c.Lattice.HasStructure() {
			object.Preserve = new(c.Lattice.Structure())
		}
	}
	if c.Order != nil {
		object.Order = c.Order.String()
	}
	text, err := json.Marshal(object)
	if err != nil {
		return nil, err
	}
	history, err := c.History().MarshalJSON()
	return append(append(text[:len(text)-1], ','), history[1:]...), err
}

// UnmarshalJSON reads what MarshalJSON writes. It checks that gram is a lattice,
// and ignores rank, det and id, which follow from that.
func (c *Class) UnmarshalJSON(text []byte) (err error) {
	var object *classJSON
	if err := json.Unmarshal(text, &object); err != nil || object == nil {
		return err
	}
	var h importers.History
	if err := h.UnmarshalJSON(text); err != nil {
		return err
	}
	class := Class{
		Label: object.Label, Builtin: object.Builtin, Pending: object.Undecided, Minimum: object.Minimum, Kissing: object.Kissing,
		Names: h.Names, Notes: h.Notes, Sources: h.Sources, FormerIDs: h.FormerIDs, Occurrences: h.Occurrences, Abridged: object.Abridged,
	}
	if object.Gram != nil {
		if class.Lattice, err = lattice.New(context.Background(), *object.Gram); err != nil {
			return invalidf("gram: %w", err)
		}
	}
	if object.Gram != nil && object.Preserve != nil {
		if class.Lattice, err = class.Lattice.WithStructure(*object.Preserve); err != nil {
			return invalidf("preserve: %w", err)
		}
	}
	if object.Order != "" {
		var ok bool
		if class.Order, ok = new(big.Int).SetString(object.Order, 10); !ok {
			return invalidf("aut_order: %q is not an integer", object.Order)
		}
	}
	*c = class
	return nil
}
