package form

import "github.com/latcat/latcat/internal/zz"

// A Syntax says how to write a matrix on one line.
type Syntax struct {
	Open, Close       string
	RowOpen, RowClose string
	Comma, RowComma   string
	Slash             string // between numerator and denominator
	// Quoted puts in quotes all that a JSON reader might round: fractions, and
	// integers from 2^53 up.
	Quoted bool
}

// Lists is the syntax of nested lists, and JSON the same with quotes.
var (
	Lists = Syntax{Open: "[", Close: "]", RowOpen: "[", RowClose: "]", Comma: ",", RowComma: ",", Slash: "/"}
	JSON  = Syntax{Open: "[", Close: "]", RowOpen: "[", RowClose: "]", Comma: ",", RowComma: ",", Slash: "/", Quoted: true}
)

// Append appends m to text.
func (m Matrix) Append(text []byte, syntax *Syntax) []byte {
	integral := m.den.Is(1)
	text = put(text, syntax.Open)
	for i := range m.num.Rows {
		if i > 0 {
			text = put(text, syntax.RowComma)
		}
		text = put(text, syntax.RowOpen)
		for j, x := range m.num.Row(i) {
			if j > 0 {
				text = put(text, syntax.Comma)
			}
			switch v, _ := x.Word(); {
			case integral && 0 <= v && v < 10:
				text = append(text, '0'+byte(v))
			case integral && -10 < v && v < 0:
				text = append(text, '-', '0'+byte(-v))
			default:
				text = appendFraction(text, x, m.den, syntax)
			}
		}
		text = put(text, syntax.RowClose)
	}
	return put(text, syntax.Close)
}

// put is append, without a call for the usual single byte.
func put(text []byte, s string) []byte {
	if len(s) == 1 {
		return append(text, s[0])
	}
	return append(text, s...)
}

func appendFraction(text []byte, num, den zz.Int, syntax *Syntax) []byte {
	if !den.Is(1) {
		common := zz.GCD(num, den)
		num, den = num.Quo(common), den.Quo(common)
	}
	quoted := syntax.Quoted && (!den.Is(1) || num.BitLen() > 53)
	if quoted {
		text = append(text, '"')
	}
	text = num.Append(text)
	if !den.Is(1) {
		text = den.Append(append(text, syntax.Slash...))
	}
	if quoted {
		text = append(text, '"')
	}
	return text
}
