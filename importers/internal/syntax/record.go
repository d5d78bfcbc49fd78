package syntax

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/form"
)

// A record's lattice is under gram or basis, and then all else in it is the user's data,
// which is not evaluated. Only a record with neither gives the matrices under its other keys.
// So those are passed over as text, and read once the record is closed.

// keySigns may follow a key in data.
const keySigns language.Words = ":= => -> = :"

// mostLoose is the length of those other fields at which a record, with no lattice so far, is
// taken to be only a wrapper around its matrices. It is more than the user's data may have.
const mostLoose = 2 * userdata.MaxBytes

// A record gathers the keyed elements of a list.
type record struct {
	entry                entry.Entry
	gram, basis, ambient value
	gramKey              string // the unknown key whose matrix is taken for gram, if any
	degree               int
	// written has the fields that are data, unless the lattice is read from them.
	written []writtenField
	// bytes counts the text of all fields, and loose that under unknown keys.
	bytes, loose int
	isWrapper    bool
	// mayBeAssignment says that the record so far is one key with the sign of an assignment.
	mayBeAssignment bool
}

type writtenField struct {
	key   string
	field Field
	line  int
	text  []byte // nil if it is too long to keep
}

// signAhead returns the sign that follows the present token and makes it a key, or "".
func (p *parser) signAhead() string {
	at := 0
	for p.in.Peek(at) == ' ' || p.in.Peek(at) == '\t' {
		at++
	}
	if first := p.in.Peek(at); first == ':' || first == '=' || first == '-' {
		second := p.in.Peek(at + 1)
		if pair := string([]byte{byte(first), byte(second)}); keySigns.Has(pair) {
			return pair
		} else if first != '-' && second != first {
			return pair[:1]
		}
	}
	return ""
}

// key reads a key and the sign after it. If none comes next, it reads nothing and the sign is "".
func (p *parser) key() (key, sign string) {
	if p.kind != wordToken && p.kind != stringToken && (p.kind != numberToken || !p.isInBraces()) {
		return "", ""
	}
	if sign = p.signAhead(); sign == "" || p.lang != nil && !p.lang.KeySigns.Has(sign) {
		return "", ""
	}
	if key = p.text; p.kind == numberToken {
		key = string(p.digits)
	}
	p.next()
	p.next()
	p.skipLineEnds()
	return key, sign
}

func (p *parser) isInBraces() bool { return len(p.lists) > 0 && p.lists[len(p.lists)-1].opener == "{" }

func (r *record) hasLattice() bool { return r.gram.kind != nothing || r.basis.kind != nothing }

// field reads the value of a key in a list at some depth.
func (p *parser) field(l *list, key, sign string, depth int) {
	if l.record == nil {
		l.record = &record{entry: entry.Entry{Line: l.start.line}, mayBeAssignment: sign == "="}
	}
	r, f, inRow := l.record, writtenField{key: key, field: fieldOf(key), line: p.start.line}, p.inRow
	p.inRow = false
	defer func() { p.inRow = inRow }()
	switch {
	case r.isWrapper && (f.field == GramField || f.field == BasisField):
		p.skipElement(depth, nil)
		p.addItem(l, brokenAt(l.start.line, errors.New("the record has too many other matrices, and they were taken for lattices")), false)
		return
	case f.field == GramField:
		r.hold(p, l, &r.gram, p.expression())
		return
	}
	start := p.snapshot()
	kept := p.in.Keep(p.start.offset)
	p.in.Keep(min(kept, p.start.offset))
	isUnderstood, isWhole := p.understand(l, f.field), true
	if !isUnderstood && p.failure == nil {
		p.restore(start)
		isWhole = p.skipValue(depth, f.field == unknownField && !r.hasLattice() && p.maySpill(), mostLoose-r.loose)
	}
	length := p.passed.offset - start.start.offset
	if f.field == unknownField {
		r.loose += length + len(key) + 64
	}
	if r.bytes += length + len(key) + 64; r.bytes <= p.in.MaxLine() {
		f.text = bytes.Clone(p.in.Between(start.start.offset, p.passed.offset))
	}
	p.in.Keep(kept)
	switch {
	case !isWhole:
		p.restore(start)
		p.unwrap(l, f, depth)
	case f.field == PreserveField:
		Preserve(&r.entry, asJSON(f.text))
	case isUnderstood && f.field != BasisField && f.field != AmbientField && f.field != DegreeField:
	case len(r.written) == 0 || r.written[len(r.written)-1].text != nil:
		r.written = append(r.written, f)
	}
}

