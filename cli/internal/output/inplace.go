package output

import (
	"bufio"
	"context"
	"hash/maphash"
	"iter"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/encoding/compression"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// Two commands may replace a file that they read: convert, and genus --enumerate
// when it resumes. A reader passes over comments and titles without
// a trace, so to learn whether anything would be lost, the words of the file are
// compared with those that would be written. In doubt the answer is that it would.

// maxWord is above the digits of any number that latcat reads.
const maxWord = 1 << 16

// syntaxWords belong to the output formats, and say nothing of a lattice.
var syntaxWords = wordSet(`name data DATA gram Mat lattices Matrix matrix Integers Rationals ZZ QQ left right begin end array
	NAME DIMENSION GRAM NOTES LAST_LINE`)

// listingWords are the fields that an enumeration writes.
var listingWords = wordSet("class label aut_order GROUP_ORDER")

func wordSet(text string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.FieldsFunc(text, separatesWords) {
		set[word] = true
	}
	return set
}

func separatesWords(r rune) bool {
	return r < utf8.RuneSelf && r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
}

// eachWord visits the runs of letters and digits in a file, which may be
// compressed, except for syntaxWords.
func eachWord(path string, visit func(word string)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	text, err := compression.Unpacked(file)
	if err != nil {
		return err
	}
	words := bufio.NewScanner(text)
	words.Buffer(nil, maxWord)
	words.Split(func(text []byte, atEnd bool) (int, []byte, error) {
		for i, b := range text {
			if separatesWords(rune(b)) {
				return i + 1, text[:i], nil
			}
		}
		if atEnd && len(text) > 0 {
			return len(text), text, nil
		}
		return 0, nil, nil
	})
	for words.Scan() {
		if word := words.Text(); word != "" && !syntaxWords[word] {
			visit(word)
		}
	}
	return words.Err()
}

// A wordSum is a hash of a multiset of words.
type wordSum struct {
	seed maphash.Seed
	sum  uint64
}

func (w *wordSum) add(word string) { w.sum += maphash.String(w.seed, word) }

// Write adds the words of a text that does not end within one.
func (w *wordSum) Write(text []byte) (int, error) {
	for word := range strings.FieldsFuncSeq(string(text), separatesWords) {
		if !syntaxWords[word] {
			w.add(word)
		}
	}
	return len(text), nil
}

// ConvertsWhole reports whether every record of a file is a Gram matrix, and the
// conversion to a format has just the words and numbers that the file has.
func ConvertsWhole(ctx context.Context, path, format string, options importers.Options) bool {
	if options.As == importers.Basis || options.As == importers.ColumnBasis || options.As == importers.Generators {
		return false
	}
	options.Scale = nil // a known factor loses nothing
	before := wordSum{seed: maphash.MakeSeed()}
	after := before
	w, err := importers.NewWriter(&after, format)
	if err != nil || eachWord(path, before.add) != nil {
		return false
	}
	w.HoldRows()
	defer w.Close() // if it fails early
	for record := range importers.Open(path, options) {
		l, err := record.Lattice(ctx)
		if err != nil || w.Write(record.Item(l)) != nil {
			return false
		}
	}
	return w.Close() == nil && before.sum == after.sum
}

// HoldsOnlyClasses reports whether an enumeration would write again all that is in
// a file with these names and lattices: it has no word but those of a listing and the names of
// known classes, and its matrices are canonical forms, or come from a listing.
func HoldsOnlyClasses(ctx context.Context, path string, names []string, lattices iter.Seq[*lattice.Lattice], isNameOfClass func(string) bool) bool {
	var classNames strings.Builder
	for _, name := range names {
		if isNameOfClass(name) {
			classNames.WriteString(name + " ")
		}
	}
	// A number, the start of a label, or the columns of a LaTeX array.
	written := regexp.MustCompile(`^(r*\d*)$`)
	known, onlyKnown, isListing := wordSet(classNames.String()), true, false
	err := eachWord(path, func(word string) {
		isListing = isListing || word == "aut_order" || word == "GROUP_ORDER"
		onlyKnown = onlyKnown && (known[word] || listingWords[word] || written.MatchString(word))
	})
	if err != nil || !onlyKnown || isListing {
		return err == nil && onlyKnown
	}
	for l := range lattices {
		if class, _, err := iso.Classify(ctx, l); err != nil || !class.Canonical.Equal(l) {
			return false
		}
	}
	return true
}
