package syntax

import (
	"errors"
	"fmt"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/advice"
	"github.com/latcat/latcat/internal/form"
)

var closers = [128]byte{'[': ']', '{': '}', '(': ')', '<': '>'}

// An element is an item between brackets, with what came before it.
type element struct {
	value
	key       string
	separator byte // ',', ';', a line end, or 0 for mere space
}

// elements reads a bracketed sequence, handing each item to add. holdsNumbers
// says whether it is a row, which a bracket in the first column cannot continue.
// The result is nothing, or an error about the sequence as a whole.
func (p *parser) elements(add func(*element), holdsNumbers func() bool) value {
	opened, closer := p.line, closers[p.kind]
	if !p.enter() {
		return p.unwind(opened, errDepth)
	}
	outer, inExponent := p.inGPMatrix, p.inExponent
	p.inGPMatrix, p.inExponent = false, false
	defer func() { p.depth, p.inGPMatrix, p.inExponent = p.depth-1, outer, inExponent }()
	cutOff := func() value {
		return p.unwind(opened, fmt.Errorf("%w: the bracket opened here is not closed with '%c'", errCutOff, closer))
	}
	var stray value
	var e element
	for p.next(); ; {
		switch {
		case p.kind == closer:
			p.next()
			return stray
		case p.kind == ']' || p.kind == '}' || p.kind == ')':
			v := cutOff()
			p.skipLine()
			return v
		case p.kind == endToken, p.mayStartRecord() && closer != ')' && holdsNumbers():
			return cutOff()
		case p.kind == ',' && e.separator == ',':
			stray = value{kind: broken, line: p.line, err: errors.New("an entry is missing between two commas")}
			p.next()
		case strings.IndexByte(",;|\n", p.kind) >= 0:
			if p.kind != lineToken || e.separator == 0 {
				e.separator = p.kind
			}
			p.inGPMatrix = p.inGPMatrix || p.kind == ',' && holdsNumbers()
			p.next()
		case !p.startsValue():
			e.key, e.value = "", value{kind: symbol, line: p.line, text: "'" + string(rune(p.kind)) + "'"}
			add(&e)
			p.next()
		default:
			if e.key, e.value = p.item(); p.unwound {
				return e.value
			}
			if p.kind == '|' && e.kind == symbol {
				e.key = universeKey
			}
			add(&e)
			e.separator = 0
		}
	}
}

// mayStartRecord reports whether the token is a bracket or word in the first column.
func (p *parser) mayStartRecord() bool {
	return p.margin && (p.kind == '[' || p.kind == '{' || p.kind == wordToken)
}

// universeKey marks the ring before the bar in Magma's [ R | ... ].
const universeKey = "|"

// A collector works out what a list is from its elements: a row, a matrix, a
// record, or a collection whose matrices it delivers as they come.
type collector struct {
	parser *parser
	line   int
	since  int // the parser's count at the start
	start  int // the offset in the text there

	numbers []entry.Number
	breaks  []int // where a semicolon or a line end came among the numbers
	commas  bool
	cut     bool // whether a semicolon did

	rows    entry.Rows
	columns bool
	stacked bool // the rows stand one above another, without commas
	oneRow  *entry.Assembler

	size     int
	items    int
	only     value // the first element
	label    string
	universe value
	matrices int
	foreign  value // the first element that cannot be an entry of a matrix
	record   *record
	// members is the list as a grid of blocks, for as long as it may be one.
	members  [][]entry.Rows
	isNoGrid bool
}

// list reads anything in brackets.
func (p *parser) list() value {
	if p.kind == '[' && !p.tokensOnly {
		if v, ok := p.integerList(); ok {
			return v
		}
	}
	return p.collect()
}

// collect is list for any list.
func (p *parser) collect() value {
	c, opener := collector{parser: p, line: p.line, since: p.count, start: p.in.Offset()}, p.kind
	whole := p.elements(c.add, func() bool { return len(c.numbers) > 0 })
	if c.oneRow != nil {
		c.oneRow.Flush()
	}
	if whole.kind == broken {
		if c.record != nil {
			c.record.abandon(p)
		}
		return whole
	}
	if opener == '(' && c.items == 1 && c.record == nil && c.only.kind != vector {
		if c.only.kind == matrix || c.only.kind == polynomial {
			p.retract(c.since)
		}
		return c.only
	}
	if p.depth == 0 && c.only.kind == symbol && !c.only.isEmpty && c.record == nil && c.matrices == 0 && len(c.rows) < 2 && (opener == '(' || !c.commas && !c.cut) {
		return value{kind: symbol, line: c.line, text: "a remark"}
	}
	v := c.result()
	if opener == '(' && c.items == 1 && c.only.kind == vector && c.oneRow == nil {
		return c.only
	}
	c.noteLayout(&v, opener)
	return v
}

