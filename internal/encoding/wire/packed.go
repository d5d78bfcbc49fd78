package wire

import (
	"bytes"

	"github.com/latcat/latcat/internal/form"
)

// A PackedForm is a form as a long list holds it in memory. A reduced Gram matrix takes
// a byte for each entry of one triangle, which is about a thirtieth of its [form.Form].
type PackedForm struct {
	data     []byte
	oriented bool
}

// Pack returns a copy of f, with its structure and orientation.
func Pack(f *form.Form) PackedForm {
	return PackedForm{bytes.Clone(AppendStructure(AppendForm(nil, f), f.Structure())), f.IsOriented()}
}

// Unpack returns a new form, equal to the one that was packed.
func (p PackedForm) Unpack() *form.Form {
	r := Reader{Data: p.data}
	f := r.Form()
	return f.Bearing(r.Structure(f.Rank()), p.oriented)
}

// Size returns the bytes that the packed form takes.
func (p PackedForm) Size() int { return len(p.data) }
