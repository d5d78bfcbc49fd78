package catalog

import (
	"github.com/latcat/latcat/catalog/internal/solved"
	"github.com/latcat/latcat/catalog/internal/store"
	"github.com/latcat/latcat/data"
	"github.com/latcat/latcat/internal/form"
)

// builtinRecord returns a built-in class as a record without a number.
func builtinRecord(entry data.Entry) *store.Record {
	r := solved.Record(entry.Class, entry.Minimum, entry.Kissing)
	r.Names = entry.Names
	return r
}

func builtinClass(r *store.Record) *Class {
	class := classOf(r)
	class.Label, class.Builtin = r.Names[0], true
	return class
}

// similarBuiltins returns the built-in classes of which a lattice may be a multiple.
func similarBuiltins(f *form.Form, fingerprint uint64) (records []*store.Record) {
	for _, entry := range data.Similar(shapeOf(f, fingerprint)) {
		records = append(records, builtinRecord(entry))
	}
	return records
}

// builtinNames returns the names of a class if it is built in. Both are in
// canonical form, so the Gram matrices decide.
func builtinNames(class *store.Record) []string {
	for _, builtin := range similarBuiltins(class.Form, class.Fingerprint) {
		if builtin.Form.Equal(class.Form) {
			return builtin.Names
		}
	}
	return nil
}
