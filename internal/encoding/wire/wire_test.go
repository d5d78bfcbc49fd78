package wire_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/encoding/wire"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
)

func TestRoundTripAndTruncation(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		x, text := testkit.Int(t), rapid.String().Draw(t, "text")
		f := (*form.Form)(testkit.Lattice(t, testkit.Gram(t, 5)))
		data := wire.AppendForm(wire.AppendString(wire.AppendInt(nil, x), text), f)
		r := wire.Reader{Data: data}
		if !r.Int().Equal(x) || r.Text() != text || !r.Form().Equal(f) || len(r.Data) > 0 {
			t.Fatal("it does not read back")
		}
		r = wire.Reader{Data: data[:rapid.IntRange(0, len(data)-1).Draw(t, "length")]}
		if _, _, got := r.Int(), r.Text(), r.Form(); got != nil || r.Err == nil {
			t.Fatal("cut-off data was accepted")
		}
	})
}

func TestAPackedFormKeepsItsStructureAndOrientation(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f := (*form.Form)(testkit.Lattice(t, testkit.Gram(t, 5)))
		var structure *form.Structure
		if rapid.Bool().Draw(t, "has structure") {
			structure = &form.Structure{Operators: []form.Matrix{f.Gram()}}
		}
		f = f.Bearing(structure, rapid.Bool().Draw(t, "oriented"))
		if !wire.Pack(f).Unpack().Equal(f) {
			t.Fatal("it does not unpack to the same form")
		}
	})
}
