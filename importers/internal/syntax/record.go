package syntax

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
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
			"summands successiveminima discriminantgroup disputes",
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

// maxLoose is how many matrices under unknown keys wait to see whether the
// record has a Gram matrix. With more, it is a dictionary of lattices.
const maxLoose = 8

// A record gathers the keyed elements of a list.
type record struct {
	entry                entry.Entry
	gram, basis, ambient value
	degree               int
	loose                []element
	dictionary           bool
	since                int  // the parser's count at the start
	hasLists             bool // some unknown key holds a list of matrices
	repeats              bool // a key has come twice
	others               Others
	ofBasis              []writtenField // which are data too, unless the lattice is read from a basis
}

type writtenField struct {
	key     string
	written []byte
}

func (r *record) add(p *parser, e *element) {
	written := bytes.Clone(p.written)
	isUnderstood := true
	switch field := fieldOf(e.key); field {
	case GramField:
		r.hold(p, &r.gram, e.value)
	case BasisField:
		r.hold(p, &r.basis, e.value)
		r.ofBasis = append(r.ofBasis, writtenField{e.key, written})
	case AmbientField:
		r.hold(p, &r.ambient, e.value)
		r.ofBasis = append(r.ofBasis, writtenField{e.key, written})
	case DegreeField:
		r.degree, _ = e.number.Count(entry.MaxNumbers)
		r.ofBasis = append(r.ofBasis, writtenField{e.key, written})
	case NameField:
		if isUnderstood = e.kind == quoted; isUnderstood {
			r.entry.Name = e.text
		}
	case DetField, MinimumField, KissingField, OrderField:
		if isUnderstood = e.kind == quoted && IsUncheckable(e.text); !isUnderstood {
			number, ok := e.asNumber()
			isUnderstood = ok && State(&r.entry, field, number)
		}
	case PreserveField:
		Preserve(&r.entry, asJSON(written))
	case unknownField:
		r.addUnknown(p, e)
		isUnderstood = false
	case ignoredField:
		isUnderstood = false
	case RankField:
	}
	if !isUnderstood && !r.others.isCut {
		r.others.Add(e.key, asJSON(written))
	}
	r.ofBasis = r.ofBasis[:min(len(r.ofBasis), maxLoose)]
}

func (r *record) addUnknown(p *parser, e *element) {
	if e.kind == matrix || e.kind == broken || e.kind == vector || e.kind == quoted && len(p.within(e.value)) > 0 {
		r.loose = append(r.loose, *e)
	}
	r.hasLists = r.hasLists || e.kind == delivered
	r.dictionary = r.dictionary || r.hasLists
	if len(r.loose) > maxLoose && r.gram.kind == nothing {
		r.abandon(p)
	} else if len(r.loose) > maxLoose {
		r.loose = r.loose[:maxLoose]
	}
}

// giveData makes the user's data of all the fields that the lattice was not read from.
func (r *record) giveData() {
	e := &r.entry
	for _, field := range r.ofBasis {
		if e.Kind != entry.Basis {
			r.others.Add(field.key, asJSON(field.written))
		}
	}
	for _, other := range r.loose {
		if other.kind == matrix && other.key != DataKey {
			e.Notes = NoteOtherMatrix(e.Notes, other.key)
		}
	}
	r.others.Give(e)
}

// hold keeps the value of a key. Where the key comes twice, as in a block of
// statements, the earlier value is a lattice of its own.
func (r *record) hold(p *parser, slot *value, v value) {
	p.deliverValue(*slot, "")
	r.repeats = r.repeats || slot.kind != nothing
	if *slot = v; v.kind != quoted {
		return
	}
	if entries := p.within(v); len(entries) == 1 && entries[0].Err == nil {
		*slot = value{kind: matrix, line: v.line, entry: &entries[0]}
	} else {
		*slot = failure(v.line, "the string %.40q is not a matrix", v.text)
	}
}

// abandon delivers the matrices under unknown keys as lattices named by them.
func (r *record) abandon(p *parser) {
	for _, e := range r.loose {
		p.deliverValue(e.value, nameOf(e.key))
	}
	r.loose, r.dictionary = nil, true
}

