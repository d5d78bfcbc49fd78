package form_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/construct"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
)

func TestWhatIsNoGramMatrixIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct {
		gram zz.Mat
		kind error
		text string
	}{
		{zz.Mat{}, form.ErrRank, "not 0"},
		{construct.Z(form.MaxRank + 1), form.ErrRank, "not 257"},
		{zz.NewMat(form.MaxRank+1, 2), form.ErrNotSquare, "257×2"},
		{zz.MatOf(rows{{2, 0, 0}, {0, 2, 1}, {0, 0, 2}}), form.ErrNotSymmetric, "(2,3) and (3,2)"},
		{zz.MatOf(rows{{0}}), form.ErrSingular, ""},
		{zz.MatOf(rows{{1, 1}, {1, 1}}), form.ErrSingular, ""},
		{zz.MatOf(rows{{0, 1}, {1, 0}}), form.ErrIndefinite, ""},
		{zz.MatOf(rows{{-1, 0}, {0, 1}}), form.ErrIndefinite, ""},
		{zz.MatOf(rows{{1, 0, 0}, {0, -1, 0}, {0, 0, -1}}), form.ErrIndefinite, ""},
	} {
		if _, err := form.New(t.Context(), form.Integer(c.gram)); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %v and %q", err, c.kind, c.text)
		}
	}
	testkit.Must(t, errors.Join(form.CheckRank(1), form.CheckRank(form.MaxRank)))
}

func TestTheGramMatrixComesBackAndItsSourceIsUnchanged(t *testing.T) {
	for want, m := range map[string]form.Matrix{
		"[[2,1],[1,2]]":         over(rows{{2, 1}, {1, 2}}, 1),
		"[[1,1/2],[1/2,1]]":     over(rows{{2, 1}, {1, 2}}, 2),
		"[[-3,3/2],[3/2,-9/2]]": over(rows{{-12, 6}, {6, -18}}, 4),
	} {
		f, err := form.New(t.Context(), m)
		testkit.Must(t, err)
		back := f.Scaled(zz.Of(-6), zz.Of(35)).Scaled(zz.Of(-35), zz.Of(6))
		if got := written(f.Gram()); got != want || written(f.Gram()) != want || written(m) != want || !back.Equal(f) {
			t.Errorf("got %s from %s, want %s", got, written(m), want)
		}
	}
}

func TestComputeEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := form.Compute(ctx, func(s *zz.Space) error {
		s.Tick(1 << 30)
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestJSONQuotesWhatAReaderMightRound(t *testing.T) {
	m := over(rows{{1<<53 - 1, 1 << 53}, {-(1 << 53), 9}}, 1)
	for want, syntax := range map[string]*form.Syntax{
		`[[9007199254740991,"9007199254740992"],["-9007199254740992",9]]`: &form.JSON,
		`[[9007199254740991,9007199254740992],[-9007199254740992,9]]`:     &form.Lists,
	} {
		if got := string(m.Append(nil, syntax)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	spaced := form.Syntax{Open: "M(", Close: ")", Comma: ", ", RowComma: "; "}
	if got := string(over(rows{{1, -2}, {3, 4}}, 1).Append(nil, &spaced)); got != "M(1, -2; 3, 4)" {
		t.Errorf("got %s", got)
	}
}
