package form

import (
	"fmt"

	"github.com/latcat/latcat/internal/arith/zz"
)

// The limits of a lattice as text. The readers take whatever is within them, and a
// catalogue stores nothing else, so that its export can always be read.
const (
	// MaxDigits bounds an integer that is written out. A greatest common divisor takes
	// quadratic time and cannot be interrupted; at this size that is some seconds.
	MaxDigits = 1 << 20
	// MaxText bounds the bytes of one record. Its matrices may take half of them.
	MaxText = 3 << 30
)

// ErrUnwritable is the error of a lattice past those limits.
var ErrUnwritable = fmt.Errorf("the lattice could not be read back from an export: an entry has over %d digits, or all have over %d MiB", MaxDigits, MaxText/2>>20)

// digitsOf returns at least the number of decimal digits of an integer of so many bits.
func digitsOf(bits int) int { return bits*30103/100000 + 1 }

// CheckWritable returns ErrUnwritable if the text of f may be past the limits. It takes
// each entry to be a fraction in which nothing cancels.
func (f *Form) CheckWritable() error {
	const punctuation = 6 // a sign, a slash, quotes, a comma and a space
	longest, total := 0, 0
	measure := func(entries []zz.Int, factorBits, denBits int) {
		below := digitsOf(denBits)
		for _, x := range entries {
			total += punctuation
			if !x.IsZero() {
				above := digitsOf(x.BitLen() + factorBits)
				longest, total = max(longest, above, below), total+above+below
			}
		}
	}
	measure(f.primitive.E, f.num.BitLen(), f.den.BitLen())
	for kind, list := range f.structure.Lists() {
		for _, m := range list {
			if ListNames[kind] == "forms" {
				measure(m.num.E, f.num.BitLen(), m.den.BitLen()+f.den.BitLen())
			} else {
				measure(m.num.E, 0, m.den.BitLen())
			}
		}
	}
	if longest > MaxDigits || total > MaxText/2 {
		return ErrUnwritable
	}
	return nil
}
