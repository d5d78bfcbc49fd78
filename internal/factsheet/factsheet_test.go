package factsheet_test

import (
	"context"
	"errors"
	"testing"

	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/factsheet"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/iso"
)

func TestASearchThatGivesUpLeavesTheOtherFacts(t *testing.T) {
	// Summands are solved only when the group is asked for, so Prepare leaves all the search to do.
	l := testkit.Lattice(t, construct.Sum(construct.BarnesWall(16), construct.BarnesWall(16)))
	for _, isAsked := range []bool{false, true} {
		ctx, cancel := context.WithCancel(factsheet.Open(t.Context(), (*form.Form)(l), true))
		p, err := iso.Prepare(ctx, l)
		cancel()
		testkit.Must(t, err)
		if isAsked {
			_, _ = p.Group() // The sheet must get this error.
		}
		p.Close()
		sheet := factsheet.Of(ctx, (*form.Form)(l))
		if !errors.Is(sheet.Err, context.Canceled) || sheet.Order != nil || sheet.LacksOrder() || sheet.Kissing.RatString() != "8640" {
			t.Errorf("asked %v: the sheet is %+v", isAsked, sheet)
		}
	}
}
