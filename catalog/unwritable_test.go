package catalog_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

func TestWhatCouldNotBeReadBackIsNotStored(t *testing.T) {
	c, err := catalog.Open(t.Context(), t.TempDir(), catalog.Options{})
	testkit.Must(t, err)
	defer c.Close()
	z, err := lattice.FromInts([][]int64{{1}})
	testkit.Must(t, err)
	huge, err := z.Scaled(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 4*form.MaxDigits)))
	testkit.Must(t, err)
	if _, err := c.Add(t.Context(), huge, ""); !errors.Is(err, form.ErrUnwritable) || !errors.Is(err, catalog.ErrInvalid) {
		t.Errorf("Add gave %v", err)
	}
	var splitErr error
	_, _ = catalog.Split(t.Context(), slices.Values([]*importers.Record{importers.NewRecord(huge, "")}), t.TempDir(), 1, func(results []catalog.Result) error {
		splitErr = results[0].Err
		return nil
	})
	if !errors.Is(splitErr, form.ErrUnwritable) {
		t.Errorf("Split gave %v", splitErr)
	}
	// Each of these characters is stored as an escape of six bytes.
	swelling := importers.NewRecord(z, "")
	swelling.Data = json.RawMessage(`{"text":"` + strings.Repeat("\x7f", 3<<19) + `"}`)
	testkit.Must(t, c.Import(t.Context(), slices.Values([]*importers.Record{swelling}), func([]catalog.Result) error { return nil }))
	if stats, err := c.Stats(t.Context()); err != nil || stats.Classes+stats.Pending > 0 {
		t.Errorf("got %+v and %v, want an empty catalogue", stats, err)
	}
}
