package importers_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/lattice"
)

// FuzzRead wants no panic, a source on every error, and lattices that read back.
func FuzzRead(f *testing.F) {
	for i, s := range slices.Concat(languages, tables, scripts, screens, sheets) {
		f.Add(s.text, uint8(0))
		f.Add(s.text, uint8(i))
	}
	for _, s := range slices.Concat(unevaluated, questions, evaluated, sentences) {
		_, text, _ := strings.Cut(s.text, "|")
		f.Add(text, uint8(0))
	}
	f.Add(npy("{'descr': '>i2', 'fortran_order': True, 'shape': (2, 1, 1), }", 1, 2), uint8(0))
	f.Add(`{"shard":1,"shards":2,"split":"ab","count":1,"crc32":1}`+"\n"+`{"file":"f","line":1,"record":1,"gram":[["1/2"]]}`, uint8(0))
	kinds := []importers.Kind{"", importers.Basis, importers.Generators, importers.Flat, importers.Lower, importers.Upper, importers.Polynomial, importers.Ternary}
	formats := append([]string{""}, importers.ReadFormats()...)
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		options := importers.Options{As: kinds[choice%8], Format: formats[int(choice/8)%len(formats)], Rationalize: choice%3 == 1}
		ctx := lattice.WithBudget(t.Context(), lattice.Budget{Timeout: 100 * time.Millisecond})
		for record := range importers.Read(strings.NewReader(text), "f", options) {
			l, err := record.Lattice(ctx)
			// A shard's records name their own sources.
			if err != nil && !strings.HasPrefix(err.Error(), "f") && !strings.Contains(text, `{"shard":`) {
				t.Errorf("no source in %q", err)
			}
			if err == nil && len(l.String()) < 2000 && !slices.Equal(read(l.String(), importers.Options{}), []string{l.String()}) {
				t.Errorf("%v does not read back", l)
			}
		}
	})
}