func (r *record) result(p *parser) value {
	e := &r.entry
	if r.gram.kind == nothing && r.basis.kind == nothing {
		r.adoptLoose()
	}
	main := r.gram
	if r.basis.kind != nothing && (r.gram.kind == nothing || r.ambient.kind != nothing) {
		main, e.Kind = r.basis, entry.Basis
	}
	switch main.kind {
	case nothing:
		if len(r.loose) == 0 && !r.dictionary {
			return r.empty(p)
		}
		if e.Preserve != nil {
			return failure(e.Line, "%s", `the record has a structure, and no "gram" field`)
		}
		r.abandon(p)
		return value{kind: delivered, line: e.Line}
	case broken:
		return main
	case delivered:
		if e.Preserve != nil {
			p.retract(r.since)
			return failure(e.Line, "%s", "the record has a structure, and several Gram matrices")
		}
		return main
	case vector:
		e.Rows = entry.Rows{main.row}
	case matrix:
		e.Rows, e.Err = main.entry.Rows, cmp.Or(e.Err, main.entry.Err)
		if main.entry.Preserve != nil && e.Preserve != nil {
			e.Err = errTwoStructures
		}
		e.Preserve = cmp.Or(e.Preserve, main.entry.Preserve)
		if main.entry.Kind != "" {
			e.Kind, e.Ambient = main.entry.Kind, main.entry.Ambient
		}
	case scalar, symbol, quoted, polynomial:
		return failure(e.Line, "%s", "the Gram matrix of the record is not a matrix of numbers")
	}
	if r.hasLists && !r.repeats { // those matrices are data about this lattice
		if p.count-r.since > len(p.queue) {
			return brokenAt(e.Line, errors.New("the record has too many other matrices, and some were taken for lattices"))
		}
		p.retract(r.since)
	}
	if e.Kind == entry.Basis {
		if err := r.completeBasis(); err != nil {
			return value{kind: broken, line: e.Line, err: err}
		}
	} else if r.basis.kind != nothing {
		e.Notes = append(e.Notes, "the record has both a Gram matrix and a basis; the Gram matrix was read")
	}
	r.giveData()
	return value{kind: matrix, line: e.Line, entry: e}
}

// adoptLoose takes a record's only matrix as its lattice, whatever the key.
func (r *record) adoptLoose() {
	found := -1
	for i, e := range r.loose {
		if e.kind == matrix || len(r.loose) == 1 && e.kind == vector {
			if found >= 0 {
				return
			}
			found = i
		}
	}
	if found >= 0 && !r.dictionary && (r.entry.Name != "" || r.entry.Claims != nil || r.entry.Preserve != nil) {
		r.others.remove(r.loose[found].key)
		r.gram, r.loose = r.loose[found].value, nil
	}
}

// empty reports a record without a matrix, unless it is only a part of another.
func (r *record) empty(p *parser) value {
	if p.depth == 0 && p.strict || r.entry.Claims != nil && p.depth <= 1 {
		return failure(r.entry.Line, "%s", `the record has no "gram" field`)
	}
	return value{kind: symbol, line: r.entry.Line, text: "a record"}
}

// completeBasis shapes a flat basis and its ambient form, as Hecke stores them.
func (r *record) completeBasis() error {
	e := &r.entry
	switch r.ambient.kind {
	case nothing:
	case matrix:
		e.Ambient = r.ambient.entry.Rows
	case vector:
		if r.degree = entry.SquareSide(len(r.ambient.row)); r.degree == 0 {
			return fmt.Errorf("the ambient form: %w", form.ErrNotSquare)
		}
		e.Ambient = entry.Reshape(r.ambient.row, r.degree)
	case broken:
		return r.ambient.err
	case scalar, symbol, quoted, polynomial, delivered:
		return fmt.Errorf("the ambient form: %w", form.ErrNotSquare)
	}
	if len(e.Rows) == 1 && r.degree > 0 {
		e.Rows = entry.Reshape(e.Rows[0], r.degree)
	}
	return nil
}
