package input_test

import (
	"errors"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

var errBroken = errors.New("the catalogue is broken")

// arguments knows a few names that look like expressions, each for a lattice of rank 1 that
// is easy to recognise. It also moves the test to an empty folder.
func arguments(t *testing.T) input.Arguments {
	t.Chdir(t.TempDir())
	norms := map[string]int64{"P": 2, "Q": 3, "P+": 5, "Q*": 7, "P(Q^2)": 11, "r1-1": 13, "p": 17}
	return input.Arguments{
		Stdin:   strings.NewReader("[[19]]"),
		Classes: func(string) iter.Seq2[*catalog.Class, error] { return nil },
		Find: func(name string) (*catalog.Class, error) {
			if name == "Broken" {
				return nil, errBroken
			} else if norms[name] == 0 {
				return nil, input.UnknownError{Reason: errors.New("no lattice has this name")}
			}
			l, err := lattice.FromInts([][]int64{{norms[name]}})
			return &catalog.Class{Lattice: l, Names: []string{name, "alias"}}, err
		},
	}
}

func open(t *testing.T, a input.Arguments, arg string) (*lattice.Lattice, error) {
	records, err := a.Open(t.Context(), arg, importers.Options{})
	one, recordErr := input.Only(t.Context(), records, "the input")
	if err != nil && recordErr == nil {
		t.Errorf("%s fails with %v, and still gives a lattice", arg, err)
	}
	return one.Value, recordErr
}

func TestExpressionsHaveTheirDocumentedMeaning(t *testing.T) {
	a := arguments(t)
	for want, args := range map[string][]string{
		"[[2,0],[0,3]]":         {"P+Q", "P + Q", "P ⊕ Q", "P⊥Q", "P Q", "(P)+(Q)", "<2, 3>", "P + [[3]]", "[2,0;0,3]", "x^2+3/2*y^2"},
		"[[2,0],[0,2]]":         {"P^2", "P^{2}", "Z^2(2)", "Z2 scaled by 2", "A1+A_1"},
		"[[2,0],[0,1/2]]":       {"P + P*", "P P^*", "P + the dual of P"},
		"[[1/2,0],[0,1/3]]":     {"(P+Q)*", "the dual of P Q"},
		"[[2,0],[0,30]]":        {"P+Q(10)", "P Q(010)", "P + Q scaled by 10"},
		"[[20,0],[0,30]]":       {"(P+Q)(10)", "P Q, scaled by 10"},
		"[[5,0],[0,3]]":         {"P+ + Q", "P++Q", "P+ ⊕ Q"},
		"[[-1]]":                {"P(-1/2)", "Z(-1)"},
		"[[1/6]]":               {"P(3)*", "the dual of P(3)"},
		"[[3/2]]":               {"P*(3)", "the dual of P scaled by 3"},
		"[[10]]":                {"P+(2)", "P+ scaled by 2"},
		"[[7]]":                 {"Q*", "(Q*)"},
		"[[11]]":                {"P(Q^2)"},
		"[[13]]":                {"r1-1 (alias)", "r1-1 (alias, ...)"},
		"[[19]]":                {"-"},
		"[[2,-1],[-1,2]]":       {"A2", "A_{2}"},
		"[[2/3,1/3],[1/3,2/3]]": {"A2*"},
	} {
		for _, arg := range args {
			if l, err := open(t, a, arg); err != nil || l.String() != want {
				t.Errorf("%s: got %v, %v, want %s", arg, l, err, want)
			}
		}
	}
}

func TestFamiliesHaveTheirRankAndDeterminant(t *testing.T) {
	a := arguments(t)
	for name, want := range map[string]struct {
		rank int
		det  string
	}{"Z": {1, "1"}, "Z^256": {256, "1"}, "A40": {40, "41"}, "D4": {4, "4"}, "D_33": {33, "4"}, "D4+": {4, "1"}, "D10^+": {10, "1"}, "D40+": {40, "1"}} {
		if l, err := open(t, a, name); err != nil || l.Rank() != want.rank || l.Det().RatString() != want.det {
			t.Errorf("%s: got %v, %v", name, l, err)
		}
	}
}

func TestWhatIsInDoubtIsRefused(t *testing.T) {
	a := arguments(t)
	for want, args := range map[string][]string{
		"could mean copies or a scale": {"2P", "2*P", "Q+2P"},
		"could be part of the name":    {"P+ Q"},
		"could be a polynomial":        {"p^2"},
		"no such file":                 {"R", "data[1].txt", "D3", "D5+", "A4+"},
		`label or id "R"`:              {"P+R", "P R"},
		"label or id":                  {"P + r1-1 (other)"},
		"lacks a part":                 {"P + ", "P ⊕⊕ Q"},
		"too many":                     {"P + " + strings.Repeat("(", 2000) + "P" + strings.Repeat(")", 2000)},
		"rank must be":                 {"P^257", "P^99999999999999999999", "Z^200+Z^57", "P+Z^0", "P+A257"},
		"not an integer or a fraction": {"<1,x>", "<1,>", "P(1/0)", "<0x10>"},
		errBroken.Error():              {"Broken", "P+Broken"},
	} {
		for _, arg := range args {
			if l, err := open(t, a, arg); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%.40s: got %v, %.200v, want %q", arg, l, err, want)
			}
		}
	}
}

func TestAFileWinsOverANameButTextIsNeverAPath(t *testing.T) {
	a := arguments(t)
	testkit.Must(t, errors.Join(os.WriteFile("P", []byte("[[23]]"), 0o666), os.WriteFile("secret", []byte("[[29]]"), 0o666)))
	if l, err := open(t, a, "P"); err != nil || l.String() != "[[23]]" {
		t.Errorf("the argument gives %v, %v", l, err)
	}
	for text, want := range map[string]string{"P": "[[2]]", "P*\n": "[[1/2]]", "[[31]]": "[[31]]", "secret": "", "-": "", "[[1]]\n[[2]]": ""} {
		one, err := input.Only(t.Context(), a.Text(t.Context(), text, "the box", importers.Options{}), "the text")
		if (err != nil) != (want == "") || err == nil && (one.Value.String() != want || one.Source.File != "the box") {
			t.Errorf("%q gives %v, %v", text, one.Value, err)
		}
	}
}

func TestSizeCountsWhatWouldBeRead(t *testing.T) {
	a := arguments(t)
	for path, size := range map[string]int{"in/a": 1, "in/sub/b": 10, "in/.hidden": 100, "in/.git/c": 1000, "d": 10000} {
		testkit.Must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, make([]byte, size), 0o666)))
	}
	if files, stream := a.Size([]string{"in", "d", "P"}), a.Size([]string{"d", "-"}); files != 10011 || stream != 0 {
		t.Errorf("got %d and %d", files, stream)
	}
	meter := input.Meter{Total: 100}
	before := meter.Share(0)
	meter.AddBytes(50)
	meter.AddRecord()
	meter.AddRecord()
	if after := meter.Share(1); before != 0 || after != 0.25 {
		t.Errorf("got the shares %v and %v", before, after)
	}
}
