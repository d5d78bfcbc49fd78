package pipe

import (
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// A value is part of an answer, in JSON or in GP. GP evaluates its answers, so a text must
// never be able to leave its quotes.
type value interface {
	appendTo(line []byte, inGP bool) []byte
}

type (
	object  map[string]value
	list    []value
	text    string
	truth   bool
	count   int
	integer struct{ *big.Int }
	matrix  form.Matrix
	// A vector is a matrix of one row.
	vector form.Matrix
)

func matrixOf(m lattice.Matrix) value { return matrix(m) }

func listOf[T any](items []T, valueOf func(T) value) (all list) {
	for _, item := range items {
		all = append(all, valueOf(item))
	}
	return all
}

// with adds the Gram matrix of a lattice, and each list of its structure that is not empty.
func (o object) with(l *lattice.Lattice) object {
	o["gram"] = matrix(l.Gram())
	for kind, items := range (*form.Form)(l).Preserved() {
		if name := form.ListNames[kind]; len(items) > 0 {
			o[name] = listOf(items, func(m form.Matrix) value {
				if name == "vectors" {
					return vector(m)
				}
				return matrix(m)
			})
		}
	}
	return o
}

func (o object) appendTo(line []byte, inGP bool) []byte {
	marks := `{:,}`
	if inGP {
		marks = `[,;]`
	}
	line = append(line, marks[0])
	for _, key := range slices.Sorted(maps.Keys(o)) {
		line = append(o[key].appendTo(append(text(key).appendTo(line, inGP), marks[1]), inGP), marks[2])
	}
	return append(line[:len(line)-1], marks[3])
}

func (l list) appendTo(line []byte, inGP bool) []byte {
	line = append(line, '[')
	for i, item := range l {
		if i > 0 {
			line = append(line, ',')
		}
		line = item.appendTo(line, inGP)
	}
	return append(line, ']')
}

func (t text) appendTo(line []byte, inGP bool) []byte {
	if inGP { // which has no escapes for the hidden characters
		t = text(quote.Visible(string(t)))
	}
	return quote.JSON(line, string(t))
}

func (t truth) appendTo(line []byte, inGP bool) []byte {
	if inGP && bool(t) {
		return append(line, '1')
	} else if inGP {
		return append(line, '0')
	}
	return strconv.AppendBool(line, bool(t))
}

func (c count) appendTo(line []byte, _ bool) []byte { return strconv.AppendInt(line, int64(c), 10) }

func (n integer) appendTo(line []byte, inGP bool) []byte {
	if inGP {
		return n.Append(line, 10)
	}
	return append(n.Append(append(line, '"'), 10), '"')
}

func (m matrix) appendTo(line []byte, inGP bool) []byte {
	if inGP {
		return form.Matrix(m).Append(line, &form.Syntax{Open: "Mat([", Close: "])", Comma: ",", RowComma: ";", Slash: "/"})
	}
	return form.Matrix(m).Append(line, &form.JSON)
}

func (v vector) appendTo(line []byte, inGP bool) []byte {
	layout := form.Syntax{Open: "[", Close: "]", Comma: ",", Slash: "/", Quoted: !inGP}
	if inGP {
		layout.Close = "]~"
	}
	return form.Matrix(v).Append(line, &layout)
}