// understand reads the value of a field that may say something about the lattice, and
// reports whether it does.
func (p *parser) understand(l *list, field Field) bool {
	if field == unknownField || field == ignoredField || field == PreserveField {
		return false
	}
	r, used := l.record, len(p.used)
	v := value{kind: quoted, text: p.text}
	p.pinned++
	if field == NameField && p.kind == stringToken { // whatever it spells
		p.next()
	} else {
		v = p.expression()
	}
	p.pinned--
	switch {
	case field == BasisField:
		r.hold(p, l, &r.basis, v)
		return true
	case field == AmbientField:
		r.hold(p, l, &r.ambient, v)
		return true
	case p.failure != nil || p.mark != "," && !p.closes() && p.mark != ">" && p.kind != lineToken:
		p.failure, p.used = nil, p.used[:used]
		return false
	case field == NameField && v.kind == quoted:
		r.entry.Name = v.text
		return true
	case field == DegreeField:
		r.degree, _ = v.number.Count(entry.MaxNumbers)
	case IsClaim(field) && v.kind == quoted && IsUncheckable(v.text):
	case IsClaim(field):
		number, ok := v.asNumber()
		return ok && State(&r.entry, field, number)
	}
	return field != NameField
}

// skipValue passes over the value of a field in a list at some depth. If it isBounded, it stops
// after limit bytes, and reports false. It fails if the value could change a variable.
func (p *parser) skipValue(depth int, isBounded bool, limit int) (isWhole bool) {
	start, hasVariable, hasCall, isWhole := p.start.offset, false, false, true
	p.skipElement(depth, func() bool {
		if p.kind == wordToken && p.signAhead() == "" {
			if v := p.variables[p.text]; v != nil && v.holdsLattices() {
				p.used, hasVariable = append(p.used, v), true
			}
			hasVariable = hasVariable || p.onThisLine[p.text]
			hasCall = hasCall || p.in.Peek(0) == '(' && !language.IsHarmless(p.text)
		}
		isNextField := p.first && p.depth == depth && p.start.offset > start && p.kind != numberToken && p.signAhead() != ""
		isWhole = !isBounded || p.start.offset-start <= limit
		return !isNextField && isWhole
	})
	if hasVariable && (hasCall || p.lang == nil) {
		p.refuse("a field that is computed from a variable")
	}
	return isWhole
}

// unwrap makes a record a mere wrapper, and reads the field that comes next as a part of it.
func (p *parser) unwrap(l *list, next writtenField, depth int) {
	p.readLoose(l)
	l.record.isWrapper, l.record.written, l.record.bytes = true, nil, 0
	v := p.expression()
	if p.failure != nil && !isFinal(p.failure) {
		v, p.failure = brokenAt(next.line, p.failure), nil
		p.skipElement(depth, nil)
	}
	p.addLoose(l, next.key, v)
}

// readLoose makes items of the matrices under unknown keys, and returns those keys.
func (p *parser) readLoose(l *list) (keys []string) {
	for _, f := range l.record.written {
		if f.field != unknownField || p.failure != nil {
			continue
		}
		v, failure := p.within(f.text, f.line, p.lang)
		if failure != nil && (len(p.used) > 0 || holdsMatrix().Match(f.text)) {
			p.fail(failure)
		} else if failure == nil && v.substantial() {
			keys = append(keys, f.key)
			p.addLoose(l, f.key, v)
		}
	}
	return keys
}

func (p *parser) addLoose(l *list, key string, v value) {
	if v.substantial() && p.failure == nil {
		l.matrices++
		p.addItem(l, v.annotated(nameOf(key), nil), false)
	}
}

// hold keeps the value of a key. Where the key comes twice, the earlier value is a lattice of its own.
func (r *record) hold(p *parser, l *list, slot *value, v value) {
	if slot.kind != nothing && slot == &r.gram {
		p.addLoose(l, "", *slot)
	} else if slot.kind != nothing {
		v = brokenAt(v.line, errors.New("the record has two bases, or two ambient forms"))
	}
	if *slot = v; v.kind == quoted {
		*slot = p.spelled(v)
	}
}

