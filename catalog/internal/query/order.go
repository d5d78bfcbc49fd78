package query

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/latcat/latcat/catalog/internal/index"
	"github.com/latcat/latcat/catalog/internal/store"
)

// An Order says how matches are sorted.
type Order struct {
	field      string
	number     numberField // zero for a name or label
	descending bool
}

// ParseOrder reads the name of a field, after a "-" for descending. The empty text
// is the order of the labels.
func ParseOrder(text string) (Order, error) {
	field, descending := strings.CutPrefix(cmp.Or(text, "label"), "-")
	field = fieldName(field)
	number, isNumber := numberFields[field]
	if !isNumber && field != "name" && field != "label" {
		return Order{}, fmt.Errorf("cannot sort by %q; use rank, det, min, kissing, aut, name or label", text)
	}
	return Order{field, number, descending}, nil
}

// AsStored reports whether the records are in this order already.
func (o Order) AsStored() bool { return o.field == "label" && !o.descending }

// Indexed returns the field of the index whose terms follow the order, if there is one.
func (o Order) Indexed() (index.Field, bool) { return o.number.index, o.number.value != nil }

// IsDescending reports whether the greatest come first.
func (o Order) IsDescending() bool { return o.descending }

// Term returns the term that a record has in that field.
func (o Order) Term(r *store.Record) string { return index.NumberTerm(o.Key(r, 0).number) }

// A Key is what an order needs to know of a record.
type Key struct {
	number *big.Rat
	name   string
}

// Key returns the key of the match at a position in the order of the labels. An
// undecided number counts as 0.
func (o Order) Key(r *store.Record, position int) Key {
	switch {
	case o.number.value != nil:
		return Key{number: cmp.Or(o.number.value(r), new(big.Rat))}
	case o.field == "name":
		return Key{number: new(big.Rat), name: strings.ToLower(strings.Join(r.Names, "\x00"))}
	}
	return Key{number: big.NewRat(int64(position), 1)}
}

// Compare is negative if a comes first, and 0 for a tie.
func (o Order) Compare(a, b Key) int {
	if o.descending {
		a, b = b, a
	}
	if a.number.IsInt() && b.number.IsInt() { // Rat.Cmp would allocate
		return cmp.Or(a.number.Num().Cmp(b.number.Num()), strings.Compare(a.name, b.name))
	}
	return a.number.Cmp(b.number)
}
