package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/data"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/lattice"
)

// literalName stands for the file in the source of a matrix on the command line.
const literalName = "(argument)"

// Arguments turns the arguments of a command into records.
type Arguments struct {
	Stdin io.Reader
	// Find returns the class with a name, label or id. Its error is an [UnknownError] if
	// there is none.
	Find func(reference string) (*catalog.Class, error)
	// Classes returns all the classes in the catalogue at a path, or nil if that is no catalogue.
	Classes func(path string) iter.Seq2[*catalog.Class, error]
}

// An UnknownError says that no lattice has some name.
type UnknownError struct{ Reason error }

func (e UnknownError) Error() string { return e.Reason.Error() }
func (e UnknownError) Unwrap() error { return e.Reason }

// A Lattice is a record that has been read.
type Lattice struct {
	*importers.Record
	// Index counts the inputs from 1.
	Index int
	Value *lattice.Lattice
}

// Open returns the records of one argument. If that names nothing it returns an error
// too, and the records are one that has this error.
func (a Arguments) Open(ctx context.Context, arg string, options importers.Options) (iter.Seq[*importers.Record], error) {
	if arg == "-" {
		return importers.Read(a.Stdin, "(stdin)", options), nil
	}
	if classes := a.Classes(arg); classes != nil {
		return storedRecords(arg, classes, options), nil
	}
	if _, err := os.Stat(arg); err == nil || errors.Is(err, fs.ErrPermission) {
		return importers.Open(arg, options), nil
	}
	l, name, err := a.named(ctx, arg)
	if errors.Is(err, errLiteral) {
		return importers.Read(strings.NewReader(arg), literalName, options), nil
	}
	record := options.Adopt(l, name, err)
	record.Source.File = arg
	if err == nil {
		record.Source.File = literalName
	}
	return slices.Values([]*importers.Record{record}), err
}

// longestExpression is the length up to which a text may be a name or an expression.
const longestExpression = 1000

// Text returns the records in a text that is not the user's own, under a name for their
// source. It may be a name or an expression, and is never taken for a path.
func (a Arguments) Text(ctx context.Context, text, source string, options importers.Options) iter.Seq[*importers.Record] {
	if line := strings.TrimSpace(text); line != "" && len(line) <= longestExpression && utf8.ValidString(line) && !strings.ContainsFunc(line, quote.Hidden) {
		l, name, err := a.named(ctx, line)
		if !errors.Is(err, errLiteral) && !errors.As(err, new(UnknownError)) {
			record := options.Adopt(l, name, err)
			record.Source.File = source
			return slices.Values([]*importers.Record{record})
		}
	}
	return importers.Read(strings.NewReader(text), source, options)
}

// storedRecords returns the classes of a catalogue as its export would be read.
func storedRecords(path string, classes iter.Seq2[*catalog.Class, error], options importers.Options) iter.Seq[*importers.Record] {
	return func(yield func(*importers.Record) bool) {
		number := 0
		for class, err := range classes {
			number++
			var record *importers.Record
			if err != nil {
				record = options.Adopt(nil, "", err)
			} else {
				record = options.Adopt(class.Lattice, cmp.Or(class.Names...), nil)
				record.Data, record.History, record.Source.Record = class.Data(), class.History(), number
			}
			if record.Source.File = path; !yield(record) {
				return
			}
		}
	}
}

// errLiteral says that an argument is for the readers: a matrix or a polynomial.
var errLiteral = errors.New("the argument is a literal")

// named returns the lattice of a name, with its usual name, or that of an expression.
func (a Arguments) named(ctx context.Context, arg string) (l *lattice.Lattice, name string, err error) {
	_, isBuiltin := data.Find(arg)
	isMatrix := !isBuiltin && looksLikeMatrix(arg)
	if strings.HasPrefix(arg, `{"`) {
		return nil, "", errLiteral
	}
	if isMatrix && (strings.Contains(arg, "\n") || !strings.ContainsAny(strings.ToLower(arg), "abcdefghijklmnopqrstuvwxyz<")) {
		return nil, "", errLiteral
	}
	unknown := errLiteral
	if !isMatrix {
		class, err := a.Find(arg)
		if err == nil {
			return class.Lattice, cmp.Or(class.Names...), nil
		}
		if !errors.As(err, new(UnknownError)) {
			return nil, "", err
		}
		unknown = fmt.Errorf("no such file, and %w", err)
	}
	e := expression{ctx: ctx, find: a.Find}
	l, err = e.evaluate(arg)
	switch isPolynomial := looksLikePolynomial(arg); {
	case isPolynomial && err == nil:
		return nil, "", errors.New("this could be a polynomial or a sum of named lattices; use other variables, or capital letters for the names")
	case isPolynomial:
		return nil, "", errLiteral
	case !e.recognised, isMatrix && errors.As(err, new(UnknownError)) && !strings.ContainsAny(arg, "+⊕⊥"):
		return nil, "", unknown
	}
	return l, "", err
}

// looksLikePolynomial reports whether an argument has small letters for variables, and
// a square of one.
func looksLikePolynomial(arg string) bool {
	polynomial, _ := regexp.MatchString(`^[-+−*/^()\[\]\d._ a-z²]*[a-z][\d_\[\]]*\)? *(\^ *2|\*\* *2|²)[-+−*/^()\[\]\d._ a-z²]*$`, arg)
	return polynomial
}

// looksLikeMatrix tells [2,1;1,2] and Mat(7) from names such as N(A1^24) and data[1].txt.
func looksLikeMatrix(arg string) bool {
	matrix, _ := regexp.MatchString(`^[-+\d./,; \t\n]*\d[;\s]*$|^[-\d/* ]*[\[{(]|\[\s*\[|[\[{(]\s*-?[\d./]+\s*[,; ]|^Mat\(|\n|\\begin`, arg)
	return matrix
}

// Only returns the lattice of a source that must have exactly one.
func Only(ctx context.Context, source iter.Seq[*importers.Record], what string) (one Lattice, err error) {
	for record := range source {
		if one.Record != nil {
			return one, fmt.Errorf("%s must be one lattice, and %s holds several", what, record.Source.File)
		}
		one = Lattice{Record: record, Index: 1}
		if one.Value, err = record.Lattice(ctx); err != nil {
			return one, err
		}
	}
	if one.Record == nil {
		err = fmt.Errorf("%s must be one lattice, and is empty", what)
	}
	return one, err
}