// closeRecord returns a record that has been read to its end. With isCall, it follows a word such as rec.
func (p *parser) closeRecord(l *list, isCall bool) value {
	r := l.record
	if l.isBlock(isCall) {
		return p.refuse("an assignment or a range in brackets")
	}
	if !r.hasLattice() {
		keys := p.readLoose(l)
		isDescribed := r.entry.Name != "" || r.entry.Claims != nil || r.entry.Preserve != nil
		at := onlyMatrix(l.items)
		switch {
		case at >= 0 && isDescribed && !l.isGiven && len(keys) == len(l.items):
			r.gram, r.gramKey, l.items = l.items[at], keys[at], nil
		case len(l.items) == 0 && !l.isGiven && r.entry.Claims != nil && len(p.lists) <= 2:
			return brokenAt(l.start.line, errNoGram)
		case len(l.items) == 0 && !l.isGiven:
			return value{kind: symbol, line: l.start.line, text: aRecord}
		case r.entry.Preserve != nil:
			return brokenAt(l.start.line, errors.New(`the record has a structure, and no "gram" field`))
		}
	}
	if !r.hasLattice() || len(l.items) > 0 || l.isGiven {
		if r.hasLattice() {
			l.items = append(l.items, r.lattice())
		}
		return value{kind: collection, line: l.start.line, size: l.size, isGiven: l.isGiven, items: p.gather(l)}
	}
	return r.lattice()
}

// isBlock reports whether a list with keys is no record, but statements or a range. With isCall,
// it follows a word such as rec.
func (l *list) isBlock(isCall bool) bool {
	isOneAssignment := l.record.mayBeAssignment && !isCall && !l.hasCommas
	return isOneAssignment || l.hasSemicolons || len(l.numbers) > 0 || len(l.items) > l.matrices
}

// aRecord is the text of a record that holds no matrix.
const aRecord = "a record"

var errNoGram = errors.New(`the record has no "gram" field`)

// onlyMatrix returns the place of the one matrix among some items, or of a row that is alone, or -1.
func onlyMatrix(items []value) int {
	found := -1
	for i, v := range items {
		if v.kind == collection || v.kind == broken || found >= 0 && v.entry != nil && len(v.rows()) > 1 {
			return -1
		}
		if len(v.rows()) > 1 || len(items) == 1 {
			found = i
		}
	}
	return found
}

// lattice returns the lattice of a record that has one, with its data.
func (r *record) lattice() value {
	e, main := &r.entry, r.gram
	if r.basis.kind != nothing && (r.gram.kind == nothing || r.ambient.kind != nothing) {
		main, e.Kind = r.basis, entry.Basis
	}
	if main.isForm() {
		main = main.asForm()
	}
	switch {
	case main.kind == collection && (e.Preserve != nil || e.Kind == entry.Basis):
		return brokenAt(e.Line, errors.New("the record has a structure or a basis, and several matrices"))
	case main.kind == broken || main.kind == collection:
		return main
	case !main.substantial():
		return brokenAt(e.Line, errors.New("the Gram matrix of the record is not a matrix of numbers"))
	}
	if e.Rows = main.rows(); main.kind == lattice {
		if main.entry.Preserve != nil && e.Preserve != nil {
			e.Err = errTwoStructures
		}
		e.Err, e.Preserve = cmp.Or(e.Err, main.entry.Err), cmp.Or(e.Preserve, main.entry.Preserve)
		e.Kind, e.Ambient, e.InRows = cmp.Or(main.entry.Kind, e.Kind), main.entry.Ambient, main.entry.InRows
	}
	if e.Kind == entry.Basis {
		if err := r.completeBasis(); err != nil {
			return brokenAt(e.Line, err)
		}
	} else if r.basis.kind != nothing {
		e.Notes = append(e.Notes, "the record has both a Gram matrix and a basis; the Gram matrix was read")
	}
	r.giveData()
	return value{kind: lattice, line: e.Line, entry: e}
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
	default:
		return fmt.Errorf("the ambient form: %w", form.ErrNotSquare)
	}
	if len(e.Rows) == 1 && r.degree > 0 {
		e.Rows = entry.Reshape(e.Rows[0], r.degree)
	}
	return nil
}

var oneMatrix = pattern(`^[\w.]*\(?[\[{] *([\[{]\s*[-\d]|[-\d][^\[\]]*;)`)

// giveData makes the user's data of all the fields that the lattice was not read from.
func (r *record) giveData() {
	var others Others
	e := &r.entry
	for _, f := range r.written {
		isOfBasis := f.field == BasisField || f.field == AmbientField || f.field == DegreeField
		if isOfBasis && e.Kind == entry.Basis || f.key == r.gramKey && f.key != "" {
			continue
		}
		if others.Add(f.key, asJSON(f.text)); f.key != DataKey && oneMatrix().Match(f.text) && len(e.Notes) < 8 {
			e.Notes = NoteOtherMatrix(e.Notes, f.key)
		}
	}
	others.Give(e)
}

// nameOf returns the name of a variable or a key, unless it says nothing of the lattice.
func nameOf(variable string) string {
	const generic language.Words = "gram data mat matrix basis lattice lat form out in ans sage last gp"
	if len(variable) < 2 || generic.Has(strings.ToLower(variable)) || fieldOf(variable) != unknownField {
		return ""
	}
	return variable
}
