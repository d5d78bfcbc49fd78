package store

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/encoding/classid"
	"github.com/latcat/latcat/lattice"
)

// Label returns a label such as r8-17: the rank, and the number of the record.
func (r *Record) Label() string {
	return "r" + strconv.Itoa(r.Form.Rank()) + "-" + strconv.FormatUint(r.ID, 10)
}

// ParseLabel returns the number in a label, or false if text is no label.
func ParseLabel(text string) (id uint64, ok bool) {
	rank, number, _ := strings.Cut(text, "-")
	_, rankErr := strconv.ParseUint(strings.TrimPrefix(rank, "r"), 10, 16)
	id, idErr := strconv.ParseUint(number, 10, 64)
	return id, strings.HasPrefix(rank, "r") && rankErr == nil && idErr == nil && id > 0
}

// Solved returns what the id of a class is made of.
func (r *Record) Solved() classid.Stored {
	return classid.Stored{Canonical: r.Form, Fingerprint: r.Fingerprint, Version: r.IDVersion}
}

// HasInvariants reports whether the record has a minimum, kissing number and order. Beside
// a class, so does a pending lattice that was a class until an upgrade could not finish it.
// The last of its FormerIDs is then the id that it had.
func (r *Record) HasInvariants() bool { return !r.Order.IsZero() }

// Det returns the determinant of the lattice.
func (r *Record) Det() *big.Rat {
	return (*lattice.Lattice)(r.Form).Det()
}

// ScaledMinimum returns the minimum of a class at its own scale.
func (r *Record) ScaledMinimum() *big.Rat {
	num, den := r.Form.Scale()
	return zz.Ratio(r.Minimum.Mul(num.Abs()), den)
}