// noteLayout records how a list was written, where that bears on what it means.
func (c *collector) noteLayout(v *value, opener byte) {
	v.round, v.entrywise = opener == '(', v.entrywise || opener == '{'
	v.isTag = v.kind == broken && c.foreign.kind != broken
	v.isPrinted = v.kind == vector && !c.commas && (len(v.row) > 1 || c.parser.depth == 0)
}

func (c *collector) add(e *element) {
	if e.key == universeKey {
		c.universe = e.value
		return
	}
	if c.items++; c.items == 1 {
		c.only = e.value
	}
	if e.kind == polynomial {
		e.value = e.asForm()
	}
	c.noteMember(e)
	if e.key != "" {
		if c.record == nil {
			c.record = &record{entry: entry.Entry{Line: c.line}, since: c.since}
		}
		c.record.add(c.parser, e)
		return
	}
	if number, ok := e.asNumber(); ok && (e.kind == scalar || c.matrices == 0) {
		c.addNumber(number, e.separator)
		return
	}
	if c.universe.kind == symbol {
		e.value = c.parser.coerce(c.universe, e.value)
	}
	switch e.kind {
	case vector:
		c.addRow(e)
	case matrix, delivered:
		c.addMatrix(e.value)
	case broken:
		if c.matrices > 0 || c.oneRow != nil {
			c.parser.deliverValue(e.value, "")
		} else if c.foreign.kind != broken {
			c.foreign = e.value
		}
	case quoted, symbol:
		c.addText(e.value)
	case nothing, scalar, polynomial:
	}
}

// noteMember adds an element to the grid of blocks: [A, B; C, D], [[A, 0], [0, B]] or [A, B].
func (c *collector) noteMember(e *element) {
	isZero := e.kind == scalar && e.number.IsZero()
	switch {
	case c.isNoGrid:
	case c.items > form.MaxRank || e.key != "" || !e.isPlainMatrix() && !isZero && len(e.members) != 1:
		c.members, c.isNoGrid = nil, true
	case e.kind == delivered:
		c.members = append(c.members, e.members[0])
	default:
		if c.members == nil || e.separator == ';' {
			c.members = append(c.members, nil)
		}
		var block entry.Rows
		if !isZero {
			block = e.entry.Rows
		}
		c.members[len(c.members)-1] = append(c.members[len(c.members)-1], block)
	}
}

func (c *collector) fits(size int) bool {
	written := min(c.parser.in.Offset()-c.start, c.parser.in.MaxLine())
	if c.size += size; c.size <= entry.MaxBytes+written && len(c.numbers) < entry.MaxNumbers && len(c.rows) < entry.MaxRows {
		return true
	}
	if c.foreign.kind != broken {
		c.foreign = value{kind: broken, line: c.line, err: advice.Add(entry.ErrTooLarge, "if each row is a lattice, say so with {As}")}
	}
	return false
}

func (c *collector) addNumber(number entry.Number, separator byte) {
	if !c.fits(number.Size()) {
		return
	}
	if len(c.numbers) > 0 {
		if separator == ';' && !c.cut {
			c.cut = true
			if c.commas {
				c.breaks = c.breaks[:0]
			}
		}
		if separator == ';' || separator == lineToken && !c.commas {
			c.breaks = append(c.breaks, len(c.numbers))
		}
		c.commas = c.commas || separator == ','
	}
	c.numbers = append(c.numbers, number)
}

func (c *collector) addRow(e *element) {
	p := c.parser
	if p.as.OneRow() && p.intact == 0 {
		if c.oneRow == nil {
			c.oneRow = &entry.Assembler{Kind: p.as, Emit: p.deliver}
		}
		if c.label != "" {
			c.oneRow.Name(c.label)
		}
		c.label = ""
		c.oneRow.Row(e.line, e.row)
		return
	}
	// Magma prints a list of matrices with commas between them, and none between rows.
	switch comma := e.separator == ','; {
	case comma && c.stacked:
		c.deliverRows(len(c.rows))
	case !comma && len(c.rows) > 0 && !c.stacked:
		for len(c.rows) > 1 && len(c.rows[0]) == 1 {
			c.deliverRows(1)
		}
		c.stacked = len(c.rows) == 1
	}
	if len(c.rows) == 0 && c.matrices > 0 {
		c.line = e.line
	}
	if c.fits(entry.Rows{e.row}.Size()) {
		c.rows, c.columns = append(c.rows, e.row), e.column
	}
}

