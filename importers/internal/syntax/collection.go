package syntax

import (
	"errors"
	"fmt"
	"slices"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/form"
)

// A list whose items take more than firstSpill bytes gives them out, and after that whenever
// they take laterSpill. Until then the statement may still turn out to alter them.
const (
	firstSpill = 4 << 20
	laterSpill = 256 << 10
)

// members is what a list knows of those of its items that are more than rows.
type members struct {
	matrices int
	isGiven  bool   // some items have been given out
	label    string // the name for the next member
}

// addItem adds anything but a number. A row that mayStack belongs to the printed matrix above it.
func (p *parser) addItem(l *list, v value, mayStack bool) {
	if last := len(l.items) - 1; mayStack && v.kind == vector && last >= 0 && p.lang == nil && (l.items[last].kind == vector || l.items[last].isStacked) {
		p.stack(l, &l.items[last], &v)
		return
	}
	if p.isDueToSpill(l, &v) {
		p.spillLists()
	}
	if v.kind == matrix || v.kind == lattice || v.kind == collection || v.isForm() || v.kind == broken && v.isMember {
		l.matrices++
	}
	if p.fits(l, v.bytes()) {
		v.isStacked = false
		l.items = append(l.items, v)
	}
}

// stack puts a row below the item above it, which becomes a matrix.
func (p *parser) stack(l *list, above, row *value) {
	if above.kind == vector {
		isPrinted := above.isPrinted || len(above.row) == 1
		*above = matrixOf(above.line, entry.Rows{above.row})
		above.isStacked, above.isNested, above.isPrinted = true, true, isPrinted
		l.matrices++
	}
	if len(above.entry.Rows) == entry.MaxRows {
		l.fault = entry.ErrTooLarge
	} else if p.fits(l, row.bytes()) {
		above.entry.Rows = append(above.entry.Rows, row.row)
	}
}

// isDueToSpill reports whether a list gives out its items before it takes the next.
func (p *parser) isDueToSpill(l *list, next *value) bool {
	isLong := l.size > firstSpill || l.isGiven && l.size > laterSpill
	hasLattices := l.matrices > 0 || p.as.OneRow() && next.kind == vector
	isOneLattice := p.as == entry.Forms && next.kind != lattice && next.kind != collection
	return isLong && hasLattices && !isOneLattice && p.maySpill()
}

func (p *parser) maySpill() bool {
	return p.pinned == 0 && !slices.ContainsFunc(p.lists, func(l *list) bool { return l.hasSemicolons || l.fault != nil })
}

// spillLists gives out the items of all the open lists, in order.
func (p *parser) spillLists() {
	for _, l := range p.lists {
		for _, member := range p.gather(l) {
			p.spill(member)
		}
		l.items, l.size, l.isGiven = l.items[:0], 0, true
	}
	p.hasSpilled = true
}

// gather returns the items that may be lattices, named by the strings beside them. Numbers
// and words among those are their invariants or tags.
func (p *parser) gather(l *list) (gathered []value) {
	for i, v := range l.items {
		switch {
		case v.kind == quoted && i == 1 && len(gathered) == 1 && !l.isGiven && (gathered[0].entry == nil || gathered[0].entry.Name == ""):
			gathered[0] = gathered[0].annotated(v.text, nil)
		case v.kind == quoted:
			l.label = v.text
		case v.kind == symbol && v.isMember:
			gathered = append(gathered, brokenAt(v.line, errors.New("an entry is not a rational number")))
		case v.isForm():
			gathered, l.label = append(gathered, v.asForm().annotated(l.label, nil)), ""
		case v.substantial():
			gathered, l.label = append(gathered, v.annotated(l.label, nil)), ""
		}
	}
	return gathered
}

// fromItems returns a list that holds more than numbers.
func (p *parser) fromItems(l *list) value {
	line, items := l.start.line, l.items
	isRow := func(v value) bool { return v.kind == vector }
	isUnsound := func(v value) bool { return v.isStacked && !v.isPrinted }
	switch {
	case len(items) == 0 && !l.isGiven:
		return value{kind: symbol, line: line, text: "an empty list", isEmpty: true}
	case p.joinsItems(l):
		return p.refuseJoining(l)
	case len(items) == 1 && items[0].isStacked && !l.isGiven:
		items[0].line, items[0].entry.Line, items[0].isStacked, items[0].isPrinted = line, line, false, false
		return items[0]
	case slices.ContainsFunc(items, isUnsound):
		return brokenAt(line, errors.New("a comma is missing between two rows"))
	case l.matrices == 0 && !l.isGiven && !l.hasSemicolons && !slices.ContainsFunc(items, func(v value) bool { return !isRow(v) }):
		return p.fromRows(l)
	case l.matrices > 0 || l.isGiven || p.as.OneRow() && slices.ContainsFunc(items, isRow) && !slices.ContainsFunc(items, isScalar):
		return p.collectionOf(l)
	}
	return notAMatrix(l)
}

