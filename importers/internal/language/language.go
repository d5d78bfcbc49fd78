// Package language has a small table for each language whose programs are read: its
// comments, its operators, and its calls with their exact signatures. What a table lacks is
// not evaluated. The rest of a table says how far such a statement reaches, and which
// variables it could change.
package language

import (
	"math/bits"
	"path"
	"slices"
	"strings"
)

// A Set is some of the languages.
type Set uint16

// The languages.
const (
	GP Set = 1 << iota
	Magma
	Sage
	Python
	GAP
	Julia
	Octave
	Mathematica
	Maxima

	Count     = iota
	All   Set = 1<<Count - 1
)

var tables = [Count]*Language{&gp, &magma, &sage, &python, &gap, &julia, &octave, &mathematica, &maxima}

// Members returns the tables of the languages in a set.
func (s Set) Members() (members []*Language) {
	for i, l := range tables {
		if s&(1<<i) != 0 {
			members = append(members, l)
		}
	}
	return members
}

// Narrowed returns the languages that are in both sets, or those of evidence if there are none.
func (s Set) Narrowed(evidence Set) Set {
	if s&evidence == 0 {
		return evidence
	}
	return s & evidence
}

// Where returns the languages that pass a test.
func Where(test func(*Language) bool) (s Set) {
	for _, l := range tables {
		if test(l) {
			s |= l.Set
		}
	}
	return s
}

// Of returns the languages in which a file may be, given the name of its format, or else its own.
func Of(format, file string) Set {
	if named := Where(func(l *Language) bool { return l.Formats.Has(format) }); named != 0 {
		return named
	}
	file = strings.ToLower(file)
	if Words(".gz .xz .zst .bz2").Has(path.Ext(file)) {
		file = strings.TrimSuffix(file, path.Ext(file))
	}
	if byEnding := Where(func(l *Language) bool { return l.Endings.Has(path.Ext(file)) }); byEnding != 0 {
		return byEnding
	}
	return All
}

// Words are words or marks, with spaces between them.
type Words string

// Has reports whether a word is among them.
func (w Words) Has(word string) bool {
	for rest := string(w); word != ""; {
		at := strings.Index(rest, word)
		if at < 0 {
			break
		}
		start, end := len(w)-len(rest)+at, len(w)-len(rest)+at+len(word)
		if (start == 0 || w[start-1] <= ' ') && (end == len(w) || w[end] <= ' ') {
			return true
		}
		rest = rest[at+1:]
	}
	return false
}

// List returns the words.
func (w Words) List() []string { return strings.Fields(string(w)) }

// A Language is one table.
type Language struct {
	Set  Set
	Name string
	// Formats are its names as a format, and Endings those of its files.
	Formats, Endings Words

	// Comments begin a comment that ends with its line. BlockComments are pairs of marks.
	Comments      Words
	BlockComments [][2]string
	Quotes        string
	// Continuation, at the end of a line, joins the next one to it.
	Continuation string
	// Assign is the sign of an assignment, and Ends are the marks that end a statement. So
	// does the end of a line, unless the language NeedsEnd.
	Assign   string
	Ends     Words
	NeedsEnd bool

	// Operators are the infix operators that are evaluated, and Transposes the postfix ones.
	// With Updates, an operator can be joined to the sign of an assignment.
	Operators  map[string]Operator
	Transposes Words
	Updates    bool
	// Lists are the marks that open a list, and Nested is the algebra of a list of rows.
	Lists  Words
	Nested Algebra
	// RowEnds says that a semicolon ends a row of a matrix, and RowSpaces that a space
	// may part its entries.
	RowEnds, RowSpaces bool
	// KeySigns follow a key in a record, or a keyword in a call. Records are the calls that make one.
	KeySigns, Records Words
	// MachineNumbers says that arithmetic overflows or rounds beyond 53 bits.
	MachineNumbers bool

	// Calls are the functions that are evaluated. Makers are others that make a matrix or a lattice.
	Calls  []Call
	Makers Words
	// Rings are the names of the integers, the rationals and fields that contain those.
	Rings Words
	// LastResult stands for the value of the last statement.
	LastResult string
	// Printers show their arguments, and Adders append their last argument to their first.
	// The first of the Adders is evaluated.
	Printers, Adders Words

	// Hallmarks are further words, which only the languages that know or list them use. Lacks are marks
	// that no program of this language has.
	Hallmarks, Lacks Words
	// Keywords are all its reserved words. Of those, Opens and Closes stand around a block,
	// Defines begin a function, Binds come before names that get a value, and Stops end the program.
	Keywords, Opens, Closes, Defines, Binds, Stops Words
	// Runs are words that run other code, which may change any variable.
	Runs Words
	// Changers are the calls and prefixes that change an argument where values are not shared.
	Changers Words
	// SharesValues says that several names can stand for one matrix, and a function can change it.
	SharesValues bool
	// AssignsGlobals says that a function can assign to a variable of the program without saying so.
	AssignsGlobals bool
}

// Number returns the place of the language among all, from 0.
func (l *Language) Number() int { return bits.TrailingZeros16(uint16(l.Set)) }

// Knows reports whether the language has a call of this name, evaluated or not.
func (l *Language) Knows(name string) bool { return l.Evaluates(name) || l.Makers.Has(name) }

// Evaluates reports whether Calls has a name.
func (l *Language) Evaluates(name string) bool {
	return slices.ContainsFunc(l.Calls, func(c Call) bool { return c.Names.Has(name) })
}

// Makes reports whether a call of this name gives a matrix or a lattice, whatever its arguments.
func (l *Language) Makes(name string) bool {
	return l.Makers.Has(name) || slices.ContainsFunc(l.Calls, func(c Call) bool { return c.Meaning >= Matrix && c.Names.Has(name) })
}

// TakesGram reports whether a call of this name, given one matrix, is the lattice with that Gram matrix.
func (l *Language) TakesGram(name string) bool {
	return slices.ContainsFunc(l.Calls, func(c Call) bool { return c.Meaning == Gram && c.Names.Has(name) })
}

// IsForeign reports whether a word, which isCalled or not, belongs to other languages only.
func (l *Language) IsForeign(word string, isCalled bool) bool {
	uses := func(other *Language) bool { return isCalled && other.Knows(word) || other.Hallmarks.Has(word) }
	return !uses(l) && !l.Keywords.Has(word) && Where(uses) != 0
}

// An Operator is what an infix mark does.
type Operator byte

// The operators. The first five are those of numbers.
const (
	Plus   Operator = '+'
	Minus  Operator = '-'
	Times  Operator = '*' // of two matrices, as their algebra has it
	Over   Operator = '/'
	Power  Operator = '^'
	Dot    Operator = '@' // the product of matrices
	Each   Operator = '.' // the product entry by entry
	Ratio  Operator = ':' // Over, which binds more tightly than it
	Coerce Operator = '!'
)

func operators(more map[string]Operator) map[string]Operator {
	more["+"], more["-"], more["*"], more["/"] = Plus, Minus, Times, Over
	return more
}

// An Algebra says what the operators do to a matrix.
type Algebra byte

// The algebras.
const (
	// Inert matrices have no arithmetic.
	Inert Algebra = iota
	// Additive ones have sums, multiples and Dot.
	Additive
	// For Linear ones Times is Dot as well, and there are powers.
	Linear
	// For Entrywise ones Times is Each.
	Entrywise
)
