package importers

import (
	"bytes"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
)

// Programs write millions of lines that are just {"gram":[[...],...]}, with a square matrix
// of small integers, and perhaps a "preserve" after it with forms and operators of the same
// kind. These are read here, several times as fast. The grammar reads all others.

// plainGram reads such a line without structure.
func plainGram(line []byte) (zz.Mat, bool) {
	gram, preserved, ok := plainRecord(line)
	return gram, ok && preserved == nil
}

// plainRecord reads such a line. preserved is as Form.WithStructure takes it, or nil.
func plainRecord(line []byte) (gram zz.Mat, preserved *[3][]form.Matrix, ok bool) {
	c := cursor{text: line}
	if !c.takeText(`{"gram":`) {
		return gram, nil, false
	}
	gram, ok = c.square()
	if ok && c.take(',') {
		preserved, ok = c.structure()
	}
	return gram, preserved, ok && string(line[c.at:]) == "}"
}

// A cursor is a place in a line. After a method has failed part way, it is of no more use.
type cursor struct {
	text []byte
	at   int
}

// take passes over a mark, and one space after it.
func (c *cursor) take(mark byte) bool {
	if c.at+1 >= len(c.text) || c.text[c.at] != mark {
		return false
	}
	if c.at++; c.text[c.at] == ' ' {
		c.at++
	}
	return true
}

// integers reads the entries of a row and its closing bracket.
func (c *cursor) integers(row []zz.Int) bool {
	for j := range row {
		text, at, sign, v := c.text, c.at, int64(1), int64(0)
		if at < len(text) && text[at] == '-' {
			at, sign = at+1, -1
		}
		start := at
		for ; at < len(text) && text[at]-'0' <= 9; at++ {
			v = 10*v + int64(text[at]-'0')
		}
		mark := byte(',')
		if j == len(row)-1 {
			mark = ']'
		}
		if c.at = at; at == start || at-start > 18 || at-start > 1 && text[start] == '0' || !c.take(mark) {
			return false
		}
		row[j] = zz.Of(sign * v)
	}
	return true
}

// takeText is take for several bytes.
func (c *cursor) takeText(text string) bool {
	last := c.at + len(text) - 1
	if last+1 >= len(c.text) || string(c.text[c.at:last+1]) != text {
		return false
	}
	c.at = last
	return c.take(text[len(text)-1])
}

// square reads a square matrix.
func (c *cursor) square() (zz.Mat, bool) {
	rest := c.text[c.at:]
	end := bytes.IndexByte(rest, ']')
	n := bytes.Count(rest[:max(end, 0)], []byte(",")) + 1
	if n > form.MaxRank || 2*n*n > len(rest) || !c.takeText("[[") {
		return zz.Mat{}, false
	}
	m := zz.NewMat(n, n)
	for i := range n {
		if i > 0 && (!c.take(',') || !c.take('[')) || !c.integers(m.Row(i)) {
			return zz.Mat{}, false
		}
	}
	return m, c.take(']')
}

// structure reads the field "preserve", with a list of forms, one of operators, or both in that order.
func (c *cursor) structure() (*[3][]form.Matrix, bool) {
	if !c.takeText(`"preserve":`) || !c.take('{') {
		return nil, false
	}
	lists := new([3][]form.Matrix)
	for kind, key := range [...]string{`"forms":`, `"operators":`} {
		if !c.takeText(key) {
			continue
		}
		for more := c.take('['); more; more = c.take(',') {
			m, ok := c.square()
			if !ok || len(lists[kind]) == form.MostItems {
				return nil, false
			}
			lists[kind] = append(lists[kind], form.Integer(m))
		}
		if lists[kind] == nil || !c.take(']') {
			return nil, false
		}
		if !c.take(',') {
			return lists, c.take('}')
		}
	}
	return nil, false
}
