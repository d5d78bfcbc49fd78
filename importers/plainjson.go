package importers

import (
	"bytes"
	"encoding/binary"
	"math/bits"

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
		if c.at == len(c.text) {
			return false
		}
		negative := int64((uint64(c.text[c.at]^'-') - 1) >> 63) // without a branch, as signs are random
		start := c.at + int(negative)
		v, digits := leadingNumber(c.text[start:])
		mark := byte(',')
		if j == len(row)-1 {
			mark = ']'
		}
		if c.at = start + digits; digits == 0 || digits > 18 || v < leastOfLength[digits] || !c.take(mark) {
			return false
		}
		row[j] = zz.Of(v * (1 - 2*negative))
	}
	return true
}

// leastOfLength has the least number that takes so many digits. JSON allows no leading zero.
var leastOfLength = [19]int64{2: 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17}

// leadingNumber returns the number of digits that a text begins with, and their value if
// there are at most 18. Lengths are random too, so up to seven digits are read as one word.
func leadingNumber(text []byte) (value int64, digits int) {
	const eachByte = 0x0101010101010101
	if len(text) >= 8 {
		word := binary.LittleEndian.Uint64(text) ^ ('0' * eachByte)
		// Adding 118 sets the top bit of a byte above 9. A carry can spoil only later bytes.
		if others := ((word + 118*eachByte) | word) & (0x80 * eachByte); others != 0 {
			digits = bits.TrailingZeros64(others) / 8
			word <<= 64 - 8*digits
			word = (word*10 + word>>8) & 0x00ff00ff00ff00ff   // numbers of two digits
			word = (word*100 + word>>16) & 0x0000ffff0000ffff // of four
			return int64(uint32(word*10000 + word>>32)), digits
		}
	}
	for ; digits < len(text) && text[digits]-'0' <= 9; digits++ {
		value = 10*value + int64(text[digits]-'0')
	}
	return value, digits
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