// joinsItems reports whether the language makes one matrix of the items of a list.
func (p *parser) joinsItems(l *list) bool {
	if p.lang == nil {
		return false
	}
	return l.hasSpaces || p.lang.RowSpaces && (l.hasSemicolons || l.hasBareLineEnds) || p.isIn(language.Octave) && l.opener == "["
}

// refuseJoining fails on such a list. Nobody writes one long row of Octave as [[2,1],[1,2]].
func (p *parser) refuseJoining(l *list) value {
	isListOfRows := l.hasCommas && !l.hasSemicolons && l.matrices == 0 && !slices.ContainsFunc(l.items, isVariable)
	if p.isIn(language.Octave) && isListOfRows {
		return p.fail(fmt.Errorf("a list of rows: %w", errForeign))
	}
	return p.refuse("joining matrices or rows")
}

func isScalar(v value) bool { return v.kind == scalar }

func isVariable(v value) bool { return v.variable != nil }

// fromRows returns a list of rows as a matrix. GP's list of columns is one too.
func (p *parser) fromRows(l *list) value {
	rows := make(entry.Rows, len(l.items))
	for i, v := range l.items {
		if rows[i] = v.row; v.isColumn != l.items[0].isColumn {
			return p.refuse("a list of both rows and columns")
		}
	}
	switch {
	case p.possible == language.Octave && p.lang == nil:
		return p.refuse("joining rows")
	case p.isIn(language.Julia) && len(rows[0]) > 1 && l.items[0].isPrinted, p.isIn(language.Octave):
		return p.collectionOf(l)
	case l.items[0].isColumn && rows.Rectangular():
		rows = rows.Transposed()
	}
	v := matrixOf(l.start.line, rows)
	if v.isNested = true; p.lang != nil && l.opener != "(" {
		v.algebra = p.lang.Nested
	}
	return v
}

const noNumbers = "a list without numbers"

// notAMatrix returns a list that has no matrix in it, and is none.
func notAMatrix(l *list) value {
	var other *value
	hasNumbers := false
	hasRows := !slices.ContainsFunc(l.items, func(v value) bool { return v.kind != vector && !v.isTag && !v.isBadRow && v.text != noNumbers })
	for i := range l.items {
		switch v := &l.items[i]; {
		case v.kind == broken:
			v.isMember, v.isBadRow = hasRows, !hasRows
			return *v
		case v.kind == scalar || v.kind == vector:
			hasNumbers = true
		case other == nil:
			other = v
		}
	}
	var v value
	switch {
	case !hasNumbers:
		return value{kind: symbol, line: l.start.line, text: noNumbers, isEmpty: l.items[0].isEmpty, isMember: hasRows && !l.items[0].isEmpty}
	case other == nil:
		v = brokenAt(l.start.line, errors.New("a list holds both numbers and rows"))
	case other.isName || other.kind == quoted:
		v = brokenf(other.line, "an entry is not a rational number: %.40s", other.text)
	default:
		v = brokenAt(other.line, errors.New("an entry is not a rational number"))
	}
	v.isTag, v.isMember = true, hasRows
	return v
}

func (p *parser) collectionOf(l *list) value {
	v := value{kind: collection, line: l.start.line, size: l.size, isGiven: l.isGiven}
	v.grid, v.isNested = gridOf(l.items)
	if l.hasSemicolons {
		v.items = []value{brokenAt(v.line, errors.New("a matrix has matrices as its entries"))}
		return v
	}
	if isOrderAndGenerators(l.items) {
		return brokenAt(v.line, errors.New("this may be the order of a group and its generators, and not a list of lattices"))
	}
	v.items = p.gather(l)
	if v.hasOthers = len(v.items) < len(l.items); p.as == entry.Forms && !l.isGiven && len(v.items) > 0 {
		if forms, ok := asForms(v.items); ok {
			return forms
		}
	}
	return v
}

// gridOf returns the items as a grid of blocks, or nil: [A, B; C, D] or [A, B], or if it
// isNested, [[A, 0], [0, B]].
func gridOf(items []value) (grid [][]entry.Rows, isNested bool) {
	isNested = len(items) > 0 && items[0].kind == collection
	for i, v := range items {
		switch isZero := v.kind == scalar && v.number.IsZero(); {
		case i == form.MaxRank, isNested && (len(v.grid) != 1 || v.isNested), !isNested && v.kind != matrix && !isZero:
			return nil, false
		case isNested:
			grid = append(grid, v.grid[0])
		case i == 0 || v.startsRow:
			grid = append(grid, []entry.Rows{v.rows()})
		default:
			grid[len(grid)-1] = append(grid[len(grid)-1], v.rows())
		}
	}
	return grid, isNested
}

// isOrderAndGenerators catches [order, [generators]], as qfauto prints it. Of the generators,
// only -1 would pass for a Gram matrix.
func isOrderAndGenerators(items []value) bool {
	isMinusOne := func(v value) bool {
		n := len(v.rows())
		return v.kind == matrix && n <= form.MaxRank && v.rows().Equal(entry.Diagonal(n, func(int) entry.Number { return minusOne }))
	}
	return len(items) == 2 && items[0].kind == scalar && (isMinusOne(items[1]) || slices.ContainsFunc(items[1].items, isMinusOne))
}
