package importers

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/internal/advice"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/lattice"
)

// A Kind says what the numbers in a file mean.
type Kind string

// The kinds. Those from Flat on are one list of numbers, by rows, per lattice.
const (
	Gram        = Kind(entry.Gram)       // a Gram matrix
	Basis       = Kind(entry.Basis)      // rows that generate the lattice, and may be dependent
	ColumnBasis = Kind("column-basis")   // the same in columns, as PARI writes them
	Generators  = Kind(entry.Generators) // the semidefinite Gram matrix of such rows
	Forms       = Kind(entry.Forms)      // a list: the Gram matrix, and then forms to preserve
	Flat        = Kind(entry.Flat)       // all entries
	Lower       = Kind(entry.Lower)      // the lower triangle
	Upper       = Kind(entry.Upper)      // the upper triangle
	Polynomial  = Kind(entry.Polynomial) // the upper triangle of coefficients; the Hessian is taken
	Ternary     = Kind(entry.Ternary)    // a to f of ax²+by²+cz²+dyz+exz+fxy; the Hessian is taken
)

// Options say how to read. The zero value detects the format and expects Gram matrices.
type Options struct {
	// Format is one of ReadFormats, or empty to detect it.
	Format string
	// As applies wherever the syntax does not itself say what the numbers mean.
	As Kind
	// Columns are those of a table that hold the lattice, by heading or by number from 1.
	Columns []string
	// Ambient is the form in which bases are given, if not the standard one.
	Ambient lattice.Matrix
	// Scale, if set, multiplies every Gram matrix.
	Scale *big.Rat
	// Rationalize recovers fractions from rounded decimals, and ExactDecimals
	// takes them as written. With neither they are refused.
	Rationalize, ExactDecimals bool
	// UpToScale replaces every lattice by its primitive, positive definite multiple.
	UpToScale bool
	// Proper gives every lattice an orientation; see [lattice.Lattice.Oriented].
	Proper bool
	// MaxUnpacked bounds the bytes that one compressed file or archive may unpack to.
	// Zero is 64 GiB.
	MaxUnpacked int64
	// Progress, if set, is told of each run of bytes taken from a file.
	Progress func(bytes int)
	// OnShard, if set, is told of each shard file before its records. An error
	// rejects the file.
	OnShard func(Shard) error
}

// Check reports what is wrong with the options, if anything.
func (o Options) Check() error {
	kinds := []string{"", "gram", "basis", "column-basis", "generators", "forms", "flat", "lower", "upper", "polynomial", "ternary"}
	rows, _ := o.Ambient.Dims()
	switch _, known := readers[strings.ToLower(o.Format)]; {
	case o.Format != "" && !known:
		return fmt.Errorf("unknown format %q; use one of %s", o.Format, strings.Join(ReadFormats(), ", "))
	case !slices.Contains(kinds, string(o.As)):
		return fmt.Errorf("unknown kind %q; use one of %s", o.As, strings.Join(kinds[1:], ", "))
	case slices.Contains(o.Columns, "") || slices.Contains(o.Columns, "0"):
		return errors.New("a column is a heading, or a number from 1")
	case o.Scale != nil && o.Scale.Sign() == 0:
		return errors.New("the scale must not be 0")
	case rows > 0 && o.As != Basis && o.As != ColumnBasis:
		return advice.New("an ambient form goes with bases", "add {As basis}")
	case o.Rationalize && o.ExactDecimals:
		return errors.New("decimals are either rationalized or exact; choose one")
	}
	return nil
}

// Adopt returns a record, as if it had been read under these options, for a
// lattice that is at hand or for the error that came in its place.
func (o Options) Adopt(l *lattice.Lattice, name string, err error) *Record {
	e := &entry.Entry{Kind: entry.Gram, Err: err}
	if err == nil {
		e.Rows = entry.FromMatrix(form.Matrix(l.Gram()))
	}
	if err == nil && l.HasStructure() {
		e.Preserve = new([3][]entry.Rows)
		for kind, list := range (*form.Form)(l).Preserved() {
			for _, m := range list {
				e.Preserve[kind] = append(e.Preserve[kind], entry.FromMatrix(m))
			}
		}
	}
	return &Record{Name: name, entry: e, settings: o.settings()}
}

// settings are Options, ready for use.
type settings struct {
	entry.Rules
	format      string
	columns     []string
	scale       *big.Rat
	upToScale   bool
	maxUnpacked int64
	progress    func(bytes int)
	onShard     func(Shard) error
}

func (o Options) settings() *settings {
	s := &settings{format: strings.ToLower(o.Format), columns: o.Columns, scale: o.Scale, upToScale: o.UpToScale, progress: o.Progress, onShard: o.OnShard}
	s.maxUnpacked = cmp.Or(o.MaxUnpacked, maxUnpacked)
	s.Rules = entry.Rules{Kind: entry.Kind(o.As), Rationalize: o.Rationalize, Literal: o.ExactDecimals, Oriented: o.Proper}
	if o.As == ColumnBasis {
		s.Kind, s.InColumns = entry.Basis, true
	}
	if rows, cols := o.Ambient.Dims(); rows*cols > 0 {
		s.Ambient = entry.FromMatrix(form.Matrix(o.Ambient))
	}
	return s
}
