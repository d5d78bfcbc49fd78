package syntax

import (
	"errors"
	"fmt"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/internal/advice"
)

// A list is what has been read of something in brackets: a row, a matrix, a record, or a
// collection of any of those.
type list struct {
	opener string
	start  place

	// numbers has the elements for as long as all are numbers, and items after that.
	numbers []entry.Number
	items   []value
	size    int
	// breaks says where a semicolon or the end of a line came among the numbers.
	breaks []int
	// What has parted the elements.
	hasCommas, hasSemicolons, hasSpaces, hasBareLineEnds bool

	universe value // the ring or space before the bar in Magma's [ R | ... ]
	record   *record
	fault    error // of the list as a whole
	members        // see collection.go
}

// list reads anything in brackets. With isRecord, they follow a word such as rec.
func (p *parser) list(isRecord bool) value {
	l := &list{opener: p.mark, start: p.start}
	inRow, inExponent, inGPMatrix := p.inRow, p.inExponent, p.inGPMatrix
	p.inRow, p.inExponent, p.inGPMatrix = p.lang == nil || p.lang.RowSpaces && p.mark != "(", false, false
	p.lists = append(p.lists, l)
	if p.enter() {
		p.elements(l)
	}
	mayBeOperand := l.opener == "(" && !l.hasCommas && len(l.items) == 1
	if errors.Is(p.failure, errCutOff) && l.matrices > 0 && !mayBeOperand && p.lang == nil && p.maySpill() {
		p.spillLists() // the members that are whole
	}
	p.leave()
	p.inRow, p.inExponent, p.inGPMatrix = inRow, inExponent, inGPMatrix
	v := p.closeList(l, isRecord)
	p.lists = p.lists[:len(p.lists)-1]
	return v
}

// elements reads from an opening bracket to the one that closes it, and leaves that for the caller.
func (p *parser) elements(l *list) {
	closer, depth := closerOf(l.opener), p.depth
	separator, isFirst := "", true
	for p.next(); p.failure == nil && p.mark != closer; {
		switch {
		case p.mark == "|>": // which is also Julia's pipe
			p.unexpected()
		case p.kind == endToken || p.closes() || p.startsAnotherRecord(l):
			p.fail(cutOff{l.start.line, closer})
		case p.mark == "," && (separator == "," || isFirst):
			l.fault = errors.New("an entry is missing between two commas")
			p.next()
		case p.separates(separator):
			separator = p.separatorAfter(separator)
			p.inGPMatrix = p.inGPMatrix || p.mark == "," && len(l.numbers) > 0
			p.next()
		case p.mark == "|" && len(l.numbers) > 0 && p.lang == nil: // Sage prints subdivisions so
			p.next()
		case separator == "" && !isFirst && !p.inRow:
			p.unexpected()
		default:
			if isFirst {
				separator = ","
			} else {
				l.noteSeparator(separator)
			}
			isFirst = !p.element(l, separator, depth) && isFirst
			separator = ""
		}
	}
	l.hasCommas = l.hasCommas || separator == ","
}

// separates reports whether the present token may part two elements, after the separator so far.
func (p *parser) separates(separator string) bool {
	endsRow := p.mark == ";" && (p.lang == nil || p.lang.RowEnds) && separator != ";"
	return p.mark == "," || endsRow || p.kind == lineToken
}

// separatorAfter returns what the separator so far comes to with the present token. The end of
// a line counts only if it is alone, but in Octave it always ends a row.
func (p *parser) separatorAfter(separator string) string {
	switch {
	case p.kind != lineToken:
		return p.mark
	case separator == "" || p.isIn(language.Octave):
		return "\n"
	}
	return separator
}

// A cutOff is a bracket on a line that its closer does not close.
type cutOff struct {
	line   int
	closer string
}

func (c cutOff) Error() string {
	return fmt.Sprintf("cut off: the bracket opened here is not closed with '%s'", c.closer)
}

func (cutOff) Unwrap() error { return errCutOff }

// startsAnotherRecord reports whether a row of data is followed by a bracket or a word in the
// first column, which cannot continue it.
func (p *parser) startsAnotherRecord(l *list) bool {
	return p.lang == nil && p.first && !p.spaced && len(l.numbers) > 0 && l.opener != "(" && (p.mark == "[" || p.mark == "{" || p.kind == wordToken)
}

func (l *list) noteSeparator(separator string) {
	switch separator {
	case ",":
		l.hasCommas = true
	case ";":
		l.hasSemicolons = true
	case "\n":
		l.hasBareLineEnds = true
	default:
		l.hasSpaces = true
	}
}

// element reads what comes after a separator in a list at some depth, and reports whether it was an element.
func (p *parser) element(l *list, separator string, depth int) bool {
	name, data, line := p.name, p.data, p.start.line
	p.name, p.data = "", nil
	isJSON := p.mark == "{" && p.lang == nil && len(p.variables) == 0 && p.in.Peek(0) == '"' && p.possible == language.All
	if key, sign := p.key(); sign != "" {
		p.field(l, key, sign, depth)
		return true
	}
	v := p.expression()
	if p.mark == "|" && len(l.numbers)+len(l.items) == 0 && v.kind != scalar && p.possible&language.Magma != 0 && p.failure == nil {
		l.universe = v
		p.next()
		return false
	}
	if l.universe.kind > symbol || l.universe.kind == symbol && l.opener != "<" {
		v = p.coerce(l.universe, v)
	}
	// What has been given out cannot be read again, and JSON is no program, so the list goes on.
	if p.failure != nil && (l.isGiven || isJSON) && !isFinal(p.failure) {
		v, p.failure = brokenAt(line, p.failure), nil
		v.isMember = true
		p.skipElement(depth, nil)
	}
	if p.failure == nil {
		p.add(l, v.annotated(name, data), separator)
	}
	return true
}

