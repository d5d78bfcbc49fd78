package importers

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
)

func TestFastPathAgreesWithTheGrammar(t *testing.T) {
	taken := 0
	testkit.Check(t, func(t *rapid.T) {
		line, random := append(form.Integer(testkit.Gram(t, 4)).Append([]byte(`{"gram":`), &form.JSON), '}'), testkit.Random(t)
		for range 30 {
			if gram, ok := plainGram(line); ok {
				taken++
				syntax.ParseRecord(line, 1, "", func(e entry.Entry) {
					for i, row := range e.Rows {
						for j, x := range row {
							if x.Equal(entry.Integer(gram.At(i, j))) {
								gram.Set(i, j, zz.Int{})
							}
						}
					}
				})
				if !zz.IsZero(gram.E) {
					t.Fatalf("they differ on %s", line)
				}
			}
			line[random.IntN(len(line))] = "0123456789-,[] ."[random.IntN(16)]
		}
	})
	if taken < 100 {
		t.Errorf("the fast path took only %d lines", taken)
	}
}

// outcome is the lattice of a line with its structure, or the error.
func outcome(t *rapid.T, line string, options Options) string {
	var all []byte
	for record := range Read(strings.NewReader(line+"\n"), "f", options) {
		l, err := record.Lattice(t.Context())
		if err != nil {
			return err.Error()
		}
		all, _ = appendJSONLine(fmt.Append(all, (*form.Form)(l).IsOriented()), &Item{Lattice: l}, 0)
	}
	return string(all)
}

// A space after the first brace sends a line to the grammar.
func TestPlainStructureIsReadAsTheGrammarReadsIt(t *testing.T) {
	taken := 0
	testkit.Check(t, func(t *rapid.T) {
		random := testkit.Random(t)
		line := []byte([]string{
			`{"gram":[[4,2],[2,6]],"preserve":{"forms":[[[2,-13],[0,1]],[[0,0],[0,0]]],"operators":[[[0,1],[-1,0]]]}}`,
			`{"gram": [[-3, 1], [1, -22]], "preserve": {"forms": [[[1, 0], [5, 70]]]}}`,
			`{"gram":[[2,1],[1,2]],"preserve":{"operators":[[[1]],[[1,1],[0,1]]]}}`,
			`{"gram":[[12]],"preserve":{"forms":[[[30]]],"operators":[[[-1]]]}}`,
		}[random.IntN(4)])
		options := Options{Format: "jsonl", Proper: random.IntN(3) == 0}
		for range 8 {
			if _, preserved, ok := plainRecord(line); ok && preserved != nil {
				taken++
				if fast, plain := outcome(t, string(line), options), outcome(t, "{ "+string(line[1:]), options); fast != plain {
					t.Fatalf("%s\nis %s\nand not %s", line, fast, plain)
				}
			}
			at, mark := random.IntN(len(line)), "0123456789-,[]{} ."[random.IntN(18)]
			line = slices.Replace(line, at, at+random.IntN(2), []byte{mark}[:random.IntN(2)]...)
		}
	})
	if taken < 100 {
		t.Errorf("the fast path took only %d lines", taken)
	}
}

func TestLeadingNumberAgreesWithStrconv(t *testing.T) {
	random := testkit.Seeded(1)
	for trial := range 20000 {
		text := make([]byte, random.IntN(19))
		for i := range text {
			text[i] = '0' + byte(random.IntN(10))
		}
		want, _ := strconv.ParseInt("0"+string(text), 10, 64)
		length := len(text)
		if end := byte(trial); end < '0' || end > '9' { // every byte that is no digit, then anything
			text = binary.LittleEndian.AppendUint64(append(text, end), random.Uint64())[:length+1+random.IntN(9)]
		}
		if value, digits := leadingNumber(text); value != want || digits != length {
			t.Fatalf("%q begins with %d in %d digits", text, value, digits)
		}
	}
}
