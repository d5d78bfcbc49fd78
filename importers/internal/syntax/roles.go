package syntax

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/latcat/latcat/importers/internal/entry"
)

// A variable's role shows only in what comes after it, so its entries wait, and later
// ones wait behind them. Past these limits the oldest is judged by what is known so far.
const (
	mostHeld      = 4096
	mostHeldBytes = entry.MaxBytes
)

// tableAssignments is how often a name must be assigned for the file to be a table of
// such statements, and not a script that changed its mind.
const tableAssignments = 3

// A judge decides the roles of variables, and gives out the lattices in order.
type judge struct {
	emit  func(entry.Entry)
	scope *map[string]*variable
	held  []heldEntry
	bytes int
	// holdsAll keeps back even what no variable holds, and hasOverflowed says that the limits were reached.
	holdsAll, hasOverflowed bool
	// lastLine is the last on which an entry began that has been given out.
	lastLine int
	// givenLine is the last line whose entries were given out before the text was read again.
	givenLine int
}

type heldEntry struct {
	entry.Entry
	owner *variable // nil if it was not assigned
	size  int
}

func (j *judge) add(e entry.Entry, owner *variable) {
	if owner == nil && len(j.held) == 0 && !j.holdsAll {
		j.give(e)
		return
	}
	size := e.Size()
	j.held, j.bytes = append(j.held, heldEntry{e, owner, size}), j.bytes+size
	for len(j.held) > mostHeld || j.bytes > mostHeldBytes {
		oldest := j.held[0].owner
		j.releaseFirst()
		j.hasOverflowed = true
		j.forget(oldest)
	}
}

func (j *judge) give(e entry.Entry) {
	j.lastLine = max(j.lastLine, e.Line)
	j.emit(e)
}

// forget lets go of the numbers of a variable, which may be nil, once it has been judged.
func (j *judge) forget(v *variable) {
	if v == nil || !v.holdsLattices() || v.value.kind == broken {
		return
	}
	v.value, v.aliases = value{kind: collection, isGiven: true}, nil
	if len(*j.scope) > mostVariables && (*j.scope)[v.name] == v {
		delete(*j.scope, v.name)
	}
}

// releaseAll gives out all that waits: at the end, or when a program waits for its answer.
func (j *judge) releaseAll() {
	for len(j.held) > 0 {
		j.releaseFirst()
	}
	j.holdsAll = false
}

func (j *judge) releaseFirst() {
	h := j.held[0]
	j.held[0], j.held, j.bytes = heldEntry{}, j.held[1:], j.bytes-h.size
	if h.owner == nil {
		j.give(h.Entry)
		return
	}
	if isLattice := j.decide(&h.Entry, h.owner); isLattice {
		h.owner.isGivenOut = true
		if h.owner.whole != nil {
			h.owner.whole.isGivenOut = true
		}
		h.Notes, h.owner.notes = slices.Concat(h.Notes, h.owner.notes), nil
		j.give(h.Entry)
	}
}

// decide reports whether a variable's entry is given out. It turns one in doubt into an error.
func (j *judge) decide(e *entry.Entry, v *variable) bool {
	field := fieldOf(v.name)
	switch {
	case v.isSuperseded, field == ignoredField || field == OrderField:
		return false
	case e.Err != nil:
	case v.isIngredient, v.isSpoilt, v.whole != nil && (v.whole.isIngredient || v.whole.isSpoilt):
		return false
	case v.isOverwritten && !v.isConsulted && *v.assignments < tableAssignments:
		e.Err = fmt.Errorf("%.40s is overwritten before it is used, so this may or may not be a lattice; delete it, or give it a name of its own", v.name)
	case field == BasisField && e.Kind == "" && j.hasOtherForm():
		e.Err = fmt.Errorf("%.40s may be a basis in another variable's form, or in the standard one; say which with a constructor", v.name)
	case field == BasisField && e.Kind == "":
		e.Kind = entry.Basis
	case field == AmbientField && j.has(BasisField):
		return false
	}
	return true
}

func (j *judge) has(field Field) bool {
	for name, v := range *j.scope {
		if v.holdsLattices() && !v.isIngredient && fieldOf(name) == field {
			return true
		}
	}
	return false
}

func (j *judge) hasOtherForm() bool {
	return slices.ContainsFunc([]Field{GramField, AmbientField}, j.has)
}

// makeIngredients notes that a statement has built something from some variables.
func (j *judge) makeIngredients(used []*variable, line int) {
	for _, v := range used {
		if j.hasGiven(v) && !v.isIngredient && v.value.kind != broken {
			j.add(entry.Failed(line, fmt.Errorf("%.40s has been answered as a lattice, but is only used to build this one; read the script from a file", v.name)), nil)
		}
		v.isIngredient = true
	}
}

// spoil reports that the statement on a line, which was not evaluated for some cause, may
// have changed a variable.
func (j *judge) spoil(v *variable, line int, cause error) {
	if field := fieldOf(v.name); v.isSpoilt || field == ignoredField || field == OrderField {
		return
	}
	v.isSpoilt = true
	name := cmp.Or(v.name, "a matrix")
	if j.hasGiven(v) {
		name += ", which has been answered as a lattice,"
	}
	j.add(entry.Failed(line, fmt.Errorf("%.80s may be changed here: %w", name, cause)), nil)
}

func (j *judge) hasGiven(v *variable) bool { return v.isGivenOut || v.line <= j.givenLine }