// isFinal reports whether a failure of data is no reason to try the text as a program.
func isFinal(failure error) bool {
	return errors.Is(failure, errCutOff) || errors.Is(failure, errDepth) || errors.Is(failure, errBinary) || errors.Is(failure, errOpenComment)
}

// skipElement passes over tokens until an element of the list at some depth ends, or visit,
// which may be nil, returns false.
func (p *parser) skipElement(depth int, visit func() bool) {
	for p.kind != endToken && p.depth >= depth && (p.depth > depth || p.mark != "," && p.mark != ";" && (p.mark != ">" || !p.isInAngles())) {
		if visit != nil && !visit() {
			return
		}
		p.next()
	}
}

func (p *parser) isInAngles() bool { return p.lists[len(p.lists)-1].opener == "<" }

func (p *parser) add(l *list, v value, separator string) {
	number, isNumber := v.asNumber()
	if isNumber && l.items == nil && l.matrices == 0 && !l.isGiven {
		if len(l.numbers) > 0 && (separator == ";" || separator == "\n") {
			l.breaks = append(l.breaks, len(l.numbers))
		}
		if p.fits(l, number.Size()) {
			l.numbers = append(l.numbers, number)
		}
		return
	}
	if p.lang == nil && v.isName && separator == "" && len(l.items) > 0 && l.items[len(l.items)-1].isName {
		p.refuse("text in brackets")
	}
	for i, x := range l.numbers[:min(len(l.numbers), entry.MaxRows)] {
		l.items = append(l.items, value{kind: scalar, line: l.start.line, number: x, startsRow: len(l.breaks) > 0 && i > 0})
	}
	l.numbers, v.startsRow = nil, separator == ";"
	p.addItem(l, v, separator != ",")
}

// fits counts so many bytes in a list, and reports whether it is still within the limits.
func (p *parser) fits(l *list, bytes int) bool {
	written := min(p.in.Offset()-l.start.offset, p.in.MaxLine())
	l.size += bytes
	isTooLong := len(l.numbers) >= entry.MaxNumbers || l.matrices == 0 && len(l.items) >= entry.MaxRows && !p.as.OneRow()
	if l.size > entry.MaxBytes+written || isTooLong {
		l.fault = advice.Add(entry.ErrTooLarge, "if each row is a lattice, say so with {As}")
	}
	return l.fault == nil
}

// closeList passes over the closing bracket, and returns what the list is.
func (p *parser) closeList(l *list, isRecord bool) value {
	if p.failure != nil {
		return value{}
	}
	line := l.start.line
	isSingle := len(l.numbers)+len(l.items) == 1 && !l.hasCommas && !l.isGiven
	var v value
	switch {
	case l.record != nil:
		v = p.closeRecord(l, isRecord)
		v.isMember = v.kind == broken
	case l.fault != nil:
		v = brokenAt(line, l.fault)
	case l.opener == "(" && isSingle && len(l.items) == 1 && !l.items[0].isStacked:
		v = l.items[0]
	case l.opener == "(" && isSingle && len(l.numbers) == 1:
		v = value{kind: scalar, line: line, number: l.numbers[0], isRound: true}
	case p.lang != nil && !p.lang.Lists.Has(l.opener), p.isIn(language.Python|language.Sage) && l.opener == "{" && len(l.items) > 0:
		return p.fail(fmt.Errorf("a list in %s: %w", l.opener, errForeign))
	case len(l.numbers) > 0:
		v = p.fromNumbers(l)
	default:
		v = p.fromItems(l)
	}
	p.next()
	return v
}

// fromNumbers returns a row or a matrix. In data, the ends of lines part rows as in Julia
// only if that gives a rectangle, since other systems wrap long rows.
func (p *parser) fromNumbers(l *list) value {
	isMixed := l.hasCommas && (l.hasSpaces || l.hasBareLineEnds)
	switch {
	case p.lang == nil && isMixed:
		return p.refuse("a row with both commas and spaces")
	case p.isIn(language.Julia) && (isMixed || l.hasCommas && l.hasSemicolons || l.opener == "(" && !l.hasCommas),
		p.isIn(language.Octave) && l.opener == "{":
		return p.fail(fmt.Errorf("a matrix: %w", errForeign))
	}
	if l.opener == "{" && p.isIn(language.Python|language.Sage|language.Magma) {
		return p.refuse("a set of numbers")
	}
	algebra := p.algebraOf(l)
	if len(l.breaks) > 0 {
		rows, start := make(entry.Rows, 0, len(l.breaks)+1), 0
		for _, end := range append(l.breaks, len(l.numbers)) {
			rows, start = append(rows, l.numbers[start:end:end]), end
		}
		if l.hasSemicolons || p.lang != nil || rows.Rectangular() && (len(p.lists) == 1 && p.pinned == 0 || len(rows) == len(rows[0])) {
			return computed(&value{line: l.start.line, algebra: algebra}, rows, nil)
		}
	}
	isPrinted := !l.hasCommas && (len(l.numbers) > 1 || p.depth == 0)
	return value{kind: vector, line: l.start.line, row: l.numbers, algebra: algebra, isPrinted: isPrinted, isRound: l.opener == "("}
}

// algebraOf returns what the operators of the language do to a list of numbers.
func (p *parser) algebraOf(l *list) language.Algebra {
	switch {
	case p.lang == nil || l.opener != "[" && !p.isIn(language.Mathematica):
		return language.Inert
	case p.lang.RowEnds && (len(l.breaks) > 0 || l.hasSpaces || p.isIn(language.Octave)):
		return language.Linear
	}
	return p.lang.Nested
}
