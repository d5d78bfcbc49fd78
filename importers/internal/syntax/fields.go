package syntax

import (
	"math/big"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/form"
)

// A Field is what a key of a record, or a column of a table, stands for.
type Field int

// The fields.
const (
	unknownField Field = iota
	ignoredField
	GramField
	BasisField
	AmbientField
	NameField
	PreserveField
	RankField
	DegreeField
	DetField
	MinimumField
	KissingField
	OrderField
)

var fields = map[string]Field{}

func init() {
	for field, keys := range map[Field]string{
		ignoredField: "generators gens group symmetries automorphismgroup autgroup autgens isometries transformation transform groupgenerators shortest minimalvectors theta thetaseries dtype names notes sources occurrences " +
			"summands signature successiveminima discriminantgroup disputes",
		GramField:     "gram grammatrix grammat gramm",
		BasisField:    "basis base basismat basismatrix generatormatrix",
		AmbientField:  "amb ambient ambientform innerproduct innerproductmatrix",
		NameField:     "name",
		PreserveField: PreserveKey,
		RankField:     "rank dim dimension",
		DegreeField:   "deg degree",
		DetField:      "det determinant",
		MinimumField:  "min minimum minimalnorm minnorm",
		KissingField:  "kiss kissing kissingnumber",
		OrderField:    "aut autorder grouporder autsize automorphisms",
	} {
		for key := range strings.FieldsSeq(keys) {
			fields[key] = field
		}
	}
}

func fieldOf(key string) Field {
	if field, ok := fields[key]; ok {
		return field
	}
	return fields[strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-|.\t\u00a0", r) {
			return -1
		}
		return r
	}, strings.ToLower(key))]
}

// FieldOf returns the field that a key names, whatever its case and spacing,
// and false if it names none.
func FieldOf(key string) (Field, bool) {
	field := fieldOf(key)
	return field, field > ignoredField
}

// IsClaim reports whether a field states something that can be checked.
func IsClaim(field Field) bool { return field >= DetField }

// IsUncheckable reports whether a claim is a number too long to read, as the determinant of
// a lattice with long entries can be. It is passed over, since it is recomputed anyway.
func IsUncheckable(written string) bool {
	return len(written) > form.MaxDigits && strings.Trim(written, "-/0123456789") == ""
}

// State records what a table claims about e, and reports false instead if the
// number is rounded.
func State(e *entry.Entry, field Field, number entry.Number) bool {
	if !number.IsExact() {
		return false
	}
	claims := e.Claim()
	*[]**big.Rat{&claims.Det, &claims.Minimum, &claims.Kissing, &claims.Order}[field-DetField] = number.Rat()
	return true
}