func (c *collector) deliverRows(count int) {
	c.parser.deliver(entry.Entry{Line: c.line, Rows: c.rows[:count:count]})
	c.rows, c.size = c.rows[count:], 0
	c.matrices++
}

func (c *collector) addMatrix(v value) {
	c.deliverEarlier()
	c.parser.deliverValue(v, c.label)
	c.label = ""
	c.matrices++
}

// deliverEarlier delivers what came before a matrix, now that the list is a collection.
func (c *collector) deliverEarlier() {
	if c.foreign.kind == broken {
		c.parser.deliverValue(c.foreign, "")
		c.rows = nil
	}
	if c.foreign = (value{}); len(c.rows) > 0 {
		c.deliverRows(len(c.rows))
	}
}

// addText takes a string as a matrix, or as the name of the matrix beside it.
func (c *collector) addText(v value) {
	p := c.parser
	if v.kind == quoted && len(p.within(v)) > 0 {
		c.addMatrix(v)
		return
	}
	if c.foreign.kind == nothing {
		c.foreign = v
	}
	switch {
	case v.kind != quoted:
	case c.items == 2 && c.only.kind == matrix && p.count == c.since+1 && len(p.queue) > 0 && p.queue[len(p.queue)-1].Name == "":
		p.queue[len(p.queue)-1].Name = v.text
	default:
		c.label = v.text
	}
}

func (c *collector) result() value {
	switch {
	case c.record != nil:
		c.deliverEarlier()
		return c.record.result(c.parser)
	case c.matrices > 0 || c.oneRow != nil:
		c.deliverEarlier()
		if v, ok := c.asForms(); ok {
			return v
		}
		c.refuseGenerators()
		return value{kind: delivered, line: c.line, members: c.members}
	case c.foreign.kind == broken:
		return c.foreign
	case len(c.rows) == 0 && len(c.numbers) == 0:
		return value{kind: symbol, line: c.line, text: "a list without numbers", isEmpty: c.items == 0 || c.only.isEmpty}
	case c.foreign.kind != nothing:
		return notANumber(c.foreign)
	case c.stacked && len(c.numbers) > 0 && c.only.kind == vector: // a printed matrix in a pair with its invariant
		return matrixOf(c.line, c.rows)
	case len(c.rows) > 0 && len(c.numbers) > 0:
		return value{kind: broken, line: c.line, err: errors.New("a list holds both numbers and rows")}
	case len(c.rows) > 0 && c.columns:
		return transpose(matrixOf(c.line, c.rows))
	case len(c.rows) > 0:
		v := matrixOf(c.line, c.rows)
		v.isList = !c.stacked
		return v
	}
	return c.fromNumbers()
}

// notANumber quotes an entry only if it is a word or a string of the file.
func notANumber(v value) value {
	if v.isName || v.kind == quoted {
		return failure(v.line, "an entry is not a rational number: %.40s", v.text)
	}
	return brokenAt(v.line, errors.New("an entry is not a rational number"))
}

// refuseGenerators catches [order, [generators]], as qfauto prints it. Of the generators,
// only -1 would pass for a Gram matrix.
func (c *collector) refuseGenerators() {
	p := c.parser
	if c.items != 2 || c.only.kind != scalar {
		return
	}
	for i := max(0, len(p.queue)-(p.count-c.since)); i < len(p.queue); i++ {
		e := &p.queue[i]
		if len(e.Rows) > 0 && len(e.Rows) <= form.MaxRank && e.Rows.Equal(entry.Diagonal(len(e.Rows), func(int) entry.Number { return minusOne.number })) {
			e.Err = errors.New("this may be the order of a group and its generators, and not a list of lattices")
		}
	}
}

// fromNumbers returns a row or a matrix. Line ends divide rows as in Julia only
// if that gives a rectangle, since others wrap long rows.
func (c *collector) fromNumbers() value {
	if len(c.breaks) > 0 {
		rows, start := make(entry.Rows, 0, len(c.breaks)+1), 0
		for _, end := range append(c.breaks, len(c.numbers)) {
			rows, start = append(rows, c.numbers[start:end:end]), end
		}
		if c.cut || rows.Rectangular() && !c.commas && (c.parser.depth == 0 || len(rows) == len(rows[0])) {
			return matrixOf(c.line, rows)
		}
	}
	return value{kind: vector, line: c.line, row: c.numbers}
}
